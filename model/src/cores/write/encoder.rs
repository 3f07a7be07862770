//! The bi-phase encoder.

use crate::cores::{CycleModel, NEVER};

crate::shared_ports! {
    /// The inputs of the bi-phase encoder.
    pub struct EncoderInputs {
        /// Strobe: a bit begins.
        opening: bool,
        /// Strobe: the bit is half over.
        middle: bool,
        /// The bit.
        value: bool if middle,
        /// Strobe: go low. It wins over the other two.
        rest: bool,
    }

    /// The outputs of the bi-phase encoder.
    pub struct EncoderOutputs {
        /// The bi-phase mark signal, one cycle after the strobes.
        code: bool,
    }
}

/// Model of the bi-phase encoder.
#[derive(Clone, Debug, Default)]
pub struct BiphaseEncoder {
    code: bool,
    strobing: bool,
}

impl CycleModel for BiphaseEncoder {
    type Config = ();
    type Inputs = EncoderInputs;
    type Outputs = EncoderOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, _: u64, inputs: &EncoderInputs) -> EncoderOutputs {
        let code = self.code;
        let edge = inputs.opening || (inputs.middle && inputs.value);
        self.code = !inputs.rest && code != edge;
        self.strobing = edge || inputs.rest;
        EncoderOutputs { code }
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.strobing { cycle + 1 } else { NEVER }
    }
}
