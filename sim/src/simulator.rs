//! What every engine gives: a running core.

use filmtc_model::cores::Ports;

use crate::Error;

pub(crate) mod sealed {
    /// Keeps [`Simulator`](super::Simulator) to this crate, so that it may gain methods.
    pub trait Sealed {}
}

/// A running core, from [`Engine::start`](crate::Engine::start). Only this crate implements it.
pub trait Simulator<I, O>: sealed::Sealed {
    /// Runs from where the last call stopped (cycle 0 at first) up to, not including, cycle
    /// `until`, and returns the changes of the outputs.
    ///
    /// `inputs` are the changes of the inputs within those cycles, in order; any other is
    /// [`Error::OutOfOrder`]. Inputs and outputs count as all zero until they first change.
    fn run(&mut self, inputs: &[(u64, I)], until: u64) -> Result<Vec<(u64, O)>, Error>;
}

/// How far a simulator has run, and its ports there.
#[derive(Default)]
pub(crate) struct Progress<I, O> {
    pub cycle: u64,
    pub inputs: I,
    pub outputs: O,
}

impl<I: Ports, O: Ports> Progress<I, O> {
    /// Checks the arguments of [`Simulator::run`].
    pub fn check(&self, inputs: &[(u64, I)], until: u64) -> Result<(), Error> {
        let mut earliest = self.cycle;
        for &(cycle, _) in inputs {
            if !(earliest..until).contains(&cycle) {
                return Err(Error::OutOfOrder(cycle));
            }
            earliest = cycle;
        }
        Ok(())
    }

    /// Applies the input changes that are due, and takes them off the front of `inputs`.
    pub fn take_due(&mut self, inputs: &mut &[(u64, I)]) {
        while let [(cycle, ports), rest @ ..] = inputs
            && *cycle == self.cycle
        {
            self.inputs = ports.observed();
            *inputs = rest;
        }
    }

    /// Notes the outputs of this cycle in `changes` if they are new.
    pub fn record(&mut self, outputs: O, changes: &mut Vec<(u64, O)>) {
        let outputs = outputs.observed();
        if outputs != self.outputs {
            self.outputs = outputs;
            changes.push((self.cycle, outputs));
        }
    }
}
