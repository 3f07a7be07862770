//! Opens a capture or text, by what it holds.

use super::finding::{Finding, Parser};
use super::hex_words::HexWords;
use super::pcap::{self, Pcap};
use crate::error::{Error, Result};
use crate::input::{Input, Opened, Stream};

/// An iterator over the time code packets of every stream in a capture. It ends after an error.
pub struct AtcReader {
    name: String,
    parser: Box<dyn Parser>,
    length: Option<u64>,
    ended: bool,
    ready: Vec<Finding>,
    /// How many of those `next` has yet to give.
    left: usize,
}

impl AtcReader {
    /// Opens `input`. Anything but a capture is taken for text.
    ///
    /// # Errors
    /// If it cannot be read, is empty, or is a capture whose header is damaged.
    pub fn open(input: impl Into<Input>) -> Result<Self, Error> {
        let input = input.into();
        let name = input.name().to_owned();
        let (parser, length) = parser(input).map_err(|cause| cause.of(&name))?;
        Ok(Self { name, parser, length, ended: false, ready: Vec::new(), left: 0 })
    }

    /// Reads a little more, and gives what it found, or `None` at the end. Unlike `next`, it
    /// returns even where there is no time code, so a caller can show progress or give up.
    ///
    /// # Errors
    /// If the system fails to read the file, or it proves to be neither a capture nor text.
    pub fn read_some(&mut self) -> Result<Option<&[Finding]>, Error> {
        if self.left > 0 {
            return Ok(Some(&self.ready[self.ready.len() - std::mem::take(&mut self.left)..]));
        }
        if std::mem::replace(&mut self.ended, true) {
            return Ok(None);
        }
        self.ready.clear();
        self.ended = !self.parser.step(&mut self.ready).map_err(|cause| cause.of(&self.name))?;
        Ok(Some(&self.ready))
    }

    /// The bytes in the file, if it is a regular one.
    pub fn length(&self) -> Option<u64> {
        self.length
    }

    /// The bytes that have been read.
    pub fn bytes_read(&self) -> u64 {
        self.parser.position()
    }
}

fn parser(input: Input) -> Result<(Box<dyn Parser>, Option<u64>)> {
    let (start, opened) = input.open(pcap::START_BYTES)?;
    let (bytes, length) = match opened {
        Opened::File(file, _, length) => (Box::new(file) as Stream, Some(length)),
        Opened::Stream(stream) => (stream, None),
    };
    Ok(match pcap::Kind::of(&start) {
        Some(kind) => (Box::new(Pcap::open(kind, bytes)?), length),
        None => (Box::new(HexWords::new(&start, bytes)), length),
    })
}

impl Iterator for AtcReader {
    type Item = Result<Finding, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.read_some().transpose()? {
                Ok([]) => {}
                Ok([first, rest @ ..]) => {
                    let first = first.clone();
                    self.left = rest.len();
                    return Some(Ok(first));
                }
                Err(error) => return Some(Err(error)),
            }
        }
    }
}
