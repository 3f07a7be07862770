//! Contact bounce, taken out without delaying the first edge.

use crate::cores::{CycleModel, NEVER};

crate::shared_ports! {
    /// The inputs of [`Debouncer`].
    pub struct DebouncerInputs {
        /// A synchronised line that may bounce.
        raw: bool,
        /// The cycles for which `raw` is ignored after each change of `clean`, less one.
        hold: u32 [20],
    }

    /// The outputs of [`Debouncer`].
    pub struct DebouncerOutputs {
        /// The line without its bounce.
        clean: bool,
    }
}

/// Passes an edge a cycle later, then ignores the line for `hold` + 1 cycles.
#[derive(Clone, Debug, Default)]
pub struct Debouncer {
    /// The level that the output has, or takes in the next cycle.
    level: bool,
    /// The first cycle in which the line is heeded again.
    open: u64,
    wake: u64,
}

impl CycleModel for Debouncer {
    type Config = ();
    type Inputs = DebouncerInputs;
    type Outputs = DebouncerOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    #[inline]
    fn step(&mut self, cycle: u64, inputs: &DebouncerInputs) -> DebouncerOutputs {
        let clean = self.level;
        self.wake = if inputs.raw == clean { NEVER } else { self.open.max(cycle + 1) };
        if inputs.raw != clean && cycle >= self.open {
            self.level = inputs.raw;
            self.open = cycle + 2 + u64::from(inputs.hold);
        }
        DebouncerOutputs { clean }
    }

    fn wake(&self, _: u64) -> u64 {
        self.wake
    }
}
