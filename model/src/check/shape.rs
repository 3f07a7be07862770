//! The rules that are settled by where a word's edges lie (RP 136 4.1.5, 4.1.6, 4.2.5 to 4.2.7).

use super::between::Between;
use super::lengths::{Lengths, OUTER_ERROR};
use super::report::Outcome;
use super::specimen::{Precision, Span, Specimen};
use super::{Framelines, Margin, Rule, RuleReport, excess};
use crate::CodeType;

/// The most of a frame that a block may take (4.2.6).
const LONGEST_BLOCK: f64 = 0.9;
/// How near one type C word must start to the end of the last, in frames: a quarter of a bit.
const ABUTTING: f64 = 0.25 / 80.0;
/// How much of the worst jitter is remembered from one word to the next.
const JITTER_MEMORY: f64 = 0.95;
/// Where there is more jitter than this part of a bit, a word may have been misread.
const ROUGH: f64 = 0.12;

/// With less jitter than this part of a bit, only a gross fault is put down to a click.
const PRISTINE: f64 = 0.02;
const GROSS: f64 = 0.15;
/// Beyond this, a bit is nearer to two or to a half, so the signal was broken there.
const WRECKED: f64 = 0.4;

/// What a wrong length of a bit is put down to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Blame {
    /// A click, or the stumble of a generator of continuous code; or there is none.
    Glitch,
    /// A click, but only if the signal is damaged elsewhere too.
    Either,
    Code,
}

/// A word, measured.
pub(super) struct Shape<'a> {
    word: &'a Specimen<'a>,
    film: Option<Framelines>,
    lengths: Lengths,
    /// The worst jitter of this word and those shortly before it.
    pub jitter: f64,
}

impl<'a> Shape<'a> {
    pub fn new(word: &'a Specimen<'a>, film: Option<Framelines>, earlier_jitter: f64) -> Self {
        let lengths = Lengths::of(word);
        Self { word, film, jitter: lengths.jitter.max(JITTER_MEMORY * earlier_jitter), lengths }
    }

    /// Whether the signal is so poor that its bits may not be those that were recorded.
    pub fn may_be_misread(&self) -> bool {
        self.is_troubled() || self.lengths.is_ragged()
    }

    /// Whether the signal is poor, whatever the lengths of its bits.
    pub fn is_troubled(&self) -> bool {
        self.word.precision == Precision::Retimed || self.is_marred()
    }

    /// Whether the signal itself shows a cause for an edge to be far out of place.
    fn is_marred(&self) -> bool {
        self.word.disturbed || self.jitter > ROUGH * self.word.bit()
    }

    /// How far the ends of the word may be from where they were measured.
    fn end_doubt(&self) -> f64 {
        match self.word.precision {
            Precision::Exact => 1e-9,
            Precision::Sampled => 1.0 + self.jitter,
            Precision::Retimed => 1.0 + self.word.bit(),
        }
    }

    /// Judges the lengths of the bits, and says what may have caused their worst fault.
    pub fn judge_bits(&self, report: &mut RuleReport) -> Blame {
        let place = self.word.place();
        let rule = if self.word.code_type == CodeType::B { Rule::BitLength } else { Rule::Spacing };
        let margins = self.lengths.margins(self.jitter, self.film);
        let worst = margins.clone().map(|(_, margin)| margin).reduce(Margin::or_worse);
        let worst = worst.filter(|_| self.word.precision != Precision::Retimed);
        let fault = worst.filter(|worst| worst.is_broken());
        let faulty = margins.filter(|(_, margin)| margin.is_broken()).map(|(at, _)| at);
        let blame = fault.map_or(Blame::Glitch, |fault| self.blame(fault, faulty));
        // A filter moves edges by the pattern of the bits, so its glitches need not be rare.
        let is_blurred = blame == Blame::Glitch
            && self.jitter > PRISTINE * self.word.bit()
            && fault.is_some_and(|fault| fault.doubt > ROUGH);
        report.note(
            rule,
            worst.filter(|_| !is_blurred).map_or(Outcome::Unclear, Outcome::Measured),
            place,
        );
        blame
    }

    /// The cause of the `worst` fault, where the `faulty` bits differ too much from the next.
    fn blame(&self, worst: Margin, mut faulty: impl Iterator<Item = usize>) -> Blame {
        let is_block = self.word.code_type == CodeType::B;
        let may_be_click = self.jitter > PRISTINE * self.word.bit() || worst.value < -GROSS;
        if self.film.is_some() {
            Blame::Code
        } else if self.is_marred()
            || worst.value < -WRECKED
            || !is_block && self.lengths.is_steady()
        {
            Blame::Glitch
        } else if !faulty.all(|at| self.lengths.is_displaced(at)) {
            Blame::Code
        } else if may_be_click || !is_block {
            Blame::Glitch
        } else {
            Blame::Either
        }
    }

    pub fn judge_placement(&self, report: &mut RuleReport) {
        let &Specimen { span, reverse, code_type, .. } = self.word;
        let place = self.word.place();
        let Some(film) = self.film else {
            let rule = if code_type == CodeType::B { Rule::Clearance } else { Rule::Frameline };
            return report.note(rule, Outcome::Unclear, place);
        };
        let doubt = self.end_doubt() / film.pitch();
        let mut note =
            |rule, value| report.note(rule, Outcome::Measured(Margin::new(value, doubt)), place);
        if code_type == CodeType::B {
            note(Rule::Clearance, film.clearance(span));
            note(Rule::BlockLength, LONGEST_BLOCK - span.length() / film.pitch());
        } else {
            note(Rule::Frameline, film.start_margin(span, reverse));
        }
    }

    /// Judges how the word meets `last`, which is that of the frame before. There is no
    /// `between` unless the edges of both were measured.
    pub fn judge_join(&self, last: Span, between: Option<Between>, report: &mut RuleReport) {
        let (span, place) = (self.word.span, self.word.place());
        let mut note = |rule, outcome: Option<_>| {
            report.note(rule, outcome.unwrap_or(Outcome::Unclear), place)
        };
        let outer = if self.word.precision == Precision::Exact { 0.0 } else { OUTER_ERROR };
        let apart = span.centre() - last.centre();
        let doubt = (2.0 * self.end_doubt()).max(outer) / apart;
        if self.word.code_type == CodeType::C {
            let between = between.filter(|_| !self.may_be_misread());
            let value = ABUTTING - (span.start - last.end).abs() / apart;
            return note(Rule::Fill, between.map(|_| Outcome::Measured(Margin::new(value, doubt))));
        }
        if self.film.is_none() {
            // Gaps of a tenth of a frame hold this part to 90%, wherever the blocks lie.
            let part = span.length().midpoint(last.length()) / apart;
            let speed = (1.0 - part) * excess(span.length(), last.length());
            let margin = Margin::new(LONGEST_BLOCK - part, doubt + speed);
            note(Rule::BlockLength, self.lengths.is_steady().then_some(Outcome::Measured(margin)));
        }
        let filled =
            |gap: Between| if gap.zeros && gap.ones { Outcome::Kept } else { Outcome::Waived };
        note(Rule::Gap, between.map(|gap| Outcome::of(!gap.sync_word && !gap.false_word)));
        note(Rule::Filler, between.map(filled));
    }
}
