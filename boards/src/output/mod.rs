//! Output files that appear whole or not at all, and never in place of one that must be kept.
//!
//! Every file that `filmtc` writes for a user goes through a [`Guard`].

mod draft;
mod guard;
pub mod leftover;
mod packets;
pub mod seal;
mod unsealed;

use std::io;
use std::path::{Path, PathBuf};

pub use draft::Output;
pub use guard::{Guard, Reason};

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

fn unwritable(name: &Path) -> impl FnOnce(io::Error) -> OutputError {
    |cause| OutputError::Write(name.to_owned(), cause)
}

/// Whether `name` stands for standard input or output.
fn is_standard(name: &Path) -> bool {
    name == Path::new("-")
}
