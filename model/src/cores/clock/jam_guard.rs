//! Decides which incoming words a clock may be set from.

use super::{TimeOfDayConfig as Config, TimeOfDayInputs};
use crate::cores::{Delay, NEVER};
use crate::track::TICKS_PER_FRAME;
use crate::{Address, Counting, Rate};

/// The cycles that a word keeps the guard busy for when it comes, and when it falls due.
const TAKING: u64 = 9;
const GIVING: u64 = 9;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Heard {
    address: u32,
    drop_frame: bool,
    start: u32,
}

#[derive(Clone, Debug)]
pub(super) struct JamGuard {
    config: Config,
    heard: Delay<Option<(Heard, Rate, bool)>, 1>,
    /// The address of the frame after the last word, if that word exists at the rate.
    pub expected: Option<Address>,
    /// The last word was the one expected, and came after the one before had fallen due.
    follows: bool,
    /// The middle of the frame after the last word, if that is still to come.
    due: u64,
    deaf_until: u64,
    /// Ticks since a word last fell due.
    ticks: u32,
    /// How many words in a row have each followed another by a frame.
    run: u8,
}

impl JamGuard {
    pub fn new(&config: &Config) -> Self {
        let heard = Delay::default();
        Self {
            config,
            heard,
            expected: None,
            follows: false,
            due: NEVER,
            deaf_until: 0,
            ticks: 0,
            run: 0,
        }
    }

    /// Whether trusted code is coming in.
    pub fn is_present(&self) -> bool {
        self.run == 2 && self.ticks < Config::DROPOUT
    }

    /// Returns whether a trusted word falls due in `cycle`.
    pub fn step(&mut self, cycle: u64, inputs: &TimeOfDayInputs, tick: bool) -> bool {
        let &TimeOfDayInputs {
            word_address: address,
            word_drop_frame: drop_frame,
            word_start: start,
            ..
        } = inputs;
        let word =
            (Heard { address, drop_frame, start }, Rate::from_code(inputs.rate), inputs.drop_frame);
        let heard = self.heard.step(cycle, inputs.word.then_some(word));
        if let Some((word, rate, drop_frame)) = heard.filter(|_| cycle >= self.deaf_until) {
            self.take(cycle, word, rate, drop_frame && rate.nominal() == 30);
        }
        if cycle != self.due {
            self.ticks = (self.ticks + u32::from(tick)).min(Config::DROPOUT);
            return false;
        }
        let spaced = self.ticks.abs_diff(TICKS_PER_FRAME) <= Config::TOLERANCE;
        self.run = if self.follows && spaced { (self.run + 1).min(2) } else { 0 };
        (self.due, self.deaf_until, self.ticks) = (NEVER, cycle + GIVING, 0);
        self.run == 2
    }

    fn take(&mut self, cycle: u64, word: Heard, rate: Rate, drop_frame: bool) {
        let address = Address::from_bcd(word.address, drop_frame).ok();
        let next = address
            .and_then(|address| Counting::starting_at(address, rate).ok()?.next(address).ok());
        let awaited = self.expected.is_some_and(|expected| expected.bcd() == word.address);
        self.follows =
            awaited && next.is_some() && word.drop_frame == drop_frame && self.due == NEVER;
        self.expected = next;
        self.deaf_until = cycle + TAKING;
        let target = u64::from(word.start) + u64::from(self.config.span(rate));
        self.due =
            self.deaf_until + target.wrapping_sub(self.deaf_until) % (1 << Config::STAMP_BITS);
    }

    pub fn wake(&self) -> u64 {
        self.heard.wake().min(self.due)
    }
}
