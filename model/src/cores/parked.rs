//! A part of a larger model that is stepped only when it has something to do.

use crate::cores::CycleModel;

/// Most parts sleep through most of the cycles in which another is busy.
#[derive(Clone, Debug)]
pub(super) struct Parked<M: CycleModel> {
    model: M,
    inputs: M::Inputs,
    outputs: M::Outputs,
    pub wake: u64,
}

impl<M: CycleModel> Parked<M> {
    pub fn new(config: &M::Config) -> Self {
        let (inputs, outputs) = Default::default();
        Self { model: M::new(config), inputs, outputs, wake: 0 }
    }

    pub const fn model(&self) -> &M {
        &self.model
    }

    #[inline]
    pub fn step(&mut self, cycle: u64, inputs: M::Inputs) -> M::Outputs {
        if cycle >= self.wake || inputs != self.inputs {
            self.inputs = inputs;
            self.outputs = self.model.step(cycle, &inputs);
            self.wake = self.model.wake(cycle);
        }
        self.outputs
    }
}
