//! From Verilog to a bitstream, and back.

mod build;
mod icetime;
mod measure;
mod nextpnr;
mod report;
mod save;
mod scratch;
mod unpack;
mod yosys;

pub use build::{Build, Netlist, build};
pub use measure::{Measurement, measure};
pub use report::{BuildReport, ClockTiming};
pub use unpack::unpack;
