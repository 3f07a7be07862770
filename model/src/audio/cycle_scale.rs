//! Turns the times of edges into cycles of the core's clock.
//!
//! The decoder only compares each interval with the one before, so the clock may run at any
//! pace that changes slowly. It is kept as low as the core allows, and silences are cut short,
//! because a simulator pays for every cycle.

use core::hint::cold_path;

use super::slicer::TICKS;
use crate::cores::{Framer, ReaderConfig};

const SHORTEST: i64 = ReaderConfig::SHORTEST_PULSE as i64;
/// The cycles that half a bit should take.
const HALF: i64 = 22;
/// A short interval raises the pace by one part in 2 to the first power. Every edge lowers it by
/// one in 2 to the second, so little that 64 zeros leave room for a one.
const QUICKEN: u32 = 4;
const SLACKEN: u32 = 9;
/// The pace has this many binary places.
const PLACES: u32 = 32;
/// Longer intervals, in ticks, count as this long. Their products then fit.
const LONGEST: i64 = 1 << 30;
/// An interval this many times the last is a stall to the decoder, however long it is.
const STALL: i64 = 4;
/// Long enough for the framer to report the word that a stall has settled.
pub const REPORT_CYCLES: u64 = Framer::LATENCY + 64;

#[derive(Clone, Copy)]
pub struct CycleScale {
    /// Cycles a tick.
    pace: i64,
    /// The last edge, in ticks and in cycles, and the cycles since the one before.
    time: i64,
    cycle: i64,
    interval: i64,
    /// The cycle that the core has run to.
    until: i64,
}

impl CycleScale {
    pub const fn new() -> Self {
        Self {
            pace: (SHORTEST << PLACES) / TICKS,
            time: -4 * TICKS,
            cycle: 0,
            interval: 0,
            until: 0,
        }
    }

    pub const fn until(&self) -> u64 {
        self.until as u64
    }

    /// The cycle for an edge at `time`, in ticks.
    #[inline]
    pub fn edge(&mut self, time: i64) -> u64 {
        let cycles = self.cycles_to(time);
        self.pace -= self.pace >> SLACKEN;
        self.interval = if (HALF..=STALL * self.interval).contains(&cycles) {
            cycles
        } else {
            cold_path();
            self.adjust(time, cycles)
        };
        (self.time, self.cycle) = (time, self.cycle + self.interval);
        self.cycle as u64
    }

    /// The cycles for an interval that is short or long.
    #[inline(always)]
    fn adjust(&mut self, time: i64, mut cycles: i64) -> i64 {
        if cycles < SHORTEST {
            // This starts something faster, and may be a whole bit of it.
            cycles = 2 * HALF;
            self.pace = (cycles << PLACES) / (time - self.time).clamp(TICKS, LONGEST);
        } else if cycles < HALF {
            self.pace = (self.pace + (self.pace >> QUICKEN)).min(1 << PLACES);
        }
        self.shortened(cycles)
    }

    /// Lets the core run on, given that no further edge lies before `time`. A later edge cannot
    /// come before the cycle that this gives, as both are measured from the same edge.
    pub fn wait(&mut self, time: i64) -> u64 {
        self.until = self.cycle + self.shortened(self.cycles_to(time).max(1));
        self.until()
    }

    #[inline]
    fn cycles_to(&self, time: i64) -> i64 {
        ((time - self.time).min(LONGEST) * self.pace + (1 << (PLACES - 1))) >> PLACES
    }

    #[inline]
    fn shortened(&self, cycles: i64) -> i64 {
        let stall = STALL * self.interval;
        if cycles > stall { stall + REPORT_CYCLES as i64 } else { cycles }
    }
}

#[cfg(test)]
mod tests;
