//! A board as USB shows it.

use std::fmt;

use super::usb_address::UsbAddress;
use crate::Board;

/// The FT2232H of an attached board. Every [`Board`] wires it to its flash in the same way.
///
/// It is driven by openFPGALoader, because some Cu boards have a flash that must be unlocked.
///
/// ```no_run
/// use filmtc_boards::{Board, Programmer};
///
/// let programmer = Programmer::find(Some("1:7".parse()?))?;
/// programmer.check(Board::AlchitryCuV2)?;
/// programmer.flash("build/alchitry-cu-v2/top.bin".as_ref())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Programmer {
    pub(super) usb: UsbAddress,
    pub(super) description: String,
    /// How many FT2232Hs are listed before it.
    pub(super) index: usize,
}

impl Programmer {
    /// Where it is on USB.
    pub const fn usb(&self) -> UsbAddress {
        self.usb
    }

    /// Its USB manufacturer, serial number and product, with spaces between.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The board that its USB product string names, if any.
    pub fn board(&self) -> Option<Board> {
        match self.description() {
            text if text.ends_with("Alchitry Cu") => Some(Board::AlchitryCu),
            text if text.ends_with("Alchitry Cu V2") => Some(Board::AlchitryCuV2),
            text if text.contains("iCEBreaker") => Some(Board::IceBreaker),
            // Lattice's other boards say this too, but no other `Board` does.
            text if text.ends_with("Lattice FTUSB Interface Cable") => Some(Board::IceStick),
            _ => None,
        }
    }
}

impl fmt::Display for Programmer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.usb, self.description)
    }
}
