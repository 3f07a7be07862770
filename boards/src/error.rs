//! What can go wrong in building or flashing.

use std::io;
use std::path::{Path, PathBuf};

use crate::board::Board;
use crate::flash::{FlashFault, Programmer, UsbAddress};
use crate::output::OutputError;
use crate::tool::ToolError;

/// Why a design was not built or not flashed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An outside tool is missing or failed.
    #[error(transparent)]
    Tool(#[from] ToolError),
    /// A tool ran, but did not say what it should.
    #[error("cannot understand {tool}'s report: {cause}")]
    #[non_exhaustive]
    Report {
        /// The tool.
        tool: &'static str,
        /// What is wrong with the report.
        cause: String,
    },
    /// No pin of the design is marked as a clock, so its timing cannot be checked.
    #[error("the design has no clock pin")]
    NoClock,
    /// The design is too slow.
    #[error(
        "timing fails: {tool} gives {reached_mhz:.1} MHz where {required_mhz} MHz is needed, on the path {path}"
    )]
    #[non_exhaustive]
    Timing {
        /// The tool that says so.
        tool: &'static str,
        /// The clock's frequency.
        required_mhz: f64,
        /// The highest frequency that the design would meet.
        reached_mhz: f64,
        /// The two ends of the slowest path.
        path: String,
    },
    /// A file could not be read or written.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    File {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// An output would replace a file that the flow did not write, or that has been edited since.
    #[error("{} is not as filmtc wrote it, and will not be replaced: choose another folder", .0.display())]
    Foreign(PathBuf),
    /// The file to flash is something else.
    #[error("{} is not an iCE40 bitstream", .0.display())]
    NotBitstream(PathBuf),
    /// No programmer was found on USB.
    #[error("no board is attached: connect it with a USB data cable")]
    NoBoard,
    /// The programmer is there but may not be opened.
    #[error(
        "the board is attached but may not be opened: add openFPGALoader's udev rule and join the group plugdev"
    )]
    NoPermission,
    /// Each of these could be the board to flash.
    #[error("several boards are attached: choose {}", either(.0))]
    SeveralBoards(Vec<Programmer>),
    /// The board that was chosen is not there.
    #[error("no board is at {usb} on USB: choose {}", either(attached))]
    #[non_exhaustive]
    NoBoardAt {
        /// Where it was looked for.
        usb: UsbAddress,
        /// The boards that there are.
        attached: Vec<Programmer>,
    },
    /// The bitstream would drive the wrong pins.
    #[error("the bitstream is for an {wanted}, but the board's USB product string is an {found}'s")]
    #[non_exhaustive]
    WrongBoard {
        /// The board that the bitstream is for.
        wanted: Board,
        /// The board that is attached.
        found: Board,
    },
    /// The programmer ran, but the board is not known to run the bitstream.
    #[error("{fault}\nopenFPGALoader's log:\n{log}")]
    #[non_exhaustive]
    Flash {
        /// What went wrong.
        fault: FlashFault,
        /// What the programmer printed.
        log: String,
    },
}

fn either(programmers: &[Programmer]) -> String {
    programmers.iter().map(Programmer::to_string).collect::<Vec<_>>().join(" or ")
}

impl Error {
    pub(crate) fn file(path: impl AsRef<Path>) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::File { path: path.as_ref().to_owned(), cause }
    }

    pub(crate) fn output(error: OutputError) -> Self {
        match error {
            OutputError::Kept(files) => {
                Self::Foreign(files.into_iter().next().map(|(path, _)| path).unwrap_or_default())
            }
            OutputError::Twice(path) => {
                Self::File { path, cause: io::Error::other("it is a link to another output") }
            }
            OutputError::Read(path, cause) | OutputError::Write(path, cause) => {
                Self::File { path, cause }
            }
        }
    }

    pub(crate) fn report(tool: &'static str, cause: impl ToString) -> Self {
        Self::Report { tool, cause: cause.to_string() }
    }
}
