//! The frame writer.

use filmtc_model::cores as model;

use crate::hdl::*;

use super::{AddressCounter, BiphaseEncoder, Sequencer, WordBuilder};

crate::core_block! {
    /// Writes frames of code at the pace of the ticks that it is given, which may follow a crystal
    /// or the film.
    ///
    /// Everything about a frame is taken in the one cycle of its `start`, so no change tears a
    /// word. Each edge comes 5 cycles after its start or tick. Holding `load` high repeats one
    /// address, as a print's leader does.
    ///
    /// The next frame's `start` is expected with the 1280th tick. If it comes sooner, the frame is
    /// cut off. If it has not come by tick 1281, an edge closes the last bit, and at tick 1283 the
    /// line goes low. A start between those two takes the closing edge for its first.
    ///
    /// A frame whose address does not exist, or whose binary group flags are reserved, is left
    /// blank, with `refused` high. After a bad address so are the frames that follow, until a good
    /// one is loaded.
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
    pub struct FrameWriter("frame_writer", model::FrameWriter) {
        ports: model::FrameWriterInputs -> model::FrameWriterOutputs,

        counter: AddressCounter,
        builder: WordBuilder,
        sequencer: Sequencer,
        encoder: BiphaseEncoder,
        /// This frame's binary group flags are a reserved value.
        reserved: DFF<Bit>,
        /// The code, waiting for the counter to say whether it may go out.
        waiting: DFF<Bits<2>>,
        /// This frame may not go out.
        blank: Signal<Local, Bit>,
        /// The outputs, registered so that they change together and the line has no glitches.
        code_out: DFF<Bit>,
        frame_out: DFF<Bit>,
        refused_out: DFF<Bit>,
    }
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
        // Bit 1 of `rate` selects 30 frames, and wins over bit 0, which selects 25.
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

        // RP 136 reserves bit 58, and bits 43 and 59 together (4.3, 4.4). ST 12-1 reserves only
        // 011.
        if self.start.val() {
            self.reserved.d.next =
                self.group_flags.val().get_bit(1) || (self.group_flags.val() == 0b101);
            if self.st12.val() {
                self.reserved.d.next = self.group_flags.val() == 0b011;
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
