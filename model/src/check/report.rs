//! How each rule fared.

use core::fmt;

use super::{Rule, Rules};
use crate::Address;

/// Where something was found.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// In samples for a recording, and in frames for a track.
    pub position: f64,
    /// The address of the word there, if it has one that can exist.
    pub address: Option<Address>,
}

/// How far a measurement lies inside its limit, as a part of the rule's [`unit`](Rule::unit).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Margin {
    /// Negative beyond the limit.
    pub value: f64,
    /// How far `value` may be out either way, through noise or unknown speed.
    pub doubt: f64,
}

impl Margin {
    pub(super) const fn new(value: f64, doubt: f64) -> Self {
        Self { value, doubt }
    }

    pub(super) fn is_broken(self) -> bool {
        self.value < -self.doubt
    }

    /// Whether this is worse than `other`. A sure fault is worse than any that is in doubt.
    pub(super) fn is_worse_than(self, other: Self) -> bool {
        (!self.is_broken(), self.value) < (!other.is_broken(), other.value)
    }

    pub(super) fn or_worse(self, other: Self) -> Self {
        if other.is_worse_than(self) { other } else { self }
    }
}

/// What one word or gap showed of one rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outcome {
    Kept,
    Broken,
    Unclear,
    Waived,
    Measured(Margin),
}

impl Outcome {
    pub const fn of(kept: bool) -> Self {
        if kept { Self::Kept } else { Self::Broken }
    }
}

/// How often a rule was kept and broken.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// The words or gaps that keep the rule.
    pub kept: u64,
    /// Those that break it.
    pub broken: u64,
    /// Those of which the evidence cannot tell.
    pub unclear: u64,
    /// Those that depart from it with a right to, as ST 12-1 code may.
    pub waived: u64,
    /// The first that breaks it.
    pub first: Option<Place>,
    /// The least margin, and where it is.
    pub worst: Option<(Margin, Place)>,
}

/// A [`Tally`] in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// Nothing breaks the rule, and most of the code is seen to keep it.
    Pass,
    /// Something breaks it.
    Fail,
    /// The code departs from it, and may.
    Waived,
    /// The evidence mostly cannot tell.
    Unclear,
    /// The code has nothing that the rule applies to.
    NotApplicable,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Waived => "waived",
            Self::Unclear => "unclear",
            Self::NotApplicable => "n/a",
        })
    }
}

impl Tally {
    /// The words or gaps that the rule applied to.
    pub const fn total(&self) -> u64 {
        self.kept + self.broken + self.unclear + self.waived
    }

    /// The tally in a word.
    pub const fn verdict(&self) -> Verdict {
        match self {
            Self { broken: 1.., .. } => Verdict::Fail,
            Self { waived: 1.., .. } => Verdict::Waived,
            Self { unclear: 0, kept: 0, .. } => Verdict::NotApplicable,
            _ if self.unclear >= self.kept => Verdict::Unclear,
            _ => Verdict::Pass,
        }
    }

    fn add(&mut self, later: &Self) {
        self.kept += later.kept;
        self.broken += later.broken;
        self.unclear += later.unclear;
        self.waived += later.waived;
        self.first = self.first.or(later.first);
        if let Some((margin, place)) = later.worst {
            self.note_margin(margin, place);
        }
    }

    fn note_margin(&mut self, margin: Margin, place: Place) {
        if self.worst.is_none_or(|(worst, _)| margin.is_worse_than(worst)) {
            self.worst = Some((margin, place));
        }
    }
}

/// How a whole track or recording fared. It displays as a line for each rule that applied.
///
/// ```
/// use filmtc_model::Rate;
/// use filmtc_model::check::{Rule, TrackJudge, Verdict};
///
/// // Blank film breaks no rule, and does not pass either.
/// let report = TrackJudge::new(Rate::Fps24).finish();
/// assert_eq!(report.tally(Rule::PhaseBit).verdict(), Verdict::NotApplicable);
/// assert!(report.violations() == 0 && !report.passes());
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RuleReport {
    pub(super) words: u64,
    tallies: [Tally; Rule::ALL.len()],
    /// The rules that were broken since this was last taken.
    pub(super) fresh: Rules,
}

impl RuleReport {
    /// The words that were judged.
    pub const fn words(&self) -> u64 {
        self.words
    }

    /// How `rule` fared.
    pub const fn tally(&self, rule: Rule) -> &Tally {
        &self.tallies[rule as usize]
    }

    /// How many times any rule was broken.
    pub fn violations(&self) -> u64 {
        self.tallies.iter().map(|tally| tally.broken).sum()
    }

    /// The rules that were broken.
    pub fn broken(&self) -> Rules {
        Rule::ALL.iter().copied().filter(|&rule| self.tally(rule).broken > 0).collect()
    }

    /// Whether there is code, and it breaks no rule.
    pub fn passes(&self) -> bool {
        self.words > 0 && self.violations() == 0
    }

    pub(super) fn add(&mut self, later: &Self) {
        self.tallies.iter_mut().zip(&later.tallies).for_each(|(tally, later)| tally.add(later));
    }

    /// Excuses the faults against `rule`.
    pub(super) fn waive(&mut self, rule: Rule) {
        let tally = &mut self.tallies[rule as usize];
        *tally = Tally { broken: 0, waived: tally.waived + tally.broken, first: None, ..*tally };
    }

    /// Takes it that the faults against `rule` may be those of the signal.
    pub(super) fn doubt(&mut self, rule: Rule) {
        let tally = &mut self.tallies[rule as usize];
        *tally = Tally { broken: 0, unclear: tally.unclear + tally.broken, first: None, ..*tally };
    }

    /// Takes it that `rule` never applied.
    pub(super) fn forget(&mut self, rule: Rule) {
        self.tallies[rule as usize] = Tally::default();
    }

    pub(super) fn note(&mut self, rule: Rule, outcome: Outcome, place: Place) {
        self.note_many(rule, outcome, 1, place);
    }

    pub(super) fn note_many(&mut self, rule: Rule, outcome: Outcome, count: u64, place: Place) {
        let tally = &mut self.tallies[rule as usize];
        match outcome {
            Outcome::Kept => tally.kept += count,
            Outcome::Unclear => tally.unclear += count,
            Outcome::Waived => tally.waived += count,
            Outcome::Broken => {
                tally.broken += count;
                tally.first.get_or_insert(place);
                self.fresh.extend([rule]);
            }
            Outcome::Measured(margin) => {
                tally.note_margin(margin, place);
                self.note_many(rule, settle(rule, margin), count, place);
            }
        }
    }
}

fn settle(rule: Rule, margin: Margin) -> Outcome {
    // The preferred place for type C is at its very limit, so a slight doubt must not count.
    let slight = if rule.unit() == Some("bit") { 0.01 } else { 0.005 };
    if margin.is_broken() {
        Outcome::Broken
    } else if margin.value >= margin.doubt || margin.doubt <= slight {
        Outcome::Kept
    } else {
        Outcome::Unclear
    }
}

impl fmt::Display for RuleReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} words", self.words)?;
        for (rule, tally) in Rule::ALL.iter().zip(&self.tallies) {
            if tally.total() > 0 {
                let (name, verdict, total) = (rule.name(), tally.verdict(), tally.total());
                write!(f, "\n{name}: {verdict}, {} of {total} broken", tally.broken)?;
            }
            if let Some(first) = tally.first {
                write!(f, ", first at {:.3}", first.position)?;
            }
            if let Some((margin, place)) = tally.worst {
                write!(f, ", margin {:.3}% at {:.3}", 100.0 * margin.value, place.position)?;
            }
        }
        Ok(())
    }
}
