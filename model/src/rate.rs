//! Frame rates.

use core::{fmt, str::FromStr};

/// A frame rate of RP 136, or the same slowed by 1000/1001 for television.
///
/// ```
/// use filmtc_model::Rate;
///
/// let rate: Rate = "23.98".parse()?;
/// assert_eq!((rate.nominal(), rate.ratio()), (24, (24_000, 1001)));
/// # Ok::<(), filmtc_model::RateError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rate {
    /// 24000/1001 frames a second.
    Fps23_976,
    /// 24 frames a second.
    #[default]
    Fps24,
    /// 25 frames a second.
    Fps25,
    /// 30000/1001 frames a second.
    Fps29_97,
    /// 30 frames a second.
    Fps30,
}

impl Rate {
    /// Every rate, slowest first.
    pub const ALL: &[Self] =
        &[Self::Fps23_976, Self::Fps24, Self::Fps25, Self::Fps29_97, Self::Fps30];

    /// How many frame numbers a second of addresses has: 24, 25 or 30.
    pub const fn nominal(self) -> u8 {
        match self {
            Self::Fps23_976 | Self::Fps24 => 24,
            Self::Fps25 => 25,
            Self::Fps29_97 | Self::Fps30 => 30,
        }
    }

    /// Frames a second as an exact numerator and denominator.
    pub const fn ratio(self) -> (u32, u32) {
        match self {
            Self::Fps23_976 | Self::Fps29_97 => (self.nominal() as u32 * 1000, 1001),
            _ => (self.nominal() as u32, 1),
        }
    }

    /// Frames a second.
    pub const fn fps(self) -> f64 {
        let (frames, seconds) = self.ratio();
        frames as f64 / seconds as f64
    }

    /// The value for a core's 3-bit `rate` port. Bit 0 selects 25, bit 1 selects 30, and bit 2
    /// slows 24 or 30 by 1000/1001.
    pub const fn code(self) -> u8 {
        match self {
            Self::Fps24 => 0,
            Self::Fps25 => 1,
            Self::Fps30 => 2,
            Self::Fps23_976 => 4,
            Self::Fps29_97 => 6,
        }
    }

    /// The rate that a core runs at for any value of its `rate` port. Bit 1 wins over bit 0.
    pub const fn from_code(code: u8) -> Self {
        match code & 7 {
            0 => Self::Fps24,
            1 | 5 => Self::Fps25,
            2 | 3 => Self::Fps30,
            4 => Self::Fps23_976,
            _ => Self::Fps29_97,
        }
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Fps23_976 => "23.976",
            Self::Fps24 => "24",
            Self::Fps25 => "25",
            Self::Fps29_97 => "29.97",
            Self::Fps30 => "30",
        })
    }
}

impl FromStr for Rate {
    type Err = RateError;

    /// Reads `24`, `24.00`, `23.98`, `23,976`, `24000/1001` or `25 fps`. For a name that may
    /// also say `df`, see [`RateName`].
    fn from_str(text: &str) -> Result<Self, RateError> {
        let text = text.trim();
        let text = strip_suffix(text, &["fps", "p"]).unwrap_or(text);
        let number = |text| crate::bcd::parse(text, 9).map(f64::from).ok_or(RateError::Unknown);
        let fps = if let Some((frames, seconds)) = text.split_once('/') {
            number(frames)? / number(seconds)?
        } else if let Some((whole, fraction)) = text.split_once(['.', ',']) {
            let fraction = fraction.get(..9).unwrap_or(fraction);
            number(whole)? + number(fraction)? / f64::from(10_u32.pow(fraction.len() as u32))
        } else {
            number(text)?
        };
        // Wide enough for 23.97 and 23.98, and well short of the 0.024 between two rates.
        let near =
            |fps: f64| Self::ALL.iter().copied().find(|rate| (rate.fps() - fps).abs() < 0.007);
        near(fps).ok_or_else(|| near(fps / 2.0).map_or(RateError::Unknown, RateError::Paired))
    }
}

/// A rate as people name it, which may also say how frames are counted: `29.97df`, `30 NDF`.
///
/// ```
/// use filmtc_model::{Rate, RateName};
///
/// let name: RateName = "29.97df".parse()?;
/// assert_eq!((name.rate, name.drop_frame), (Rate::Fps29_97, Some(true)));
/// # Ok::<(), filmtc_model::RateError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RateName {
    /// The frame rate.
    pub rate: Rate,
    /// Whether the name said drop frame or non-drop; `None` if it said neither.
    pub drop_frame: Option<bool>,
}

impl FromStr for RateName {
    type Err = RateError;

    fn from_str(text: &str) -> Result<Self, RateError> {
        const NON_DROP: &[&str] = &["ndf", "nd", "non-drop", "nondrop", "non drop"];
        let text = text.trim();
        let text = strip_suffix(text, &["frame"]).unwrap_or(text);
        let (text, drop_frame) = if let Some(text) = strip_suffix(text, NON_DROP) {
            (text, Some(false))
        } else if let Some(text) = strip_suffix(text, &["df", "drop", "d"]) {
            (text, Some(true))
        } else {
            (text, None)
        };
        let rate: Rate = text.parse()?;
        if drop_frame == Some(true) && rate.nominal() != 30 {
            return Err(RateError::NoDropFrame(rate));
        }
        Ok(Self { rate, drop_frame })
    }
}

/// `text` without the first of `suffixes` that it ends with, in any case.
fn strip_suffix<'a>(text: &'a str, suffixes: &[&str]) -> Option<&'a str> {
    suffixes.iter().find_map(|suffix| {
        let (rest, end) = text.split_at_checked(text.len().checked_sub(suffix.len())?)?;
        end.eq_ignore_ascii_case(suffix).then(|| rest.trim_end_matches([' ', '-', '_']))
    })
}

/// Why a frame rate was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RateError {
    /// The text names none of the five rates.
    Unknown,
    /// Drop frame was asked for at a rate that has none.
    NoDropFrame(Rate),
    /// The text names twice this rate. ST 12-1 gives each pair of such frames one address.
    Paired(Rate),
}

impl fmt::Display for RateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown => f.write_str("the rate must be 23.976, 24, 25, 29.97 or 30"),
            Self::Paired(rate) => {
                write!(
                    f,
                    "use {rate}: at twice that, each pair of frames shares an address, so {}",
                    Self::Unknown
                )
            }
            Self::NoDropFrame(rate) => {
                write!(f, "drop frame exists only at 29.97 and 30 fps, not at {rate}")
            }
        }
    }
}

impl core::error::Error for RateError {}
