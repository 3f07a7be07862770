//! Loads a bitstream into a board's flash, with openFPGALoader.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::Error;
use crate::tool::{Tool, ToolError};

/// Every iCE40 bitstream has these bytes after its opening comment.
const PREAMBLE: [u8; 4] = [0x7E, 0xAA, 0x99, 0x7E];

/// Writes `bitstream` to the flash of the attached board.
///
/// All the [`Board`](crate::Board)s wire an FT2232H to their flash in the same way, and none can
/// be told from another over USB. openFPGALoader is used because some Cu boards have a flash that
/// must be unlocked first.
///
/// ```
/// use filmtc_boards::{Error, flash};
///
/// // Anything but a bitstream is refused before the programmer is run.
/// assert!(matches!(flash("Cargo.toml".as_ref()), Err(Error::NotBitstream(_))));
/// ```
pub fn flash(bitstream: &Path) -> Result<(), Error> {
    let mut opening = Vec::new();
    File::open(bitstream)
        .and_then(|file| file.take(4096).read_to_end(&mut opening))
        .map_err(Error::file(bitstream))?;
    if !opening.windows(PREAMBLE.len()).any(|bytes| bytes == PREAMBLE) {
        return Err(Error::NotBitstream(bitstream.to_owned()));
    }
    // An absolute path cannot be taken for a flag.
    let path = std::path::absolute(bitstream).map_err(Error::file(bitstream))?;
    match Tool::OPENFPGALOADER.run(|command| command.args(["-b", "ice40_generic"]).arg(path)) {
        Err(ToolError::Failed { log, .. }) if log.contains("device not found") => {
            Err(Error::NoBoard)
        }
        Err(ToolError::Failed { log, .. }) if log.contains("usb_open() failed") => {
            Err(Error::NoPermission)
        }
        outcome => Ok(outcome.map(drop)?),
    }
}

/// Whether an FT2232H, the programmer on every board, is on USB.
pub fn attached() -> Result<bool, Error> {
    let devices = Tool::OPENFPGALOADER.run(|command| command.arg("--scan-usb"))?.stdout;
    Ok(devices.lines().any(|line| line.contains("0403") && line.contains("6010")))
}
