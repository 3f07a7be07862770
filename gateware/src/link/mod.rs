//! The cores that talk to a host, a computer at the other end of a serial line.

mod beacon;
mod crc;
mod receiver;
mod report_format;
mod reporter;
mod serial_link;
mod server;
mod setting;
mod transmitter;
mod uart;

pub use beacon::Beacon;
pub use report_format::ReportFormat;
pub use serial_link::Link;

/// The parts that the benches run alone.
///
/// Not promised: they may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::setting::Setting;
}
