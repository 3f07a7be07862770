//! The flags, phase bit and user bits of a run (RP 136 4.3 and 4.4, RP 135).
//!
//! Type C is also ST 12-1's code, in which the phase bit is optional and the flags mean other
//! things. No single word says which standard it follows, so the faults of a run are held back
//! until it ends, and waived if ST 12-1 explains the whole of it.

use super::report::Outcome;
use super::specimen::Specimen;
use super::{Rule, RuleReport, Rules};
use crate::rp135::{Entry, Error};
use crate::st309::DateAndZone;
use crate::{CodeType, Dialect, FlagLayout, GroupFlags, Word};

const LAYOUTS: [FlagLayout; 2] = [FlagLayout::Film, FlagLayout::Television25];
/// In a poor signal, one word in this many may be misread and yet fit its neighbours.
const MISREAD: u64 = 10;

#[derive(Clone, Debug)]
pub(super) struct Content {
    first: Word,
    code_type: CodeType,
    /// For each layout: every word so far is good ST 12-1 code with the first word's flags.
    television: [bool; 2],
    /// The bits in which any word differs from the first.
    changed: Word,
    /// The words so far, and those from a poor signal that were not held against ST 12-1.
    words: u64,
    spared: u64,
    /// The rules that were broken by a word from a good signal.
    surely_broken: Rules,
}

impl Content {
    pub fn new(first: &Specimen<'_>) -> Self {
        let &Specimen { word, code_type, .. } = first;
        Self {
            first: word,
            code_type,
            television: [true; 2],
            changed: Word(0),
            words: 0,
            spared: 0,
            surely_broken: Rules::default(),
        }
    }

    /// Judges a word as film code. If it is `poor`, it may have been misread.
    pub fn judge(&mut self, specimen: &Specimen<'_>, poor: bool, held: &mut RuleReport) {
        let (word, place) = (specimen.word, specimen.place());
        let mut note = |rule, kept: bool| {
            held.note(rule, Outcome::of(kept), place);
            self.surely_broken.extend((!kept && !poor).then_some(rule));
        };
        let (groups, user_bits) = (word.flags(FlagLayout::Film).groups, word.user_bits());
        note(Rule::PhaseBit, word.phase_holds(specimen.code_type));
        note(Rule::Flags, groups.is_assigned(Dialect::Rp136));
        if groups == GroupFlags::RP135 {
            let error = Entry::from_user_bits(user_bits).err();
            note(Rule::Checksum, error != Some(Error::Checksum));
            if error != Some(Error::Checksum) {
                // Unassigned flags only "should" be zero (RP 135 4.4.1).
                note(Rule::Directory, matches!(error, None | Some(Error::UnassignedFlags(_))));
            }
        }
        // ST 12-1 takes RP 135's flags to announce a date, which may be left blank.
        let is_date = || user_bits.0 == 0 || DateAndZone::from_user_bits(user_bits).is_ok();
        let mut television = self.television;
        for (fits, layout) in television.iter_mut().zip(LAYOUTS) {
            let groups = word.flags(layout).groups;
            *fits &= groups == self.first.flags(layout).groups
                && groups.is_assigned(Dialect::St12)
                && (groups != GroupFlags::RP135 || is_date());
        }
        let changed = Word(self.changed.0 | (word.0 ^ self.first.0));
        let is_news =
            television != self.television || changed.flag_bits() != self.changed.flag_bits();
        self.words += 1;
        if poor && is_news && self.spared < self.words.div_ceil(MISREAD) {
            self.spared += 1;
        } else {
            (self.television, self.changed) = (television, changed);
        }
    }

    /// Puts down to the signal the rare faults that only poor words have, now that the run has ended.
    pub fn doubt(&self, held: &mut RuleReport) {
        for rule in [Rule::PhaseBit, Rule::Flags, Rule::Checksum, Rule::Directory] {
            if !self.surely_broken.contains(rule)
                && held.tally(rule).broken <= self.words.div_ceil(MISREAD)
            {
                held.doubt(rule);
            }
        }
    }

    /// Waives what ST 12-1 explains, now that the run has ended.
    pub fn excuse(&self, dialect: Option<Dialect>, may_be_25_fps: bool, held: &mut RuleReport) {
        if dialect == Some(Dialect::Rp136) || self.code_type == CodeType::B {
            return;
        }
        let layout = match self.television {
            [true, _] => Some(FlagLayout::Film),
            [_, true] if may_be_25_fps => Some(FlagLayout::Television25),
            _ => None,
        };
        if layout.is_some_and(|layout| !self.changed.bit(layout.phase_bit())) {
            held.waive(Rule::PhaseBit);
        }
        let told = dialect == Some(Dialect::St12);
        if told || layout.is_some() {
            [Rule::Flags, Rule::Checksum, Rule::Directory]
                .into_iter()
                .for_each(|rule| held.waive(rule));
        }
        // With the phase bit at 59, RP 135's flags come and go by chance.
        if told || layout == Some(FlagLayout::Television25) {
            [Rule::Checksum, Rule::Directory].into_iter().for_each(|rule| held.forget(rule));
        }
    }
}
