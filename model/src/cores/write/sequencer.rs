//! The type B/C sequencer.

use crate::cores::{CycleModel, Delay};
use crate::track::{self, TICKS_PER_FRAME};
use crate::{CodeType, Word};

crate::shared_ports! {
    /// The inputs of the sequencer.
    pub struct SequencerInputs {
        /// Strobe: a frame starts, wherever the last one has got to.
        start: bool,
        /// Strobe: 1/1280 of a frame has passed. At least 8 cycles after the last tick or start.
        /// One in the same cycle as `start` is ignored.
        tick: bool,
        /// The frame that starts is type B.
        type_b: bool,
        /// Strobe: the answer to `fetch`, before the next tick.
        data_valid: bool,
        /// The data bit.
        data: bool if data_valid,
    }

    /// The outputs of the sequencer. All but `last` answer a start or a tick in the next cycle.
    pub struct SequencerOutputs {
        /// Strobe: the next data bit is wanted.
        fetch: bool,
        /// Strobe: a bit begins.
        opening: bool,
        /// Strobe: the bit is half over.
        middle: bool,
        /// The bit.
        value: bool if middle,
        /// Strobe: no frame has followed, so the line is to go low.
        rest: bool,
        /// A frame has started and has not had its 1280 ticks.
        busy: bool,
        /// The next tick ends the frame. Changes two cycles after a start or a tick.
        last: bool,
    }
}

/// Where a frame has got to, in ticks from its start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub code_type: CodeType,
    pub ticks: u32,
}

/// If no frame follows, an edge here closes the last bit.
const CLOSING: u32 = TICKS_PER_FRAME + 1;
/// And here the line goes low.
const RESTING: u32 = TICKS_PER_FRAME + 3;

impl Default for Position {
    fn default() -> Self {
        Self { code_type: CodeType::C, ticks: RESTING }
    }
}

impl Position {
    /// Starts a frame, and says whether it needs an opening edge. It does not if the closing
    /// edge has only just been made: a second one would leave a runt pulse.
    pub fn start(&mut self, code_type: CodeType) -> bool {
        let closed = (CLOSING..RESTING).contains(&self.ticks);
        *self = Self { code_type, ticks: 0 };
        !closed
    }

    pub fn busy(self) -> bool {
        self.ticks < TICKS_PER_FRAME
    }

    pub fn last(self) -> bool {
        self.ticks == TICKS_PER_FRAME - 1
    }

    pub fn resting(self) -> bool {
        self.ticks == RESTING
    }

    pub fn cell(self) -> u32 {
        self.ticks / (2 * self.half())
    }

    pub fn opening(self) -> bool {
        self.ticks == CLOSING || self.within_cell() == Some(0)
    }

    pub fn middle(self) -> bool {
        self.within_cell() == Some(self.half())
    }

    /// The next position at which the line can change or the frame ends.
    pub fn next_event(self) -> Option<u32> {
        match self.ticks {
            0..TICKS_PER_FRAME => Some((self.ticks + 1).next_multiple_of(self.half())),
            TICKS_PER_FRAME => Some(CLOSING),
            CLOSING..RESTING => Some(RESTING),
            _ => None,
        }
    }

    fn within_cell(self) -> Option<u32> {
        self.busy().then(|| self.ticks % (2 * self.half()))
    }

    fn half(self) -> u32 {
        track::ticks_per_half(self.code_type)
    }
}

/// Model of the sequencer.
#[derive(Clone, Debug, Default)]
pub struct Sequencer {
    position: Position,
    value: bool,
    outputs: Delay<SequencerOutputs, 1>,
    last: Delay<bool, 2>,
}

impl CycleModel for Sequencer {
    type Config = ();
    type Inputs = SequencerInputs;
    type Outputs = SequencerOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &SequencerInputs) -> SequencerOutputs {
        let Self { position, value, .. } = self;
        let mut next = SequencerOutputs::default();
        if inputs.data_valid {
            *value = inputs.data;
        }
        if inputs.start {
            next.opening = position.start(CodeType::from_port(inputs.type_b));
        } else if inputs.tick && !position.resting() {
            position.ticks += 1;
            if position.within_cell() == Some(1) {
                // A cell holds data if the data changes it.
                let bit =
                    |word| (track::frame(word, position.code_type) >> position.cell()) & 1 == 1;
                (*value, next.fetch) = (bit(Word(0)), bit(Word(0)) != bit(Word(u64::MAX)));
            }
            (next.opening, next.middle, next.rest) =
                (position.opening(), position.middle(), position.resting());
            next.value = next.middle && *value;
        }
        next.busy = position.busy();
        SequencerOutputs {
            last: self.last.step(cycle, position.last()),
            ..self.outputs.step(cycle, next)
        }
    }

    fn wake(&self, _: u64) -> u64 {
        self.outputs.wake().min(self.last.wake())
    }
}
