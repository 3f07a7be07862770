//! The rhythm of the parts that time pulses.
//!
//! Time runs in *beats*, each an even cycle and the odd one after it. The beats stop for
//! [`STOP`] cycles at each pulse.

/// The cycles for which judging a pulse holds up the beats.
pub(super) const STOP: u64 = 4;
/// The cycle of a stop in which the verdict is reached, and the one in which it shows.
pub(super) const DECIDING: u64 = 2;
pub(super) const ACTING: u64 = 3;

/// The cycle in which the beats stop for a pulse in `cycle`.
pub(super) const fn stop_for(cycle: u64) -> u64 {
    (cycle + 2).next_multiple_of(2)
}

/// `rate` even slots in every `period` beats.
///
/// Slot *n* falls `ceil(n × period / rate)` beats after `origin`, and at most one in a beat.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slots {
    pub origin: u64,
    pub rate: u64,
    pub period: u64,
}

impl Slots {
    /// How many fall before `cycle`.
    pub fn before(&self, cycle: u64) -> u64 {
        match cycle.saturating_sub(self.origin) / 2 {
            0 => 0,
            beats => beats.min((beats - 1).saturating_mul(self.rate) / self.period + 1),
        }
    }

    /// The odd cycle of slot number `slot`, if it ever comes.
    pub fn cycle_of(&self, slot: u64) -> Option<u64> {
        let beat = match (slot, self.rate) {
            (0, _) => 0,
            (_, 0) => return None,
            _ => slot.max(slot.checked_mul(self.period)?.div_ceil(self.rate)),
        };
        (beat < 1 << 60).then(|| self.origin + 2 * beat + 1)
    }
}
