//! What every command that writes files shares.

use std::io::{self, BufWriter};
use std::path::Path;

use anyhow::{Context, Result};
pub use filmtc_boards::output::{Guard, Output, OutputError, seal};
use tempfile::NamedTempFile;

#[derive(Clone, Copy, Debug, clap::Args)]
pub struct ForceArg {
    /// Replace a file even if filmtc did not write it, it has been edited, or it is an input
    #[arg(long)]
    force: bool,
}

impl ForceArg {
    pub fn guard(self) -> Guard<'static> {
        Guard::new(self.force)
    }
}

/// Writes the file `name` with `write`, whole or not at all.
pub fn write(
    name: &Path,
    guard: Guard<'_>,
    write: impl FnOnce(&mut BufWriter<NamedTempFile>) -> io::Result<()>,
) -> Result<()> {
    let mut output = guard.create(name)?;
    write(output.writer()).with_context(|| format!("cannot write {}", name.display()))?;
    Ok(output.finish()?)
}
