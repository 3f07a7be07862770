//! FPGA cores, in [rust-hdl](rust_hdl), that write and read SMPTE film time code.
//!
//! Each core has one clock, knows no board, and is built from the same configuration as its
//! model in [`filmtc_model::cores`], which also sets out the timing conventions and the ports.
//! A core's doc comment is its contract.
//!
//! Make a core a field of your own block, as `examples/cue_light.rs` does, or take its Verilog:
//!
//! ```
//! use filmtc_gateware::{Reader, verilog};
//! use filmtc_model::cores::ReaderConfig;
//!
//! let text = verilog::<Reader>(&ReaderConfig::new(48_000_000)?);
//! assert!(text.contains("module top(clock,code,valid,"));
//! # Ok::<(), filmtc_model::cores::ConfigError>(())
//! ```
//!
//! # What is promised
//!
//! Items that are hidden from this documentation, such as the `parts` modules, are not promised
//! and may change in any release; nor are the names of a core's inner signals and modules. A core
//! keeps its ports and may gain outputs. It never gains an input, which your design would leave
//! undriven.

mod block;
mod core;
mod cycle_counter;
mod digit_check;
mod glitch_filter;
mod hdl;
pub mod head;
pub mod host;
mod read;
mod synchronizer;
mod unchecked_ram;
pub mod video;
mod width;
mod write;

pub use crate::core::{Config, Core, Inputs, Outputs, verilog};
pub use filmtc_model as model;
pub use glitch_filter::GlitchFilter;
pub use read::{BiphaseDecoder, Framer, Reader};
pub use rust_hdl;
pub use synchronizer::Synchronizer;
pub use write::{AddressCounter, BitClock, FrameWriter, Writer};

/// The parts that the engines, the benches and the macros need.
///
/// Not promised: they may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::core::{MOST_PASSES, SealedCore, Wire};
    pub use super::write::{BiphaseEncoder, Sequencer, WordBuilder};
}
