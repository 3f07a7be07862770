//! The glitch filter.

use super::{CleanLevel, ConfigError, CycleModel, NEVER, RawLevel};

/// The shortest pulse that a glitch filter passes, which is also its latency.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GlitchFilterConfig {
    cycles: u32,
}

impl GlitchFilterConfig {
    /// A filter that drops pulses shorter than `cycles`, which is from 2 to 2²⁴.
    pub fn new(cycles: u32) -> Result<Self, ConfigError> {
        ConfigError::check("the glitch filter's length in cycles", cycles.into(), 2, 1 << 24)?;
        Ok(Self { cycles })
    }

    /// The length in cycles.
    pub const fn cycles(self) -> u32 {
        self.cycles
    }
}

/// Model of the glitch filter: `level` takes a value once `raw` has held it for the whole length.
///
/// ```
/// use filmtc_model::cores::{CycleModel, GlitchFilter, GlitchFilterConfig, RawLevel};
///
/// let mut model = GlitchFilter::new(&GlitchFilterConfig::new(4)?);
/// let mut inputs = RawLevel::default();
/// let rise = (0..20).find(|&cycle| {
///     inputs.raw = matches!(cycle, 0..3 | 10..); // A glitch, then an edge.
///     model.step(cycle, &inputs).level
/// });
/// assert_eq!(rise, Some(14));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct GlitchFilter {
    cycles: u64,
    level: bool,
    /// When `level` will turn over, unless `raw` goes back first.
    due: u64,
}

impl CycleModel for GlitchFilter {
    type Config = GlitchFilterConfig;
    type Inputs = RawLevel;
    type Outputs = CleanLevel;

    fn new(config: &GlitchFilterConfig) -> Self {
        Self { cycles: config.cycles.into(), level: false, due: NEVER }
    }

    fn step(&mut self, cycle: u64, inputs: &RawLevel) -> CleanLevel {
        if cycle == self.due {
            self.level = !self.level;
            self.due = NEVER;
        }
        self.due = if inputs.raw == self.level { NEVER } else { self.due.min(cycle + self.cycles) };
        CleanLevel { level: self.level }
    }

    fn wake(&self, _: u64) -> u64 {
        self.due
    }
}
