//! A division without a divider: even slots in a span of time.

use crate::hdl::*;

/// Gives `rate` slots in every `span` + 1 [beats](super::beats::Beats).
///
/// The two cycles of a beat share an adder. The first slot comes in the beat after `restart`, slot
/// *n* `ceil(n × (span + 1) / rate)` beats later, and at most one in a beat. `rate` and `span` may
/// change only in the cycle after `restart`.
#[derive(LogicBlock, Default)]
pub(super) struct Divider {
    pub clock: Signal<In, Clock>,
    pub adding: Signal<In, Bit>,
    pub stepping: Signal<In, Bit>,
    /// Strobe, in the cycle before a beat.
    pub restart: Signal<In, Bit>,
    pub span: Signal<In, Bits<27>>,
    pub rate: Signal<In, Bits<18>>,
    /// Strobe, with `stepping`.
    pub slot: Signal<Out, Bit>,
    negative: Signal<Local, Bit>,
    wide_span: Signal<Local, Bits<28>>,
    /// What the next cycle adds to `credit`: `rate`, or -(`span` + 1). Choosing it a cycle early
    /// keeps the adder's path short.
    addend: DFF<Bits<28>>,
    /// Two's complement: a slot is due while it is not negative.
    credit: DFF<Bits<28>>,
}

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, addend, credit);
        self.wide_span.next = bit_cast::<28, 27>(self.span.val());
        if self.adding.val() {
            self.addend.d.next = !self.wide_span.val();
        } else {
            self.addend.d.next = bit_cast::<28, 18>(self.rate.val());
        }

        self.negative.next = self.credit.q.val().get_bit(27);
        self.slot.next = self.stepping.val() & !self.negative.val();
        if self.restart.val() {
            self.credit.d.next = 0.into();
        } else if (self.adding.val() & self.negative.val()) | self.slot.val() {
            self.credit.d.next = self.credit.q.val() + self.addend.q.val();
        }
    }
}
