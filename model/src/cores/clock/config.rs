//! What the time-of-day clock is built for.

use crate::Rate;
use crate::cores::{ConfigError, WriterConfig};
use crate::track::TICKS_PER_FRAME;

/// The clock rate of a [`TimeOfDay`](super::TimeOfDay), and the delays around it.
///
/// ```
/// use filmtc_model::cores::{FrameWriter, ReaderConfig, host::TimeOfDayConfig};
///
/// // Line the written code up with the code that is read, pin to pin.
/// let delay = ReaderConfig::new(12_000_000)?.latency() + FrameWriter::LATENCY;
/// let config = TimeOfDayConfig::new(12_000_000)?.with_delay(delay)?;
/// assert!(config.with_delay(12_000_000 / 24).is_err()); // A whole frame is too long.
/// # Ok::<(), filmtc_model::cores::ConfigError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeOfDayConfig {
    ticks: WriterConfig,
    delay: u64,
}

impl TimeOfDayConfig {
    /// The tick that a word is compared at, in the frame after its own. By then the reader has
    /// reported it, and has not reported the next.
    #[doc(hidden)]
    pub const MIDDLE: u32 = TICKS_PER_FRAME / 2;
    /// How many ticks from the code the clock may be and still count as in step.
    #[doc(hidden)]
    pub const WINDOW: u32 = 16;
    /// How many ticks more or less than a frame may lie between two words that are trusted.
    #[doc(hidden)]
    pub const TOLERANCE: u32 = 4;
    /// After this many ticks with no word, the code counts as gone.
    pub(super) const DROPOUT: u32 = 2048;
    /// The most cycles that the clock is pulled by in a frame.
    pub(super) const MOST_PULL: u32 = 1024;
    /// Cycle counts are compared in this many bits.
    pub(super) const STAMP_BITS: u32 = 26;

    /// For a clock of `clock_hz`, from 614.4 kHz to 300 MHz.
    pub fn new(clock_hz: u32) -> Result<Self, ConfigError> {
        let least = 16 * 30 * u64::from(TICKS_PER_FRAME);
        ConfigError::check("the time-of-day clock in Hz", clock_hz.into(), least, 300_000_000)?;
        Ok(Self { ticks: WriterConfig::new(clock_hz)?, delay: 0 })
    }

    /// The same, but once jammed it gives each `start` this many cycles before the `word_start`
    /// of that frame. The delay must be under a quarter of a frame.
    pub fn with_delay(self, cycles: u64) -> Result<Self, ConfigError> {
        let most = u64::from(self.ticks.clock_hz()) / (4 * 30);
        ConfigError::check("the delay around the time-of-day clock in cycles", cycles, 0, most)?;
        Ok(Self { delay: cycles, ..self })
    }

    /// The lengths of the ticks.
    #[doc(hidden)]
    pub const fn ticks(self) -> WriterConfig {
        self.ticks
    }

    /// The cycles from a word's `word_start` until the core looks at where the clock has got to.
    #[doc(hidden)]
    pub fn span(self, rate: Rate) -> u32 {
        /// From looking to acting, and from there to the outputs.
        const PIPELINE: u64 = 4;
        let (frames, seconds) = rate.ratio();
        let (cycles, frames) =
            (u64::from(self.ticks.clock_hz()) * u64::from(seconds), u64::from(frames));
        ((3 * cycles + frames) / (2 * frames) - self.delay - PIPELINE) as u32
    }
}
