//! Judges code against RP 136 and RP 135, clause by clause.
//!
//! [`TrackJudge`] takes the edges of a track, measured along the film. [`Judge`] takes the words
//! that [`audio::Reader`](crate::audio::Reader) finds in a recording, and also tells of its
//! [`Run`]s, speed and level. Both end in a [`RuleReport`], with a [`Tally`] for each [`Rule`].
//! Neither allocates, and neither shares any code with the writer cores.
//!
//! A rule counts as broken only if the error of the measurement cannot explain it. What the
//! evidence cannot settle is counted apart, as unclear.

mod between;
mod content;
mod countings;
mod event;
mod fit;
mod framelines;
mod judge;
mod lengths;
mod opening;
mod report;
mod rule;
mod run;
mod sequence;
mod shape;
mod specimen;
#[cfg(test)]
mod tests;
mod track;

pub use event::{Dropout, Event, Hold, Moment};
pub use framelines::Framelines;
pub use judge::Judge;
pub use opening::Opening;
pub use report::{Margin, Place, RuleReport, Tally, Verdict};
pub use rule::{Rule, Rules};
pub use run::{Break, BreakKind, Pace, Picture, Run};
pub use track::TrackJudge;

/// Another name for [`RuleReport`].
#[doc(no_inline)]
pub use RuleReport as Report;

/// The greatest whole number that is not above `value`, which `core` does not offer.
fn floor(value: f64) -> f64 {
    let truncated = value as i64 as f64;
    if truncated > value { truncated - 1.0 } else { truncated }
}

/// By how much the greater of two lengths exceeds the lesser, as a part of the lesser.
fn excess(one: f64, other: f64) -> f64 {
    one.max(other) / one.min(other) - 1.0
}
