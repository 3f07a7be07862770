//! Judges each word by the three before it and the three after.
//!
//! A word has one check bit, which many generators do not even set. What shows a flipped bit,
//! or a word pieced together at a splice, is that it does not fit among its neighbours.

use super::Reading;
use super::layout::Evidence;
use crate::{CodeType, Counting, FlagLayout, GroupFlags};

const NEIGHBOURS: usize = 3;
const WINDOW: usize = 2 * NEIGHBOURS + 1;
/// How many of its own lengths a word waits for the neighbours that follow it.
const PATIENCE: f64 = 24.0;
/// The colour frame flag, and the two group flags that are the phase bit in no dialect.
const STEADY_FLAGS: u64 = (1 << 11) | (1 << 43) | (1 << 58);
/// A frame's length over a block's, where nothing better is known.
const USUAL_BLOCK_PITCH: f64 = 128.0 / 112.0;

#[derive(Clone)]
pub struct Review {
    /// Word number `n` is at `n % WINDOW`.
    words: [Reading; WINDOW],
    added: usize,
    released: usize,
    /// A bit for each of the latest words whose phase bit did not hold.
    phase_faults: u32,
    /// Of the run that the latest good word belongs to.
    evidence: Evidence,
}

impl Review {
    pub const fn new() -> Self {
        Self {
            words: [Reading::EMPTY; WINDOW],
            added: 0,
            released: 0,
            phase_faults: 0,
            evidence: Evidence::NONE,
        }
    }

    /// Takes a copy of `reading`, which `complete` may add to.
    pub fn add(
        &mut self,
        reading: &Reading,
        complete: impl FnOnce(&mut Reading),
        emit: &mut dyn FnMut(&Reading),
    ) {
        self.phase_faults = (self.phase_faults << 1) | u32::from(!phase_holds(reading));
        let place = &mut self.words[self.added % WINDOW];
        place.clone_from(reading);
        complete(place);
        self.added += 1;
        if self.added - self.released > NEIGHBOURS {
            self.release(emit);
        }
    }

    /// The word that was added last.
    pub fn latest(&self) -> Option<&Reading> {
        self.added.checked_sub(1).map(|number| &self.words[number % WINDOW])
    }

    /// Gives up the words that have waited too long at time `now`.
    pub fn expire(&mut self, now: f64, emit: &mut dyn FnMut(&Reading)) {
        while self.released < self.added {
            let latest = &self.words[(self.added - 1) % WINDOW];
            if now < latest.end + PATIENCE * length(latest) {
                break;
            }
            self.release(emit);
        }
    }

    fn release(&mut self, emit: &mut dyn FnMut(&Reading)) {
        let first = self.released.saturating_sub(NEIGHBOURS);
        let words: [&Reading; WINDOW] =
            core::array::from_fn(|at| &self.words[(first + at) % WINDOW]);
        let window = Window::new(&words[..self.added - first], self.released - first);
        let fits = window.fits();
        let (suspect, rp135) = window.judge(&fits, self.phase_faults.count_ones() <= 1);
        let own = window.words[window.own];
        let is_kin = |at: usize| {
            is_block(window.words[at])
                && fits[at] != Fit::None
                && has_bits_like(window.words[at], own)
        };
        let stump = !is_block(own) && (0..window.words.len()).any(is_kin);
        if !suspect {
            if fits[..window.own].iter().all(|&fit| fit == Fit::None) {
                self.evidence = Evidence::NONE;
            }
            self.evidence.add(own, window.run(&fits));
        }
        let reading = &mut self.words[self.released % WINDOW];
        (reading.suspect, reading.rp135) = (suspect, rp135);
        (reading.layout, reading.stump) = (self.evidence.layout(), stump);
        self.released += 1;
        if !(suspect && is_tone(reading)) {
            emit(reading);
        }
    }
}

/// How the addresses of two words fit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    /// They are as many frames apart as the time between them says.
    Timed,
    /// They count on with each word, though the film paused.
    Counted,
    /// They are the same word, read before and after the film turned round.
    Turned,
    /// They are the same, as on a print's leader (RP 136 clause 8).
    Held,
    None,
}

impl Fit {
    fn counts(self) -> bool {
        matches!(self, Self::Timed | Self::Counted)
    }
}

struct Window<'a> {
    words: &'a [&'a Reading],
    /// The word being judged.
    own: usize,
    /// Where each word lies, in frames from the first, going by time alone.
    places: [i32; WINDOW],
}

impl<'a> Window<'a> {
    fn new(words: &'a [&'a Reading], own: usize) -> Self {
        let pitch = block_pitch(words);
        let frame = |word: &Reading| length(word) * if is_block(word) { pitch } else { 1.0 };
        let mut places = [0_i32; WINDOW];
        for (at, pair) in words.windows(2).enumerate() {
            let frames = apart(pair[0], pair[1]) / frame(pair[0]).midpoint(frame(pair[1]));
            places[at + 1] = places[at].saturating_add(((frames + 0.5) as i32).max(1));
        }
        Self { words, own, places }
    }

    /// How each word fits the one being judged.
    fn fits(&self) -> [Fit; WINDOW] {
        core::array::from_fn(|other| self.fit(self.own, other))
    }

    /// The words that fit it.
    fn run(&self, fits: &[Fit; WINDOW]) -> impl Iterator<Item = &'a Reading> + Clone {
        self.words.iter().zip(fits).filter(|(_, fit)| **fit != Fit::None).map(|(word, _)| *word)
    }

    /// Whether the word is suspect, and whether its user bits are RP 135's.
    fn judge(&self, fits: &[Fit; WINDOW], phase_is_kept: bool) -> (bool, bool) {
        let (own, run) = (self.words[self.own], self.run(fits));
        let peers = run.clone().count();
        let entries = run.clone().filter(|word| says_rp135(word) && checksum_holds(word)).count();
        // At 25 fps, ST 12-1 has its phase bit where RP 135 has its flag.
        let denied = run.clone().any(|word| !says_rp135(word) && phase_holds(word));
        // RP 136 keeps the phase bit. Code that does not may have that flag set for good.
        let careless = run.clone().chain([own]).filter(|word| !phase_holds(word)).count() > 1;
        let slate = 2 * entries >= peers && !denied && !careless;

        // Some generators get the phase bit wrong in the first word after they are set.
        let (earlier, later) = fits.split_at(self.own);
        let within_run = [earlier, later].iter().all(|side| side.iter().any(|fit| fit.counts()));
        let is_unexplained = within_run || own.retimed && !fits.contains(&Fit::Timed);
        let odd_phase = phase_is_kept && is_unexplained && peers >= NEIGHBOURS && !phase_holds(own);
        let suspect = self.out_of_sequence(fits)
            || odd_phase
            || outvoted(own, run.clone(), |word| (word.word.0 & STEADY_FLAGS, word.code_type))
            || if peers >= 2 && slate {
                // Entries take turns, so each is compared only with its own kind.
                let kind = |word: &Reading| word.word.user_bits().0 & 0xF;
                let alike = run.filter(|word| kind(word) == kind(own));
                !checksum_holds(own) || outvoted(own, alike, |word| word.word.user_bits())
            } else {
                outvoted(own, run, |word| word.word.user_bits())
            };
        (suspect, slate && says_rp135(own) && checksum_holds(own))
    }

    fn out_of_sequence(&self, fits: &[Fit; WINDOW]) -> bool {
        let all = 0..self.words.len();
        let supports = |other: usize| match fits[other] {
            // A clock that slips in one word is apt to slip the same way in the next.
            _ if self.words[self.own].loose && self.words[other].loose => false,
            // A wrong address can fit at a wrong frame rate, but then not the words in between.
            Fit::Timed | Fit::Counted => !(self.own.min(other) + 1..self.own.max(other))
                .any(|between| !fits[between].counts() && self.fit(between, other) == Fit::Timed),
            // This is for a word that is alone between two turns. A turn within a word can make
            // the same wrong word in both directions, so the twin needs support of its own.
            Fit::Turned => {
                let beyond = self.words.get((2 * self.own).wrapping_sub(other));
                beyond.is_none_or(|word| word.reverse != self.words[self.own].reverse)
                    && all.clone().any(|third| self.fit(other, third) == Fit::Timed)
            }
            // One flipped bit can make a word the same as its neighbour, so a hold takes three.
            Fit::Held => fits.iter().filter(|&&fit| fit == Fit::Held).count() >= 2,
            Fit::None => false,
        };
        // With no neighbours, a word has only the state of its own signal to speak for it.
        let supported = match self.words {
            [alone] => !alone.retimed,
            _ => all.clone().any(supports),
        };
        // After a real jump, the words on the two sides do not fit each other.
        let bridged = |before: usize, after: usize| {
            let agrees = fits[before] == Fit::Timed
                || fits[after] == Fit::Timed
                || (fits[before], fits[after]) == (Fit::Counted, Fit::Counted);
            !agrees && self.fit(before, after) == Fit::Timed
        };
        let later = self.own + 1..self.words.len();
        !supported || (0..self.own).any(|before| later.clone().any(|after| bridged(before, after)))
    }

    fn fit(&self, one: usize, other: usize) -> Fit {
        let (early, late) = (one.min(other), one.max(other));
        let Some([first, between @ .., last]) = self.words.get(early..=late) else {
            return Fit::None;
        };
        if between.iter().chain([last]).any(|word| word.reverse != first.reverse) {
            let read_twice = between.is_empty() && first.address == last.address;
            return if read_twice { Fit::Turned } else { Fit::None };
        }
        let is_apart = |frames: i32| distances(first, last).any(|distance| distance == frames);
        if is_apart(self.places[late] - self.places[early]) {
            Fit::Timed
        } else if is_apart((late - early) as i32) {
            Fit::Counted
        } else if first.address == last.address {
            Fit::Held
        } else {
            Fit::None
        }
    }
}

/// Whether most of the others share one value of `key`, and none has `own`'s.
fn outvoted<'a, T: PartialEq>(
    own: &Reading,
    others: impl Iterator<Item = &'a Reading> + Clone,
    key: impl Fn(&Reading) -> T + Copy,
) -> bool {
    let values = others.map(key);
    let votes = |value: T| values.clone().filter(|other| *other == value).count();
    !values.clone().any(|value| value == key(own))
        && values.clone().map(votes).any(|votes| votes >= 2 && 2 * votes > values.clone().count())
}

/// The frames from `first` to `last` in their direction of travel, in each way of counting.
pub fn distances(first: &Reading, last: &Reading) -> impl Iterator<Item = i32> {
    let (from, to) = if first.reverse { (last, first) } else { (first, last) };
    let (from, to) = (from.address, to.address);
    Counting::ALL.iter().filter_map(move |counting| counting.distance(from, to).ok())
}

/// A frame's length over a type B block's. It depends on the writer and on the transport, so it
/// is the median of what the neighbours' addresses imply.
fn block_pitch(words: &[&Reading]) -> f64 {
    let (mut pitches, mut count) = ([USUAL_BLOCK_PITCH; WINDOW], 0);
    for pair in words.windows(2).filter(|pair| is_block(pair[0]) && is_block(pair[1])) {
        let blocks = apart(pair[0], pair[1]) / length(pair[0]).midpoint(length(pair[1]));
        let frames = distances(pair[0], pair[1]).next().filter(|&frames| frames > 0);
        if let Some(pitch @ 1.0..) = frames.map(|frames| blocks / f64::from(frames)) {
            pitches[count] = pitch;
            count += 1;
        }
    }
    pitches[..count].sort_unstable_by(f64::total_cmp);
    pitches[count.saturating_sub(1) / 2]
}

fn apart(first: &Reading, second: &Reading) -> f64 {
    second.start.midpoint(second.end) - first.start.midpoint(first.end)
}

fn length(word: &Reading) -> f64 {
    word.end - word.start
}

/// Whether two words have bits of one length. Type C's are 1.6 times as long as a block's.
fn has_bits_like(one: &Reading, other: &Reading) -> bool {
    let bit = |word: &Reading| length(word) / f64::from(word.code_type.word_bits());
    (0.9..1.1).contains(&(bit(one) / bit(other)))
}

fn is_block(word: &Reading) -> bool {
    word.code_type == CodeType::B
}

fn phase_holds(word: &Reading) -> bool {
    word.word.phase_holds(word.code_type)
}

/// Whether the data bits only repeat a short pattern. Two tones, one after the other, can make
/// such a word.
fn is_tone(word: &Reading) -> bool {
    (1..=6).any(|period| (word.word.0 ^ (word.word.0 >> period)) << period == 0)
}

fn says_rp135(word: &Reading) -> bool {
    word.word.flags(FlagLayout::Film).groups == GroupFlags::RP135
}

fn checksum_holds(word: &Reading) -> bool {
    crate::rp135::checksum_holds(word.word.user_bits())
}

#[cfg(test)]
mod tests;
