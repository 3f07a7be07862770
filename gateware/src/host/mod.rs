//! Cores that keep the time and the slate, and talk to a host.

mod link;
mod recorder;
mod report_format;
mod setting;
mod slate;
mod time_of_day;

pub use link::{Beacon, Link};
pub use recorder::Recorder;
pub use report_format::ReportFormat;
pub use slate::Slate;
pub use time_of_day::TimeOfDay;

/// The parts that the benches run alone.
///
/// Not promised: they may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::setting::Setting;
}
