//! Loads a bitstream into a board's flash, with openFPGALoader.

mod log;
mod scan;

use std::fmt;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::time::Duration;

pub use log::FlashFault;
use scan::Scan;
pub use scan::{UsbAddress, UsbAddressError};

use crate::tool::{Printed, Tool, ToolError};
use crate::{Board, BuildReport, Error};

/// Every iCE40 bitstream has these bytes after its opening comment.
const PREAMBLE: [u8; 4] = [0x7E, 0xAA, 0x99, 0x7E];

/// It waits for ever for a USB chip that has stopped answering.
const LOADER: Tool = Tool::OPENFPGALOADER.with_time_limit(Duration::from_secs(300));

/// Writes `bitstream` to the flash of the one attached board, and verifies it.
///
/// If the bitstream has a [report beside it](BuildReport::beside), a board of another kind is
/// refused. Use a [`Programmer`] to choose among several boards, or to leave that check out.
///
/// ```
/// use filmtc_boards::{Error, flash};
///
/// // Anything but a bitstream is refused before the programmer is run.
/// assert!(matches!(flash("Cargo.toml".as_ref()), Err(Error::NotBitstream(_))));
/// ```
pub fn flash(bitstream: &Path) -> Result<(), Error> {
    check_bitstream(bitstream)?;
    let programmer = Programmer::find(None)?;
    if let Some(board) = BuildReport::beside(bitstream).and_then(|built| Board::named(&built.board))
    {
        programmer.check(board)?;
    }
    programmer.flash(bitstream)
}

/// Whether an FT2232H, the programmer on every board, is on USB, even one that may not be opened.
pub fn attached() -> Result<bool, Error> {
    Scan::run().map(|scan| scan.closed || !scan.programmers.is_empty())
}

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
    usb: UsbAddress,
    description: String,
    /// How many FT2232Hs are listed before it.
    index: usize,
}

impl Programmer {
    /// Every one that is attached and may be opened.
    pub fn all() -> Result<Vec<Self>, Error> {
        Ok(Scan::run()?.programmers)
    }

    /// The one at `usb`, or else the only one that is attached.
    pub fn find(usb: Option<UsbAddress>) -> Result<Self, Error> {
        let Scan { programmers, closed } = Scan::run()?;
        if let Some(chosen) = programmers.iter().find(|programmer| Some(programmer.usb) == usb) {
            return Ok(chosen.clone());
        }
        match (usb, programmers.as_slice()) {
            // The board that is meant may be the one that cannot be opened.
            (_, [] | [_]) if closed => Err(Error::NoPermission),
            (_, []) => Err(Error::NoBoard),
            (None, [only]) => Ok(only.clone()),
            (None, _) => Err(Error::SeveralBoards(programmers)),
            (Some(usb), _) => Err(Error::NoBoardAt { usb, attached: programmers }),
        }
    }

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

    /// Fails if it is known to be on another kind of board than `wanted`.
    pub fn check(&self, wanted: Board) -> Result<(), Error> {
        match self.board() {
            Some(found) if found != wanted => Err(Error::WrongBoard { wanted, found }),
            _ => Ok(()),
        }
    }

    /// Writes `bitstream` to the flash, reads it back, and sees that the FPGA starts from it.
    pub fn flash(&self, bitstream: &Path) -> Result<(), Error> {
        check_bitstream(bitstream)?;
        // An absolute path cannot be taken for a flag.
        let path = std::path::absolute(bitstream).map_err(Error::file(bitstream))?;
        let outcome = LOADER.run(|command| {
            // Without a type, a file whose name has no extension is passed over.
            command.args(["-b", "ice40_generic", "--verify", "--file-type", "bin"]);
            // Version 0.10 goes by the index alone for a board on bus 0, which macOS has.
            command.args(["--busdev-num", &self.usb.to_string()]);
            command.args(["--cable-index", &self.index.to_string()]).arg(path)
        });
        match outcome {
            Ok(Printed { stdout, stderr }) => log::judge(&stdout, &stderr),
            Err(ToolError::Failed { log, .. }) if log.contains("device not found") => {
                Err(Error::NoBoard)
            }
            Err(ToolError::Failed { log, .. }) if log.contains("usb_open() failed") => {
                Err(Error::NoPermission)
            }
            Err(error) => Err(error.into()),
        }
    }
}

impl fmt::Display for Programmer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.usb, self.description)
    }
}

impl BuildReport {
    /// The report that was [saved](crate::Build::save) with `bitstream`, if it is still there.
    pub fn beside(bitstream: &Path) -> Option<Self> {
        let path = bitstream.ends_with("top.bin").then(|| bitstream.with_file_name("report.json"));
        serde_json::from_slice(&fs::read(path?).ok()?).ok()
    }
}

fn check_bitstream(path: &Path) -> Result<(), Error> {
    let mut opening = Vec::new();
    File::open(path)
        .and_then(|file| file.take(4096).read_to_end(&mut opening))
        .map_err(Error::file(path))?;
    if !opening.windows(PREAMBLE.len()).any(|bytes| bytes == PREAMBLE) {
        return Err(Error::NotBitstream(path.to_owned()));
    }
    Ok(())
}
