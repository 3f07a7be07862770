//! The model of the core that keeps the time of day.

mod config;
mod frame_timer;
mod jam_guard;
mod ports;
mod time_of_day;

pub use config::TimeOfDayConfig;
pub use ports::{TimeOfDayInputs, TimeOfDayOutputs};
pub use time_of_day::TimeOfDay;
