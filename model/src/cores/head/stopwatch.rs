//! Time, measured in intervals between pulses.

use super::STEPS_PER_TURN;
use super::beats::{STOP, Slots};

/// An interval, in the units of a phase.
pub(super) const INTERVAL: u64 = STEPS_PER_TURN as u64;
/// The length of a turn, in beats, at which measuring stops.
const LONGEST_TURN: u64 = 1 << 26;

/// Measures each interval, and tells the time as a multiple of one that it was told to keep.
#[derive(Clone, Debug)]
pub(super) struct Stopwatch {
    /// Each adds `pulses` to the phase.
    slots: Slots,
    pulses: u64,
    /// The cycle and the phase at which the last pulse had been judged.
    lap: (u64, u64),
}

impl Default for Stopwatch {
    fn default() -> Self {
        Self { slots: Slots { origin: 0, rate: INTERVAL, period: 1 }, pulses: 0, lap: (0, 0) }
    }
}

impl Stopwatch {
    /// The beats in a turn, going by the interval kept.
    pub fn turn(&self) -> u32 {
        (self.slots.period - 1) as u32
    }

    /// Whether the interval kept was too long to measure.
    pub const fn is_beyond(&self) -> bool {
        self.slots.period > LONGEST_TURN
    }

    /// The time from the last restart to `cycle`.
    pub fn phase(&self, cycle: u64) -> u64 {
        self.slots.before(cycle) * self.pulses
    }

    /// The first cycle in which the core shows a phase of `phase` or more.
    pub fn cycle_of(&self, phase: u64) -> Option<u64> {
        let slots = (self.pulses > 0).then(|| phase.div_ceil(self.pulses))?;
        Some(self.slots.cycle_of(slots - 1)? + 2)
    }

    /// The sixteenths of an interval from the last pulse to the one for which the beats `stop`.
    /// They are counted in 32nds of the phase, a beat late.
    pub fn since(&self, stop: u64) -> i32 {
        let [then, now] = [self.lap.1, self.phase(stop - 2)].map(|phase| phase / (INTERVAL / 32));
        (now - then).min(1024) as i32 / 2
    }

    /// Notes a pulse, and leaves the phase running.
    pub fn lap(&mut self, stop: u64) {
        self.lap = (stop + STOP, self.phase(stop));
        self.slots.origin += STOP;
    }

    /// Starts the phase from a pulse.
    pub fn restart(&mut self, stop: u64, pulses: u8) {
        (self.slots.origin, self.lap, self.pulses) = (stop + STOP, (stop + STOP, 0), pulses.into());
    }

    /// Keeps the interval that a pulse ends. Restart after this.
    pub fn retime(&mut self, stop: u64) {
        let beats = (stop - self.lap.0) / 2;
        self.slots.period = self.pulses * beats.min(LONGEST_TURN.div_ceil(self.pulses.max(1))) + 1;
    }
}
