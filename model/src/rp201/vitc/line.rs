//! The 90 bits of a line, their three CRCs, and their digital waveform (ST 12-1, ST 266).

use crate::Word;
use crate::rp201::{Block, BlockKind};

/// The luma samples in an active line of either system.
pub const SAMPLES: usize = 720;
/// The sample at which the first bit is half-way up. A bit lasts 7.5 samples.
const FIRST_EDGE: usize = 26;
/// The 10-bit level of a 0, and of the rest of the line. All levels are four times the 8-bit ones.
pub const BLACK: u16 = 0x040;
/// The 10-bit level of a 1.
pub const WHITE: u16 = 0x300;

/// The levels of a rising edge, every half sample from one sample before its middle to one after.
#[doc(hidden)]
pub const EDGE: [u16; 5] = [0x0A8, 0x0F0, 0x1A0, 0x250, 0x298];

/// The CRC bits that a block of this kind inverts, bit 82 lowest (annex A).
///
/// RP 201 inverts the production line's "high-order nibble" without numbering its bits. This takes
/// them to be 86 to 89, which no capture has confirmed; one that disagrees would change the value.
pub const fn crc_inversion(kind: BlockKind) -> u8 {
    match kind {
        BlockKind::Video => 0x00,
        BlockKind::Film => 0xFF,
        BlockKind::Production => 0xF0,
    }
}

/// The bits of a VITC line, bit 0 lowest: nine groups of the sync pair `1 0` and a byte. The last
/// byte is the CRC.
///
/// ```
/// use filmtc_model::rp201::{System, VideoBlock, vitc::Line};
///
/// let block = VideoBlock::default().block(System::Lines625);
/// let line = Line::new(block);
/// assert_eq!(line.block(), Some(block));
/// assert_eq!(Line(line.0 ^ (1 << 5)).block(), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Line(pub u128);

impl Line {
    /// The bits in a line.
    pub const BITS: usize = 90;

    /// The line that carries `block`.
    pub fn new(block: Block) -> Self {
        let bytes = block.word.0.to_le_bytes();
        let groups =
            bytes.iter().rev().fold(1, |bits, &byte| (bits << 10) | (u128::from(byte) << 2) | 1);
        // The CRC x^8 + 1 makes each column of bits, eight apart, even. Bit 82 is in column 2.
        let columns = groups.to_le_bytes().iter().fold(0, |sum, byte| sum ^ byte);
        let crc = columns.rotate_right(2) ^ crc_inversion(block.kind);
        Self(groups | (u128::from(crc) << 82))
    }

    /// The block, if the sync pairs are in place and the CRC is one of the three.
    pub fn block(self) -> Option<Block> {
        self.block_within(Self::BITS)
    }

    /// The same when only the first `bits` bits, 87 or more, are known.
    pub(super) fn block_within(self, bits: usize) -> Option<Block> {
        let bytes = core::array::from_fn(|group| (self.0 >> (10 * group + 2)) as u8);
        let word = Word(u64::from_le_bytes(bytes));
        let matches = |&block: &Block| (Self::new(block).0 ^ self.0) & ((1 << bits) - 1) == 0;
        BlockKind::ALL.into_iter().map(|kind| Block { kind, word }).find(matches)
    }

    /// Bit `number`. There are none above 89.
    pub const fn bit(self, number: usize) -> bool {
        number < Self::BITS && (self.0 >> number) & 1 == 1
    }

    /// The 10-bit luma of active sample `sample`, counted from 0. Chroma is neutral throughout.
    pub fn luma(self, sample: usize) -> u16 {
        // In half samples a bit lasts 15, and its edge takes the first five from here.
        let Some(halves) = sample.saturating_mul(2).checked_sub(2 * FIRST_EDGE - 2) else {
            return BLACK;
        };
        let (number, phase) = (halves / 15, halves % 15);
        let before = number > 0 && self.bit(number - 1);
        match (before, self.bit(number), EDGE.get(phase)) {
            (false, true, Some(&level)) => level,
            (true, false, Some(&level)) => BLACK + WHITE - level,
            (_, true, _) => WHITE,
            (_, false, _) => BLACK,
        }
    }

    /// The 10-bit luma of a whole row of a picture `width` samples wide. At 720 it is
    /// [`luma`](Self::luma); other widths are interpolated.
    pub fn waveform(self, width: usize) -> impl Iterator<Item = u16> {
        (0..width).map(move |x| {
            let (sample, part) = (x * SAMPLES / width, x * SAMPLES % width);
            let [left, right] = [sample, sample + 1].map(|sample| usize::from(self.luma(sample)));
            ((left * (width - part) + right * part + width / 2) / width) as u16
        })
    }
}
