//! Ticks at an exact ratio to the clock, with a trim.

use filmtc_model::cores::WriterConfig;

use crate::hdl::*;

use super::by_rate::ByRate;
use crate::width::{constant, mask};

crate::block! {
    /// Gives 1280 ticks a frame, the first in cycle 1.
    ///
    /// A tick's length is worked out in its first six cycles. It is the whole part of the exact
    /// ratio; a cycle more when the fractions have added up to one; less the cycles that the trim
    /// has gained during the tick before; and a cycle more or less when pulled.
    pub(super) struct TickDivider {
        pub clock: Signal<In, Clock>,
        /// It may change in the cycle after a tick.
        pub rate: Signal<In, Bits<3>>,
        pub trim: Signal<In, Bits<13>>,
        /// With a tick: lengthen the next by a cycle, or shorten it.
        pub longer: Signal<In, Bit>,
        pub shorter: Signal<In, Bit>,
        /// Strobe: time the next tick from this cycle.
        pub restart: Signal<In, Bit>,
        pub tick: Signal<Out, Bit>,

        /// A tick's whole cycles, less the 2 that `strobe` and clearing `elapsed` take.
        whole: ByRate<14> = ByRate::new(|rate| ticks.period(rate).whole - 2),
        fraction: ByRate<29> = ByRate::new(|rate| ticks.period(rate).fraction),
        denominator: Constant<Bits<29>> = constant(ticks.denominator()),
        fraction_mask: Constant<Bits<29>> = mask(ticks.denominator() - 1),
        /// The fraction of a cycle, over `denominator`, that the ticks so far have left over.
        remainder: DFF<Bits<29>>,
        /// That, and this tick's `fraction`. For timing.
        sum: DFF<Bits<29>>,
        /// `sum` less the denominator, which is negative unless a whole cycle is due.
        excess: DFF<Bits<29>>,
        /// The cycles that the trim has gained: 4 bits of whole ones and 24 of fraction.
        gained: DFF<Bits<28>>,
        /// `trim`, with its sign extended.
        wide_trim: Signal<Local, Bits<28>>,
        /// The whole cycles of `gained` at the last tick; and those that were new then.
        spent: DFF<Bits<4>>,
        trimmed: DFF<Bits<4>>,
        /// What the pull adds to this tick: 1, 0 or -1, which is 15.
        pulled: DFF<Bits<4>>,
        /// What the pull, the trim and the fractions add together, in two's complement. For timing.
        nudge: DFF<Bits<4>>,
        /// `nudge`, with its sign extended.
        wide_nudge: Signal<Local, Bits<14>>,
        /// The value of `elapsed` in the cycle before a tick.
        limit: DFF<Bits<14>>,
        /// Counts from 0 in the cycle after a tick or `restart`.
        elapsed: DFF<Bits<14>>,
        /// The tick, registered so that the comparison has a cycle to itself.
        strobe: DFF<Bit>,
    }

    pub fn new(ticks: WriterConfig);
}

impl Logic for TickDivider {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, whole, fraction);
        dff_setup!(self, clock, remainder, sum, excess, gained, spent, trimmed, pulled, nudge);
        dff_setup!(self, clock, limit, elapsed, strobe);
        self.whole.rate.next = self.rate.val();
        self.fraction.rate.next = self.rate.val();

        self.wide_trim.next = bit_cast::<28, 13>(self.trim.val());
        if self.trim.val().get_bit(12) {
            self.wide_trim.next = bit_cast::<28, 13>(self.trim.val()) | 0xFFF_E000;
        }
        self.gained.d.next = self.gained.q.val() + self.wide_trim.val();

        if self.strobe.q.val() {
            self.remainder.d.next = self.excess.q.val() & self.fraction_mask.val();
            if self.excess.q.val().get_bit(28) {
                self.remainder.d.next = self.sum.q.val() & self.fraction_mask.val();
            }
            self.spent.d.next = self.gained.q.val().get_bits::<4>(24);
            self.trimmed.d.next = self.gained.q.val().get_bits::<4>(24) - self.spent.q.val();
            self.pulled.d.next = 0.into();
            if self.longer.val() {
                self.pulled.d.next = 1.into();
            } else if self.shorter.val() {
                self.pulled.d.next = 15.into();
            }
        }

        self.sum.d.next = self.remainder.q.val() + self.fraction.value.val();
        self.excess.d.next = self.sum.q.val() - self.denominator.val();
        self.nudge.d.next = self.pulled.q.val() - self.trimmed.q.val() + 1;
        if self.excess.q.val().get_bit(28) {
            self.nudge.d.next = self.pulled.q.val() - self.trimmed.q.val();
        }
        self.wide_nudge.next = bit_cast::<14, 4>(self.nudge.q.val());
        if self.nudge.q.val().get_bit(3) {
            self.wide_nudge.next = bit_cast::<14, 4>(self.nudge.q.val()) | 0x3FF0;
        }
        self.limit.d.next = self.whole.value.val() + self.wide_nudge.val();

        self.elapsed.d.next = self.elapsed.q.val() + 1;
        self.strobe.d.next = self.elapsed.q.val() == self.limit.q.val();
        if self.strobe.q.val() | self.restart.val() {
            self.elapsed.d.next = 0.into();
            self.strobe.d.next = false;
        }
        self.tick.next = self.strobe.q.val();
    }
}
