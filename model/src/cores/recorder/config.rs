//! What a recorder is built from.

use crate::cores::clock::TimeOfDayConfig;
use crate::cores::head::{Head, HeadConfig, MotionTable};
use crate::cores::link::LinkConfig;
use crate::cores::{ConfigError, FrameWriter, ReaderConfig};
use crate::host::{BAUD, Settings, recorder as map};

/// What a [`Recorder`](super::Recorder) is built from.
///
/// ```
/// use filmtc_model::cores::recorder::RecorderConfig;
/// use filmtc_model::host::{Settings, recorder};
///
/// let mut settings = Settings::at_clock(&recorder::MAP, 100_000_000);
/// settings.parse("jam", "once")?;
/// let config = RecorderConfig::new(&settings)?;
///
/// // Drop pulses of under 2 µs. A filter of a quarter of a frame would be too slow to jam through.
/// let reader = config.reader().with_shortest_pulse(200)?;
/// assert_eq!(config.clone().with_reader(reader)?.reader().latency(), 205);
/// assert!(config.with_reader(reader.with_shortest_pulse(1_000_000)?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RecorderConfig {
    settings: Settings,
    reader: ReaderConfig,
    link: LinkConfig,
    time_of_day: TimeOfDayConfig,
    head: HeadConfig,
}

impl RecorderConfig {
    /// A recorder that runs at the clock rate of `settings`, and powers up with them.
    pub fn new(settings: &Settings) -> Result<Self, ConfigError> {
        Self::at_baud(settings, BAUD)
    }

    /// The same with another serial speed, such as a simulation with a slow clock needs.
    pub fn at_baud(settings: &Settings, baud: u32) -> Result<Self, ConfigError> {
        let (clock_hz, design) = (settings.clock_hz(), map::MAP.design.into());
        ConfigError::check(
            "the design of the recorder's settings",
            settings.map().design.into(),
            design,
            design,
        )?;
        let least = 30 * u64::from(Head::SHORTEST_FRAME);
        ConfigError::check("the recorder's clock in Hz", clock_hz.into(), least, u32::MAX.into())?;
        let reader = ReaderConfig::new(clock_hz)?;
        let config = Self {
            settings: *settings,
            reader,
            link: LinkConfig::at_baud(clock_hz, baud, settings)?,
            time_of_day: TimeOfDayConfig::new(clock_hz)?,
            head: HeadConfig::default(),
        };
        config.with_reader(reader)
    }

    /// The same with another reader, such as one with a longer glitch filter. The clock allows for
    /// its latency, which must be under a quarter of a frame.
    pub fn with_reader(self, reader: ReaderConfig) -> Result<Self, ConfigError> {
        let time_of_day = self.time_of_day.with_delay(reader.latency() + FrameWriter::LATENCY)?;
        Ok(Self { reader, time_of_day, ..self })
    }

    /// The same, powering up with `table`.
    pub fn with_table(self, table: MotionTable) -> Self {
        Self { head: HeadConfig::new(table), ..self }
    }

    /// The settings at power-up.
    pub const fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The reader.
    pub const fn reader(&self) -> &ReaderConfig {
        &self.reader
    }

    /// The link.
    pub const fn link(&self) -> &LinkConfig {
        &self.link
    }

    /// The clock.
    #[doc(hidden)]
    pub const fn time_of_day(&self) -> &TimeOfDayConfig {
        &self.time_of_day
    }

    /// The head, with its motion table at power-up.
    #[doc(hidden)]
    pub const fn head(&self) -> &HeadConfig {
        &self.head
    }
}
