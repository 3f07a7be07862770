//! The shaft's steps from one change of speed to the next.

use super::beats::Slots;
use crate::cores::NEVER;

/// Steps at one speed.
#[derive(Clone, Copy, Debug)]
pub(super) struct SteadySteps {
    pub slots: Slots,
    /// The slot of the first step, and the angle before it.
    pub slot: u64,
    pub angle: u64,
    /// One less than the travel owed before it.
    pub owed: i64,
    pub pulses: u64,
    /// The most steps that will be made.
    pub limit: u64,
}

impl SteadySteps {
    /// How many steps bring `owed` below `level`.
    pub fn steps_to_pass(&self, level: i64) -> u64 {
        let room = u64::try_from(self.owed - level);
        room.map_or(0, |room| room.checked_div(self.pulses).map_or(NEVER, |steps| steps + 1))
    }

    pub fn steps_before(&self, cycle: u64) -> u64 {
        self.slots.before(cycle).saturating_sub(self.slot).min(self.limit)
    }

    /// The odd cycle of step number `step`, if it is made.
    pub fn cycle_of(&self, step: u64) -> Option<u64> {
        self.slots.cycle_of(self.slot.checked_add(step).filter(|_| step < self.limit)?)
    }

    /// The cycle from which the core shows `owed` below `level`; 0 if it does already.
    pub fn passes(&self, level: i64) -> u64 {
        let last = self.steps_to_pass(level).checked_sub(1);
        last.map_or(0, |step| self.cycle_of(step).map_or(NEVER, |cycle| cycle + 2))
    }

    /// Takes the steps before `cycle` as made.
    pub fn advance(&mut self, cycle: u64) {
        let steps = self.steps_before(cycle);
        self.slot = self.slots.before(cycle);
        self.angle += steps;
        self.owed -= (steps * self.pulses) as i64;
    }
}
