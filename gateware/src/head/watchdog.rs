//! A plain timer that notices when the pulses stop.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

crate::core_block! {
    /// Raises `overdue` once a quarter more time has passed since the last pulse than lay between
    /// it and the one before, to within 16 cycles, or 2²⁷ cycles at most. It is high at power-up,
    /// and falls in the cycle after a pulse.
    ///
    /// The [`ShaftTracker`](super::parts::ShaftTracker) usually lets go sooner. This shares nothing
    /// with it and does no division, so it can be proved to darken the LED whatever the tracker
    /// believes.
    #[doc(hidden)]
    pub struct Watchdog("watchdog", model::Watchdog) {
        ports: model::WatchdogInputs -> model::WatchdogOutputs,

        eighth_cycle: Signal<Local, Bit>,
        /// What `left` counts by.
        one: Signal<Local, Bits<26>>,
        /// Cycles since the last pulse, modulo 32.
        cycles: DFF<Bits<5>>,
        /// The next interval's allowance, in eights of cycles. It gains five in 32 cycles, and
        /// stops at bit 24. Bit 25 is never set: it gives the top of `left` a load like the rest,
        /// and so keeps the carry chain in one piece.
        earned: DFF<Bits<26>>,
        /// What is left of this interval's, inverted, under a top bit that the last carry clears.
        left: DFF<Bits<26>>,
    }
}

impl Logic for Watchdog {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cycles, earned, left);
        self.overdue.next = !self.left.q.val().get_bit(25);
        self.eighth_cycle.next = self.cycles.q.val().get_bits::<3>(0).all();

        // What is added while loading does not matter, and this lets the sum and the choice share a
        // cell.
        self.one.next = 1.into();
        if self.pulse.val() {
            self.one.next = 0x3FF_FFFF.into();
        }
        if self.pulse.val() {
            self.cycles.d.next = 0.into();
            self.earned.d.next = 0.into();
            self.left.d.next = !self.earned.q.val();
        } else {
            self.cycles.d.next = self.cycles.q.val() + 1;
            if (self.eighth_cycle.val() | !self.cycles.q.val().any())
                & !self.earned.q.val().get_bit(24)
            {
                self.earned.d.next = self.earned.q.val() + 1;
            }
            if self.eighth_cycle.val() & self.left.q.val().get_bit(25) {
                self.left.d.next = self.left.q.val() + self.one.val();
            }
        }
    }
}
