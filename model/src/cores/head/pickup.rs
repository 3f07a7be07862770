//! The transport's lines, made synchronous and clean.

use super::debouncer::{Debouncer, DebouncerInputs};
use crate::cores::{CycleModel, GlitchFilter, GlitchFilterConfig, RawLevel, Synchronizer};

crate::shared_ports! {
    /// The inputs of [`Pickup`].
    pub struct PickupInputs {
        /// An asynchronous line.
        pin: bool,
        /// The cycles for which it is ignored after each edge, less one.
        debounce: u32 [20],
    }

    /// The outputs of [`Pickup`].
    pub struct PickupOutputs {
        /// The line, [`Pickup::LATENCY`] cycles late.
        level: bool,
    }
}

/// A synchroniser, a glitch filter and a [`Debouncer`].
#[derive(Clone, Debug)]
pub struct Pickup {
    synchronizer: Synchronizer,
    filter: GlitchFilter,
    debouncer: Debouncer,
}

impl Pickup {
    /// The shortest pulse that counts, in cycles.
    const SHORTEST: u32 = 4;
    /// Cycles from a clean edge of `pin` to that of `level`.
    pub const LATENCY: u64 = Synchronizer::LATENCY + Self::SHORTEST as u64 + 1;

    /// The configuration of its glitch filter.
    pub fn filter() -> GlitchFilterConfig {
        GlitchFilterConfig::new(Self::SHORTEST).expect("the length is in range")
    }
}

impl CycleModel for Pickup {
    type Config = ();
    type Inputs = PickupInputs;
    type Outputs = PickupOutputs;

    fn new((): &()) -> Self {
        let (synchronizer, debouncer) = Default::default();
        Self { synchronizer, filter: GlitchFilter::new(&Self::filter()), debouncer }
    }

    fn step(&mut self, cycle: u64, inputs: &PickupInputs) -> PickupOutputs {
        let raw = self.synchronizer.step(cycle, &RawLevel { raw: inputs.pin }).level;
        let raw = self.filter.step(cycle, &RawLevel { raw }).level;
        let debounced = self.debouncer.step(cycle, &DebouncerInputs { raw, hold: inputs.debounce });
        PickupOutputs { level: debounced.clean }
    }

    fn wake(&self, cycle: u64) -> u64 {
        self.synchronizer.wake(cycle).min(self.filter.wake(cycle)).min(self.debouncer.wake(cycle))
    }
}
