//! Contact bounce, taken out without delaying the first edge.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

crate::core_block! {
    /// Passes an edge of `raw` one cycle later, then ignores `raw` for `hold` + 1 cycles.
    ///
    /// ```text
    /// raw    __/‾\_/‾\/‾‾‾‾‾‾‾‾‾‾\_/\_____
    /// clean  ___/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\_______
    ///           |--- hold ---|
    /// ```
    ///
    /// The first edge carries the timing, so the length of the bounce adds no jitter. A level that
    /// lasts less than the hold is stretched, and a lone spike becomes a pulse.
    #[doc(hidden)]
    pub struct Debouncer("debouncer", model::Debouncer) {
        ports: model::DebouncerInputs -> model::DebouncerOutputs,

        /// What `timer` counts by: -1 in 20 bits.
        minus_one: Signal<Local, Bits<21>>,
        /// The level last passed on, which holds while `timer` runs.
        level: DFF<Bit>,
        /// Counts down from `hold` under a top bit, which the last borrow clears.
        timer: DFF<Bits<21>>,
    }
}

impl Logic for Debouncer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, level, timer);
        self.clean.next = self.level.q.val();
        // Zero while loading, which lets the sum and the choice share a cell.
        self.minus_one.next = 0.into();
        if self.timer.q.val().get_bit(20) {
            self.minus_one.next = 0xF_FFFF.into();
        }
        if self.timer.q.val().get_bit(20) {
            // The carry out of 20 bits is the next top bit.
            self.timer.d.next =
                bit_cast::<21, 20>(self.timer.q.val().get_bits::<20>(0)) + self.minus_one.val();
        } else {
            self.level.d.next = self.raw.val();
            self.timer.d.next = bit_cast::<21, 20>(self.hold.val())
                .replace_bit(20, self.raw.val() != self.level.q.val());
        }
    }
}
