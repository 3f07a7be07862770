//! The bi-phase encoder.

use filmtc_model::cores as model;

use crate::hdl::*;

crate::core_block! {
    /// Bi-phase mark (RP 136 clause 3): an edge opens every bit, and a one has another half way.
    ///
    /// `code` changes one cycle after a strobe.
    #[doc(hidden)]
    pub struct BiphaseEncoder("biphase_encoder", model::parts::BiphaseEncoder) {
        ports: model::parts::EncoderInputs -> model::parts::EncoderOutputs,

        turning: Signal<Local, Bit>,
        /// The line. Only its edges carry the code, so each is made from the level before.
        level: DFF<Bit>,
    }
}

impl Logic for BiphaseEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, level);
        self.turning.next = self.opening.val() || (self.middle.val() && self.value.val());
        // An exclusive or fits in the flip-flop's own cell, where an enable would need another.
        self.level.d.next = self.level.q.val() != self.turning.val();
        if self.rest.val() {
            self.level.d.next = false;
        }
        self.code.next = self.level.q.val();
    }
}
