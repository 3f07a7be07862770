//! The layout of a message on the wire, which the gateware shares.
//!
//! A message is a string of bits, lowest first, cut into groups of seven. Each group fills the
//! low bits of a byte, and bit 7 marks the first byte. The last 32 bits check all the others.

/// Bit 7 of a message's first byte.
pub const MARK: u8 = 0x80;
/// The bits of a message in each byte.
const BITS_PER_BYTE: u32 = 7;

/// The kinds of message. Those below [`VALUE`] go to the board.
pub const READ: u8 = 0;
pub const WRITE: u8 = 1;
pub const VALUE: u8 = 4;
pub const REFUSED: u8 = 5;
pub const REPORT: u8 = 6;

/// The bits before the check: version 4, kind 3, register 7, tag 6, value 32.
pub const ACCESS_BITS: u32 = 52;
/// The same for a report: version 4, kind 3, detail 15, and 32 each of time, user, start, count.
pub const REPORT_BITS: u32 = 150;
/// The bits of the check.
pub const CHECK_BITS: u32 = 32;

/// The polynomial of IEEE 802.3, lowest power in the highest bit.
pub const POLYNOMIAL: u32 = 0xEDB8_8320;

/// A board forgets a message whose next byte takes more than this many bit times.
pub(crate) const PATIENCE_BITS: u32 = 10_000;

/// A message's first seven bits.
pub const fn header(version: u8, kind: u8) -> u8 {
    version | (kind << 4)
}

/// The check of `bits`: a CRC that starts as all ones and is not inverted (CRC-32/JAMCRC).
/// It is zero for a message that ends in its own check.
pub fn check(bits: impl IntoIterator<Item = bool>) -> u32 {
    let step = |crc: u32, bit| (crc >> 1) ^ if (crc & 1 == 1) != bit { POLYNOMIAL } else { 0 };
    bits.into_iter().fold(u32::MAX, step)
}

/// The bytes of one message, whole or in part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Frame {
    groups: [u8; ((REPORT_BITS + CHECK_BITS) / BITS_PER_BYTE) as usize],
    bits: u32,
}

impl Frame {
    /// The frame of `fields`, each a value and its width, with its check.
    pub fn sealed(fields: &[(u32, u32)]) -> Self {
        let mut frame = Self::default();
        fields.iter().for_each(|&(value, width)| frame.append(value, width));
        frame.append(frame.check(), CHECK_BITS);
        frame
    }

    /// Takes a byte from the wire: a marked one starts afresh, and others need a start and room.
    pub fn receive(&mut self, byte: u8) {
        if byte & MARK != 0 {
            *self = Self::default();
        } else if self.bits == 0 || self.bytes().len() == self.groups.len() {
            return *self = Self::default();
        }
        self.append(byte.into(), BITS_PER_BYTE);
    }

    /// Whether the frame is exactly `bits` bits and their check.
    pub fn is_whole(&self, bits: u32) -> bool {
        self.bits == bits + CHECK_BITS && self.check() == 0
    }

    /// The first fields of the frame, given their widths.
    pub fn fields<const N: usize>(&self, widths: [u32; N]) -> [u32; N] {
        let mut end = 0;
        widths.map(|width| {
            end += width;
            (end - width..end).rev().fold(0, |value, at| (value << 1) | u32::from(self.bit(at)))
        })
    }

    pub fn bytes(self) -> impl ExactSizeIterator<Item = u8> + Clone {
        let count = (self.bits / BITS_PER_BYTE) as usize;
        (0..count).map(move |at| self.groups[at] | if at == 0 { MARK } else { 0 })
    }

    fn append(&mut self, value: u32, width: u32) {
        for bit in 0..width {
            let (group, place) = (self.bits / BITS_PER_BYTE, self.bits % BITS_PER_BYTE);
            self.groups[group as usize] |= (((value >> bit) & 1) as u8) << place;
            self.bits += 1;
        }
    }

    fn bit(&self, at: u32) -> bool {
        (self.groups[(at / BITS_PER_BYTE) as usize] >> (at % BITS_PER_BYTE)) & 1 == 1
    }

    fn check(&self) -> u32 {
        check((0..self.bits).map(|at| self.bit(at)))
    }
}
