//! The boards' top levels, at their pads.

#[path = "../common/mod.rs"]
mod common;
mod compact;
mod generated;
mod injected_faults;
#[path = "../common/injector.rs"]
mod injector;
mod recorder;
mod registers;
#[path = "../host/serial.rs"]
mod serial;
mod words;
