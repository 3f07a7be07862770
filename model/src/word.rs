//! The code word (RP 136 figure 1 and table 1).

use core::fmt;

use crate::{Address, AddressError, FlagLayout, Flags, GroupFlags, UserBits};

/// The two code formats of RP 136.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum CodeType {
    /// Block code: 112 bits a frame, with a gap at each frameline (4.2).
    B,
    /// Continuous code: 80 bits that fill the frame (4.1).
    #[default]
    C,
}

impl CodeType {
    /// The bits in a word: 112 or 80.
    pub const fn word_bits(self) -> u32 {
        match self {
            Self::B => 112,
            Self::C => 80,
        }
    }

    /// The type that a core's `type_b` port stands for.
    pub const fn from_port(type_b: bool) -> Self {
        if type_b { Self::B } else { Self::C }
    }
}

impl fmt::Display for CodeType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::B => "B",
            Self::C => "C",
        })
    }
}

/// The 64 data bits of a word. Bit *n* of the integer is type C's bit *n* and type B's bit
/// *n* + 24.
///
/// A `Word` holds whatever was read, so its address may be impossible.
///
/// ```
/// use filmtc_model::{CodeType, FlagLayout, Flags, UserBits, Word};
///
/// let word = Word::new("01:02:03:04".parse()?, UserBits(0), Flags::default(), FlagLayout::Film, CodeType::C);
/// assert_eq!(word.bits(CodeType::C).filter(|&bit| !bit).count() % 2, 0);
/// assert_eq!(word.address()?.frames(), 4);
/// # Ok::<(), filmtc_model::AddressError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Word(pub u64);

/// The time bits that hold address digits; the other six are flags.
const DIGITS: u32 = 0x3F7F_7F3F;
const DROP_FRAME_BIT: u32 = 10;
const COLOR_FRAME_BIT: u32 = 11;

impl Word {
    /// The drop frame flag, among the [time bits](Self::time_bits).
    #[doc(hidden)]
    pub const DROP_FRAME: u32 = 1 << 6;

    /// The sync word `0011111111111101`, first bit lowest.
    pub const SYNC: u16 = 0xBFFC;
    /// The timing bits `01010101` that open a type B block, first bit lowest.
    pub const LEADING_TIMING: u8 = 0xAA;
    /// The timing bits `10101010` that close a type B block, first bit lowest.
    pub const TRAILING_TIMING: u8 = 0x55;
    /// The numbers of the six bits among the address digits that are flags (4.4).
    pub const FLAG_BITS: [u32; 6] = [10, 11, 27, 43, 58, 59];

    /// A word ready to record, its phase bit set for `code_type`.
    pub fn new(
        address: Address,
        user_bits: UserBits,
        flags: Flags,
        layout: FlagLayout,
        code_type: CodeType,
    ) -> Self {
        Self::assemble(address.bcd(), address.drop_frame(), user_bits, flags, layout, code_type)
    }

    /// The same from digits that need not be an address.
    pub(crate) fn assemble(
        digits: u32,
        drop_frame: bool,
        user_bits: UserBits,
        flags: Flags,
        layout: FlagLayout,
        code_type: CodeType,
    ) -> Self {
        let mut word = Self::from_halves(digits & DIGITS, user_bits).0;
        word |= u64::from(drop_frame) << DROP_FRAME_BIT;
        word |= u64::from(flags.color_frame) << COLOR_FRAME_BIT;
        for (flag, bit) in layout.group_flag_bits().into_iter().enumerate() {
            word |= u64::from((flags.groups.bits() >> flag) & 1) << bit;
        }
        Self(word | (u64::from(!Self(word).phase_holds(code_type)) << layout.phase_bit()))
    }

    /// Interleaves the eight time nibbles, flags included, with the eight binary groups.
    pub const fn from_halves(time_bits: u32, user_bits: UserBits) -> Self {
        Self(spread(time_bits) | (spread(user_bits.0) << 4))
    }

    /// The eight time nibbles, hours tens highest, with the flags in their places.
    pub const fn time_bits(self) -> u32 {
        gather(self.0)
    }

    /// The eight binary groups.
    pub const fn user_bits(self) -> UserBits {
        UserBits(gather(self.0 >> 4))
    }

    /// The address digits as `0xHHMMSSFF`, valid or not.
    pub const fn digits(self) -> u32 {
        self.time_bits() & DIGITS
    }

    /// The address, if the digits and the drop frame flag name one.
    pub fn address(self) -> Result<Address, AddressError> {
        Address::from_bcd(self.digits(), self.bit(DROP_FRAME_BIT))
    }

    /// Whether every digit is decimal and the hours, minutes, seconds and frames are in range.
    /// A number that drop frame omits passes; [`address`](Self::address) refuses it.
    pub fn bcd_holds(self) -> bool {
        Address::from_bcd(self.digits(), false).is_ok()
    }

    /// Whether the whole 80- or 112-bit word has an even number of zeros (4.4).
    pub const fn phase_holds(self, code_type: CodeType) -> bool {
        self.frame(code_type).count_ones().is_multiple_of(2)
    }

    /// The colour frame and binary group flags.
    pub fn flags(self, layout: FlagLayout) -> Flags {
        Flags {
            color_frame: self.bit(COLOR_FRAME_BIT),
            groups: GroupFlags::from_bits(self.pick(&layout.group_flag_bits())),
        }
    }

    /// The bits named by [`FLAG_BITS`](Self::FLAG_BITS), first lowest.
    pub fn flag_bits(self) -> u8 {
        self.pick(&Self::FLAG_BITS)
    }

    /// Data bit `number`, by its type C number. There are none above 63.
    pub const fn bit(self, number: u32) -> bool {
        number < 64 && (self.0 >> number) & 1 == 1
    }

    /// The whole word with its sync words and timing bits, bit 0 lowest.
    pub const fn frame(self, code_type: CodeType) -> u128 {
        let continuous = self.0 as u128 | ((Self::SYNC as u128) << 64);
        match code_type {
            CodeType::C => continuous,
            CodeType::B => {
                let leader = Self::LEADING_TIMING as u128 | ((Self::SYNC as u128) << 8);
                leader | (continuous << 24) | ((Self::TRAILING_TIMING as u128) << 104)
            }
        }
    }

    /// The 80 or 112 bits in the order they are recorded.
    pub fn bits(self, code_type: CodeType) -> impl DoubleEndedIterator<Item = bool> + Clone {
        let frame = self.frame(code_type);
        (0..code_type.word_bits()).map(move |bit| (frame >> bit) & 1 == 1)
    }

    fn pick(self, numbers: &[u32]) -> u8 {
        numbers.iter().rev().fold(0, |bits, &number| (bits << 1) | u8::from(self.bit(number)))
    }
}

/// Moves each nibble to the low half of its own byte.
const fn spread(nibbles: u32) -> u64 {
    let mut bits = nibbles as u64;
    bits = (bits | (bits << 16)) & 0x0000_FFFF_0000_FFFF;
    bits = (bits | (bits << 8)) & 0x00FF_00FF_00FF_00FF;
    (bits | (bits << 4)) & 0x0F0F_0F0F_0F0F_0F0F
}

/// The inverse of [`spread`].
const fn gather(bytes: u64) -> u32 {
    let mut bits = bytes & 0x0F0F_0F0F_0F0F_0F0F;
    bits = (bits | (bits >> 4)) & 0x00FF_00FF_00FF_00FF;
    bits = (bits | (bits >> 8)) & 0x0000_FFFF_0000_FFFF;
    (bits | (bits >> 16)) as u32
}
