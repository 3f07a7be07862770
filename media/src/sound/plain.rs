//! Reads uncompressed samples as they arrive.

use std::io::{ErrorKind, Read};

use super::pcm::Layout;
use super::samples::{Info, SampleReader, Sink, Step};
use crate::error::Result;

/// The bytes read and the samples handed on at a time: few enough to stay in the processor's caches.
const BUFFER_BYTES: usize = 1 << 17;
const SERVING: usize = 1024;

pub struct Plain<R> {
    input: R,
    layout: Layout,
    /// The bytes that the header promised, if it said.
    promised: Option<u64>,
    delivered: u64,
    bytes: Vec<u8>,
    /// How many of `bytes` are left from the last read: less than a frame.
    held: usize,
    samples: Vec<f32>,
}

impl<R: Read> Plain<R> {
    pub fn new(input: R, layout: Layout, promised: Option<u64>) -> Self {
        let bytes = vec![0; BUFFER_BYTES];
        Self { input, layout, promised, delivered: 0, bytes, held: 0, samples: Vec::new() }
    }

    /// The samples that each channel has given.
    pub fn position(&self) -> u64 {
        self.frames(self.delivered)
    }

    fn frames(&self, bytes: u64) -> u64 {
        bytes / self.layout.frame_bytes() as u64
    }

    fn end(&self) -> Step {
        match self.promised {
            Some(promised) if self.frames(self.delivered) < self.frames(promised) => {
                Step::cut(self.frames(self.delivered), self.frames(promised))
            }
            None if self.held > 0 => Step::Damaged("the file is cut short within a sample".into()),
            _ => Step::End,
        }
    }
}

impl<R: Read + Send> SampleReader for Plain<R> {
    fn info(&self) -> Info {
        let Layout { sample_rate, channels, .. } = self.layout;
        let length = self.promised.map(|bytes| self.frames(bytes));
        Info { sample_rate, channels, length, pictures: None }
    }

    fn read(&mut self, sink: &mut dyn Sink) -> Result<Step> {
        let left = self.promised.map_or(u64::MAX, |promised| promised - self.delivered);
        let count = match self.input.by_ref().take(left).read(&mut self.bytes[self.held..]) {
            Ok(0) => return Ok(self.end()),
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(Step::More),
            count => count?,
        };
        self.delivered += count as u64;
        let filled = self.held + count;
        self.held = filled % self.layout.frame_bytes();
        let whole = filled - self.held;
        for frames in self.bytes[..whole].chunks(SERVING * self.layout.frame_bytes()) {
            for channel in 0..self.layout.channels {
                if sink.wants(channel) {
                    self.layout.extract(frames, channel, &mut self.samples);
                    sink.take(channel, &self.samples);
                }
            }
        }
        self.bytes.copy_within(whole..filled, 0);
        Ok(Step::More)
    }
}
