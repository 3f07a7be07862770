//! The core that follows the film and exposes it.
//!
//! [`filmtc_model::cores::head`] has its model, and the types that give its settings.

mod backlash;
mod beats;
mod cue;
mod debouncer;
mod divider;
mod excuses;
mod follower;
mod forecast;
mod frameline_finder;
mod lamp;
mod pacer;
mod pickup;
mod placer;
mod pulse_judge;
mod pulse_selector;
mod setting_latch;
mod spacing;
mod speed_gauge;
mod stopwatch;
mod take;
mod watchdog;
mod whole;
mod window;

pub use whole::Head;

/// The parts of the head, which the benches run one by one.
///
/// Not promised: they may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::backlash::Backlash;
    pub use super::debouncer::Debouncer;
    pub use super::follower::Follower;
    pub use super::frameline_finder::FramelineFinder;
    pub use super::lamp::Lamp;
    pub use super::pacer::Pacer;
    pub use super::pickup::Pickup;
    pub use super::placer::Placer;
    pub use super::pulse_judge::PulseJudge;
    pub use super::pulse_selector::PulseSelector;
    pub use super::setting_latch::SettingLatch;
    pub use super::speed_gauge::SpeedGauge;
    pub use super::take::Take;
    pub use super::watchdog::Watchdog;
}
