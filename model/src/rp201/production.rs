//! The production data block (clause 6, tables 9 and 13).

use core::fmt;

use super::{Block, BlockKind, Error};
use crate::{Address, Counting, Date, Rate, UserBits, Word};

const DROP_FRAME_BIT: u32 = 10;
const RESERVED_BIT: u32 = 11;
const UBF1_BIT: u32 = 27;
const UBF2_BIT: u32 = 43;
/// PFR2 is the next bit up.
const PFR1_BIT: u32 = 58;

/// What the frame rate flags say of the production time code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ProductionRate {
    /// 24 or 23.976 fps.
    #[default]
    Fps24 = 0b00,
    /// 29.97 fps.
    Fps29_97 = 0b01,
    /// 25 fps.
    Fps25 = 0b10,
    /// A rate that the reader must be told. filmtc writes this for 30 fps.
    Other = 0b11,
}

impl ProductionRate {
    /// The rate for PFR2 in bit 1 and PFR1 in bit 0. Higher bits are ignored.
    pub(crate) const fn from_flags(flags: u8) -> Self {
        [Self::Fps24, Self::Fps29_97, Self::Fps25, Self::Other][flags as usize & 3]
    }

    /// The rate that the flags of a production block give, whatever else is wrong with it.
    pub const fn of(word: Word) -> Self {
        Self::from_flags((word.0 >> PFR1_BIT) as u8)
    }

    /// The rate to count at.
    pub(crate) const fn rate(self) -> Rate {
        match self {
            Self::Fps24 => Rate::Fps24,
            Self::Fps25 => Rate::Fps25,
            Self::Fps29_97 => Rate::Fps29_97,
            Self::Other => Rate::Fps30,
        }
    }
}

impl From<Rate> for ProductionRate {
    fn from(rate: Rate) -> Self {
        match rate {
            Rate::Fps23_976 | Rate::Fps24 => Self::Fps24,
            Rate::Fps25 => Self::Fps25,
            Rate::Fps29_97 => Self::Fps29_97,
            Rate::Fps30 => Self::Other,
        }
    }
}

impl fmt::Display for ProductionRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::Other { f.pad("other") } else { self.rate().fmt(f) }
    }
}

/// The user bits of a production block, in one of the two formats that are not reserved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProductionUser {
    /// Eight hex digits.
    Bits(UserBits),
    /// A date, in binary, and a camera ID of four hex digits.
    DateAndCamera(Date, u16),
}

impl ProductionUser {
    /// The binary groups.
    pub const fn user_bits(self) -> UserBits {
        match self {
            Self::Bits(bits) => bits,
            Self::DateAndCamera(date, camera) => UserBits(
                ((date.short_year() as u32) << 25)
                    | ((date.month() as u32) << 21)
                    | ((date.day() as u32) << 16)
                    | camera as u32,
            ),
        }
    }
}

/// The time code of the camera or the sound recorder.
///
/// ```
/// use filmtc_model::rp201::{ProductionBlock, ProductionRate, ProductionUser};
///
/// let user = ProductionUser::DateAndCamera("2026-12-18".parse()?, 0x00A1);
/// let block = ProductionBlock::new("14:30:00:23".parse()?, ProductionRate::Fps24, user)?;
/// assert_eq!(block.block().word.user_bits().to_string(), "359200A1");
/// # Ok::<(), filmtc_model::rp201::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProductionBlock {
    address: Address,
    rate: ProductionRate,
    user: ProductionUser,
}

impl ProductionBlock {
    /// A block, if `address` exists at `rate`.
    pub fn new(
        address: Address,
        rate: ProductionRate,
        user: ProductionUser,
    ) -> Result<Self, Error> {
        Counting::starting_at(address, rate.rate())?;
        Ok(Self { address, rate, user })
    }

    /// Reads a word.
    pub fn from_word(word: Word) -> Result<Self, Error> {
        let address = word.address()?;
        let UserBits(bits) = word.user_bits();
        let user = match (word.bit(UBF2_BIT), word.bit(UBF1_BIT)) {
            (false, false) => ProductionUser::Bits(UserBits(bits)),
            (false, true) => {
                let [year, month, day] = [bits >> 25, (bits >> 21) & 0xF, (bits >> 16) & 0x1F];
                let date = Date::from_short_year(year as u8, month as u8, day as u8)?;
                ProductionUser::DateAndCamera(date, bits as u16)
            }
            (true, ubf1) => return Err(Error::ReservedUserFormat(2 | u8::from(ubf1))),
        };
        if word.bit(RESERVED_BIT) {
            return Err(Error::ReservedBit);
        }
        Self::new(address, ProductionRate::of(word), user)
    }

    /// The bits to send.
    pub fn block(self) -> Block {
        let Word(mut bits) = Word::from_halves(self.address.bcd(), self.user.user_bits());
        bits |= u64::from(self.address.drop_frame()) << DROP_FRAME_BIT;
        bits |= u64::from(matches!(self.user, ProductionUser::DateAndCamera(..))) << UBF1_BIT;
        bits |= (self.rate as u64) << PFR1_BIT;
        Block { kind: BlockKind::Production, word: Word(bits) }
    }

    /// The production time.
    pub const fn address(self) -> Address {
        self.address
    }

    /// Its frame rate.
    pub const fn rate(self) -> ProductionRate {
        self.rate
    }

    /// The user bits.
    pub const fn user(self) -> ProductionUser {
        self.user
    }

    /// The block that is `frames` of its own frames later, or earlier if negative.
    pub fn advance(self, frames: i64) -> Self {
        let counting = Counting::new(self.rate.rate(), self.address.drop_frame());
        let address = counting.and_then(|counting| counting.offset(self.address, frames));
        Self { address: address.expect("the address was checked against the rate"), ..self }
    }
}
