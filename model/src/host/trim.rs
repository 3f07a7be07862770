//! The correction for an oscillator's error.

use core::{fmt, str::FromStr};

use super::{Format, ValueError};

/// How much faster than its oscillator a clock runs, in steps of 2⁻²⁴, about 0.06 ppm.
///
/// ```
/// use filmtc_model::host::Trim;
///
/// let trim: Trim = "-12.5 ppm".parse()?;
/// assert_eq!((trim.steps(), trim.to_string().as_str()), (-210, "-12.52"));
/// # Ok::<(), filmtc_model::host::ValueError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Trim(i16);

impl Trim {
    /// The width of a `trim` port.
    pub const WIDTH: u32 = 13;
    /// A step is one part in 2 to this power.
    pub(crate) const SCALE_BITS: u32 = 24;
    /// The format of a register that holds a trim.
    pub const FORMAT: Format = Format::Custom {
        hint: "PPM",
        parse: |text| text.parse().map(|trim: Self| trim.port().into()),
        show: |value, f| write!(f, "{}", Self::from_port(value as u16)),
    };

    const PPM_PER_STEP: f64 = 1e6 / (1 << Self::SCALE_BITS) as f64;
    const SPARE_BITS: u32 = 16 - Self::WIDTH;

    /// The nearest trim to `ppm` parts in a million, which must lie within ±244.
    pub fn from_ppm(ppm: f64) -> Result<Self, ValueError> {
        if ppm.abs() <= 244.1 {
            Ok(Self((ppm / Self::PPM_PER_STEP + 0.5_f64.copysign(ppm)) as i16))
        } else {
            Err(ValueError::new("the trim must lie from -244 to +244 ppm"))
        }
    }

    /// The trim in parts in a million.
    pub fn ppm(self) -> f64 {
        f64::from(self.0) * Self::PPM_PER_STEP
    }

    /// The trim in steps.
    pub const fn steps(self) -> i16 {
        self.0
    }

    /// The trim that a port's two's complement value stands for.
    pub const fn from_port(port: u16) -> Self {
        Self((port << Self::SPARE_BITS) as i16 >> Self::SPARE_BITS)
    }

    /// The value for a port.
    pub const fn port(self) -> u16 {
        self.0 as u16 & (u16::MAX >> Self::SPARE_BITS)
    }
}

impl fmt::Display for Trim {
    /// Parts in a million, with a sign and two decimals.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:+.2}", self.ppm())
    }
}

impl FromStr for Trim {
    type Err = ValueError;

    /// Reads parts in a million, such as `3`, `-0.4` or `+12.5ppm`.
    fn from_str(text: &str) -> Result<Self, ValueError> {
        let number = text.trim().trim_end_matches(['p', 'P', 'm', 'M', ' ']);
        let unit = text.trim()[number.len()..].trim();
        match number.parse() {
            Ok(ppm) if unit.is_empty() || unit.eq_ignore_ascii_case("ppm") => Self::from_ppm(ppm),
            _ => Err(ValueError::new("the trim is a number of ppm, such as -12.5")),
        }
    }
}
