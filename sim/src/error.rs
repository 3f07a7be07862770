//! What can go wrong in a simulation.

use std::{io, path::PathBuf};

use filmtc_boards::ToolError;

use crate::Engine;

/// Why a simulation could not run, or what it found.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An engine differs from the model.
    #[error(transparent)]
    Mismatch(#[from] Box<Mismatch>),
    /// An outside tool is missing or failed.
    #[error(transparent)]
    Tool(#[from] ToolError),
    /// A bitstream could not be built or unpacked.
    #[error(transparent)]
    Flow(#[from] filmtc_boards::Error),
    /// A file or pipe failed.
    #[error("cannot {action}: {cause}")]
    #[non_exhaustive]
    Io {
        /// What was being done.
        action: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The rust-hdl core has a combinational loop.
    #[error("the logic does not settle in cycle {0}")]
    Unsettled(u64),
    /// An input change lies outside the cycles being run, or out of order.
    #[error("the input change in cycle {0} is out of order")]
    OutOfOrder(u64),
}

impl Error {
    pub(crate) fn io(action: impl Into<String>) -> impl FnOnce(io::Error) -> Self {
        |cause| Self::Io { action: action.into(), cause }
    }
}

/// The first place where an engine differs from the model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{core} on the {engine} engine: in cycle {cycle}, `{port}` is {found:#x} where the model has {expected:#x}; waveforms are in {}", vcd.display())]
#[non_exhaustive]
pub struct Mismatch {
    /// The core's name.
    pub core: &'static str,
    /// The engine that differs.
    pub engine: Engine,
    /// The first cycle that differs.
    pub cycle: u64,
    /// The first port that differs in it.
    pub port: &'static str,
    /// The model's value.
    pub expected: u64,
    /// The engine's value.
    pub found: u64,
    /// A VCD file with the inputs and both sets of outputs.
    pub vcd: PathBuf,
}
