//! How each address follows the last (RP 136 4.1.2, 4.2.2, 5.2 and 8).

use super::countings::Countings;
use super::fit::Fit;
use super::specimen::{Precision, Span, Specimen};
use super::{BreakKind, Framelines, Rules, Run, excess};
use crate::rp135::Slate;
use crate::{Address, CodeType, Counting};

/// Words fewer frames apart than this belong to one recording. A splice spoils at most the two
/// words that it cuts, so between takes there are at least two frames without a word.
const CONTINUOUS: f64 = 2.95;
/// A frame's length over a block's: what is assumed until two blocks have shown it, and what a
/// block played steadily or through a claw can give.
const USUAL_PITCH: f64 = 128.0 / 112.0;
const PITCHES: core::ops::Range<f64> = 1.05..6.0;
/// The length of 80 of a block's bits, against that of the block before.
const STUMPS: core::ops::Range<f64> = 0.65..0.78;

/// How a word joins a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Step {
    /// The frames from the last word to this one.
    pub frames: u64,
    /// The address is the last word's again, and this is no leader.
    pub repeat: bool,
    countings: Countings,
}

/// A run that has not yet ended.
#[derive(Clone, Debug)]
pub(super) struct Sequence {
    run: Run,
    /// Where the first and the latest word lie, and the frames from one to the other.
    first: Span,
    last: Span,
    frames: u64,
    fit: Fit,
    /// A frame's length over a word's.
    pitch: Option<f64>,
    film: Option<Framelines>,
}

impl Sequence {
    pub fn new(
        word: &Specimen<'_>,
        address: Address,
        countings: Countings,
        film: Option<Framelines>,
    ) -> Self {
        let &Specimen { span, code_type, reverse, level, .. } = word;
        let anchor = match (film, code_type) {
            (None, _) => span.centre(),
            (Some(film), CodeType::B) => film.origin() + (film.frame_of(span) + 0.5) * film.pitch(),
            (Some(film), CodeType::C) => {
                let to_middle = (0.5 - film.lag(span, reverse)) * film.pitch();
                if reverse { span.end - to_middle } else { span.start + to_middle }
            }
        };
        let run = Run {
            entry: None,
            first: address,
            last: address,
            start: span.start,
            end: span.end,
            code_type,
            reverse,
            words: 1,
            missing: 0,
            leader: 0,
            frame_length: None,
            frame_lengths: None,
            levels: level.map(|level| (level, level)),
            waived: Rules::default(),
            slate: Slate::default(),
            first_repeat: None,
            countings,
            anchor,
        };
        let mut fit = Fit::default();
        fit.add(0.0, span.centre());
        let pitch = (code_type == CodeType::C).then_some(1.0);
        Self { run, first: span, last: span, frames: 0, fit, pitch, film }
    }

    pub const fn run(&self) -> &Run {
        &self.run
    }

    /// Where the latest word lies.
    pub const fn last(&self) -> Span {
        self.last
    }

    /// The length of a frame at the latest word.
    pub fn frame_length(&self) -> Option<f64> {
        self.pitch.map(|pitch| pitch * self.last.length())
    }

    /// Whether `word` is only what a fault in the signal has left of a word of this run.
    pub fn is_remnant(&self, word: &Specimen<'_>) -> bool {
        let is_rough = word.precision == Precision::Retimed;
        // A block that has lost its timing bits reads as type C, but is shorter than a block.
        let is_stump = (self.run.code_type, word.code_type) == (CodeType::B, CodeType::C)
            && STUMPS.contains(&(word.span.length() / self.last.length()))
            && (word.suspect || word.word.phase_holds(CodeType::B) || is_rough);
        // The end of a dropout can pass for an edge of the first bit.
        let follows_a_stop = |address| {
            matches!(self.step(word, address), Err(BreakKind::Pause | BreakKind::Restart))
        };
        is_stump || word.suspect && word.word.address().is_ok_and(follows_a_stop)
    }

    /// How `word` carries the run on, or why it does not.
    pub fn step(&self, word: &Specimen<'_>, address: Address) -> Result<Step, BreakKind> {
        let Run { last, reverse, code_type, leader, countings, .. } = self.run;
        if word.reverse != reverse {
            return Err(BreakKind::Turn);
        }
        let elapsed = self.elapsed(word);
        let (from, to) = if reverse { (address, last) } else { (last, address) };
        let distance = |counting: Counting| counting.distance(from, to).map_or(-1.0, f64::from);
        let jump = if elapsed >= CONTINUOUS {
            BreakKind::Restart
        } else if reverse && leader > 0 {
            BreakKind::Reel
        } else {
            BreakKind::Jump
        };

        let step = if address == last {
            let is_leader = is_picture_start(address) && (reverse || self.run.first == address);
            if !is_leader && elapsed >= CONTINUOUS {
                return Err(BreakKind::Restart);
            }
            Step { frames: ((elapsed + 0.5) as u64).max(1), repeat: !is_leader, countings }
        } else if let Some(kept) = countings.keep(|it| self.keeps_pace(distance(it), elapsed, word))
        {
            let frames = kept.iter().map(distance).fold(f64::INFINITY, f64::min);
            Step { frames: frames as u64, repeat: false, countings: kept }
        } else {
            let is_next = countings.iter().any(|counting| distance(counting) == 1.0);
            // On film, a frame that is passed over has no number of its own.
            let paused = is_next && (self.film.is_none() || elapsed >= CONTINUOUS);
            return Err(if paused { BreakKind::Pause } else { jump });
        };
        if word.code_type == code_type { Ok(step) } else { Err(BreakKind::TypeChange) }
    }

    /// The frames from the latest word to `word`, going by position alone.
    fn elapsed(&self, word: &Specimen<'_>) -> f64 {
        let apart = word.span.centre() - self.last.centre();
        match self.film {
            Some(film) if word.code_type == CodeType::B || self.run.code_type == CodeType::B => {
                film.frame_of(word.span) - film.frame_of(self.last)
            }
            Some(film) => apart / film.pitch(),
            None => {
                let frame = |span: Span, code_type| match code_type {
                    CodeType::C => span.length(),
                    CodeType::B if self.run.code_type == CodeType::C => USUAL_PITCH * span.length(),
                    CodeType::B => self.pitch.unwrap_or(USUAL_PITCH) * span.length(),
                };
                apart
                    / frame(self.last, self.run.code_type)
                        .midpoint(frame(word.span, word.code_type))
            }
        }
    }

    /// Whether addresses `frames` apart suit words `elapsed` frames apart.
    fn keeps_pace(&self, frames: f64, elapsed: f64, word: &Specimen<'_>) -> bool {
        if frames < 1.0 {
            return false;
        }
        if self.film.is_some() {
            return (frames - elapsed).abs() <= 0.5;
        }
        if self.pitch.is_none() {
            return frames == 1.0 || PITCHES.contains(&(USUAL_PITCH * elapsed / frames));
        }
        if frames == 1.0 {
            // A block may lie anywhere in its frame, but a whole frame more is a pause.
            return elapsed < if word.code_type == CodeType::B { 1.95 } else { 1.5 };
        }
        let unsure = 0.001 + excess(self.last.length(), word.span.length()) / 2.0;
        (frames - elapsed).abs() <= 0.5 + unsure * (elapsed - 1.0)
    }

    /// Adds a word. `missing` of the frames before it had none.
    pub fn add(&mut self, word: &Specimen<'_>, address: Address, step: Step, missing: u64) {
        let (run, span) = (&mut self.run, word.span);
        if step.frames == 1 {
            let apart = span.centre() - self.last.centre();
            let (least, most) = run.frame_lengths.unwrap_or((apart, apart));
            run.frame_lengths = Some((least.min(apart), most.max(apart)));
            if word.code_type == CodeType::B {
                self.pitch = Some(apart / span.length().midpoint(self.last.length()));
            }
        }
        if missing > 0 {
            self.fit.interrupt();
        }
        if address == run.last && !step.repeat {
            run.leader += step.frames;
        }
        if step.repeat {
            run.first_repeat.get_or_insert(span.start);
        }
        if let (Some((least, most)), Some(level)) = (run.levels, word.level) {
            run.levels = Some((least.min(level), most.max(level)));
        }
        (run.last, run.end, run.countings) = (address, span.end, step.countings);
        run.words += 1;
        run.missing += missing;
        (self.last, self.frames) = (span, self.frames + step.frames);
        self.fit.add(self.frames as f64, span.centre());
    }

    pub fn finish(self) -> Run {
        let apart = self.last.centre() - self.first.centre();
        let mean = (self.frames > 0).then(|| apart / self.frames as f64);
        let own = self.frame_length().or(self.film.map(|film| film.pitch()));
        Run { frame_length: self.fit.slope().or(mean).or(own), ..self.run }
    }
}

/// Whether a reel of a print can start with `address` (clause 8).
fn is_picture_start(address: Address) -> bool {
    address.hours() > 0 && (address.minutes(), address.seconds(), address.frames()) == (0, 0, 0)
}
