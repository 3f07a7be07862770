//! Models of the cores that talk to a host, a computer at the other end of a serial line.

mod beacon;
mod config;
mod serial_link;
mod setting;
mod uart;

pub use beacon::{Beacon, BeaconInputs, BeaconOutputs};
pub use config::LinkConfig;
pub use serial_link::{Link, LinkInputs, LinkOutputs};

/// The parts that the other filmtc crates and the benches need.
///
/// Not promised: they may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::setting::{Setting, SettingConfig, SettingInputs, SettingOutputs};
    pub use super::uart::{UartReceiver, uart_levels};
}
