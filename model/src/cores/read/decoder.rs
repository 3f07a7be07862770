//! The bi-phase decoder.

use super::ReaderConfig;
use crate::cores::{CycleModel, Delay, NEVER};

crate::shared_ports! {
    /// The inputs of the bi-phase decoder.
    pub struct DecoderInputs {
        /// The code, with its edges at least 16 cycles apart.
        level: bool,
    }

    /// What the bi-phase decoder tells the framer.
    pub struct Intervals {
        /// Strobe: an edge has ended an interval.
        ended: bool,
        /// The interval against the one before: 0 unrelated, 1 half, 2 the same, 3 double.
        step: u8 [2] if ended,
        /// The interval is taken for a whole bit, a zero, and not for half of a one.
        whole: bool if ended,
        /// The edge ends a bit, which is a zero if `whole`.
        complete: bool if ended,
        /// The interval cannot follow the bits given so far, so they were wrong or were no code.
        fault: bool if ended,
        /// Strobe: the next edge is overdue.
        stall: bool,
    }
}

/// How an interval between edges compares with the one before it. The borders lie at √2 and
/// its halves and doubles, as far as can be from both 1 and 2.
///
/// The four fill the 2-bit `step` port, so there will be no more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Step {
    /// Under 0.35 or over 2.81 times as long.
    #[default]
    Unrelated = 0,
    /// From 0.35 to 0.70 times.
    Half = 1,
    /// From 0.70 to 1.41 times.
    Same = 2,
    /// From 1.41 to 2.81 times.
    Double = 3,
}

impl Step {
    /// The step that a `step` port stands for.
    pub const fn from_port(step: u8) -> Self {
        match step & 3 {
            0 => Self::Unrelated,
            1 => Self::Half,
            2 => Self::Same,
            _ => Self::Double,
        }
    }
}

/// The decoder without its latency.
#[derive(Clone, Debug)]
pub(super) struct Decoding {
    largest_unit: u64,
    /// At first, half the range of a cycle number away.
    last_edge: u64,
    /// The unit made from the last interval.
    unit: u64,
    /// When the next edge counts as overdue; [`NEVER`] once that has been said.
    pub overdue: u64,
    whole: bool,
    /// The last interval was the first half of a one.
    midway: bool,
}

impl Decoding {
    pub fn new(config: &ReaderConfig) -> Self {
        Self {
            largest_unit: 1 << config.unit_bits(),
            last_edge: 1 << 63,
            unit: 0,
            overdue: NEVER,
            whole: false,
            midway: false,
        }
    }

    #[inline]
    pub fn edge(&mut self, cycle: u64) -> Intervals {
        let interval = cycle.wrapping_sub(core::mem::replace(&mut self.last_edge, cycle));
        let passed = |units: u64| interval > units * self.unit;
        let step = match passed(2) {
            true if !passed(4) => Step::Same,
            true if !passed(8) => Step::Double,
            false if passed(1) => Step::Half,
            _ => Step::Unrelated,
        };
        self.unit = if interval < 4 * self.largest_unit {
            BiphaseDecoder::unit(interval).min(self.largest_unit)
        } else {
            self.largest_unit
        };
        self.overdue = cycle.wrapping_add(8 * self.unit);

        let (whole, fault) = match step {
            Step::Unrelated => (true, true),
            Step::Half => (false, !self.whole),
            Step::Same => (self.whole, false),
            Step::Double => (true, self.whole || self.midway),
        };
        let complete = whole || (self.midway && !fault);
        (self.whole, self.midway) = (whole, !complete);
        Intervals { ended: true, step: step as u8, whole, complete, fault, stall: false }
    }

    pub fn stall(&mut self) -> Intervals {
        self.overdue = NEVER;
        Intervals { stall: true, ..Intervals::default() }
    }
}

/// Model of the bi-phase decoder.
///
/// ```
/// use filmtc_model::cores::{BiphaseDecoder, CycleModel, DecoderInputs, ReaderConfig};
///
/// let mut model = BiphaseDecoder::new(&ReaderConfig::new(1_000_000)?);
/// let mut inputs = DecoderInputs::default();
/// let bits = (0..510).filter_map(|cycle| {
///     // The first interval only gives the speed.
///     inputs.level ^= [100, 200, 300, 350, 400, 500].contains(&cycle);
///     let outputs = model.step(cycle, &inputs);
///     (outputs.ended && outputs.complete && !outputs.fault).then_some(u8::from(!outputs.whole))
/// });
/// assert!(bits.eq([0, 1, 0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BiphaseDecoder {
    decoding: Decoding,
    level: bool,
    strobing: bool,
    outputs: Delay<Intervals, 3>,
}

impl BiphaseDecoder {
    /// Cycles from an edge to its `ended` strobe.
    pub const LATENCY: u64 = 3;

    /// The unit is this many 128ths of an interval: near enough 1 / (2√2).
    #[doc(hidden)]
    pub const UNIT_IN_128THS: u64 = 45;

    /// The unit in which the interval after one of `cycles` is measured. The borders between
    /// the [`Step`]s are 1, 2, 4 and 8 units, and an interval on a border counts as below it.
    #[doc(hidden)]
    pub const fn unit(cycles: u64) -> u64 {
        (cycles * Self::UNIT_IN_128THS + 64) / 128
    }
}

impl CycleModel for BiphaseDecoder {
    type Config = ReaderConfig;
    type Inputs = DecoderInputs;
    type Outputs = Intervals;

    fn new(config: &ReaderConfig) -> Self {
        Self {
            decoding: Decoding::new(config),
            level: false,
            strobing: false,
            outputs: Delay::default(),
        }
    }

    fn step(&mut self, cycle: u64, inputs: &DecoderInputs) -> Intervals {
        let event = if inputs.level != self.level {
            self.decoding.edge(cycle)
        } else if cycle == self.decoding.overdue {
            self.decoding.stall()
        } else {
            Intervals::default()
        };
        self.level = inputs.level;
        self.strobing = event.ended || event.stall;
        self.outputs.step(cycle, event)
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.strobing { cycle + 1 } else { self.decoding.overdue.min(self.outputs.wake()) }
    }
}
