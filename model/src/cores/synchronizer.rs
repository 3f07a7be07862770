//! The synchroniser.

use super::{CycleModel, Delay};

crate::shared_ports! {
    /// The input of the synchroniser and of the glitch filter.
    pub struct RawLevel {
        /// The signal as it comes.
        raw: bool,
    }

    /// The output of the synchroniser and of the glitch filter.
    pub struct CleanLevel {
        /// The signal, cleaned and delayed.
        level: bool,
    }
}

/// Model of the synchroniser: `level` is `raw`, [`LATENCY`](Self::LATENCY) cycles late.
///
/// ```
/// use filmtc_model::cores::{CycleModel, RawLevel, Synchronizer};
///
/// let mut model = Synchronizer::new(&());
/// let mut inputs = RawLevel::default();
/// inputs.raw = true;
/// assert_eq!([0, 1, 2].map(|cycle| model.step(cycle, &inputs).level), [false, false, true]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Synchronizer(Delay<bool, 2>);

impl Synchronizer {
    /// Cycles from `raw` to `level`.
    pub const LATENCY: u64 = 2;
}

impl CycleModel for Synchronizer {
    type Config = ();
    type Inputs = RawLevel;
    type Outputs = CleanLevel;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &RawLevel) -> CleanLevel {
        CleanLevel { level: self.0.step(cycle, inputs.raw) }
    }

    fn wake(&self, _: u64) -> u64 {
        self.0.wake()
    }
}
