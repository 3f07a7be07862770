//! The arithmetic of the [`Follower`](super::parts::Follower): a division without a divider.

use crate::hdl::*;

/// Measures a turn of the shaft in beats, and gives `rate` slots in each such span.
///
/// A beat is one cycle of `adding` and one of `stepping`, which share an adder. The first slot
/// comes in the beat after `retime`, slot *n* `ceil(n × (span + 1) / rate)` beats later, and at most
/// one in a beat.
#[derive(LogicBlock, Default)]
pub(super) struct Glide {
    pub clock: Signal<In, Clock>,
    pub adding: Signal<In, Bit>,
    pub stepping: Signal<In, Bit>,
    /// Strobe, between beats: measure afresh.
    pub restart: Signal<In, Bit>,
    /// Strobe, with `restart`: go by the span just measured, and by `rate`.
    pub retime: Signal<In, Bit>,
    /// The pulses in a turn. Counting them for each beat makes an interval the span of a turn.
    pub pulses: Signal<In, Bits<8>>,
    pub rate: Signal<In, Bits<18>>,
    /// A step may be made in this cycle.
    pub slot: Signal<Out, Bit>,
    negative: Signal<Local, Bit>,
    measured: DFF<Bits<27>>,
    span: DFF<Bits<27>>,
    gain: DFF<Bits<18>>,
    /// What the next cycle adds to `credit`.
    addend: DFF<Bits<28>>,
    /// Two's complement: a slot is due while it is not negative.
    credit: DFF<Bits<28>>,
    wide_span: Signal<Local, Bits<28>>,
}

impl Logic for Glide {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, measured, span, gain, addend, credit);
        if self.restart.val() {
            self.measured.d.next = 0.into();
        } else if self.adding.val() & !self.measured.q.val().get_bit(26) {
            self.measured.d.next = self.measured.q.val() + bit_cast::<27, 8>(self.pulses.val());
        }

        self.wide_span.next = bit_cast::<28, 27>(self.span.q.val());
        if self.adding.val() {
            self.addend.d.next = !self.wide_span.val();
        } else {
            self.addend.d.next = bit_cast::<28, 18>(self.gain.q.val());
        }

        self.negative.next = self.credit.q.val().get_bit(27);
        self.slot.next = self.stepping.val() & !self.negative.val();
        if self.retime.val() {
            self.span.d.next = self.measured.q.val();
            self.gain.d.next = self.rate.val();
            self.credit.d.next = 0.into();
        } else if (self.adding.val() & self.negative.val()) | self.slot.val() {
            self.credit.d.next = self.credit.q.val() + self.addend.q.val();
        }
    }
}
