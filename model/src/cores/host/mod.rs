//! Models of the cores that keep the time and the slate, and talk to a host.

mod beacon;
mod link;
mod recorder;
mod setting;
mod slate;
mod time_of_day;
mod uart;

pub use beacon::{Beacon, BeaconInputs, BeaconOutputs};
pub use link::{Link, LinkConfig, LinkInputs, LinkOutputs};
pub use recorder::{Recorder, RecorderConfig, RecorderInputs, RecorderOutputs};
pub use slate::{Slate, SlateInputs, SlateOutputs};
pub use time_of_day::{TimeOfDay, TimeOfDayConfig, TimeOfDayInputs, TimeOfDayOutputs};

/// The parts that the other filmtc crates and the benches need.
///
/// Not promised: they may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::setting::{Setting, SettingConfig, SettingInputs, SettingOutputs};
    pub use super::uart::{UartReceiver, uart_levels};
}
