//! Why an output was not written.

use std::io;
use std::path::{Path, PathBuf};

/// Why a file is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    #[error("is also an input")]
    Input,
    #[error("is not as filmtc wrote it")]
    Changed,
    #[error("is not known to be filmtc's own output")]
    Foreign,
    #[error("holds pictures that came from an input")]
    Copy,
    #[error("was changed while filmtc ran")]
    Busy,
}

/// Why an output was not written.
#[derive(Debug, thiserror::Error)]
pub enum OutputError {
    /// Files that must stay, unless the user insists. All are named, for insisting replaces all.
    #[error("{}", describe(.0))]
    Kept(Vec<(PathBuf, Reason)>),
    #[error("{} is named for two outputs", .0.display())]
    Twice(PathBuf),
    /// The file that is there could not be judged.
    #[error("cannot read {}", .0.display())]
    Read(PathBuf, #[source] io::Error),
    #[error("cannot write {}", .0.display())]
    Write(PathBuf, #[source] io::Error),
}

fn describe(kept: &[(PathBuf, Reason)]) -> String {
    let each: Vec<_> = kept.iter().map(|(name, why)| format!("{} {why}", name.display())).collect();
    let subject = if each.len() > 1 { ": they" } else { ", and" };
    format!("{}{subject} will not be replaced", each.join("; "))
}

pub(super) fn unwritable(name: &Path) -> impl FnOnce(io::Error) -> OutputError {
    |cause| OutputError::Write(name.to_owned(), cause)
}
