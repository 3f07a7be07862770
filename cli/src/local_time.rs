//! This computer's date and time of day, in its own time zone.

use std::time::Duration;

use filmtc_model::{Date, DateError};
use jiff::ZonedDateTime;
use jiff::civil::Time;

/// The time of day as a wall clock shows it, even on a day when the clocks change.
pub fn since_midnight() -> Duration {
    ZonedDateTime::now().time().duration_since(Time::midnight()).unsigned_abs()
}

/// Reads a flag that gives a date, or `today`.
pub fn date(text: &str) -> Result<Date, DateError> {
    if !text.trim().eq_ignore_ascii_case("today") {
        return text.parse();
    }
    let today = ZonedDateTime::now().date();
    Date::new(today.year() as u16, today.month() as u8, today.day() as u8)
}
