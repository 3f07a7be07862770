//! What the oracle makes of a length of film.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use filmtc_model::check::{Rule, RuleReport};
use filmtc_model::{Address, Rate};

use crate::film::Track;

/// The words on a track, sorted into right and wrong. [`Oracle`](super::Oracle) has an example.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// How many pictures passed the head with the recorder switched on.
    pub frames: usize,
    /// The pictures that carry an address which they may, in order, each with that address.
    pub right: Vec<(i64, Address)>,
    /// The words that do not.
    pub wrong: Vec<WrongWord>,
    /// The pictures whose word, right or wrong, breaks a rule of RP 136 by itself: by its place in
    /// the frame or the lengths of its bits, say.
    pub bent: Vec<i64>,
    /// How the track stands against RP 136.
    pub report: RuleReport,
    /// The most seconds of light that fell on one spot of standing film.
    pub worst_fog: f64,
}

/// A word whose picture may not carry its address.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WrongWord {
    /// The picture that it lies beside.
    pub picture: i64,
    /// Its address.
    pub found: Address,
    /// The addresses that the picture may carry; none if it should be blank.
    pub allowed: Vec<RangeInclusive<Address>>,
}

impl Verdict {
    /// All but the sorting of `words`.
    pub(super) fn new(track: &Track, rate: Rate, frames: usize, words: &[(i64, Address)]) -> Self {
        let mut verdict = Self {
            frames,
            report: track.judge(rate),
            worst_fog: track.worst_fog,
            ..Self::default()
        };
        if verdict.rules_broken() > 0 {
            let pictures = words.iter().map(|word| word.0);
            verdict.bent = pictures
                .filter(|&picture| track.beside(picture).judge(rate).violations() > 0)
                .collect();
            verdict.bent.dedup();
        }
        verdict
    }

    /// How many times the words break a rule of RP 136. Blank frames are not counted here.
    pub fn rules_broken(&self) -> u64 {
        self.report.violations() - self.report.tally(Rule::Complete).broken
    }

    /// How many of `pictures` have a right word.
    pub fn covered(&self, pictures: Range<i64>) -> usize {
        self.right.iter().filter(|word| pictures.contains(&word.0)).count()
    }
}

impl fmt::Display for WrongWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "picture {} has {}, and ", self.picture, self.found)?;
        if self.allowed.is_empty() {
            return f.write_str("should be blank");
        }
        for (number, allowed) in self.allowed.iter().enumerate() {
            write!(f, "{} {}", if number == 0 { "may have" } else { " or" }, allowed.start())?;
            if allowed.start() != allowed.end() {
                write!(f, " to {}", allowed.end())?;
            }
        }
        Ok(())
    }
}
