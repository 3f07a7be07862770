//! The two television systems, and their fields.

use core::fmt;

use crate::{Dialect, FlagLayout, Rate};

/// A standard-definition television system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum System {
    /// 525 lines, 59.94 fields a second.
    #[default]
    Lines525,
    /// 625 lines, 50 fields a second.
    Lines625,
}

impl System {
    /// The first of the three lines that tables 6 and 10 recommend, in either system.
    pub const FIRST_LINE: u8 = 14;

    /// The frame rate (5.1).
    pub const fn rate(self) -> Rate {
        match self {
            Self::Lines525 => Rate::Fps29_97,
            Self::Lines625 => Rate::Fps25,
        }
    }

    /// The first line of the optional second block (table 6).
    pub const fn second_block_line(self) -> u8 {
        match self {
            Self::Lines525 => 17,
            Self::Lines625 => 19,
        }
    }

    /// The number, in `field`, of the line that is `line` in field 1: 14 is 277 or 327 in field 2.
    pub const fn line_in(self, field: Field, line: u8) -> u16 {
        line as u16
            + match (field, self) {
                (Field::First, _) => 0,
                (Field::Second, Self::Lines525) => 263,
                (Field::Second, Self::Lines625) => 313,
            }
    }

    /// Where ST 12-1 puts the flags. VITC has its field mark in the place of the phase bit.
    pub(crate) const fn flag_layout(self) -> FlagLayout {
        Dialect::St12.layout(self.rate())
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Lines525 => "525/60",
            Self::Lines625 => "625/50",
        })
    }
}

/// One of the two fields of a video frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Field {
    /// Field 1.
    #[default]
    First,
    /// Field 2.
    Second,
}

impl Field {
    /// The field that a flag stands for: set is field 2.
    pub const fn from_flag(flag: bool) -> Self {
        if flag { Self::Second } else { Self::First }
    }

    /// Whether this is field 2.
    pub const fn flag(self) -> bool {
        matches!(self, Self::Second)
    }

    /// 1 or 2.
    pub const fn number(self) -> u8 {
        self as u8 + 1
    }
}
