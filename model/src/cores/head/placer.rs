//! The places in a frame at which the head has something to do.

use crate::cores::{CycleModel, Delay};
use crate::{CodeType, track};

crate::shared_ports! {
    /// The inputs of [`Placer`].
    pub struct PlacerInputs {
        /// Strobe: the film moved a tick.
        tick: bool,
        /// The tick's number, from the frameline at the gate.
        position: u16 [11],
        /// The tick at which a frameline passes the head.
        fraction: u16 [11],
        /// Type B, and not type C.
        type_b: bool,
    }

    /// The outputs of [`Placer`].
    pub struct PlacerOutputs {
        /// Strobe, 1 cycle after `tick`: a frameline passed the gate.
        gate: bool,
        /// Strobe, 2 cycles after `tick`: a frameline passed the head.
        frameline: bool,
        /// Strobe, 3 cycles after `tick`: the tick itself.
        moved: bool,
        /// Strobe, with `moved`: a frame's code begins here.
        word: bool,
        /// Strobe, with every eighth `moved`, clear of `gate`: a chance to step the address.
        spare: bool,
        /// The head is in the gap before a type B block.
        gap: bool,
    }
}

/// Turns the film's position into strobes, each kind in a cycle of its own.
#[derive(Clone, Debug, Default)]
pub struct Placer {
    /// Ticks since the frameline at the head, as far as the start of a type B block.
    since: u32,
    /// A tick was counted in the last step, so another may be in the next cycle.
    counting: bool,
    gate: Delay<bool, 1>,
    passed: Delay<PlacerOutputs, 2>,
    placed: Delay<PlacerOutputs, 1>,
}

impl Placer {
    /// The ticks by which a type C word trails its frameline.
    ///
    /// RP 136 4.1.6 lets a word start up to half a frame late, but never early. This is a little
    /// more than a locked [`ShaftTracker`](super::parts::ShaftTracker) can be ahead of the film.
    pub const TYPE_C_LAG: u32 = 24;
    /// The ticks from a frameline to a type B block.
    pub const GAP_TICKS: u32 = track::GAP_CELLS * 2 * track::ticks_per_half(CodeType::B);
}

impl CycleModel for Placer {
    type Config = ();
    type Inputs = PlacerInputs;
    type Outputs = PlacerOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    #[inline]
    fn step(&mut self, cycle: u64, inputs: &PlacerInputs) -> PlacerOutputs {
        let &PlacerInputs { tick, position, fraction, type_b } = inputs;
        let gate = self.gate.step(cycle, tick && position == 0);
        let passing = PlacerOutputs {
            frameline: tick && position == fraction,
            moved: tick,
            spare: tick && position % 8 == 4,
            ..PlacerOutputs::default()
        };
        let passed = self.passed.step(cycle, passing);
        self.counting = passed.moved;
        if passed.moved {
            self.since = if passed.frameline { 0 } else { Self::GAP_TICKS.min(self.since + 1) };
        }
        let word = passed.moved && self.since == if type_b { 0 } else { Self::TYPE_C_LAG };
        let gap = type_b && self.since < Self::GAP_TICKS;
        let placed = self.placed.step(cycle, PlacerOutputs { word, gap, ..passed });
        PlacerOutputs { gate, frameline: passed.frameline, ..placed }
    }

    fn wake(&self, cycle: u64) -> u64 {
        let delays = self.gate.wake().min(self.passed.wake()).min(self.placed.wake());
        if self.counting { cycle + 1 } else { delays }
    }
}
