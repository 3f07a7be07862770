//! The warning that `build` and `board set` give of a flash that is too long.

use filmtc_model::cores::head::MotionTable;
use filmtc_model::host::Settings;
use filmtc_model::host::recorder::{self, EXPOSURE, RATE, TRANSPORT};

use crate::failure::say;

/// A board cannot be asked for its table, so where none is given it is taken to be the default.
pub fn warn(settings: &Settings, table: Option<&MotionTable>) {
    let tick = recorder::shortest_tick(settings, &table.cloned().unwrap_or_default());
    if settings.get(&EXPOSURE) as f64 / f64::from(settings.clock_hz()) <= tick {
        return;
    }
    let place = match (settings.get(&TRANSPORT), table) {
        (0, _) => "",
        (_, Some(_)) => " at the claw's fastest",
        (_, None) => " at the claw's fastest, by the default motion table",
    };
    say(format_args!(
        "warning: an exposure of {} µs will be cut short: at {} fps a tick lasts {:.1} µs{place}",
        settings.show(&EXPOSURE),
        settings.show(&RATE),
        tick * 1e6
    ));
}
