//! The ways to run a core, behind one trait.

mod bitstream;
mod model;
mod rtl;

use std::{fmt, sync::Arc};

use filmtc_gateware::{Config, Core, Inputs, Outputs};
use filmtc_model::cores::Ports;

use crate::Error;
use crate::verilator::Verilated;

pub use bitstream::Bitstream;

pub(crate) mod sealed {
    /// Keeps [`Simulator`](super::Simulator) to this crate, so that it may gain methods.
    pub trait Sealed {}
}

/// A running core, from [`Engine::start`]. Only this crate implements it.
pub trait Simulator<I, O>: sealed::Sealed {
    /// Runs from where the last call stopped (cycle 0 at first) up to, not including, cycle
    /// `until`, and returns the changes of the outputs.
    ///
    /// `inputs` are the changes of the inputs within those cycles, in order; any other is
    /// [`Error::OutOfOrder`]. Inputs and outputs count as all zero until they first change.
    fn run(&mut self, inputs: &[(u64, I)], until: u64) -> Result<Vec<(u64, O)>, Error>;
}

/// What runs a core. All engines give the same values in the same cycles.
///
/// ```
/// use filmtc_gateware::Writer;
/// use filmtc_model::cores::{WriterConfig, WriterInputs};
/// use filmtc_sim::Engine;
///
/// let mut inputs = WriterInputs::default();
/// inputs.run = true;
/// let mut writer = Engine::Model.start::<Writer>(&WriterConfig::new(12_000_000)?)?;
///
/// // Nine tenths of a second at 24 fps.
/// let changes = writer.run(&[(0, inputs)], 10_800_000)?;
/// assert_eq!(changes.iter().filter(|(_, outputs)| outputs.frame).count(), 22);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The cycle-exact model.
    Model,
    /// The rust-hdl core, stepped directly.
    Rtl,
    /// The generated Verilog, in Verilator.
    ///
    /// Compiled simulators are kept in `$FILMTC_CACHE`, or else in `filmtc` under the user's cache
    /// folder, and found again by a hash of their source.
    Verilog,
    /// Other Verilog that should behave as the core does, in Verilator: a module `top` with the
    /// core's ports.
    Source(Arc<str>),
    /// A bitstream of the core, in Verilator and driven at its pads. The configuration is the one
    /// that it was built with.
    Bitstream(Bitstream),
}

impl Engine {
    /// Powers up core `C`.
    pub fn start<C: Core>(
        &self,
        config: &Config<C>,
    ) -> Result<Box<dyn Simulator<Inputs<C>, Outputs<C>>>, Error> {
        Ok(match self {
            Self::Model => Box::new(model::Modelled::<C::Model>::new(config)),
            Self::Rtl => Box::new(rtl::Stepped::<C>::new(config)),
            Self::Source(verilog) => Box::new(Verilated::new(verilog)?),
            Self::Bitstream(bitstream) => Box::new(Verilated::new(bitstream.verilog())?),
            Self::Verilog => Box::new(Verilated::new(&filmtc_gateware::verilog::<C>(config))?),
        })
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Model => "model",
            Self::Rtl => "rtl",
            Self::Verilog => "verilog",
            Self::Source(_) => "source",
            Self::Bitstream(_) => "bitstream",
        })
    }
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
    fn take_due(&mut self, inputs: &mut &[(u64, I)]) {
        while let [(cycle, ports), rest @ ..] = inputs
            && *cycle == self.cycle
        {
            self.inputs = ports.observed();
            *inputs = rest;
        }
    }

    /// Notes the outputs of this cycle in `changes` if they are new.
    fn record(&mut self, outputs: O, changes: &mut Vec<(u64, O)>) {
        let outputs = outputs.observed();
        if outputs != self.outputs {
            self.outputs = outputs;
            changes.push((self.cycle, outputs));
        }
    }
}
