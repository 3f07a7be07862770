//! Pulses that only win back film that ran backward.

use crate::cores::{CycleModel, Delay};

crate::shared_ports! {
    /// The inputs of [`Backlash`].
    pub struct BacklashInputs {
        /// Strobe: the film passed a pulse.
        pulse: bool,
        /// The film is moving backward.
        reverse: bool,
        /// The pulses in a frame.
        pulses: u8 [8],
        /// The frameline is known, so there is a place to win back.
        aligned: bool,
    }

    /// The outputs of [`Backlash`].
    pub struct BacklashOutputs {
        /// Strobe: new film passed a pulse.
        advance: bool,
        /// Strobe: the film has run back by more than a frame.
        rewound: bool,
        /// New film is coming.
        forward: bool,
    }
}

/// Swallows as many forward pulses as came in reverse. Its outputs answer a cycle later.
#[derive(Clone, Debug, Default)]
pub struct Backlash {
    /// Pulses to win back. Whole frames are forgotten.
    behind: u8,
    restless: bool,
    outputs: Delay<BacklashOutputs, 1>,
}

impl CycleModel for Backlash {
    type Config = ();
    type Inputs = BacklashInputs;
    type Outputs = BacklashOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    #[inline]
    fn step(&mut self, cycle: u64, inputs: &BacklashInputs) -> BacklashOutputs {
        let &BacklashInputs { pulse, reverse, pulses, aligned } = inputs;
        let before = self.behind;
        let (forward, rewound) = (!reverse && before == 0, pulse && reverse && before == pulses);
        self.behind = match (pulse, reverse) {
            _ if !aligned => 0,
            _ if rewound => 1,
            (true, true) => before.wrapping_add(1),
            (true, false) => before.saturating_sub(1),
            (false, _) => before,
        };
        self.restless = self.behind != before;
        self.outputs.step(cycle, BacklashOutputs { advance: pulse && forward, rewound, forward })
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.restless { cycle + 1 } else { self.outputs.wake() }
    }
}
