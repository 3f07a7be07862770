//! A claw's stroke from a CSV file, for a motion table or for the simulated claw.

use std::path::Path;

use anyhow::{Result, anyhow};
use filmtc_media::motion_table;
use filmtc_sim::film::{ClawCurve, ClawCurveError};

/// An error gives only the cause, for the caller names the flag and the file.
pub fn read(path: &Path) -> Result<ClawCurve> {
    let points = motion_table::read(path).map_err(|error| anyhow!("{}", error.cause()))?;
    let curve = ClawCurve::new(points.iter().map(|point| (point.degrees, point.travel)));
    curve.map_err(|cause| match cause {
        ClawCurveError::Order(point) => anyhow!("on line {}, {cause}", points[point].line),
        _ => cause.into(),
    })
}
