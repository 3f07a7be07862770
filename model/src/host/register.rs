//! One row of a register map.

use core::fmt;
use core::ops::Range;

use super::{Format, ValueError};

/// Who changes a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The host sets it, and can read it back.
    Setting,
    /// The board sets it, and the host reads it.
    Status,
    /// The host writes a series of values to it, such as the rows of a table.
    Port,
}

/// A named value on a board.
///
/// One wider than 32 bits takes successive numbers, lowest word first. A host writes them in
/// that order, so the gateware acts on the last.
///
/// The fields are for reading. Methods here and on [`Settings`](super::Settings) may panic if
/// `number` or `width` is changed to what [`setting`](Self::setting) would refuse.
///
/// ```
/// use filmtc_model::host::{Format, Register};
///
/// const GAIN: Register =
///     Register::setting("gain", 8, 4, Format::Number { min: 1, max: 10 }, "Loudness.").starting_as(5);
/// assert_eq!(GAIN.parse("7"), Ok(7));
/// assert!(GAIN.parse("11").is_err());
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Register {
    /// The name, in lower case with hyphens. A setting's is also its command-line flag.
    pub name: &'static str,
    /// The number of its first word.
    pub number: u8,
    /// The width in bits, up to 128.
    pub width: u32,
    /// Who changes it.
    pub role: Role,
    /// How people write its value.
    pub format: Format,
    /// A setting's value at power-up, unless the build chooses another.
    pub default: u128,
    /// What it does.
    pub doc: &'static str,
}

impl Register {
    /// A register that the host sets. It starts as zero.
    ///
    /// # Panics
    ///
    /// Unless `width` is 1 to 128 and every word's number is below 128. In a constant, that is an
    /// error at compile time.
    pub const fn setting(
        name: &'static str,
        number: u8,
        width: u32,
        format: Format,
        doc: &'static str,
    ) -> Self {
        assert!(matches!(width, 1..=128) && number as u32 + width.div_ceil(32) <= 128);
        Self { name, number, width, role: Role::Setting, format, default: 0, doc }
    }

    /// A register that the board sets.
    ///
    /// # Panics
    ///
    /// As [`setting`](Self::setting) does.
    pub const fn status(
        name: &'static str,
        number: u8,
        width: u32,
        format: Format,
        doc: &'static str,
    ) -> Self {
        Self { role: Role::Status, ..Self::setting(name, number, width, format, doc) }
    }

    /// A register that takes a series of values.
    ///
    /// # Panics
    ///
    /// As [`setting`](Self::setting) does.
    pub const fn port(name: &'static str, number: u8, width: u32, doc: &'static str) -> Self {
        Self { role: Role::Port, ..Self::setting(name, number, width, Format::Hex, doc) }
    }

    /// The same setting with another value at power-up.
    ///
    /// # Panics
    ///
    /// If `default` is wider than the register.
    pub const fn starting_as(self, default: u128) -> Self {
        assert!(default & !self.mask() == 0);
        Self { default, ..self }
    }

    /// The numbers of its words.
    pub const fn numbers(&self) -> Range<u8> {
        self.number..self.number + self.width.div_ceil(32) as u8
    }

    /// The bits that it has.
    pub const fn mask(&self) -> u128 {
        u128::MAX >> (128 - self.width)
    }

    /// The value that `text` names.
    pub fn parse(&self, text: &str) -> Result<u128, ValueError> {
        match self.format.parse(text)? {
            value if value & !self.mask() == 0 => Ok(value),
            _ => Err(self.too_big(self.show(self.mask()))),
        }
    }

    pub(super) fn too_big(&self, most: impl fmt::Display) -> ValueError {
        ValueError::new(format_args!("the most that fits in {} bits is {most}", self.width))
    }

    /// `value` as people write it.
    pub fn show(&self, value: u128) -> impl fmt::Display + use<> {
        let (format, value, width) = (self.format, value & self.mask(), self.width);
        fmt::from_fn(move |f| format.show(value, width, f))
    }
}
