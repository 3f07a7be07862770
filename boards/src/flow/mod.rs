//! From Verilog to a bitstream, and back.

mod build;
mod icetime;
mod measure;
mod nextpnr;
mod report;
mod unpack;
mod workshop;

pub use build::{Build, Netlist, build};
pub use measure::{Measurement, measure};
pub use report::{ClockTiming, Report};
pub use unpack::unpack;
