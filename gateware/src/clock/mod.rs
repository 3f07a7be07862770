//! The core that keeps the time of day.

mod by_rate;
mod frame_timer;
mod jam_guard;
mod tick_divider;
mod time_of_day;

pub use time_of_day::TimeOfDay;
