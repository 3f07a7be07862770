//! What can go wrong in talking to a board.

use std::io;

use filmtc_model::host::VERSION;

/// Why a board was not found, or did not do as it was asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ClientError {
    /// No serial port belongs to a board.
    #[error("no board is attached: no serial port belongs to an FT2232H")]
    NoBoard,
    /// Each of these ports belongs to a board.
    #[error("several boards are attached: choose {}", .0.join(" or "))]
    SeveralBoards(Vec<String>),
    /// One of these ports is a board's, and another may be its programmer's.
    #[error("this system does not say which port is a board's channel B: choose {}", .0.join(" or "))]
    UnknownChannels(Vec<String>),
    /// The port of this name could not be opened.
    #[error("cannot open {0} as a serial port: {1}")]
    Open(String, io::Error),
    /// The port of this name failed or closed.
    // The cause is no `source`, or a port that hangs up would pass for a closed standard output.
    #[error("lost the board on {0}: {1}")]
    Lost(String, io::Error),
    /// Nothing answers on this port.
    #[error("no answer from {0}: is a filmtc design running on that board?")]
    NoAnswer(String),
    /// The board on this port takes no requests, as an iCEstick does not.
    #[error("the board on {0} reports words but does not answer")]
    OnlyReports(String),
    /// The board on this port speaks this other version of the protocol.
    #[error("the board on {0} speaks protocol version {1}, and this filmtc {VERSION}")]
    Version(String, u8),
    /// The board on this port runs a design of this unknown number.
    #[error("the board on {0} runs design {1}, which this filmtc does not know")]
    UnknownDesign(String, u32),
    /// The board on this port refused the register of this number.
    #[error("the board on {0} refused register {1}: rebuild it with this filmtc")]
    Refused(String, u8),
    /// On this port, the register of this number holds another value than was written.
    #[error("the board on {0} did not keep what was written to register {1}")]
    NotKept(String, u8),
}
