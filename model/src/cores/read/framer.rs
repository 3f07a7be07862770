//! The sync-word framer.

use super::log::Log;
use super::sync_finder::{Candidate, SyncFinder};
use super::verdict::{Judge, Surroundings};
use super::{Intervals, Step};
use crate::cores::{CycleModel, Delay, NEVER};
use crate::{CodeType, UserBits, Word, rp135};

crate::shared_ports! {
    /// The outputs of the framer, and so of the reader.
    pub struct ReaderOutputs {
        /// Strobe: a word has been read.
        valid: bool,
        /// The address digits, `0xHHMMSSFF`.
        address: u32 [32] if valid,
        /// Bits 10 (drop frame), 11, 27, 43, 58 and 59 of the word, first lowest.
        flags: u8 [6] if valid,
        /// The binary groups, group 1 lowest.
        user_bits: u32 [32] if valid,
        /// The word is a type B block.
        type_b: bool if valid,
        /// The word came last bit first.
        reverse: bool if valid,
        /// The digits are decimal and in range.
        bcd_ok: bool if valid,
        /// The whole word has an even number of zeros.
        phase_ok: bool if valid,
        /// The binary groups pass RP 135's checksum, whatever the flags say they are.
        checksum_ok: bool if valid,
        /// Sync words touch the data on both sides. A splice or a turn inside a word breaks this.
        bracketed: bool if valid,
        /// What `now` was when the word's earliest edge reached the framer.
        start: u32 [32] if valid,
        /// Cycles since power-up. It wraps. The gateware keeps it right between words too.
        now: u32 [32] if valid,
        /// Strobe: a word may have ended, with the sync word just read or, in reverse, with its
        /// data. The last before `valid` is that word's.
        found: bool,
    }
}

impl ReaderOutputs {
    /// The word that `address`, `flags` and `user_bits` make up.
    pub fn word(&self) -> Word {
        let flags = Word::FLAG_BITS
            .iter()
            .enumerate()
            .map(|(flag, bit)| u64::from((self.flags >> flag) & 1) << bit);
        Word(Word::from_halves(self.address, UserBits(self.user_bits)).0 | flags.sum::<u64>())
    }
}

/// A word that the framer reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The data bits.
    pub word: Word,
    /// Type B or C.
    pub code_type: CodeType,
    /// The word came last bit first.
    pub reverse: bool,
    /// Sync words touch the data on both sides.
    pub bracketed: bool,
    /// The cycle of the word's earliest edge.
    pub start: u64,
    /// The cycle of the `valid` strobe.
    pub reported: u64,
}

impl Reading {
    /// The reading that a core shows in `cycle`, if `valid` is high. `latency` is taken off its
    /// start, which must lie within the last 2³² cycles.
    pub fn from_ports(cycle: u64, outputs: &ReaderOutputs, latency: u64) -> Option<Self> {
        outputs.valid.then(|| Self {
            word: outputs.word(),
            code_type: CodeType::from_port(outputs.type_b),
            reverse: outputs.reverse,
            bracketed: outputs.bracketed,
            start: cycle
                .saturating_sub(u64::from(outputs.now.wrapping_sub(outputs.start)) + latency),
            reported: cycle,
        })
    }

    fn ports(self) -> ReaderOutputs {
        let word = self.word;
        ReaderOutputs {
            valid: true,
            address: word.digits(),
            flags: word.flag_bits(),
            user_bits: word.user_bits().0,
            type_b: self.code_type == CodeType::B,
            reverse: self.reverse,
            bcd_ok: word.bcd_holds(),
            phase_ok: word.phase_holds(self.code_type),
            checksum_ok: rp135::checksum_holds(word.user_bits()),
            bracketed: self.bracketed,
            start: self.start as u32,
            now: self.reported as u32,
            found: false,
        }
    }
}

/// The framer, giving each word as soon as it is decided.
#[derive(Clone, Debug)]
pub(super) struct Framing {
    finder: SyncFinder,
    log: Log,
    judge: Judge,
    busy_until: u64,
}

impl Framing {
    pub fn new() -> Self {
        Self {
            finder: SyncFinder::default(),
            log: Log::new(),
            judge: Judge::default(),
            busy_until: 0,
        }
    }

    #[inline(always)]
    pub fn take(&mut self, cycle: u64, event: &Intervals) -> Option<Reading> {
        let entry = event.ended.then(|| self.log.push(cycle, Step::from_port(event.step)));
        let candidate = match entry {
            _ if event.stall || (event.ended && event.fault) => self.finder.interrupt(),
            Some(entry) if event.complete => {
                let busy = cycle < self.busy_until;
                let candidate = self.finder.bit(!event.whole, entry, busy);
                if self.finder.at_sync() && !busy {
                    self.judge.sync();
                }
                candidate
            }
            _ => None,
        };
        self.examine(cycle, candidate?)
    }

    #[cold]
    #[inline(never)]
    fn examine(&mut self, cycle: u64, candidate: Candidate) -> Option<Reading> {
        self.busy_until = cycle.saturating_add(Framer::LATENCY);
        let found = self.log.read(candidate)?;
        let (before, after) = (found.timing_before.is_some(), candidate.timing_after);
        let (opening_timing, closing_timing) =
            if candidate.reverse { (after, before) } else { (before, after) };
        let sync = found.sync_before && candidate.sync_after;
        let code_type =
            self.judge.decide(found.word, Surroundings { sync, opening_timing, closing_timing })?;
        Some(Reading {
            word: found.word,
            code_type,
            reverse: candidate.reverse,
            bracketed: sync,
            start: found.timing_before.filter(|_| code_type == CodeType::B).unwrap_or(found.start),
            reported: self.busy_until,
        })
    }
}

/// Model of the framer.
///
/// ```
/// use filmtc_model::cores::{BiphaseDecoder, CycleModel, DecoderInputs, Framer, ReaderConfig};
/// use filmtc_model::{CodeType, FlagLayout, UserBits, Word, track};
///
/// let (address, flags) = ("10:00:00:07".parse()?, Default::default());
/// let word = Word::new(address, UserBits(0), flags, FlagLayout::Film, CodeType::B);
/// let edges: Vec<u64> = track::edges(word, CodeType::B).map(|tick| 4 * u64::from(tick)).collect();
///
/// let mut decoder = BiphaseDecoder::new(&ReaderConfig::new(1_000_000)?);
/// let mut model = Framer::new(&());
/// let mut inputs = DecoderInputs::default();
/// let read = (0..6000).find_map(|cycle| {
///     inputs.level ^= edges.contains(&cycle);
///     let intervals = decoder.step(cycle, &inputs);
///     Some(model.step(cycle, &intervals)).filter(|outputs| outputs.valid)
/// });
/// assert_eq!(read.map(|read| read.word()), Some(word));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Framer {
    framing: Framing,
    pending: Option<Reading>,
    strobing: bool,
    found: Delay<bool, 1>,
}

impl Framer {
    /// Cycles from the strobe that settles what follows a word to `valid`.
    pub const LATENCY: u64 = 627;
}

impl CycleModel for Framer {
    type Config = ();
    type Inputs = Intervals;
    type Outputs = ReaderOutputs;

    fn new((): &()) -> Self {
        Self { framing: Framing::new(), pending: None, strobing: false, found: Delay::default() }
    }

    fn step(&mut self, cycle: u64, inputs: &Intervals) -> ReaderOutputs {
        let due = self.pending.take_if(|reading| reading.reported == cycle);
        self.strobing = due.is_some();
        let was_open = self.framing.finder.is_open();
        self.pending = self.framing.take(cycle, inputs).or(self.pending);
        let found = self.found.step(cycle, self.framing.finder.is_open() && !was_open);
        ReaderOutputs { found, ..due.map(Reading::ports).unwrap_or_default() }
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.strobing {
            cycle + 1
        } else {
            self.pending.map_or(NEVER, |reading| reading.reported).min(self.found.wake())
        }
    }
}
