//! A print's picture start signal, and whether it can be placed.

use super::take_ports::TakeInputs;

/// Remembers that `picture_start` has risen, and whether it is known which frame that meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cue {
    high: bool,
    pub cued: bool,
    /// The shaft has not been in step with the film since it rose.
    pub blind: bool,
    /// The shaft ran on past the gate for a pulse that has not come, with no cue yet.
    pub overran: bool,
    /// A frameline has passed the head since the last one passed the gate.
    pub passed: bool,
}

impl Cue {
    /// The cue a cycle later. It is forgotten unless it is `wanted`.
    pub fn next(self, inputs: &TakeInputs, wanted: bool) -> Self {
        let rises = inputs.picture_start && !self.high && !self.cued;
        Self {
            high: inputs.picture_start,
            cued: wanted && (self.cued || rises),
            blind: wanted && (self.blind || rises) && (inputs.ahead || !inputs.locked),
            overran: inputs.ahead && (self.overran || (inputs.gate && !self.cued)),
            passed: inputs.frameline || (self.passed && !inputs.gate),
        }
    }
}
