//! A plain timer that notices when the pulses stop.

use crate::cores::{CycleModel, NEVER};

crate::shared_ports! {
    /// The inputs of [`Watchdog`].
    pub struct WatchdogInputs {
        /// Strobe: the film passed a pulse, either way.
        pulse: bool,
    }

    /// The outputs of [`Watchdog`].
    pub struct WatchdogOutputs {
        /// The next pulse is a quarter of an interval late.
        overdue: bool,
    }
}

/// Allows each interval between pulses a quarter more than the last one took.
#[derive(Clone, Debug, Default)]
pub struct Watchdog {
    /// The cycle after the last pulse, and the one in which the next becomes overdue.
    began: u64,
    deadline: u64,
    wake: u64,
}

impl Watchdog {
    /// The longest allowance, in eights of cycles.
    const LONGEST: u64 = 1 << 24;
}

impl CycleModel for Watchdog {
    type Config = ();
    type Inputs = WatchdogInputs;
    type Outputs = WatchdogOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    #[inline]
    fn step(&mut self, cycle: u64, inputs: &WatchdogInputs) -> WatchdogOutputs {
        let overdue = cycle >= self.deadline;
        self.wake = if overdue { NEVER } else { self.deadline };
        if inputs.pulse {
            let interval = cycle - self.began;
            let eights = Self::LONGEST.min(interval / 8 + interval.div_ceil(32));
            (self.began, self.wake) = (cycle + 1, cycle + 1);
            self.deadline = self.began + 8 * (eights + 1);
        }
        WatchdogOutputs { overdue }
    }

    fn wake(&self, _: u64) -> u64 {
        self.wake
    }
}
