//! The `model` engine: visits only the cycles in which something happens.

use filmtc_model::cores::CycleModel;

use crate::Error;
use crate::simulator::{Progress, Simulator, sealed::Sealed};

pub(super) struct Modelled<M: CycleModel> {
    model: M,
    progress: Progress<M::Inputs, M::Outputs>,
}

impl<M: CycleModel> Modelled<M> {
    pub fn new(config: &M::Config) -> Self {
        Self { model: M::new(config), progress: Progress::default() }
    }
}

impl<M: CycleModel> Sealed for Modelled<M> {}

impl<M: CycleModel> Simulator<M::Inputs, M::Outputs> for Modelled<M> {
    fn run(
        &mut self,
        mut inputs: &[(u64, M::Inputs)],
        until: u64,
    ) -> Result<Vec<(u64, M::Outputs)>, Error> {
        let Self { model, progress } = self;
        progress.check(inputs, until)?;
        let mut changes = Vec::new();
        while progress.cycle < until {
            progress.take_due(&mut inputs);
            let outputs = model.step(progress.cycle, &progress.inputs);
            progress.record(outputs, &mut changes);
            let next_input = inputs.first().map_or(until, |&(cycle, _)| cycle);
            progress.cycle = model.wake(progress.cycle).clamp(progress.cycle + 1, next_input);
        }
        Ok(changes)
    }
}
