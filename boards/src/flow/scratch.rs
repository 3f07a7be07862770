//! The private folder in which the tools work.

use std::fs;
use std::path::PathBuf;

use crate::error::Error;
use crate::output::leftover::Leftover;
use crate::tool::{Printed, Tool};

/// A temporary folder. The tools see only fixed names within it, so no path of the user's can
/// reach a command line or a yosys script, and no file of the user's can be touched.
pub(super) struct ScratchFolder {
    path: PathBuf,
    _leftover: Leftover,
}

impl ScratchFolder {
    pub fn new() -> Result<Self, Error> {
        let (_leftover, path) =
            Leftover::temporary_folder().map_err(Error::file(std::env::temp_dir()))?;
        Ok(Self { path, _leftover })
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<(), Error> {
        let path = self.path.join(name);
        fs::write(&path, contents).map_err(Error::file(&path))
    }

    /// Reads and removes what `tool` has written, so that it cannot pass for a later run's work.
    pub fn take(&self, tool: &'static str, name: &str) -> Result<Vec<u8>, Error> {
        let path = self.path.join(name);
        match fs::read(&path).and_then(|contents| fs::remove_file(&path).map(|()| contents)) {
            Ok(contents) if !contents.is_empty() => Ok(contents),
            _ => Err(Error::report(tool, format_args!("it wrote no {name}"))),
        }
    }

    /// Runs `tool` with `arguments`, which are split at spaces.
    pub fn run(&self, tool: Tool, arguments: &str) -> Result<Printed, Error> {
        Ok(tool.run(|command| {
            // yosys makes temporary folders of its own, and leaves them if it is interrupted.
            command.current_dir(&self.path).env("TMPDIR", &self.path);
            command.args(arguments.split_whitespace())
        })?)
    }
}
