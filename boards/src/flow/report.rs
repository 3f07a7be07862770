//! What a build reached: the contents of `report.json`.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The size and speed of a built design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BuildReport {
    /// The version of this layout: [`BuildReport::FORMAT`].
    pub format: u32,
    /// The board's [name](crate::Board::name).
    pub board: String,
    /// The design's [name](crate::Design::name).
    pub design: String,
    /// The placer's seed.
    pub seed: u32,
    /// Logic cells used.
    pub logic_cells: u32,
    /// Logic cells on the device.
    pub logic_cells_available: u32,
    /// 4-kbit block RAMs used.
    pub block_rams: u32,
    /// Block RAMs on the device.
    pub block_rams_available: u32,
    /// nextpnr's result for each clock.
    pub clocks: Vec<ClockTiming>,
    /// What icetime gives for the slowest path. It does not tell clocks apart, so this is held
    /// against the slowest clock. Zero if icetime is not installed.
    pub icetime_mhz: f64,
}

/// The timing of one clock.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ClockTiming {
    /// The clock's port.
    pub port: String,
    /// Its frequency.
    pub required_mhz: f64,
    /// The highest frequency that its logic meets.
    pub nextpnr_mhz: f64,
}

impl BuildReport {
    /// The version that this release writes. Later ones only add keys.
    pub const FORMAT: u32 = 1;
}

impl fmt::Display for BuildReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: {} of {} logic cells",
            self.board, self.logic_cells, self.logic_cells_available
        )?;
        write!(f, ", {} of {} block RAMs", self.block_rams, self.block_rams_available)?;
        for ClockTiming { port, required_mhz, nextpnr_mhz } in &self.clocks {
            write!(f, "; {port} needs {required_mhz} MHz and meets {nextpnr_mhz:.1}")?;
        }
        if self.icetime_mhz == 0.0 {
            return write!(f, " (no second opinion: icetime is not installed)");
        }
        write!(f, " (icetime: {:.1})", self.icetime_mhz)
    }
}
