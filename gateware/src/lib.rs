//! FPGA cores, in [rust-hdl](rust_hdl), that write and read SMPTE film time code.
//!
//! Each core has one clock, knows no board, and is built from the same configuration as its
//! model in [`filmtc_model::cores`], which also sets out the timing conventions and the ports.

// Ports are documented once, on the model's port types.
#![allow(missing_docs)]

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

/// The parts that the benches and the macros need.
///
/// Not promised: they may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::core::{SealedCore, Wire};
    pub use super::write::{BiphaseEncoder, Sequencer, WordBuilder};
}
