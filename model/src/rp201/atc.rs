//! Ancillary time code: the ST 12-2 packet, with the DBB1 values of RP 201 (clause 8).
//!
//! ```
//! use filmtc_model::rp201::atc::{Origin, Packet};
//! use filmtc_model::rp201::{BlockKind, System, VideoBlock};
//!
//! let words = Packet::new(VideoBlock::default().block(System::Lines525), Origin::Local, 14).words();
//! assert_eq!(words[..6], [0x000, 0x3FF, 0x3FF, 0x260, 0x260, 0x110]);
//!
//! let packet = Packet::from_words(&words[3..])?;
//! assert_eq!((packet.dbb1, packet.kind()), (0x7D, Some(BlockKind::Video)));
//! # Ok::<(), filmtc_model::rp201::atc::Fault>(())
//! ```

use core::fmt;

use super::{Block, BlockKind};
use crate::Word;

/// The ancillary data flag, which opens every packet in a video stream.
pub const FLAG: [u16; 3] = [0x000, 0x3FF, 0x3FF];
/// The DID, SDID and data count of a time code packet.
pub const HEADER: [u16; 3] = [0x260, 0x260, 0x110];
/// The words of a packet from the DID to the checksum.
pub const WORDS: usize = HEADER.len() + 16 + 1;

/// Where the equipment that forms a packet got the block (table 11).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// Transferred from a reader.
    Reader,
    /// Generated locally.
    Local,
}

impl Origin {
    /// The DBB1 value of a block from here.
    pub const fn dbb1(self, kind: BlockKind) -> u8 {
        match self {
            Self::Reader => [0x01, 0x06, 0x07][kind as usize],
            Self::Local => [0x7D, 0x7E, 0x7F][kind as usize],
        }
    }
}

/// What a time code packet carries.
///
/// ```
/// use filmtc_model::rp201::atc::{FLAG, Fault, Packet};
///
/// let mut words = Packet::default().words();
/// words[FLAG.len() + 3] ^= 0x10;
/// let read = Packet::from_words(&words[FLAG.len()..]);
/// assert!(matches!(read, Err(Fault::Parity { number: 4, .. })));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Packet {
    /// The 64 bits of time code.
    pub word: Word,
    /// What they are.
    pub dbb1: u8,
    /// The VITC line in bits 0 to 4, then the duplication, validity and process flags.
    pub dbb2: u8,
}

impl Packet {
    /// The packet for a block that belongs on VITC line `line`, as numbered in field 1.
    pub const fn new(block: Block, origin: Origin, line: u8) -> Self {
        Self { word: block.word, dbb1: origin.dbb1(block.kind), dbb2: line & 0x1F }
    }

    /// Which block the packet holds, if DBB1 says. ST 12-2's LTC (00) and second VITC (02) count
    /// as video tape data.
    pub fn kind(self) -> Option<BlockKind> {
        if matches!(self.dbb1, 0x00 | 0x02) {
            return Some(BlockKind::Video);
        }
        let codes = |kind| [Origin::Reader.dbb1(kind), Origin::Local.dbb1(kind)];
        BlockKind::ALL.into_iter().find(|&kind| codes(kind).contains(&self.dbb1))
    }

    /// The 10-bit words, from the ancillary data flag to the checksum.
    pub fn words(self) -> [u16; FLAG.len() + WORDS] {
        let distributed = u16::from_le_bytes([self.dbb1, self.dbb2]);
        let mut words = [0; _];
        words[..6].copy_from_slice([FLAG, HEADER].as_flattened());
        for (number, word) in words[6..22].iter_mut().enumerate() {
            let nibble = (self.word.0 >> (4 * number)) as u8 & 0xF;
            *word = with_parity((nibble << 4) | (((distributed >> number) as u8 & 1) << 3));
        }
        words[22] = checksum(&words[3..22]);
        words
    }

    /// Reads the packet whose DID is the first of `words`. Words after its checksum are ignored,
    /// and so are bits 0 to 2 of its data words, which ST 12-2 leaves unused.
    pub fn from_words(words: &[u16]) -> Result<Self, Fault> {
        let body = &words[..words.len().min(WORDS - 1)];
        for (number, &word) in body.iter().enumerate() {
            if word == FLAG[0] {
                return Err(Fault::Cut { words: number });
            } else if !parity_holds(word) {
                return Err(Fault::Parity { number: number + 1, word });
            } else if HEADER.get(number).is_some_and(|&expected| word != expected) {
                return Err(Fault::Header { number: number + 1, word });
            }
        }
        let &found = words.get(WORDS - 1).ok_or(Fault::Cut { words: words.len() })?;
        if found != checksum(body) {
            return Err(Fault::Checksum { found, expected: checksum(body) });
        }
        let (mut bits, mut distributed) = (0_u64, 0_u16);
        for (number, &word) in body[HEADER.len()..].iter().enumerate() {
            bits |= u64::from((word >> 4) & 0xF) << (4 * number);
            distributed |= ((word >> 3) & 1) << number;
        }
        let [dbb1, dbb2] = distributed.to_le_bytes();
        Ok(Self { word: Word(bits), dbb1, dbb2 })
    }
}

/// Whether a packet that starts with these words is time code, perhaps damaged: it has the DID
/// and SDID, or it has one of them and the data count, and the other's parity is bad.
pub fn is_time_code([did, sdid, count]: [u16; 3]) -> bool {
    match (did == HEADER[0], sdid == HEADER[1]) {
        (true, true) => true,
        (false, false) => false,
        _ => count == HEADER[2] && !(parity_holds(did) && parity_holds(sdid)),
    }
}

/// Whether bit 8 of a word makes its parity even, and bit 9 is the inverse of bit 8.
pub const fn parity_holds(word: u16) -> bool {
    word == with_parity(word as u8)
}

const fn with_parity(byte: u8) -> u16 {
    byte as u16 | if byte.count_ones() % 2 == 1 { 0x100 } else { 0x200 }
}

fn checksum(words: &[u16]) -> u16 {
    let sum = words.iter().fold(0_u16, |sum, &word| sum.wrapping_add(word)) & 0x1FF;
    sum | ((!sum & 0x100) << 1)
}

/// What is wrong with a packet. Words are numbered from 1 at the DID.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The packet ends early.
    Cut {
        /// The words that it has.
        words: usize,
    },
    /// A word has bad parity.
    Parity {
        /// Which word.
        number: usize,
        /// Its value.
        word: u16,
    },
    /// The DID, SDID or data count is not that of time code.
    Header {
        /// Which word.
        number: usize,
        /// Its value.
        word: u16,
    },
    /// The checksum is wrong.
    Checksum {
        /// The packet's last word.
        found: u16,
        /// What the other words give.
        expected: u16,
    },
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Cut { words } => write!(f, "the packet is cut after {words} of {WORDS} words"),
            Self::Parity { number, word } => write!(f, "bad parity in word {number}, {word:03X}"),
            Self::Header { number, word } => {
                write!(f, "word {number} is {word:03X}, but time code starts 260 260 110")
            }
            Self::Checksum { found, expected } => {
                write!(f, "bad checksum {found:03X}: the words give {expected:03X}")
            }
        }
    }
}

impl core::error::Error for Fault {}
