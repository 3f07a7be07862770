//! The frame writer: code at the pace of whatever gives it ticks.

use super::address_counter::Count;
use super::sequencer::Position;
use super::word_builder::BuilderInputs;
use super::{CounterInputs, WriterOutputs};
use crate::cores::{CycleModel, Delay};
use crate::{CodeType, Dialect, FlagLayout, GroupFlags, Rate, track};

crate::shared_ports! {
    /// The inputs of the frame writer. All but the two strobes are taken with `start`.
    pub struct FrameWriterInputs {
        /// Strobe: a frame starts, wherever the last one has got to. At least 8 cycles apart.
        start: bool,
        /// Strobe: 1/1280 of a frame has passed. At least 8 cycles after the last tick or start.
        /// One in the same cycle as `start` is ignored.
        tick: bool,
        /// Write type B, not type C.
        type_b: bool,
        /// The frame rate: 0 is 24, 1 is 25, 2 is 30, 4 is 23.976 and 6 is 29.97.
        rate: u8 [3],
        /// Count drop frame. Ignored at 23.976, 24 and 25 fps.
        drop_frame: bool,
        /// Give this frame `address`, not the next in the count. The first frame always gets it.
        load: bool,
        /// The address to load, `0xHHMMSSFF`.
        address: u32 [32],
        /// The binary groups, group 1 lowest.
        user_bits: u32 [32],
        /// The colour frame flag.
        color_frame: bool,
        /// The binary group flags, BGF0 lowest: 0 unspecified, 1 characters, 4 RP 135.
        group_flags: u8 [3],
        /// Follow ST 12-1, not RP 136, in where the flags go and which values are reserved.
        st12: bool,
    }

    /// The outputs of the frame writer.
    pub struct FrameWriterOutputs {
        /// The bi-phase mark signal, 5 cycles after each start or tick. Low at rest.
        code: bool,
        /// Strobe, 5 cycles after `start`.
        frame: bool,
        /// The frame's address, `0xHHMMSSFF`.
        current: u32 [32] if frame,
        /// The frame is left blank: its address does not exist, or its flag value is reserved.
        refused: bool,
        /// A frame has started and has not had its 1280 ticks. Answers in 1 cycle.
        busy: bool,
        /// The next tick ends the frame. Answers in 2 cycles.
        last: bool,
    }
}

/// The frame writer without its latency.
#[derive(Clone, Debug, Default)]
pub(super) struct Pen {
    pub position: Position,
    count: Count,
    cells: u128,
    level: bool,
    refused: bool,
}

impl Pen {
    pub fn start(&mut self, inputs: &FrameWriterInputs) {
        let &FrameWriterInputs {
            type_b,
            rate,
            load,
            address,
            user_bits,
            color_frame,
            group_flags,
            ..
        } = inputs;
        self.count.step(&CounterInputs {
            step: true,
            load,
            address,
            rate,
            drop_frame: inputs.drop_frame,
        });
        let dialect = if inputs.st12 { Dialect::St12 } else { Dialect::Rp136 };
        self.refused = self.count.address.is_none()
            || !GroupFlags::from_bits(group_flags).is_assigned(dialect);

        let rate = Rate::from_code(rate);
        let word = BuilderInputs {
            address: self.count.digits,
            drop_frame: inputs.drop_frame && rate.nominal() == 30,
            television25: dialect.layout(rate) == FlagLayout::Television25,
            user_bits,
            color_frame,
            group_flags,
            type_b,
            ..BuilderInputs::default()
        };
        let code_type = CodeType::from_port(type_b);
        self.cells = track::frame(word.word(), code_type);
        self.level ^= self.position.start(code_type);
    }

    /// Moves on to `ticks`, which must not lie beyond the position's next event.
    pub fn reach(&mut self, ticks: u32) {
        self.position.ticks = ticks;
        let position = self.position;
        self.level ^=
            position.opening() || (position.middle() && (self.cells >> position.cell()) & 1 == 1);
        self.level &= !position.resting();
    }

    /// The outputs, given whether a frame has started in this cycle.
    pub fn outputs(&self, frame: bool) -> WriterOutputs {
        let current = if frame { self.count.digits } else { 0 };
        WriterOutputs { code: self.level && !self.refused, frame, current, refused: self.refused }
    }
}

/// Model of the frame writer.
///
/// ```
/// use filmtc_model::cores::{CycleModel, FrameWriter, FrameWriterInputs};
///
/// let mut model = FrameWriter::new(&());
/// let mut inputs = FrameWriterInputs::default();
/// inputs.address = 0x0100_0001;
/// let mut level = false;
/// let edges = (0..200).filter(|&cycle| {
///     (inputs.start, inputs.tick) = (cycle == 0, cycle % 8 == 0);
///     let code = model.step(cycle, &inputs).code;
///     std::mem::replace(&mut level, code) != code
/// });
/// // Bit 0 is a one, and lasts 16 ticks.
/// assert!(edges.eq([5, 5 + 64, 5 + 128]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct FrameWriter {
    pen: Pen,
    written: Delay<WriterOutputs, 5>,
    busy: Delay<bool, 1>,
    last: Delay<bool, 2>,
}

impl FrameWriter {
    /// Cycles from a start or a tick to its edge.
    pub const LATENCY: u64 = 5;
}

impl CycleModel for FrameWriter {
    type Config = ();
    type Inputs = FrameWriterInputs;
    type Outputs = FrameWriterOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &FrameWriterInputs) -> FrameWriterOutputs {
        let pen = &mut self.pen;
        if inputs.start {
            pen.start(inputs);
        } else if inputs.tick && !pen.position.resting() {
            pen.reach(pen.position.ticks + 1);
        }
        let WriterOutputs { code, frame, current, refused } =
            self.written.step(cycle, pen.outputs(inputs.start));
        let (busy, last) = (
            self.busy.step(cycle, pen.position.busy()),
            self.last.step(cycle, pen.position.last()),
        );
        FrameWriterOutputs { code, frame, current, refused, busy, last }
    }

    fn wake(&self, _: u64) -> u64 {
        self.written.wake().min(self.busy.wake()).min(self.last.wake())
    }
}
