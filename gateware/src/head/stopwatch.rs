//! Time, measured in intervals between pulses.

use crate::hdl::*;
use crate::width::constant;
use filmtc_model::cores::head::STEPS_PER_TURN;

use super::divider::Divider;

crate::block! {
    /// Measures each interval between pulses, and tells the time as a multiple of one that it was
    /// told to keep. It runs on [beats](super::beats::Beats), and its strobes come between them.
    pub(super) struct Stopwatch {
        pub clock: Signal<In, Clock>,
        pub adding: Signal<In, Bit>,
        pub stepping: Signal<In, Bit>,
        /// Strobe: a pulse came.
        pub lap: Signal<In, Bit>,
        /// Strobe, with `lap`: start `phase` from it, and take `pulses`.
        pub restart: Signal<In, Bit>,
        /// Strobe, with `restart`: keep the interval that it ends.
        pub retime: Signal<In, Bit>,
        /// The pulses in a turn.
        pub pulses: Signal<In, Bits<8>>,
        /// The beats in a turn, going by the interval kept. Measuring stops at 2²⁶.
        pub turn: Signal<Out, Bits<27>>,
        /// The intervals since `restart`, with 15 bits after the point, modulo 8.
        pub phase: Signal<Out, Bits<18>>,
        /// The intervals since `lap`, with 5 bits after the point, up to 32. It trails `phase` by a
        /// cycle.
        pub since: Signal<Out, Bits<11>>,
        steps_per_turn: Constant<Bits<18>> = constant(STEPS_PER_TURN),
        divider: Divider,
        /// `pulses` at the last `restart`.
        per_turn: DFF<Bits<8>>,
        /// The time since `lap`. Counting `per_turn` a beat makes an interval the length of a turn.
        measured: DFF<Bits<27>>,
        /// `measured` at the last `retime`: the unit in which the time is told.
        kept: DFF<Bits<27>>,
        /// The divider's slot, a cycle late. For timing.
        step: DFF<Bit>,
        /// `phase`. A kept turn has 2¹⁵ steps, so adding `per_turn` at each gives 2¹⁵ an interval.
        elapsed: DFF<Bits<18>>,
        /// Bit 10 of `elapsed`, which is worth 1/32, a cycle ago.
        was_odd: DFF<Bit>,
        /// `since`: the changes of that bit, counted until its own top bit is set.
        lapped: DFF<Bits<11>>,
    }
}

impl Logic for Stopwatch {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, divider);
        dff_setup!(self, clock, per_turn, measured, kept, step, elapsed, was_odd, lapped);
        self.turn.next = self.kept.q.val();
        self.phase.next = self.elapsed.q.val();
        self.since.next = self.lapped.q.val();

        if self.lap.val() {
            self.measured.d.next = 0.into();
        } else if self.adding.val() & !self.measured.q.val().get_bit(26) {
            self.measured.d.next = self.measured.q.val() + bit_cast::<27, 8>(self.per_turn.q.val());
        }
        if self.retime.val() {
            self.kept.d.next = self.measured.q.val();
        }

        self.divider.adding.next = self.adding.val();
        self.divider.stepping.next = self.stepping.val();
        self.divider.restart.next = self.restart.val();
        self.divider.span.next = self.kept.q.val();
        self.divider.rate.next = self.steps_per_turn.val();
        self.step.d.next = self.divider.slot.val();
        self.was_odd.d.next = self.elapsed.q.val().get_bit(10) & !self.restart.val();
        if self.restart.val() {
            self.per_turn.d.next = self.pulses.val();
            self.elapsed.d.next = 0.into();
        } else if self.step.q.val() {
            self.elapsed.d.next = self.elapsed.q.val() + bit_cast::<18, 8>(self.per_turn.q.val());
        }
        if self.lap.val() {
            self.lapped.d.next = 0.into();
        } else if (self.was_odd.q.val() ^ self.elapsed.q.val().get_bit(10))
            & !self.lapped.q.val().get_bit(10)
        {
            self.lapped.d.next = self.lapped.q.val() + 1;
        }
    }
}
