//! The address of a frame (RP 136 clause 6).

use core::{fmt, str::FromStr};

use crate::{Rate, bcd};

/// Hours, minutes, seconds and frames, and whether they are counted drop frame.
///
/// An `Address` always exists at some rate. [`Counting`](crate::Counting) says whether it exists
/// at a given one, and does the arithmetic.
///
/// ```
/// use filmtc_model::{Address, AddressError};
///
/// let address: Address = "1:02:03;04".parse()?;
/// assert_eq!(address.to_string(), "01:02:03;04");
/// assert_eq!(address.bcd(), 0x0102_0304);
/// assert_eq!("00:01:00;01".parse::<Address>(), Err(AddressError::Dropped { frames: 1, minutes: 1 }));
/// # Ok::<(), AddressError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address {
    hours: u8,
    minutes: u8,
    seconds: u8,
    frames: u8,
    drop_frame: bool,
}

impl Address {
    /// A non-drop address.
    ///
    /// # Errors
    /// If a part is beyond 23:59:59:29. [`Counting`](crate::Counting) knows each rate's last frame.
    ///
    /// ```
    /// use filmtc_model::{Address, AddressError};
    ///
    /// assert_eq!(Address::new(1, 2, 3, 4)?.to_string(), "01:02:03:04");
    /// assert_eq!(Address::new(24, 0, 0, 0), Err(AddressError::Hours(24)));
    /// # Ok::<(), AddressError>(())
    /// ```
    pub const fn new(
        hours: u8,
        minutes: u8,
        seconds: u8,
        frames: u8,
    ) -> Result<Self, AddressError> {
        if hours > 23 {
            Err(AddressError::Hours(hours))
        } else if minutes > 59 {
            Err(AddressError::Minutes(minutes))
        } else if seconds > 59 {
            Err(AddressError::Seconds(seconds))
        } else if frames > 29 {
            Err(AddressError::Frames { frames, last: 29 })
        } else {
            Ok(Self::from_parts([hours, minutes, seconds, frames], false))
        }
    }

    /// For callers in this crate that have already checked the parts.
    pub(crate) const fn from_parts(
        [hours, minutes, seconds, frames]: [u8; 4],
        drop_frame: bool,
    ) -> Self {
        Self { hours, minutes, seconds, frames, drop_frame }
    }

    /// The same digits, counted drop frame or not.
    ///
    /// # Errors
    /// [`AddressError::Dropped`] for a number that drop frame omits (RP 136 5.2.2).
    ///
    /// ```
    /// use filmtc_model::Address;
    ///
    /// assert_eq!(Address::new(0, 10, 0, 0)?.with_drop_frame(true)?.to_string(), "00:10:00;00");
    /// assert!(Address::new(0, 11, 0, 0)?.with_drop_frame(true).is_err());
    /// # Ok::<(), filmtc_model::AddressError>(())
    /// ```
    pub const fn with_drop_frame(self, drop_frame: bool) -> Result<Self, AddressError> {
        if drop_frame && self.frames < 2 && self.seconds == 0 && !self.minutes.is_multiple_of(10) {
            return Err(AddressError::Dropped { frames: self.frames, minutes: self.minutes });
        }
        Ok(Self { drop_frame, ..self })
    }

    /// Reads the digits `0xHHMMSSFF`, as the cores' `address` ports carry them.
    ///
    /// # Errors
    /// [`AddressError::NotBcd`] for a digit above 9, or if no such address exists.
    ///
    /// ```
    /// use filmtc_model::Address;
    ///
    /// assert_eq!(Address::from_bcd(0x1059_0023, false)?.minutes(), 59);
    /// assert!(Address::from_bcd(0x1059_002A, false).is_err());
    /// # Ok::<(), filmtc_model::AddressError>(())
    /// ```
    pub fn from_bcd(digits: u32, drop_frame: bool) -> Result<Self, AddressError> {
        let part = |byte: u8| match (byte >> 4, byte & 0xF) {
            (tens @ 0..=9, units @ 0..=9) => Ok(tens * 10 + units),
            _ => Err(AddressError::NotBcd(digits)),
        };
        let [hours, minutes, seconds, frames] = digits.to_be_bytes();
        Self::new(part(hours)?, part(minutes)?, part(seconds)?, part(frames)?)?
            .with_drop_frame(drop_frame)
    }

    /// The digits as `0xHHMMSSFF`.
    pub fn bcd(self) -> u32 {
        let parts = [self.hours, self.minutes, self.seconds, self.frames];
        u32::from_be_bytes(parts.map(|part| ((part / 10) << 4) | (part % 10)))
    }

    /// Hours, 0 to 23.
    pub const fn hours(self) -> u8 {
        self.hours
    }

    /// Minutes, 0 to 59.
    pub const fn minutes(self) -> u8 {
        self.minutes
    }

    /// Seconds, 0 to 59.
    pub const fn seconds(self) -> u8 {
        self.seconds
    }

    /// Frames, 0 to 29.
    pub const fn frames(self) -> u8 {
        self.frames
    }

    /// Whether the address is counted drop frame.
    pub const fn drop_frame(self) -> bool {
        self.drop_frame
    }

    /// The eleven ASCII characters that [`Display`](fmt::Display) writes.
    pub const fn ascii(self) -> [u8; 11] {
        let mut text = *b"00:00:00:00";
        let parts = [self.hours, self.minutes, self.seconds, self.frames];
        let mut part = 0;
        while part < 4 {
            text[3 * part] += parts[part] / 10;
            text[3 * part + 1] += parts[part] % 10;
            part += 1;
        }
        if self.drop_frame {
            text[8] = b';';
        }
        text
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(core::str::from_utf8(&self.ascii()).map_err(|_| fmt::Error)?)
    }
}

impl FromStr for Address {
    type Err = AddressError;

    /// Reads `01:00:00:00`, `1:00:00:00`, `01.00.00.00`, `01-00-00-00`, `01 00 00 00` or
    /// `01000000`. A `;` before the frames means drop frame.
    fn from_str(text: &str) -> Result<Self, AddressError> {
        const SEPARATORS: [char; 6] = [':', ';', '.', ',', '-', ' '];
        let text = text.trim();
        if let (8, Some(digits)) = (text.len(), bcd::parse(text, 8)) {
            return Self::from_bcd(bcd::pack(digits), false);
        }
        let mut marks = text.matches(SEPARATORS);
        let (Some(first), Some(second), Some(last), None) =
            (marks.next(), marks.next(), marks.next(), marks.next())
        else {
            return Err(AddressError::Syntax);
        };
        if first != second || (last != first && !matches!(last, ":" | ";" | "." | ",")) {
            return Err(AddressError::Syntax);
        }
        if last != first && (first == ";" || matches!(last, "." | ",")) {
            return Err(AddressError::AmbiguousSeparator);
        }
        let mut parts = text.split(SEPARATORS).map(|part| bcd::parse(part, 2));
        let mut part =
            || parts.next().flatten().map(|value| value as u8).ok_or(AddressError::Syntax);
        Self::new(part()?, part()?, part()?, part()?)?.with_drop_frame(last == ";")
    }
}

/// Why an address does not exist, or could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AddressError {
    /// The text is not four numbers.
    Syntax,
    /// The mark before the frames means different things to different people.
    AmbiguousSeparator,
    /// One of these digits is above 9.
    NotBcd(u32),
    /// The hours are above 23.
    Hours(u8),
    /// The minutes are above 59.
    Minutes(u8),
    /// The seconds are above 59.
    Seconds(u8),
    /// The frame number is too high for the rate.
    Frames {
        /// The number given.
        frames: u8,
        /// The highest that exists.
        last: u8,
    },
    /// Drop-frame counting omits this number.
    Dropped {
        /// The frame number, 0 or 1.
        frames: u8,
        /// The minute that lacks it.
        minutes: u8,
    },
    /// The address is drop frame, and this rate has no such counting.
    NoDropFrame(Rate),
    /// A drop-frame address met non-drop counting, or the other way round.
    MixedCounting,
    /// A print's reel number is the hour, so it lies from 1 to 23.
    Reel(u8),
}

impl fmt::Display for AddressError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Syntax => f.write_str("an address is HH:MM:SS:FF, or HH:MM:SS;FF for drop frame"),
            Self::AmbiguousSeparator => f.write_str(
                "the mark before the frames is ambiguous: write HH:MM:SS:FF, or HH:MM:SS;FF for drop frame",
            ),
            Self::NotBcd(digits) => write!(f, "{digits:08X} has a digit above 9"),
            Self::Hours(hours) => write!(f, "hour {hours} does not exist: hours run from 0 to 23"),
            Self::Minutes(minutes) => write!(f, "minute {minutes} does not exist: minutes run from 0 to 59"),
            Self::Seconds(seconds) => write!(f, "second {seconds} does not exist: seconds run from 0 to 59"),
            Self::Frames { frames, last } => write!(f, "frame {frames} does not exist: frames run from 0 to {last}"),
            Self::Dropped { frames, minutes } => write!(
                f,
                "frame {frames} is dropped: in drop frame, minute {minutes} starts at frame 2"
            ),
            Self::NoDropFrame(rate) => write!(
                f,
                "';' means drop frame, which exists only at 29.97 and 30 fps, not at {rate}"
            ),
            Self::MixedCounting => f.write_str("drop-frame (';') and non-drop (':') counting are mixed"),
            Self::Reel(reel) => write!(f, "reel {reel} does not exist: the reel is the hour, from 1 to 23"),
        }
    }
}

impl core::error::Error for AddressError {}
