//! A word as the judge sees it, whatever it came from.

use super::Place;
use crate::{CodeType, Word};

/// How well the positions of edges are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Precision {
    Exact,
    /// Each was timed between samples, through whatever noise there was.
    Sampled,
    /// They come from a recovered clock, and say nothing of single bits.
    Retimed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Specimen<'a> {
    pub word: Word,
    pub code_type: CodeType,
    pub reverse: bool,
    pub span: Span,
    /// From the edge that opens the word to the one that closes it.
    pub edges: &'a [f64],
    /// The edges between the previous word and this one, or the last of them.
    pub lead_in: &'a [f64],
    pub precision: Precision,
    pub level: Option<f32>,
    /// Its neighbours contradict it.
    pub suspect: bool,
    /// A click, a stall or a change of level lies within it.
    pub disturbed: bool,
}

impl Specimen<'_> {
    pub fn place(&self) -> Place {
        Place { position: self.span.start, address: self.word.address().ok() }
    }

    /// The mean length of a bit.
    pub fn bit(&self) -> f64 {
        self.span.length() / f64::from(self.code_type.word_bits())
    }
}

/// Where a word lies. `start` is the lesser in either direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub start: f64,
    pub end: f64,
}

impl Span {
    pub fn length(self) -> f64 {
        self.end - self.start
    }

    pub fn centre(self) -> f64 {
        self.start.midpoint(self.end)
    }
}
