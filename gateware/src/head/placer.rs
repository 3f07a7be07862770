//! The places in a frame at which the head has something to do.

use crate::hdl::*;
use crate::width::constant;
use filmtc_model::cores::head::parts as model;

crate::core_block! {
    /// Turns the film's position into strobes, each kind in a cycle of its own.
    ///
    /// ```text
    /// tick               _/‾\__________
    /// gate               ___/‾\________   at position 0
    /// frameline          _____/‾\______   at position `fraction`
    /// moved, word, spare _______/‾\____
    /// ```
    ///
    /// `word` comes with the frameline's tick for type B, and [a little
    /// later](model::Placer::TYPE_C_LAG) for type C. `gap` changes with `moved`. A `fraction` above
    /// 1,279 gives no frameline.
    #[doc(hidden)]
    pub struct Placer("placer", model::Placer) {
        ports: model::PlacerInputs -> model::PlacerOutputs,

        gap_ticks: Constant<Bits<7>> = constant(model::Placer::GAP_TICKS),
        type_c_lag: Constant<Bits<7>> = constant(model::Placer::TYPE_C_LAG),
        // `frameline`, `moved` and `spare` on their way out, newest in bit 0.
        lines: DFF<Bits<2>>,
        ticks: DFF<Bits<3>>,
        spares: DFF<Bits<3>>,
        /// Ticks since the frameline at the head, as far as the start of a type B block.
        since: DFF<Bits<7>>,
        counting: Signal<Local, Bit>,
        /// The outputs `gate`, `word` and `gap`.
        at_gate: DFF<Bit>,
        at_word: DFF<Bit>,
        in_gap: DFF<Bit>,
    }
}

impl Logic for Placer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, at_gate, lines, ticks, spares, since, at_word, in_gap);
        self.gate.next = self.at_gate.q.val();
        self.frameline.next = self.lines.q.val().get_bit(1);
        self.moved.next = self.ticks.q.val().get_bit(2);
        self.spare.next = self.spares.q.val().get_bit(2);
        self.word.next = self.at_word.q.val();
        self.gap.next = self.in_gap.q.val();

        self.at_gate.d.next = self.tick.val() & !self.position.val().any();
        self.ticks.d.next = (self.ticks.q.val() << 1.index()).replace_bit(0, self.tick.val());
        self.lines.d.next = (self.lines.q.val() << 1.index())
            .replace_bit(0, self.tick.val() & (self.position.val() == self.fraction.val()));
        // The middle tick of every eight, which keeps clear of the gate's.
        self.spares.d.next = (self.spares.q.val() << 1.index())
            .replace_bit(0, self.tick.val() & (self.position.val().get_bits::<3>(0) == 4));

        self.counting.next = self.since.q.val() != self.gap_ticks.val();
        if self.lines.q.val().get_bit(0) {
            self.since.d.next = 0.into();
        } else if self.ticks.q.val().get_bit(0) & self.counting.val() {
            self.since.d.next = self.since.q.val() + 1;
        }
        self.in_gap.d.next = self.type_b.val() & self.counting.val();
        if self.type_b.val() {
            self.at_word.d.next = self.ticks.q.val().get_bit(1) & !self.since.q.val().any();
        } else {
            self.at_word.d.next =
                self.ticks.q.val().get_bit(1) & (self.since.q.val() == self.type_c_lag.val());
        }
    }
}
