//! The first half of the bi-phase decoder.

use filmtc_model::cores::{BiphaseDecoder, ReaderConfig};

use crate::hdl::*;

use crate::width::{constant, mask};

crate::block! {
    /// Compares each interval between edges with the one before, using no multiplier and no
    /// magnitude comparator.
    ///
    /// One counter runs at 45/128 of the clock rate, so at an edge it holds the unit. A timer then
    /// counts off that unit again and again, and the number of units at the next edge gives the
    /// step. `ended` and `step` come two cycles after the edge.
    pub(super) struct IntervalMeter {
        pub clock: Signal<In, Clock>,
        pub level: Signal<In, Bit>,
        pub ended: Signal<Out, Bit>,
        pub step: Signal<Out, Bits<2>>,
        pub stall: Signal<Out, Bit>,

        /// `level` a cycle ago.
        previous: DFF<Bit>,
        /// Strobe: it changed in the last cycle.
        turned: DFF<Bit>,

        /// 128ths of a count, with the carry on top.
        fraction: DFF<Bits<8>>,
        /// The next unit: 45/128 of the cycles since the edge.
        growing: DFF<Bits<32>>,
        grown: Signal<Local, Bits<32>>,
        /// `growing` has not overflowed. At power-up it has, as after a long silence.
        in_range: DFF<Bit>,
        /// The unit made from the last interval, up to `largest_unit`.
        unit: DFF<Bits<32>>,

        /// Cycles into the unit that is being counted off.
        timer: DFF<Bits<32>>,
        /// A unit has passed, or an edge has come.
        lap: DFF<Bit>,
        /// Whole units since the edge.
        units: DFF<Bits<3>>,
        /// Fewer than eight units have passed.
        expecting: DFF<Bit>,

        /// The outputs, registered for timing.
        ended_out: DFF<Bit>,
        step_out: DFF<Bits<2>>,
        stall_out: DFF<Bit>,

        growth: Constant<Bits<8>> = constant(BiphaseDecoder::UNIT_IN_128THS),
        // Half a count, to round, and the two cycles that the carry takes to arrive.
        first_fraction: Constant<Bits<8>> = constant(64 + 2 * BiphaseDecoder::UNIT_IN_128THS),
        largest_unit: Constant<Bits<32>> = constant(largest_unit),
        growing_mask: Constant<Bits<32>> = mask(largest_unit - 1),
        timer_mask: Constant<Bits<32>> = mask(largest_unit),
    }

    pub fn new(config: &ReaderConfig) {
        let largest_unit = 1_u64 << config.unit_bits();
    }
}

impl Logic for IntervalMeter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, previous, turned, fraction, growing, in_range, unit, timer, lap);
        dff_setup!(self, clock, units, expecting, ended_out, step_out, stall_out);
        self.previous.d.next = self.level.val();
        self.turned.d.next = self.level.val() != self.previous.q.val();

        // Make the next unit.
        self.fraction.d.next = (self.fraction.q.val() & 127) + self.growth.val();
        self.grown.next = self.growing.q.val() + 1;
        if self.turned.q.val() {
            self.unit.d.next = self.growing.q.val();
            if !self.in_range.q.val() {
                self.unit.d.next = self.growing.q.val() | self.largest_unit.val();
            }
            self.fraction.d.next = self.first_fraction.val();
            self.growing.d.next = 0.into();
            self.in_range.d.next = true;
        } else if self.fraction.q.val().get_bit(7) && self.in_range.q.val() {
            self.growing.d.next = self.grown.val() & self.growing_mask.val();
            self.in_range.d.next = !(self.grown.val() & self.largest_unit.val()).any();
        }

        // Count off the last one. The timer starts at 2 because `lap` is a cycle late.
        self.lap.d.next = (self.level.val() != self.previous.q.val())
            || (!self.lap.q.val() && (self.timer.q.val() == self.unit.q.val()));
        self.timer.d.next = (self.timer.q.val() + 1) & self.timer_mask.val();
        if self.lap.q.val() {
            self.timer.d.next = 2.into();
        }
        self.stall_out.d.next = false;
        if self.turned.q.val() {
            self.units.d.next = 0.into();
            self.expecting.d.next = true;
        } else if self.lap.q.val() && self.expecting.q.val() {
            // The eighth unit wraps the count to zero, where it stays.
            self.units.d.next = self.units.q.val() + 1;
            self.expecting.d.next = !self.units.q.val().all();
            self.stall_out.d.next = self.units.q.val().all();
        }

        self.ended_out.d.next = self.turned.q.val();
        // As a `Step`, 4 to 7 units are double, 2 or 3 the same, 1 half, and 0 unrelated.
        if self.units.q.val().get_bit(2) {
            self.step_out.d.next = 3.into();
        } else if self.units.q.val().get_bit(1) {
            self.step_out.d.next = 2.into();
        } else {
            self.step_out.d.next = self.units.q.val().get_bits::<2>(0);
        }
        self.ended.next = self.ended_out.q.val();
        self.step.next = self.step_out.q.val();
        self.stall.next = self.stall_out.q.val();
    }
}
