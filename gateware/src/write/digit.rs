//! One digit of the address counter.

use crate::hdl::*;

/// Changes one cycle after `load` or `advance`, which never come together.
#[derive(LogicBlock, Default)]
pub(super) struct Digit {
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    /// What `load` takes.
    pub given: Signal<In, Bits<4>>,
    pub advance: Signal<In, Bit>,
    /// Only with `advance`: go back to 0, not up by one.
    pub wrap: Signal<In, Bit>,
    /// With `wrap`: go to 2, past the dropped frame numbers.
    pub skip: Signal<In, Bit>,
    pub value: Signal<Out, Bits<4>>,
    pub nine: Signal<Out, Bit>,
    /// The digit, in BCD.
    held: DFF<Bits<4>>,
    /// The bits that adding one turns over: those with only ones below them. Four bits are too few
    /// to be worth a carry chain.
    turning: Signal<Local, Bits<4>>,
}

impl Logic for Digit {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        self.turning.next = ((self.held.q.val() << 1.index()) | 1)
            & ((self.held.q.val() << 2.index()) | 0b11)
            & ((self.held.q.val() << 3.index()) | 0b111);
        if self.load.val() || self.advance.val() {
            if self.wrap.val() {
                self.held.d.next = 0.into();
                if self.skip.val() {
                    self.held.d.next = 2.into();
                }
            } else if self.advance.val() {
                self.held.d.next = self.held.q.val() ^ self.turning.val();
            } else {
                self.held.d.next = self.given.val();
            }
        }
        self.value.next = self.held.q.val();
        self.nine.next = self.held.q.val().get_bit(3) && self.held.q.val().get_bit(0);
    }
}
