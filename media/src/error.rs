//! Why a file could not be read.

use std::io;

/// A file that could not be read, and the cause.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {file}: {cause}")]
pub struct Error {
    file: String,
    cause: Cause,
}

impl Error {
    /// The file's [name](crate::Input::name).
    pub fn file(&self) -> &str {
        &self.file
    }

    /// What is wrong with it.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }
}

/// What is wrong with a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The system could not open or read it.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It has no header that is known, so it could only be opened as raw samples.
    #[error("{0}")]
    NoHeader(String),
    /// It is empty or damaged, or holds something that cannot be used.
    #[error("{0}")]
    Invalid(String),
    /// It needs ffmpeg, which could not be run.
    #[error("{0}")]
    NoFfmpeg(String),
    /// It lacks the channel that was asked for.
    #[error("its last channel is {last}")]
    #[non_exhaustive]
    NoChannel {
        /// Its last channel, counted from 1.
        last: usize,
    },
}

impl Cause {
    pub(crate) fn of(self, file: &str) -> Error {
        Error { file: file.into(), cause: self }
    }
}

pub type Result<T, E = Cause> = std::result::Result<T, E>;

/// A [`Cause::Invalid`] with this message.
macro_rules! invalid {
    ($($message:tt)+) => { $crate::error::Cause::Invalid(format!($($message)+)) };
}

/// Returns that cause unless a condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        $condition.then_some(()).ok_or_else(|| $crate::error::invalid!($($message)+))?
    };
}

pub(crate) use {ensure, invalid};
