//! What is found in a capture, and where.

use std::fmt::{self, Display};
use std::net::SocketAddr;

use filmtc_model::rp201::atc::Packet;

use crate::error::Result;

/// A time code packet, or damage that may have cost one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// A packet whose parity and checksum hold.
    Packet(Place, Packet),
    /// What is wrong at this place. Reading goes on if it can.
    Damage(Place, String),
}

/// Where something was found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The packet of a capture, counted from 1 as Wireshark does.
    pub packet: Option<u64>,
    /// Where that packet was sent.
    pub stream: Option<SocketAddr>,
    /// The video line that it names.
    pub line: Option<u16>,
    /// At 48, 50 or 60 fps two frames share each address, and this says which it is: 1 or 2.
    pub pair_frame: Option<u8>,
    /// The line of a text file, counted from 1.
    pub text_line: Option<u64>,
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text_line.map_or(Ok(()), |number| write!(f, "line {number}"))?;
        self.packet.map_or(Ok(()), |number| write!(f, "packet {number}"))?;
        self.line.map_or(Ok(()), |number| write!(f, ", video line {number}"))
    }
}

impl Place {
    pub(super) fn damage(self, cause: impl Display) -> Finding {
        Finding::Damage(self, cause.to_string())
    }
}

/// Reads one kind of file.
pub trait Parser: Send {
    /// Reads a little more, and says whether there may be more still.
    fn step(&mut self, found: &mut Vec<Finding>) -> Result<bool>;
    /// The bytes that have been parsed.
    fn position(&self) -> u64;
}
