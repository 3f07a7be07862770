//! How the reader is sized.

use crate::cores::{BiphaseDecoder, ConfigError, GlitchFilterConfig, Synchronizer};

/// The range of code speeds that a reader is built for.
///
/// ```
/// use filmtc_model::cores::ReaderConfig;
///
/// // Drop anything shorter than 2 µs, as a comparator's chatter is, at the cost of top speed.
/// let config = ReaderConfig::new(100_000_000)?.with_shortest_pulse(200)?;
/// assert_eq!(config.latency(), 205);
/// # Ok::<(), filmtc_model::cores::ConfigError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReaderConfig {
    filter: GlitchFilterConfig,
    unit_bits: u32,
}

impl ReaderConfig {
    /// The fewest cycles between two edges that the decoder and the framer can take.
    pub const SHORTEST_PULSE: u32 = 16;

    /// A reader for a clock of `clock_hz` that reads from a hundredth of normal speed up to as
    /// fast as that clock allows.
    pub fn new(clock_hz: u32) -> Result<Self, ConfigError> {
        // Half a bit of type B at 30 fps must get through the filter.
        let least = u64::from(Self::SHORTEST_PULSE) * 2 * 128 * 30;
        ConfigError::check("the reader's clock in Hz", clock_hz.into(), least, u32::MAX.into())?;
        // Type C at 23.976 fps has the longest bits: 1918 a second, or 19.18 at a hundredth.
        let filter = GlitchFilterConfig::new(Self::SHORTEST_PULSE)?;
        Self { filter, unit_bits: 0 }.with_longest_bit(clock_hz / 19)
    }

    /// The same, but dropping pulses shorter than `cycles`.
    pub fn with_shortest_pulse(self, cycles: u32) -> Result<Self, ConfigError> {
        ConfigError::check(
            "the reader's shortest pulse in cycles",
            cycles.into(),
            Self::SHORTEST_PULSE.into(),
            1 << 24,
        )?;
        Ok(Self { filter: GlitchFilterConfig::new(cycles)?, ..self })
    }

    /// The same, with timers just wide enough for bits of `cycles`.
    pub fn with_longest_bit(self, cycles: u32) -> Result<Self, ConfigError> {
        ConfigError::check(
            "the reader's longest bit in cycles",
            cycles.into(),
            2 * u64::from(Self::SHORTEST_PULSE),
            1 << 30,
        )?;
        Ok(Self {
            unit_bits: BiphaseDecoder::unit(cycles.into()).next_power_of_two().ilog2(),
            ..self
        })
    }

    /// The glitch filter.
    #[doc(hidden)]
    pub const fn filter(self) -> GlitchFilterConfig {
        self.filter
    }

    /// The decoder's unit of time stops growing at 2 to this power.
    #[doc(hidden)]
    pub const fn unit_bits(self) -> u32 {
        self.unit_bits
    }

    /// Cycles from an edge at the reader's `code` input to the time stamp that it gets.
    pub const fn latency(self) -> u64 {
        Synchronizer::LATENCY + self.filter.cycles() as u64 + BiphaseDecoder::LATENCY
    }
}
