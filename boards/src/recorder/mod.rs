//! The top levels that record and read film code.

mod compact;
mod compact_model;
mod full;

pub use compact::CompactTop;
pub use compact_model::{CompactConfig, CompactInputs, CompactModel, CompactOutputs};
use filmtc_gateware::verilog;
use filmtc_model::cores::head::MotionTable;
use filmtc_model::cores::recorder::RecorderConfig;
use filmtc_model::host::{Settings, ValueError, recorder};
pub use full::{RecorderPads, RecorderTop, RecorderTopConfig, RecorderTopModel};

use crate::{Board, Design};

impl Board {
    /// The recorder's default settings on this board.
    pub fn recorder_settings(self) -> Settings {
        Settings::at_clock(&recorder::MAP, self.clock_hz())
    }
}

impl Design {
    /// The recorder, which powers up with `settings`, and with `table` in place of the default
    /// motion table. The iCEstick has room only for a writer with fixed settings and a reader.
    ///
    /// Start from [`Board::recorder_settings`], and [`settle`](Settings::settle) any changes.
    ///
    /// ```
    /// use filmtc_boards::{Board, Design};
    ///
    /// let mut settings = Board::IceStick.recorder_settings();
    /// settings.parse("rate", "25")?;
    /// settings.settle()?;
    /// let design = Design::recorder(Board::IceStick, &settings, None)?;
    /// assert!(design.pcf().contains("set_io ltc 79\n"));
    /// # Ok::<(), filmtc_model::host::ValueError>(())
    /// ```
    pub fn recorder(
        board: Board,
        settings: &Settings,
        table: Option<MotionTable>,
    ) -> Result<Self, ValueError> {
        if settings.map().design != recorder::MAP.design {
            return Err(ValueError::new("the settings are not those of the recorder"));
        }
        if settings.clock_hz() != board.clock_hz() {
            return Err(ValueError::new(format_args!(
                "the settings are not for the clock of the {board}"
            )));
        }
        let verilog = match (board, table) {
            (Board::IceStick, None) => verilog::<CompactTop>(&CompactConfig::new(settings)?),
            (Board::IceStick, Some(_)) => {
                return Err(ValueError::new("the icestick has no room for a motion table"));
            }
            (_, table) => {
                let config = RecorderConfig::new(settings).map_err(ValueError::new)?;
                verilog::<RecorderTop>(&RecorderTopConfig::new(
                    board,
                    config.with_table(table.unwrap_or_default()),
                ))
            }
        };
        let pins = board.connections().into_iter().map(|connection| connection.pin).collect();
        Ok(Self::new(board, verilog, pins).named("recorder"))
    }
}
