//! The `rtl` engine: toggles the clock of a rust-hdl core and lets it settle.
//!
//! rust-hdl's own `Simulation` passes every edge between threads, which is some forty times slower.

use filmtc_gateware::parts::MOST_PASSES;
use filmtc_gateware::{Config, Core, Inputs, Outputs};
use rust_hdl::prelude::simulate;

use crate::Error;
use crate::simulator::{Progress, Simulator, sealed::Sealed};

pub(super) struct Stepped<C: Core> {
    core: Box<C>,
    progress: Progress<Inputs<C>, Outputs<C>>,
}

impl<C: Core> Stepped<C> {
    pub fn new(config: &Config<C>) -> Self {
        Self { core: Box::new(C::top(config)), progress: Progress::default() }
    }

    fn settle(&mut self, clock: bool) -> Result<(), Error> {
        self.core.drive(clock, &self.progress.inputs);
        if simulate(&mut *self.core, MOST_PASSES) {
            Ok(())
        } else {
            Err(Error::Unsettled(self.progress.cycle))
        }
    }
}

impl<C: Core> Sealed for Stepped<C> {}

impl<C: Core> Simulator<Inputs<C>, Outputs<C>> for Stepped<C> {
    fn run(
        &mut self,
        mut inputs: &[(u64, Inputs<C>)],
        until: u64,
    ) -> Result<Vec<(u64, Outputs<C>)>, Error> {
        self.progress.check(inputs, until)?;
        let mut changes = Vec::new();
        while self.progress.cycle < until {
            let before = self.progress.inputs;
            self.progress.take_due(&mut inputs);
            if self.progress.cycle == 0 || self.progress.inputs != before {
                self.settle(false)?;
            } else {
                // Nothing but the clock changes. Its fall need only get a pass ahead of its rise.
                self.core.drive(false, &before);
                self.core.update_all();
            }
            self.progress.record(self.core.outputs(), &mut changes);
            self.settle(true)?;
            self.progress.cycle += 1;
        }
        Ok(changes)
    }
}
