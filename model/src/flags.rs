//! The flag bits of a word, and where each dialect puts them (RP 136 4.3 and 4.4).

use crate::Rate;

/// Which standard gives the flag bits their places and meanings.
///
/// ```
/// use filmtc_model::{Dialect, GroupFlags, Rate, UserFormat};
///
/// assert_eq!(Dialect::Rp136.user_format(GroupFlags::RP135), UserFormat::Rp135);
/// assert_eq!(Dialect::St12.user_format(GroupFlags::RP135), UserFormat::DateAndZone);
/// assert_eq!(Dialect::St12.layout(Rate::Fps25).phase_bit(), 59);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Film code. The flags keep their places at every rate.
    #[default]
    Rp136,
    /// Television code, ST 12-1. The flags move at 25 fps, and RP 135's flag value means a date
    /// and time zone.
    St12,
}

impl Dialect {
    /// Where this dialect puts the flags at `rate`.
    pub const fn layout(self, rate: Rate) -> FlagLayout {
        match (self, rate) {
            (Self::St12, Rate::Fps25) => FlagLayout::Television25,
            _ => FlagLayout::Film,
        }
    }

    /// What this dialect takes the binary group flags to say of the user bits.
    pub const fn user_format(self, flags: GroupFlags) -> UserFormat {
        // BGF1 is unassigned in RP 136; in ST 12-1 it says that the address is clock time.
        match (self, flags.bits()) {
            (_, 0b000 | 0b010) => UserFormat::Unspecified,
            (_, 0b001) | (Self::Rp136, 0b011) => UserFormat::Characters,
            (Self::Rp136, 0b100 | 0b110) => UserFormat::Rp135,
            (Self::St12, 0b100 | 0b110) => UserFormat::DateAndZone,
            (Self::St12, 0b101 | 0b111) => UserFormat::PageLine,
            _ => UserFormat::Reserved,
        }
    }
}

/// The places of the phase bit and the binary group flags, as type C bit numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum FlagLayout {
    /// Phase bit 27; BGF0, 1 and 2 at 43, 58 and 59. All of RP 136, and ST 12-1 at 24 and 30 fps.
    #[default]
    Film,
    /// Phase bit 59; BGF0, 1 and 2 at 27, 58 and 43. ST 12-1 at 25 fps.
    Television25,
}

impl FlagLayout {
    /// The number of the phase correction bit.
    pub const fn phase_bit(self) -> u32 {
        match self {
            Self::Film => 27,
            Self::Television25 => 59,
        }
    }

    /// The numbers of BGF0, BGF1 and BGF2.
    pub const fn group_flag_bits(self) -> [u32; 3] {
        match self {
            Self::Film => [43, 58, 59],
            Self::Television25 => [27, 58, 43],
        }
    }
}

/// The three binary group flags. RP 136 calls BGF0 bit 43 and BGF2 bit 59, and leaves BGF1
/// (bit 58) unassigned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct GroupFlags(u8);

impl GroupFlags {
    /// The user bits have no stated format.
    pub const UNSPECIFIED: Self = Self(0b000);
    /// The user bits are four ISO/IEC 2022 characters.
    pub const CHARACTERS: Self = Self(0b001);
    /// The user bits are an RP 135 entry. ST 12-1 reads this value as a date and time zone.
    pub const RP135: Self = Self(0b100);

    /// Flags as they were read, BGF0 in bit 0. Higher bits are ignored.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits & 7)
    }

    /// The flags, BGF0 in bit 0, as a core's `group_flags` port takes them.
    pub const fn bits(self) -> u8 {
        self.0
    }

    /// Whether `dialect` lets a writer use this value. RP 136 reserves bits 43 and 59 both set,
    /// and bit 58.
    pub const fn is_assigned(self, dialect: Dialect) -> bool {
        match dialect {
            Dialect::Rp136 => matches!(self.0, 0b000 | 0b001 | 0b100),
            Dialect::St12 => self.0 != 0b011,
        }
    }
}

/// What the binary group flags say the user bits hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UserFormat {
    /// Anything.
    Unspecified,
    /// Four eight-bit characters.
    Characters,
    /// An RP 135 entry and its checksum.
    Rp135,
    /// An ST 309 date and time zone.
    DateAndZone,
    /// ST 262 page and line data.
    PageLine,
    /// The flag value is reserved.
    Reserved,
}

/// The flags that a writer chooses. Drop frame belongs to the address, and the phase bit is
/// computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Flags {
    /// The colour frame flag, bit 11.
    pub color_frame: bool,
    /// The binary group flags.
    pub groups: GroupFlags,
}

impl From<GroupFlags> for Flags {
    fn from(groups: GroupFlags) -> Self {
        Self { color_frame: false, groups }
    }
}
