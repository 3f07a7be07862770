//! Which ways of counting a run may have.

use super::Framelines;
use crate::{Address, Counting};

/// The ways of counting that the addresses so far allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Countings(u8);

impl Countings {
    /// Those in which `address` exists, at the film's rate if that is known.
    pub fn holding(address: Address, film: Option<&Framelines>) -> Option<Self> {
        Self(u8::MAX).keep(|counting| {
            film.is_none_or(|film| film.rate().nominal() == counting.frames_per_second())
                && counting.index(address).is_ok()
        })
    }

    pub fn iter(self) -> impl Iterator<Item = Counting> {
        (0..).zip(Counting::ALL).filter(move |(at, _)| (self.0 >> at) & 1 == 1).map(|(_, &it)| it)
    }

    /// Those that pass `test`, if any do.
    pub fn keep(self, test: impl Fn(Counting) -> bool) -> Option<Self> {
        let passes = |(at, &counting): (u8, _)| (self.0 >> at) & 1 == 1 && test(counting);
        let kept = (0..).zip(Counting::ALL).filter(|&pair| passes(pair)).map(|(at, _)| 1 << at);
        Some(Self(kept.sum())).filter(|kept| kept.0 != 0)
    }
}
