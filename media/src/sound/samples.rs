//! What every kind of sound file gives.

use std::ops::RangeInclusive;

use crate::error::Result;

/// The most channels that a file may have.
pub const MAX_CHANNELS: usize = 128;
/// In hertz.
pub const SAMPLE_RATES: RangeInclusive<u32> = 1_000..=3_072_000;

/// What a header says.
#[derive(Clone, Copy, Debug)]
pub struct Info {
    pub sample_rate: u32,
    pub channels: usize,
    /// The samples in the longest channel.
    pub length: Option<u64>,
    pub pictures: Option<Pictures>,
}

/// The pictures that go with the sound.
#[derive(Clone, Copy, Debug)]
pub struct Pictures {
    /// The seconds from sample 0 to the first.
    pub first: f64,
    /// How many there are in a second.
    pub rate: Option<f64>,
}

/// Where samples go. Channels count from 0.
pub trait Sink {
    fn wants(&self, channel: usize) -> bool;
    /// The next samples of one channel. Full scale is 1.
    fn take(&mut self, channel: usize, samples: &[f32]);
    /// Says that one channel has ended, though others may go on.
    fn end(&mut self, channel: usize);
}

/// How a read ended.
pub enum Step {
    More,
    End,
    /// The end, with a warning for the user.
    Damaged(String),
}

impl Step {
    pub fn cut(read: u64, promised: u64) -> Self {
        Self::Damaged(format!("the file is cut short: it holds {read} of {promised} samples"))
    }
}

/// Turns the bytes of one kind of file into samples.
pub trait SampleReader: Send {
    fn info(&self) -> Info;
    /// Hands over a few more samples. It waits only if there are none yet.
    fn read(&mut self, sink: &mut dyn Sink) -> Result<Step>;
}
