//! The film head, which follows the film and exposes it.
//!
//! [`Head`] is the model. [`Source`], [`CountMode`], [`Distance`] and [`MotionTable`] give the
//! values for its setting ports.

mod backlash;
mod beats;
mod cue;
mod debouncer;
mod follower;
mod forecast;
mod frameline_finder;
mod glide;
mod lamp;
mod motion_table;
mod pacer;
mod pickup;
mod placer;
mod ports;
mod pulse_judge;
mod pulse_path;
mod pulse_selector;
mod setting_latch;
mod settings;
mod speed_gauge;
mod stopwatch;
mod take;
mod watchdog;
mod whole;

use super::parked;

pub use motion_table::{MotionTable, MotionTableError, Stroke};
pub use ports::{HeadInputs, HeadOutputs};
pub use settings::{CountMode, Distance, DistanceError, Source};
pub use whole::{Head, HeadConfig};

/// The parts of the head, from the pins to the LED.
///
/// | Part | Knows |
/// |---|---|
/// | `Pickup`, `Debouncer`, `PulseSelector` | when a pulse went by, and which way |
/// | `Watchdog` | when the pulses have stopped |
/// | `Backlash` | which pulses bring new film |
/// | `PulseJudge` | which are real, and which are missing |
/// | `FramelineFinder` | which is the frameline |
/// | `Follower` | the shaft's angle between pulses |
/// | `Pacer` | the film's position at that angle |
/// | `Placer` | where the framelines are, at the gate and at the head |
/// | `SpeedGauge`, `SettingLatch`, `Take` | which frames get words, and their addresses |
/// | `Lamp` | when the LED may light |
///
/// Not promised: they may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::backlash::{Backlash, BacklashInputs, BacklashOutputs};
    pub use super::debouncer::{Debouncer, DebouncerInputs, DebouncerOutputs};
    pub use super::follower::{Follower, FollowerInputs, FollowerOutputs};
    pub use super::frameline_finder::{FinderInputs, FinderOutputs, FramelineFinder};
    pub use super::lamp::{Lamp, LampInputs, LampOutputs};
    pub use super::pacer::{Pacer, PacerInputs, PacerOutputs};
    pub use super::pickup::{Pickup, PickupInputs, PickupOutputs};
    pub use super::placer::{Placer, PlacerInputs, PlacerOutputs};
    pub use super::pulse_judge::{JudgeInputs, JudgeOutputs, PulseJudge};
    pub use super::pulse_selector::{PulseSelector, PulseSelectorInputs, PulseSelectorOutputs};
    pub use super::setting_latch::{SettingLatch, SettingLatchInputs, SettingLatchOutputs};
    pub use super::speed_gauge::{SpeedGauge, SpeedGaugeInputs, SpeedGaugeOutputs};
    pub use super::take::{Take, TakeInputs, TakeOutputs};
    pub use super::watchdog::{Watchdog, WatchdogInputs, WatchdogOutputs};
}

/// The shaft turns once a frame, and its angle is counted in this many steps.
pub const STEPS_PER_TURN: u32 = 1 << 15;
