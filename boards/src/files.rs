//! Writes files without harming those that are there. The `filmtc` command shares this.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;

use tempfile::NamedTempFile;

/// A new file in `folder`, which is removed unless it is given its real name by `persist`.
pub fn draft_in(folder: &Path) -> io::Result<NamedTempFile> {
    // `File::create_new` gives the permissions that any new file would get.
    tempfile::Builder::new().prefix(".filmtc-").make_in(folder, |path| File::create_new(path))
}

/// Whether there is a file at `path` that lacks `mark` in its first `lines` lines.
pub fn is_foreign(path: &Path, mark: &str, lines: usize) -> io::Result<bool> {
    match fs::read(path) {
        Ok(text) => {
            Ok(!String::from_utf8_lossy(&text).lines().take(lines).any(|line| line.contains(mark)))
        }
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(false),
        Err(cause) => Err(cause),
    }
}
