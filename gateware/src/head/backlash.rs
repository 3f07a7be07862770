//! Pulses that only win back film that ran backward.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

crate::core_block! {
    /// Passes on the pulses that bring new film. Every output answers one cycle later.
    ///
    /// Pulses in reverse are remembered, and as many forward ones are then swallowed, so film that
    /// rocks back is not exposed twice. Only the part of a frame is kept: `rewound` marks each
    /// whole one that is forgotten. Nothing is remembered while `aligned` is low.
    #[doc(hidden)]
    pub struct Backlash("backlash", model::Backlash) {
        ports: model::BacklashInputs -> model::BacklashOutputs,

        /// A pulse now would be passed on; or would put the film more than a frame behind.
        new_film: Signal<Local, Bit>,
        forgets: Signal<Local, Bit>,
        /// 1 or -1, so that one adder counts both ways.
        change: Signal<Local, Bits<8>>,
        /// Pulses to win back.
        behind: DFF<Bits<8>>,
        /// The outputs `advance`, `rewound` and `forward`.
        advanced: DFF<Bit>,
        forgot: DFF<Bit>,
        fresh: DFF<Bit>,
    }
}

impl Logic for Backlash {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, behind, advanced, forgot, fresh);
        self.advance.next = self.advanced.q.val();
        self.rewound.next = self.forgot.q.val();
        self.forward.next = self.fresh.q.val();

        self.new_film.next = !self.reverse.val() & !self.behind.q.val().any();
        self.forgets.next = self.reverse.val() & (self.behind.q.val() == self.pulses.val());
        self.fresh.d.next = self.new_film.val();
        self.advanced.d.next = self.pulse.val() & self.new_film.val();
        self.forgot.d.next = self.pulse.val() & self.forgets.val();

        self.change.next = 255.into();
        if self.reverse.val() {
            self.change.next = 1.into();
        }
        if !self.aligned.val() {
            self.behind.d.next = 0.into();
        } else if self.pulse.val() & self.forgets.val() {
            self.behind.d.next = 1.into();
        } else if self.pulse.val() & !self.new_film.val() {
            self.behind.d.next = self.behind.q.val() + self.change.val();
        }
    }
}
