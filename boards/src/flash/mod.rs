//! Loads a bitstream into a board's flash, with openFPGALoader.

mod fault;
mod log;
mod programmer;
mod scan;
mod usb_address;

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

pub use fault::FlashFault;
pub use programmer::Programmer;
use scan::{LOADER, Scan};
pub use usb_address::{UsbAddress, UsbAddressError};

use crate::tool::{Printed, ToolError};
use crate::{Board, BuildReport, Error};

/// Every iCE40 bitstream has these bytes after its opening comment.
const PREAMBLE: [u8; 4] = [0x7E, 0xAA, 0x99, 0x7E];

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
