//! Benches for the cores that work on a BT.656 stream.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/injector.rs"]
mod injector;
#[path = "../host/serial.rs"]
mod serial;

mod counters;
mod gate;
mod injected_faults;
mod inserters;
mod production_line;
mod raster;
mod readers;
mod stream;
mod telecine;
mod telecine_registers;
