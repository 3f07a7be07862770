//! The boards, and the FPGA on each.

use std::fmt;

use rust_hdl_bsp_alchitry_cu::pins::CLOCK_SPEED_100MHZ;

/// A board that filmtc builds for.
///
/// ```
/// use filmtc_boards::Board;
///
/// let board = Board::named("iCEstick").unwrap();
/// assert_eq!((board, board.device(), board.clock_hz()), (Board::IceStick, "hx1k", 12_000_000));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Board {
    /// Alchitry Cu, first version.
    AlchitryCu,
    /// Alchitry Cu V2. The same FPGA, with other pins.
    AlchitryCuV2,
    /// iCEBreaker.
    IceBreaker,
    /// Lattice iCEstick.
    IceStick,
}

impl Board {
    /// Every board.
    pub const ALL: &[Self] =
        &[Self::AlchitryCu, Self::AlchitryCuV2, Self::IceBreaker, Self::IceStick];

    /// The name that `--board` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::AlchitryCu => "alchitry-cu",
            Self::AlchitryCuV2 => "alchitry-cu-v2",
            Self::IceBreaker => "icebreaker",
            Self::IceStick => "icestick",
        }
    }

    /// The board with this [`name`](Self::name), in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|board| board.name().eq_ignore_ascii_case(name))
    }

    /// The iCE40 device, as nextpnr and icetime name it.
    pub const fn device(self) -> &'static str {
        match self {
            Self::AlchitryCu | Self::AlchitryCuV2 => "hx8k",
            Self::IceBreaker => "up5k",
            Self::IceStick => "hx1k",
        }
    }

    /// Whether a recorder all but fills the device.
    pub(crate) const fn is_small(self) -> bool {
        matches!(self, Self::IceBreaker | Self::IceStick)
    }

    /// The device's package.
    pub const fn package(self) -> &'static str {
        match self {
            Self::AlchitryCu | Self::AlchitryCuV2 => "cb132",
            Self::IceBreaker => "sg48",
            Self::IceStick => "tq144",
        }
    }

    /// The oscillator's frequency in Hz.
    pub const fn clock_hz(self) -> u32 {
        match self {
            Self::AlchitryCu | Self::AlchitryCuV2 => CLOCK_SPEED_100MHZ as u32,
            Self::IceBreaker | Self::IceStick => 12_000_000,
        }
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
