//! A time base.

use crate::hdl::*;

/// Counts cycles since power-up, modulo 2³². Split in two to halve the carry chain.
#[derive(LogicBlock, Default)]
pub(crate) struct CycleCounter {
    pub clock: Signal<In, Clock>,
    pub now: Signal<Out, Bits<32>>,
    /// The lower and upper bits of `now`.
    low: DFF<Bits<12>>,
    high: DFF<Bits<20>>,
    /// `low` is all ones. It is worked out a cycle ahead, for timing.
    carry: DFF<Bit>,
}

impl Logic for CycleCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, low, high, carry);
        self.low.d.next = self.low.q.val() + 1;
        self.carry.d.next = self.low.q.val() == 0xFFE;
        if self.carry.q.val() {
            self.high.d.next = self.high.q.val() + 1;
        }
        self.now.next = (bit_cast::<32, 20>(self.high.q.val()) << 12.index())
            | bit_cast::<32, 12>(self.low.q.val());
    }
}
