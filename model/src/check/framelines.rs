//! Where the frames are, and how a word lies among them (RP 136 4.1.6, 4.2.5).

use super::floor;
use super::specimen::Span;
use crate::Rate;

/// The part of a frame beside each frameline that a block must leave clear (4.2.5).
const CLEAR: f64 = 0.05;
/// The part of a frame in which a type C word may start (4.1.6).
const TOP_HALF: f64 = 0.5;

/// Says that positions are lengths along the film, and where its framelines are.
///
/// ```
/// use filmtc_model::{Rate, check::Framelines};
///
/// assert_eq!(Framelines::new(Rate::Fps24, 48_000, 0.0).pitch(), 2000.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Framelines {
    rate: Rate,
    origin: f64,
    pitch: f64,
}

impl Framelines {
    /// Framelines at sample `origin`, and every `sample_rate / rate` samples either side of it.
    pub fn new(rate: Rate, sample_rate: u32, origin: f64) -> Self {
        Self { rate, origin, pitch: f64::from(sample_rate) / rate.fps() }
    }

    /// Framelines at the whole numbers.
    pub(super) const fn whole(rate: Rate) -> Self {
        Self { rate, origin: 0.0, pitch: 1.0 }
    }

    /// The rate that the film is meant for.
    pub const fn rate(&self) -> Rate {
        self.rate
    }

    /// The position of one frameline.
    pub const fn origin(&self) -> f64 {
        self.origin
    }

    /// The distance from each to the next.
    pub const fn pitch(&self) -> f64 {
        self.pitch
    }

    fn frames(&self, position: f64) -> f64 {
        (position - self.origin) / self.pitch
    }

    /// The number of the frame that a word lies in, or mostly in.
    pub(super) fn frame_of(&self, word: Span) -> f64 {
        floor(self.frames(word.centre()))
    }

    /// The frames by which a block is further than it must be from the nearer frameline.
    pub(super) fn clearance(&self, block: Span) -> f64 {
        let frame = self.frame_of(block);
        (self.frames(block.start) - frame).min(frame + 1.0 - self.frames(block.end)) - CLEAR
    }

    /// The frames from the frameline of a type C word to its bit 0, from -0.25 to 0.75.
    pub(super) fn lag(&self, word: Span, reverse: bool) -> f64 {
        let start = if reverse { -self.frames(word.end) } else { self.frames(word.start) };
        start - floor(start + 0.25)
    }

    /// The frames by which a type C word starts within the top half of its frame.
    pub(super) fn start_margin(&self, word: Span, reverse: bool) -> f64 {
        let lag = self.lag(word, reverse);
        lag.min(TOP_HALF - lag)
    }
}
