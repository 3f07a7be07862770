//! Ticks at an exact ratio to the clock, trimmed and pulled.

use super::TimeOfDayConfig as Config;
use crate::Rate;
use crate::cores::WriterConfig;
use crate::host::Trim;
use crate::track::TICKS_PER_FRAME;

/// What a trusted word does to the clock's phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Correction {
    /// This cycle is the middle of a frame from now on.
    Step,
    /// This cycle should have been the middle: make up the difference, a cycle a tick.
    Pull,
}

#[derive(Clone, Debug)]
pub(super) struct FrameTimer {
    ticks: WriterConfig,
    /// The number of the last tick; 0 is the frameline.
    position: u32,
    /// The cycle of the next tick, and how long a tick now is.
    pub due: u64,
    length: u64,
    /// Fractions of a cycle that the ticks so far have left over.
    fraction: u32,
    /// The cycles that the trim has gained, in its steps, as of a cycle; and the trim since.
    gained: (i64, u64),
    trim: Trim,
    /// Cycles by which the coming ticks must be lengthened, or shortened if negative.
    owed: i64,
    /// The cycle of the last middle tick, or of the last pull.
    reference: u64,
    /// A pull came before the middle tick.
    behind: bool,
}

impl FrameTimer {
    pub fn new(config: &Config) -> Self {
        Self {
            ticks: config.ticks(),
            position: TICKS_PER_FRAME - 2,
            due: 1,
            length: 0,
            fraction: 0,
            gained: (0, 0),
            trim: Trim::default(),
            owed: 0,
            reference: 0,
            behind: false,
        }
    }

    /// Whether the next tick is a frameline.
    pub fn is_last(&self) -> bool {
        self.position == TICKS_PER_FRAME - 1
    }

    /// Whether the clock is within the window round the middle of a frame.
    pub fn is_near(&self) -> bool {
        (Config::MIDDLE - Config::WINDOW..Config::MIDDLE + Config::WINDOW).contains(&self.position)
    }

    /// Takes what happens in `cycle`. `rate` is that of the frame which a tick in it belongs to.
    pub fn step(&mut self, cycle: u64, rate: Rate, trim: Trim, correction: Option<Correction>) {
        let (gained, since) = self.gained;
        self.gained = (gained + i64::from(self.trim.steps()) * (cycle - since) as i64, cycle);
        self.trim = trim;

        let tick = cycle == self.due;
        let middle = tick && self.position == Config::MIDDLE - 1;
        let ahead = self.position >= Config::MIDDLE;
        if tick {
            self.tick(cycle, rate);
        }
        let gap = (cycle - self.reference).min(Config::MOST_PULL.into()) as i64;
        if middle && core::mem::take(&mut self.behind) {
            self.owed = -gap;
        }
        match correction {
            Some(Correction::Step) => {
                (self.position, self.due) = (Config::MIDDLE, cycle + self.length);
                (self.owed, self.behind) = (0, false);
            }
            Some(Correction::Pull) if ahead => self.owed = gap,
            Some(Correction::Pull) => self.behind = !middle,
            None => {}
        }
        if middle || correction == Some(Correction::Pull) {
            self.reference = cycle;
        }
    }

    fn tick(&mut self, cycle: u64, rate: Rate) {
        let period = self.ticks.period(rate);
        let fraction = self.fraction + period.fraction;
        self.fraction = fraction % self.ticks.denominator();
        let exact = period.whole + fraction / self.ticks.denominator();

        let trimmed = self.gained.0 >> Trim::SCALE_BITS;
        self.gained.0 -= trimmed << Trim::SCALE_BITS;
        let pulled = self.owed.signum();
        self.owed -= pulled;

        self.length = (i64::from(exact) - trimmed + pulled) as u64;
        self.due = cycle + self.length;
        self.position = (self.position + 1) % TICKS_PER_FRAME;
    }
}
