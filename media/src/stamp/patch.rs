//! A file with some of its bytes replaced.

use std::io::{self, ErrorKind, Read, Write};
use std::ops::Range;

use crate::container::bytes::Seekable;

/// Bytes that take the place of a range, which may be of another length.
pub struct Patch {
    pub range: Range<u64>,
    pub bytes: Vec<u8>,
}

impl Patch {
    /// Replaces as many bytes as it has.
    pub fn over(at: u64, bytes: &[u8]) -> Self {
        Self { range: at..at + bytes.len() as u64, bytes: bytes.into() }
    }

    /// By how much it lengthens the file.
    pub fn growth(&self) -> i64 {
        self.bytes.len() as i64 - (self.range.end - self.range.start) as i64
    }
}

/// Copies the `length` bytes of `file` with `patches`, which must be in order.
pub fn apply(
    file: &mut impl Seekable,
    length: u64,
    patches: &[Patch],
    out: &mut impl Write,
) -> io::Result<()> {
    let (mut at, end) = (0, Patch::over(length, &[]));
    for Patch { range, bytes } in patches.iter().chain([&end]) {
        let count = range.start.checked_sub(at).ok_or(ErrorKind::InvalidData)?;
        file.seek(io::SeekFrom::Start(at))?;
        if io::copy(&mut file.take(count), out)? < count {
            return Err(io::Error::other("the original has shrunk"));
        }
        out.write_all(bytes)?;
        at = range.end;
    }
    out.flush()
}
