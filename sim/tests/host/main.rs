//! Benches for the cores that keep the time and the slate, and talk to a host.

#[path = "../common/mod.rs"]
mod common;
mod injected_faults;
#[path = "../common/injector.rs"]
mod injector;
mod link;
mod report_format;
mod serial;
mod setting;
mod slate;
mod time_of_day;
