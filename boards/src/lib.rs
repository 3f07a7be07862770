//! Boards for the filmtc cores: their pins, their top levels and the flow that builds them.
//!
//! A [`Design`] is Verilog with pins on a [`Board`]. [`build`] turns it into a bitstream that
//! meets timing, and [`flash`] loads that. A [`Client`] then talks to the board over its serial
//! port. No bitstream has yet run on a physical board.
//!
//! # Stability
//!
//! What these pages show is kept from release to release. Items marked `#[doc(hidden)]` serve the
//! other filmtc crates and their tests and are not promised, and neither is the wording of messages.
//! The only types from outside filmtc and `std` are serde's traits, on [`BuildReport`].

mod board;
mod client;
mod design;
mod error;
mod flash;
mod flow;
#[doc(hidden)]
pub mod output;
mod pins;
mod recorder;
mod telecine;
#[doc(hidden)]
pub mod tool;

pub use board::Board;
#[doc(hidden)]
pub use client::MAPS;
pub use client::{Client, ClientError, LoopFault, LoopTest, find_port};
pub use design::{Design, Pin};
pub use error::Error;
pub use flash::{FlashFault, Programmer, UsbAddress, UsbAddressError, attached, flash};
/// The first name of [`BuildReport`].
pub use flow::BuildReport as Report;
pub use flow::{Build, BuildReport, ClockTiming, build};
#[doc(hidden)]
pub use flow::{Measurement, Netlist, measure, unpack};
pub use pins::Connection;
#[doc(hidden)]
pub use recorder::*;
#[doc(inline)]
pub use tool::ToolError;
