//! The bit clock, and the exact ratios that it divides by.

use crate::cores::{ConfigError, CycleModel, NEVER};
use crate::{Rate, track::TICKS_PER_FRAME};

/// The clock that a bit clock, and so a writer, is built for.
///
/// ```
/// use filmtc_model::{Rate, cores::WriterConfig};
///
/// let config = WriterConfig::new(100_000_000)?;
/// let period = config.period(Rate::Fps29_97);
/// assert_eq!((period.whole, period.fraction, config.denominator()), (2606, 148, 192));
/// # Ok::<(), filmtc_model::cores::ConfigError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WriterConfig {
    clock_hz: u32,
    denominator: u32,
}

/// The length of a tick, exactly: `whole` cycles and `fraction` / [`WriterConfig::denominator`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TickPeriod {
    /// Whole cycles.
    pub whole: u32,
    /// The rest.
    pub fraction: u32,
}

/// A denominator that suits every clock: 120000 is a multiple of each rate's numerator.
const ANY_DENOMINATOR: u64 = 120_000 * TICKS_PER_FRAME as u64;

impl WriterConfig {
    /// The fewest cycles between two ticks that the writing cores can take.
    const SHORTEST_TICK: u32 = 8;

    /// For a clock of `clock_hz`, which must be at least 307.2 kHz.
    pub fn new(clock_hz: u32) -> Result<Self, ConfigError> {
        let least = Self::SHORTEST_TICK * TICKS_PER_FRAME * 30;
        ConfigError::check(
            "the writer's clock in Hz",
            clock_hz.into(),
            least.into(),
            u32::MAX.into(),
        )?;
        let common =
            Rate::ALL.iter().map(|&rate| scaled_period(clock_hz, rate)).fold(ANY_DENOMINATOR, gcd);
        Ok(Self { clock_hz, denominator: (ANY_DENOMINATOR / common) as u32 })
    }

    /// The clock in Hz.
    pub const fn clock_hz(self) -> u32 {
        self.clock_hz
    }

    /// The smallest denominator that all five rates can share. Sharing one lets the rate change
    /// without losing a fraction of a cycle.
    pub const fn denominator(self) -> u32 {
        self.denominator
    }

    /// The length of a tick at `rate`.
    pub const fn period(self, rate: Rate) -> TickPeriod {
        let period = scaled_period(self.clock_hz, rate);
        let fraction = period % ANY_DENOMINATOR / (ANY_DENOMINATOR / self.denominator as u64);
        TickPeriod { whole: (period / ANY_DENOMINATOR) as u32, fraction: fraction as u32 }
    }
}

/// Cycles in a tick, times [`ANY_DENOMINATOR`].
const fn scaled_period(clock_hz: u32, rate: Rate) -> u64 {
    let (frames, seconds) = rate.ratio();
    clock_hz as u64 * seconds as u64 * (120_000 / frames as u64)
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// A run of ticks at one rate, from a tick whose ideal time is known.
///
/// A tick is one cycle longer than `whole` exactly when the tick before it came early.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    denominator: i64,
    period: TickPeriod,
    origin: u64,
    /// The origin's ideal time less its real one, in fractions of a cycle.
    early: i64,
}

impl Pace {
    /// Ticks whose ideal times count from `origin` itself.
    pub fn new(config: WriterConfig, origin: u64, rate: Rate) -> Self {
        Self {
            denominator: config.denominator.into(),
            period: config.period(rate),
            origin,
            early: 0,
        }
    }

    /// The cycle of tick number `ticks`, from 1.
    pub fn cycle(&self, ticks: u32) -> u64 {
        self.origin
            + u64::from(ticks) * u64::from(self.period.whole)
            + self.long_ticks(ticks) as u64
    }

    /// The same ticks, counted from tick number `ticks`.
    pub fn after(self, ticks: u32) -> Self {
        let early = self.early + i64::from(ticks) * i64::from(self.period.fraction)
            - self.long_ticks(ticks) * self.denominator;
        Self { origin: self.cycle(ticks), early, ..self }
    }

    pub fn at_rate(self, config: WriterConfig, rate: Rate) -> Self {
        Self { period: config.period(rate), ..self }
    }

    fn long_ticks(&self, ticks: u32) -> i64 {
        let owed = self.early + i64::from(ticks - 1) * i64::from(self.period.fraction);
        (owed + self.denominator - 1) / self.denominator
    }
}

crate::shared_ports! {
    /// The inputs of the bit clock.
    pub struct BitClockInputs {
        /// Strobe: count ticks from this cycle. There are none before the first restart.
        restart: bool,
        /// Take `rate`. It is looked at only in the cycle after a tick or a restart.
        retune: bool,
        /// The frame rate: 0 is 24, 1 is 25, 2 is 30, 4 is 23.976 and 6 is 29.97.
        rate: u8 [3],
    }

    /// The outputs of the bit clock.
    pub struct BitClockOutputs {
        /// Strobe, 1280 times a frame.
        tick: bool,
    }
}

/// Model of the bit clock.
///
/// ```
/// use filmtc_model::cores::{BitClock, BitClockInputs, CycleModel, WriterConfig};
///
/// let mut model = BitClock::new(&WriterConfig::new(3_072_000)?);
/// let mut inputs = BitClockInputs::default();
/// let ticks = (0..250).filter(|&cycle| {
///     inputs.restart = cycle == 0;
///     model.step(cycle, &inputs).tick
/// });
/// assert!(ticks.eq([100, 200])); // 24 fps
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BitClock {
    config: WriterConfig,
    rate: Rate,
    /// Counts from the last tick or restart.
    pace: Option<Pace>,
}

impl CycleModel for BitClock {
    type Config = WriterConfig;
    type Inputs = BitClockInputs;
    type Outputs = BitClockOutputs;

    fn new(config: &WriterConfig) -> Self {
        Self { config: *config, rate: Rate::from_code(0), pace: None }
    }

    fn step(&mut self, cycle: u64, inputs: &BitClockInputs) -> BitClockOutputs {
        let mut tick = false;
        if let Some(pace) = &mut self.pace {
            if inputs.retune && cycle == pace.origin + 1 {
                self.rate = Rate::from_code(inputs.rate);
                *pace = pace.at_rate(self.config, self.rate);
            } else if cycle == pace.cycle(1) {
                (*pace, tick) = (pace.after(1), true);
            }
        }
        if inputs.restart {
            self.pace = Some(Pace::new(self.config, cycle, self.rate));
        }
        BitClockOutputs { tick }
    }

    fn wake(&self, cycle: u64) -> u64 {
        self.pace.map_or(NEVER, |pace| if cycle == pace.origin { cycle + 1 } else { pace.cycle(1) })
    }
}
