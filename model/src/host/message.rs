//! The messages of the serial protocol.

use super::VERSION;
use super::wire::{self, Frame};
use crate::{CodeType, UserBits, Word};

const ACCESS_FIELDS: [u32; 5] = [4, 3, 7, 6, 32];
const REPORT_FIELDS: [u32; 7] = [4, 3, 15, 32, 32, 32, 32];

/// One message, in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Message {
    /// The host asks for a register. The value is ignored.
    Read(Access),
    /// The host sets a register.
    Write(Access),
    /// The board answers either with what the register now holds.
    Value(Access),
    /// The board did nothing: the register cannot be written, or the request is of a kind or
    /// version that it does not know.
    Refused(Access),
    /// The board has read a word.
    Report(WordReport),
    /// A sound message of a version or kind that this crate does not know.
    Foreign {
        /// Its version, 0 to 15.
        version: u8,
        /// Its kind, 0 to 7.
        kind: u8,
        /// Its other fields, if they are where ours are.
        access: Access,
    },
}

/// The fields of a request or an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Access {
    /// The register's number, 0 to 127.
    pub register: u8,
    /// Any number from 0 to 63. An answer repeats that of its request.
    pub tag: u8,
    /// The register's value.
    pub value: u32,
}

/// A word that the board's reader found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct WordReport {
    /// The word.
    pub word: Word,
    /// How it was read: [`TYPE_B`](Self::TYPE_B) and [`REVERSE`](Self::REVERSE). The other 13
    /// bits are reserved.
    pub detail: u16,
    /// The clock cycle of its first edge, counted from power-up, modulo 2³².
    pub start: u32,
    /// How many words the reader found before it, modulo 2³². A jump shows lost reports.
    pub count: u32,
}

impl WordReport {
    /// The bit of `detail` that says type B.
    pub const TYPE_B: u16 = 1;
    /// The bit of `detail` that says the word was read backwards.
    pub const REVERSE: u16 = 2;

    /// The word's type.
    pub const fn code_type(&self) -> CodeType {
        CodeType::from_port(self.detail & Self::TYPE_B != 0)
    }

    /// Whether the word was read backwards.
    pub const fn reverse(&self) -> bool {
        self.detail & Self::REVERSE != 0
    }

    /// How many words the reader found between `earlier` and this one.
    pub const fn lost_since(&self, earlier: &Self) -> u32 {
        self.count.wrapping_sub(earlier.count).wrapping_sub(1)
    }
}

impl Message {
    /// The bytes that carry the message: 26 for a report and 12 for any other.
    ///
    /// A field loses any bits beyond its range.
    pub fn bytes(self) -> impl ExactSizeIterator<Item = u8> + Clone {
        self.frame().bytes()
    }

    pub(crate) fn frame(self) -> Frame {
        let (version, kind, Access { register, tag, value }) = match self {
            Self::Read(access) => (VERSION, wire::READ, access),
            Self::Write(access) => (VERSION, wire::WRITE, access),
            Self::Value(access) => (VERSION, wire::VALUE, access),
            Self::Refused(access) => (VERSION, wire::REFUSED, access),
            Self::Foreign { version, kind, access } => (version, kind, access),
            Self::Report(WordReport { word, detail, start, count }) => {
                let [version, kind] = [VERSION, wire::REPORT].map(u32::from);
                let (time, user) = (word.time_bits(), word.user_bits().0);
                return seal(
                    [version, kind, detail.into(), time, user, start, count],
                    REPORT_FIELDS,
                );
            }
        };
        seal([version.into(), kind.into(), register.into(), tag.into(), value], ACCESS_FIELDS)
    }
}

fn seal<const N: usize>(values: [u32; N], widths: [u32; N]) -> Frame {
    Frame::sealed(&core::array::from_fn::<_, N, _>(|field| (values[field], widths[field])))
}

/// Finds the messages in a stream of bytes, and skips whatever is damaged, cut or noise.
///
/// ```
/// use filmtc_model::host::{Decoder, Message, WordReport};
///
/// let report = Message::Report(WordReport { count: 7, ..WordReport::default() });
/// let mut decoder = Decoder::default();
/// let cut_then_whole = report.bytes().take(10).chain(report.bytes());
/// let heard: Vec<Message> = cut_then_whole.filter_map(|byte| decoder.push(byte)).collect();
/// assert_eq!(heard, [report]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    frame: Frame,
}

impl Decoder {
    /// Takes the next byte, and returns the message that it completes.
    pub fn push(&mut self, byte: u8) -> Option<Message> {
        self.frame.receive(byte);
        let [version, kind] = self.frame.fields([4, 3]).map(|field| field as u8);
        if (version, kind) == (VERSION, wire::REPORT) {
            return self.frame.is_whole(wire::REPORT_BITS).then(|| {
                let [_, _, detail, time, user, start, count] = self.frame.fields(REPORT_FIELDS);
                let word = Word::from_halves(time, UserBits(user));
                Message::Report(WordReport { word, detail: detail as u16, start, count })
            });
        }
        self.frame.is_whole(wire::ACCESS_BITS).then(|| {
            let [_, _, register, tag, value] = self.frame.fields(ACCESS_FIELDS);
            let access = Access { register: register as u8, tag: tag as u8, value };
            match (version, kind) {
                (VERSION, wire::READ) => Message::Read(access),
                (VERSION, wire::WRITE) => Message::Write(access),
                (VERSION, wire::VALUE) => Message::Value(access),
                (VERSION, wire::REFUSED) => Message::Refused(access),
                _ => Message::Foreign { version, kind, access },
            }
        })
    }
}
