//! The chosen source, turned into pulses and a direction.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

crate::core_block! {
    /// Finds the pulses of the chosen source. Every output answers one cycle after its edge.
    ///
    /// | `source` | A pulse is | In reverse |
    /// |---|---|---|
    /// | crystal | `crystal` | B is high |
    /// | frame pulse | `frame` rising, or in reverse falling | B is high |
    /// | quadrature | A changing while B is low | B leads A |
    /// | tach and direction | A rising, or in reverse falling | B is high |
    ///
    /// `invert_direction` inverts B first. A pulse is counted at the same place on the film both
    /// ways. Quadrature is counted once a cycle, so the duty and phase of its two waves do not
    /// matter, but each of its four edges updates `reverse`. If both lines change in one cycle, the
    /// direction is a guess.
    #[doc(hidden)]
    pub struct PulseSelector("pulse_selector", model::PulseSelector) {
        ports: model::PulseSelectorInputs -> model::PulseSelectorOutputs,

        /// `tach_b`, after `invert_direction`.
        b: Signal<Local, Bit>,
        /// The three lines a cycle ago, to find their edges.
        was_frame: DFF<Bit>,
        was_a: DFF<Bit>,
        was_b: DFF<Bit>,
        /// The outputs `pulse`, `reverse` and `index`. Quadrature keeps `backward` between edges.
        passed: DFF<Bit>,
        backward: DFF<Bit>,
        indexed: DFF<Bit>,
    }
}

impl Logic for PulseSelector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_frame, was_a, was_b, passed, backward, indexed);
        self.pulse.next = self.passed.q.val();
        self.reverse.next = self.backward.q.val();
        self.index.next = self.indexed.q.val();

        self.b.next = self.tach_b.val() ^ self.invert_direction.val();
        self.was_frame.d.next = self.frame.val();
        self.was_a.d.next = self.tach_a.val();
        self.was_b.d.next = self.b.val();
        self.indexed.d.next = self.frame.val() & !self.was_frame.q.val();

        self.backward.d.next = self.b.val();
        // The codes of `PulseSource`: crystal, frame pulse, quadrature, tach and direction.
        match self.source.val().index() {
            0 => self.passed.d.next = self.crystal.val(),
            1 => {
                self.passed.d.next =
                    (self.frame.val() ^ self.was_frame.q.val()) & (self.frame.val() ^ self.b.val());
            }
            2 => {
                self.passed.d.next = (self.tach_a.val() ^ self.was_a.q.val()) & !self.b.val();
                // Going forward, A moves away from B and B follows.
                if self.tach_a.val() != self.was_a.q.val() {
                    self.backward.d.next = self.tach_a.val() == self.b.val();
                } else if self.b.val() != self.was_b.q.val() {
                    self.backward.d.next = self.tach_a.val() != self.b.val();
                } else {
                    self.backward.d.next = self.backward.q.val();
                }
            }
            _ => {
                self.passed.d.next =
                    (self.tach_a.val() ^ self.was_a.q.val()) & (self.tach_a.val() ^ self.b.val());
            }
        }
    }
}
