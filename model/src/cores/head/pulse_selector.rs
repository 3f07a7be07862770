//! The chosen source, turned into pulses and a direction.

use super::PulseSource;
use crate::cores::{CycleModel, Delay};

crate::shared_ports! {
    /// The inputs of [`PulseSelector`].
    pub struct PulseSelectorInputs {
        /// The [`PulseSource`].
        source: u8 [2],
        /// Exchanges forward and reverse.
        invert_direction: bool,
        /// Strobe: a frameline of the clock.
        crystal: bool,
        /// The debounced frame pulse.
        frame: bool,
        /// The debounced tach.
        tach_a: bool,
        /// The tach's second phase, or for any other source the direction: high in reverse.
        tach_b: bool,
    }

    /// The outputs of [`PulseSelector`].
    pub struct PulseSelectorOutputs {
        /// Strobe: the film passed one of the source's pulses, either way.
        pulse: bool,
        /// The film last moved backward.
        reverse: bool,
        /// Strobe: the frame pulse rose.
        index: bool,
    }
}

/// Finds the pulses of the chosen source, a cycle after their edges.
#[derive(Clone, Debug, Default)]
pub struct PulseSelector {
    /// The lines in the last step: frame, A and B.
    lines: [bool; 3],
    reverse: bool,
    outputs: Delay<PulseSelectorOutputs, 1>,
}

impl CycleModel for PulseSelector {
    type Config = ();
    type Inputs = PulseSelectorInputs;
    type Outputs = PulseSelectorOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    #[inline]
    fn step(&mut self, cycle: u64, inputs: &PulseSelectorInputs) -> PulseSelectorOutputs {
        let (a, b) = (inputs.tach_a, inputs.tach_b != inputs.invert_direction);
        let [was_frame, was_a, was_b] = core::mem::replace(&mut self.lines, [inputs.frame, a, b]);
        let index = inputs.frame && !was_frame;
        let (pulse, reverse) = match PulseSource::from_code(inputs.source) {
            PulseSource::Crystal => (inputs.crystal, b),
            // The edge that rises going forward falls going back.
            PulseSource::FramePulse => (inputs.frame != was_frame && inputs.frame != b, b),
            PulseSource::TachDirection => (a != was_a && a != b, b),
            // Going forward, A moves away from B and B follows.
            PulseSource::Quadrature if a != was_a => (!b, a == b),
            PulseSource::Quadrature if b != was_b => (false, a != b),
            PulseSource::Quadrature => (false, self.reverse),
        };
        self.reverse = reverse;
        self.outputs.step(cycle, PulseSelectorOutputs { pulse, reverse, index })
    }

    fn wake(&self, _: u64) -> u64 {
        self.outputs.wake()
    }
}
