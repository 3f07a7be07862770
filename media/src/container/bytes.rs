//! Fields of binary headers.

use std::io::{self, Read, Seek, SeekFrom};

use crate::input::take;

/// A file, or bytes that stand for one.
pub trait Seekable: Read + Seek {
    /// The `count` bytes from `at` on, or as many as there are.
    fn bytes_at(&mut self, at: u64, count: u64) -> io::Result<Vec<u8>> {
        // The system refuses to seek that far, and a damaged header may ask it to.
        if at > 1 << 43 && at >= self.length()? {
            return Ok(Vec::new());
        }
        self.seek(SeekFrom::Start(at))?;
        take(&mut &mut *self, count)
    }

    fn length(&mut self) -> io::Result<u64> {
        self.seek(SeekFrom::End(0))
    }
}

impl<T: Read + Seek> Seekable for T {}

/// The big-endian number in `width` bytes from `at`.
pub fn big(bytes: &[u8], at: usize, width: usize) -> Option<u64> {
    Some(bytes.get(at..)?.get(..width)?.iter().fold(0, append))
}

/// The same, little-endian.
pub fn little(bytes: &[u8], at: usize, width: usize) -> Option<u64> {
    Some(bytes.get(at..)?.get(..width)?.iter().rev().fold(0, append))
}

fn append(number: u64, byte: &u8) -> u64 {
    (number << 8) | u64::from(*byte)
}
