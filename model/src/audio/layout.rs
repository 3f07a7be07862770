//! Where a run keeps its flags. ST 12-1 moves them at 25 fps, and no single word gives its rate.

use super::Reading;
use crate::FlagLayout::{self, Film, Television25};

/// What the words of a run have shown so far.
#[derive(Clone, Copy)]
pub struct Evidence {
    /// Flags stand still while the phase bit changes. That outweighs the rate, since some
    /// generators use one layout at every rate.
    by_phase: Option<FlagLayout>,
    by_counting: Option<FlagLayout>,
}

impl Evidence {
    pub const NONE: Self = Self { by_phase: None, by_counting: None };

    pub fn layout(self) -> Option<FlagLayout> {
        self.by_phase.or(self.by_counting)
    }

    /// Learns from a word and those of its neighbours that are of its run.
    pub fn add<'a>(&mut self, own: &Reading, others: impl Iterator<Item = &'a Reading> + Clone) {
        if self.by_phase.is_some() {
            return;
        }
        let holds = |word: &Reading| word.word.phase_holds(word.code_type);
        if holds(own) && others.clone().all(holds) {
            let changes = |layout: FlagLayout| {
                let bit = |word: &Reading| word.word.bit(layout.phase_bit());
                others.clone().any(|other| bit(other) != bit(own))
            };
            self.by_phase = match (changes(Film), changes(Television25)) {
                (true, false) => Some(Film),
                (false, true) => Some(Television25),
                _ => None,
            };
        }
        self.by_counting =
            self.by_counting.or_else(|| others.filter_map(|other| counted(own, other)).next());
    }
}

/// The layout for the rate that two words show, if a second starts between them as they touch.
fn counted(one: &Reading, other: &Reading) -> Option<FlagLayout> {
    let touch = (one.start - other.start).abs() < 1.5 * (one.end - one.start);
    match [one, other].map(|word| word.address.frames()) {
        [(25..), _] | [_, (25..)] => Some(Film),
        [24, 0] | [0, 24] if touch => Some(Television25),
        [23, 0] | [0, 23] if touch => Some(Film),
        _ => None,
    }
}
