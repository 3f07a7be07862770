//! The ways to run a core.

mod bitstream;
mod model;
mod rtl;
mod start;

use std::{fmt, sync::Arc};

pub use bitstream::Bitstream;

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
#[derive(Clone, PartialEq, Eq)]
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

/// Leaves the Verilog out, which would bury the rest of a [`Mismatch`](crate::Mismatch).
impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Model => f.write_str("Model"),
            Self::Rtl => f.write_str("Rtl"),
            Self::Verilog => f.write_str("Verilog"),
            Self::Source(_) => f.debug_tuple("Source").finish_non_exhaustive(),
            Self::Bitstream(_) => f.debug_tuple("Bitstream").finish_non_exhaustive(),
        }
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
