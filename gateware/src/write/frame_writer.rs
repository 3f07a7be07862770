//! The frame writer.

use filmtc_model::cores as model;

use crate::hdl::*;

use super::{AddressCounter, BiphaseEncoder, Sequencer, WordBuilder};

/// Writes frames of code at the pace of the ticks that it is given, which may follow a crystal
/// or the film.
///
/// Everything about a frame is taken in the one cycle of its `start`, so no change tears a word.
/// Each edge comes 5 cycles after its start or tick. Holding `load` high repeats one address, as a
/// print's leader does.
///
/// The next frame's `start` is expected with the 1280th tick. If it comes sooner, the frame is cut
/// off. If it has not come by tick 1281, an edge closes the last bit, and at tick 1283 the line
/// goes low. A start between those two takes the closing edge for its first.
///
/// A frame whose address does not exist, or whose binary group flags are reserved, is left blank,
/// with `refused` high. After a bad address so are the frames that follow, until a good one is
/// loaded.
///
/// ```
/// use filmtc_gateware::{Core, FrameWriter};
/// use filmtc_model::cores::FrameWriterInputs;
///
/// let mut core = FrameWriter::top(&());
/// let mut inputs = FrameWriterInputs::default();
/// inputs.address = 0x0100_0001;
/// let mut level = false;
/// let edges = (0..200).filter(|&cycle| {
///     (inputs.start, inputs.tick) = (cycle == 0, cycle % 8 == 0);
///     let code = core.run_cycle(&inputs).code;
///     std::mem::replace(&mut level, code) != code
/// });
/// // Bit 0 is a one, and lasts 16 ticks.
/// assert!(edges.eq([5, 5 + 64, 5 + 128]));
/// ```
#[derive(LogicBlock, Default)]
pub struct FrameWriter {
    /// The clock. Its rising edge samples the inputs.
    pub clock: Signal<In, Clock>,
    /// Strobe: a frame starts, wherever the last one has got to. At least 8 cycles apart.
    pub start: Signal<In, Bit>,
    /// Strobe: 1/1280 of a frame has passed. At least 8 cycles after the last tick or start. One in
    /// the same cycle as `start` is ignored.
    pub tick: Signal<In, Bit>,
    /// Write type B, not type C.
    pub type_b: Signal<In, Bit>,
    /// The frame rate: 0 is 24, 1 is 25, 2 is 30, 4 is 23.976 and 6 is 29.97.
    pub rate: Signal<In, Bits<3>>,
    /// Count drop frame. Ignored at 23.976, 24 and 25 fps.
    pub drop_frame: Signal<In, Bit>,
    /// Give this frame `address`, not the next in the count. The first frame always gets it.
    pub load: Signal<In, Bit>,
    /// The address to load, `0xHHMMSSFF`.
    pub address: Signal<In, Bits<32>>,
    /// The binary groups, group 1 lowest.
    pub user_bits: Signal<In, Bits<32>>,
    /// The colour frame flag.
    pub color_frame: Signal<In, Bit>,
    /// The binary group flags, BGF0 lowest: 0 unspecified, 1 characters, 4 RP 135.
    pub group_flags: Signal<In, Bits<3>>,
    /// Follow ST 12-1, not RP 136, in where the flags go and which values are reserved.
    pub st12: Signal<In, Bit>,
    /// The bi-phase mark signal, 5 cycles after each start or tick. Low at rest.
    pub code: Signal<Out, Bit>,
    /// Strobe, 5 cycles after `start`.
    pub frame: Signal<Out, Bit>,
    /// The frame's address, `0xHHMMSSFF`. Only with `frame`.
    pub current: Signal<Out, Bits<32>>,
    /// The frame is left blank: its address does not exist, or its flag value is reserved.
    pub refused: Signal<Out, Bit>,
    /// A frame has started and has not had its 1280 ticks. Answers in 1 cycle.
    pub busy: Signal<Out, Bit>,
    /// The next tick ends the frame. Answers in 2 cycles.
    pub last: Signal<Out, Bit>,

    counter: AddressCounter,
    builder: WordBuilder,
    sequencer: Sequencer,
    encoder: BiphaseEncoder,
    reserved: DFF<Bit>,
    /// The code, waiting for the counter to say whether it may go out.
    waiting: DFF<Bits<2>>,
    blank: Signal<Local, Bit>,
    code_out: DFF<Bit>,
    frame_out: DFF<Bit>,
    refused_out: DFF<Bit>,
}

// AddressCounter -> WordBuilder -> Sequencer -> BiphaseEncoder -> code
impl Logic for FrameWriter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, counter, builder, sequencer, encoder);
        dff_setup!(self, clock, reserved, waiting, code_out, frame_out, refused_out);

        self.counter.step.next = self.start.val();
        self.counter.load.next = self.load.val();
        self.counter.address.next = self.address.val();
        self.counter.rate.next = self.rate.val();
        self.counter.drop_frame.next = self.drop_frame.val();

        self.builder.load.next = self.start.val();
        self.builder.fetch.next = self.sequencer.fetch.val();
        self.builder.address.next = self.counter.current.val();
        self.builder.user_bits.next = self.user_bits.val();
        self.builder.drop_frame.next = self.drop_frame.val() && self.rate.val().get_bit(1);
        self.builder.color_frame.next = self.color_frame.val();
        self.builder.group_flags.next = self.group_flags.val();
        self.builder.type_b.next = self.type_b.val();
        self.builder.television25.next = self.st12.val() && (self.rate.val().get_bits::<2>(0) == 1);

        self.sequencer.start.next = self.start.val();
        self.sequencer.tick.next = self.tick.val();
        self.sequencer.type_b.next = self.type_b.val();
        self.sequencer.data_valid.next = self.builder.valid.val();
        self.sequencer.data.next = self.builder.data.val();

        self.encoder.opening.next = self.sequencer.opening.val();
        self.encoder.middle.next = self.sequencer.middle.val();
        self.encoder.value.next = self.sequencer.value.val();
        self.encoder.rest.next = self.sequencer.rest.val();

        // RP 136 reserves bit 58, and bits 43 and 59 together (4.3, 4.4). ST 12-1 reserves only 011.
        if self.start.val() {
            self.reserved.d.next =
                self.group_flags.val().get_bit(1) || (self.group_flags.val() == 5);
            if self.st12.val() {
                self.reserved.d.next = self.group_flags.val() == 3;
            }
        }
        self.blank.next = self.refused_out.q.val();
        if self.counter.ready.val() {
            self.blank.next = self.reserved.q.val() || !self.counter.legal.val();
        }
        self.waiting.d.next =
            (self.waiting.q.val() << 1.index()).replace_bit(0, self.encoder.code.val());
        self.code_out.d.next = self.waiting.q.val().get_bit(1) && !self.blank.val();
        self.frame_out.d.next = self.counter.ready.val();
        self.refused_out.d.next = self.blank.val();

        self.code.next = self.code_out.q.val();
        self.frame.next = self.frame_out.q.val();
        self.current.next = self.counter.current.val();
        self.refused.next = self.refused_out.q.val();
        self.busy.next = self.sequencer.busy.val();
        self.last.next = self.sequencer.last.val();
    }
}

crate::impl_core!(FrameWriter, "frame_writer", model::FrameWriter, default;
    inputs: start, tick, type_b, rate, drop_frame, load, address, user_bits, color_frame,
        group_flags, st12;
    outputs: code, frame, current, refused, busy, last);
