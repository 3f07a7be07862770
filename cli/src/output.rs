//! The command's output files, of which Ctrl-C or `kill` leaves no draft behind.

use std::io::{self, BufWriter};
use std::path::Path;

use anyhow::{Context, Result};
pub use filmtc_boards::output::{Keep, Output, OutputError};
use tempfile::NamedTempFile;

/// [`Output::create`], once a watch is kept for signals.
pub fn create(name: &Path, keep: Keep) -> Result<Output, OutputError> {
    #[cfg(unix)]
    watch().map_err(|cause| OutputError::Write(name.into(), cause))?;
    Output::create(name, keep)
}

/// Writes the file `name` with `write`, whole or not at all.
pub fn write(
    name: &Path,
    keep: Keep,
    write: impl FnOnce(&mut BufWriter<NamedTempFile>) -> io::Result<()>,
) -> Result<()> {
    let mut output = create(name, keep)?;
    write(output.writer()).with_context(|| format!("cannot write {}", name.display()))?;
    Ok(output.finish()?)
}

#[cfg(unix)]
fn watch() -> io::Result<()> {
    use std::sync::atomic::{AtomicBool, Ordering};

    use signal_hook::consts::{SIGINT, SIGTERM};

    static WATCHING: AtomicBool = AtomicBool::new(false);
    if WATCHING.swap(true, Ordering::Relaxed) {
        return Ok(());
    }
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            // The lock keeps another draft from being made before the process ends.
            let drafts = filmtc_boards::output::drafts();
            drafts.iter().for_each(|draft| drop(std::fs::remove_file(draft)));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}
