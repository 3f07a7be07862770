//! What a link is built from.

use crate::cores::ConfigError;
use crate::host::{BAUD, Map, Role, Settings, wire};

/// The speed of a [`Link`](super::Link), and the registers behind it.
///
/// ```
/// use filmtc_model::cores::link::LinkConfig;
/// use filmtc_model::host::{Settings, recorder};
///
/// let settings = Settings::new(&recorder::MAP);
/// assert_eq!(LinkConfig::new(12_000_000, &settings)?.period(), 12);
/// assert!(LinkConfig::new(12_500_000, &settings).is_err()); // 4% from a whole number of cycles
/// # Ok::<(), filmtc_model::cores::ConfigError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LinkConfig {
    period: u32,
    words: [u32; 128],
    writable: u128,
}

impl LinkConfig {
    /// A link at [`BAUD`] for a board that powers up with `settings`.
    pub fn new(clock_hz: u32, settings: &Settings) -> Result<Self, ConfigError> {
        Self::at_baud(clock_hz, BAUD, settings)
    }

    /// The same at another speed, such as a simulation with a slow clock needs. A bit must last
    /// from 8 to 400 cycles, and a whole number of them within 2%.
    pub fn at_baud(clock_hz: u32, baud: u32, settings: &Settings) -> Result<Self, ConfigError> {
        let (clock, speed) = (u64::from(clock_hz), u64::from(baud));
        ConfigError::check("the link's baud", speed, 1, u32::MAX.into())?;
        let period = ((clock + speed / 2) / speed).clamp(8, 400);
        let exact = period * speed;
        let parameter = "the link's clock in Hz, which must be near a multiple of its baud,";
        ConfigError::check(parameter, clock, exact - exact / 50, exact + exact / 50)?;
        let mut config = Self { period: period as u32, words: [0; _], writable: 0 };
        for register in settings.map().registers().filter(|register| register.role != Role::Status)
        {
            for number in register.numbers() {
                config.words[usize::from(number)] = settings.word(number);
                config.writable |= 1 << number;
            }
        }
        config.words[usize::from(Map::DESIGN.number)] = settings.map().design.into();
        config.words[usize::from(Map::CLOCK.number)] = clock_hz;
        Ok(config)
    }

    /// The clock cycles in a bit.
    pub const fn period(&self) -> u32 {
        self.period
    }

    /// What each register reads as at power-up, before `status` is added.
    #[doc(hidden)]
    pub const fn words(&self) -> &[u32; 128] {
        &self.words
    }

    /// A bit for each register, set if the host may write it.
    #[doc(hidden)]
    pub const fn writable(&self) -> u128 {
        self.writable
    }

    /// The most cycles from one byte of a message to the next.
    #[doc(hidden)]
    pub const fn patience(&self) -> u32 {
        wire::PATIENCE_BITS * self.period
    }
}
