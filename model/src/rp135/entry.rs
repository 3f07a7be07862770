//! The directory of entries and their checksum (RP 135 clause 4).

use core::{fmt, str::FromStr};

use super::{Error, ShotFlags, Text};
use crate::{Date, UserBits, bcd};

/// What one word's user bits can carry (table 1).
///
/// ```
/// use filmtc_model::UserBits;
/// use filmtc_model::rp135::{Entry, Error};
///
/// let date = Entry::Date("2026-12-18".parse()?);
/// assert_eq!(date.user_bits(), UserBits(0xB261_2181));
/// assert_eq!(Entry::from_user_bits(UserBits(0xB261_2181)), Ok(date));
/// assert_eq!(Entry::from_user_bits(UserBits(0xB261_2191)), Err(Error::Checksum));
/// # Ok::<(), filmtc_model::DateError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Entry {
    /// Index 0.
    Flags(ShotFlags),
    /// Index 1.
    Date(Date),
    /// Index 2.
    Production(Production),
    /// Index 3: which camera or recorder.
    Equipment(Text),
    /// Index 4.
    Scene(Text),
    /// Index 5.
    Take(Text),
    /// Index 6.
    Roll(Text),
}

impl Entry {
    /// Reads user bits whose flags say RP 135.
    pub fn from_user_bits(bits: UserBits) -> Result<Self, Error> {
        if !checksum_holds(bits) {
            return Err(Error::Checksum);
        }
        let data = (bits.0 >> 4) & 0xFF_FFFF;
        Ok(match bits.groups()[0] {
            0 => Self::Flags(ShotFlags::from_bits(data)?),
            1 => Self::Date(Date::from_bcd(data).map_err(Error::Date)?),
            2 => Self::Production(Production(bcd::unpack(data).ok_or(Error::Production)?)),
            3 => Self::Equipment(Text::from_bits(data)),
            4 => Self::Scene(Text::from_bits(data)),
            5 => Self::Take(Text::from_bits(data)),
            6 => Self::Roll(Text::from_bits(data)),
            index => return Err(Error::ReservedIndex(index)),
        })
    }

    /// The data identification index, group 1.
    pub const fn index(self) -> u8 {
        match self {
            Self::Flags(_) => 0,
            Self::Date(_) => 1,
            Self::Production(_) => 2,
            Self::Equipment(_) => 3,
            Self::Scene(_) => 4,
            Self::Take(_) => 5,
            Self::Roll(_) => 6,
        }
    }

    /// The entry's name in lower case, such as `scene`.
    pub const fn name(self) -> &'static str {
        ["flags", "date", "production", "equipment", "scene", "take", "roll"][self.index() as usize]
    }

    /// The entry's value, for display without its name.
    pub fn value(&self) -> &dyn fmt::Display {
        match self {
            Self::Flags(flags) => flags,
            Self::Date(date) => date,
            Self::Production(number) => number,
            Self::Equipment(text) | Self::Scene(text) | Self::Take(text) | Self::Roll(text) => text,
        }
    }

    /// Groups 2 to 7, group 2 lowest.
    pub fn data(self) -> u32 {
        match self {
            Self::Flags(flags) => flags.bits(),
            Self::Date(date) => date.bcd(),
            Self::Production(number) => bcd::pack(number.0),
            Self::Equipment(text) | Self::Scene(text) | Self::Take(text) | Self::Roll(text) => {
                text.bits()
            }
        }
    }

    /// Index, data and checksum.
    pub fn user_bits(self) -> UserBits {
        let groups = (self.data() << 4) | u32::from(self.index());
        UserBits(groups | (sum(UserBits(groups)).wrapping_neg() << 28))
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.name(), self.value())
    }
}

/// Whether group 8 is the negative of the other groups' sum, modulo 16 (4.3).
pub fn checksum_holds(bits: UserBits) -> bool {
    sum(bits).is_multiple_of(16)
}

fn sum(bits: UserBits) -> u32 {
    bits.groups().into_iter().map(u32::from).sum()
}

/// A production number of six decimal digits (4.4.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Production(u32);

impl Production {
    /// A number up to 999999.
    pub const fn new(number: u32) -> Result<Self, Error> {
        if number < 1_000_000 { Ok(Self(number)) } else { Err(Error::Production) }
    }

    /// The number.
    pub const fn number(self) -> u32 {
        self.0
    }
}

impl fmt::Display for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:06}", self.0)
    }
}

impl FromStr for Production {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        bcd::parse(text.trim(), 6).map(Self).ok_or(Error::Production)
    }
}
