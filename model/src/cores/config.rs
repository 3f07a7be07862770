//! Why a core cannot be built.

use core::fmt;

/// A parameter that a core refuses.
///
/// ```
/// use filmtc_model::cores::WriterConfig;
///
/// let error = WriterConfig::new(32_768).unwrap_err();
/// assert_eq!((error.value, error.least), (32_768, 307_200));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConfigError {
    /// What the parameter is, with its unit.
    pub parameter: &'static str,
    /// The value given.
    pub value: u64,
    /// The lowest value that works.
    pub least: u64,
    /// The highest value that works.
    pub most: u64,
}

impl ConfigError {
    /// Fails unless `value` lies from `least` to `most`.
    pub const fn check(
        parameter: &'static str,
        value: u64,
        least: u64,
        most: u64,
    ) -> Result<(), Self> {
        if least <= value && value <= most {
            Ok(())
        } else {
            Err(Self { parameter, value, least, most })
        }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { parameter, value, least, most } = self;
        let fault = if value < least { "low" } else { "high" };
        write!(f, "{parameter} is too {fault} at {value}: it must ")?;
        match most {
            _ if most == least => write!(f, "be {least}"),
            0xFFFF_FFFF.. if value <= most => write!(f, "be at least {least}"),
            _ => write!(f, "lie from {least} to {most}"),
        }
    }
}

impl core::error::Error for ConfigError {}
