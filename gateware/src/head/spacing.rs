//! What the time of a pulse says about it.

use crate::hdl::*;
use crate::width::constant;
use filmtc_model::cores::head::parts::PulseJudge as Judge;

use super::window::Window;

crate::block! {
    /// Sorts a [`Stopwatch`](super::stopwatch::Stopwatch)'s readings into the cases that the
    /// [`PulseJudge`](super::parts::PulseJudge) tells apart, a cycle later. The judge's model gives
    /// the range of each.
    ///
    /// The *grid* is the times at which pulses would come if the speed held: 1, 2, 3 and 4
    /// intervals after the last one that was trusted.
    pub(super) struct Spacing {
        pub clock: Signal<In, Clock>,
        /// Intervals since the last pulse, in 32nds; and since the grid's origin, in 32,768ths.
        pub since: Signal<In, Bits<11>>,
        pub phase: Signal<In, Bits<18>>,
        /// The points of the grid that have been given a pulse.
        pub counted: Signal<In, Bits<3>>,

        // The time since the last pulse.
        pub tiny: Signal<Out, Bit>,
        pub short: Signal<Out, Bit>,
        pub faster: Signal<Out, Bit>,
        pub brisk: Signal<Out, Bit>,
        pub on_time: Signal<Out, Bit>,
        pub clean: Signal<Out, Bit>,
        pub slack: Signal<Out, Bit>,
        pub long: Signal<Out, Bit>,
        pub silent: Signal<Out, Bit>,

        /// Within 1/4 of a point of the grid, or of its origin.
        pub on_grid: Signal<Out, Bit>,
        /// Within 1/16 of a whole number of intervals.
        pub precise: Signal<Out, Bit>,
        /// On the grid, at a point beyond `counted`.
        pub owing: Signal<Out, Bit>,
        /// That point is the very next.
        pub next_point: Signal<Out, Bit>,

        windows: [Window; 7] = [
            Judge::TINY,
            Judge::SHORT,
            Judge::FASTER,
            Judge::BRISK,
            Judge::ON_TIME,
            Judge::CLEAN,
            Judge::SLACK,
        ]
        .map(Window::new),
        last_point: Constant<Bits<3>> = constant(Judge::LAST_POINT),
        sixteenths: Signal<Local, Bits<6>>,
        /// `phase` in quarters, and one more: so the top bits round it to a point of the grid.
        quarters: Signal<Local, Bits<5>>,
        point: Signal<Local, Bits<3>>,
        after_counted: Signal<Local, Bits<3>>,
        near: Signal<Local, Bit>,
        // The outputs that no window gives, registered for timing as those are.
        is_long: DFF<Bit>,
        is_silent: DFF<Bit>,
        is_on_grid: DFF<Bit>,
        is_precise: DFF<Bit>,
        is_owing: DFF<Bit>,
        is_next_point: DFF<Bit>,
    }
}

// The kernel below spells these out.
const _: () = assert!(Judge::LONG == 68 && Judge::SILENT == 512);

impl Logic for Spacing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            is_long,
            is_silent,
            is_on_grid,
            is_precise,
            is_owing,
            is_next_point
        );

        // No window reaches to two intervals, so one bit stands for all beyond.
        self.sixteenths.next = self
            .since
            .val()
            .get_bits::<6>(1)
            .replace_bit(5, self.since.val().get_bits::<5>(6).any());
        for window in 0..7 {
            self.windows[window].clock.next = self.clock.val();
            self.windows[window].value.next = self.sixteenths.val();
        }
        self.tiny.next = self.windows[0].holds.val();
        self.short.next = self.windows[1].holds.val();
        self.faster.next = self.windows[2].holds.val();
        self.brisk.next = self.windows[3].holds.val();
        self.on_time.next = self.windows[4].holds.val();
        self.clean.next = self.windows[5].holds.val();
        self.slack.next = self.windows[6].holds.val();

        // Eight intervals or more; or four, and a quarter or more.
        self.is_long.d.next = self.since.val().get_bits::<3>(8).any()
            | (self.since.val().get_bit(7) & self.since.val().get_bits::<4>(3).any());
        self.is_silent.d.next = self.since.val().get_bit(10);
        self.long.next = self.is_long.q.val();
        self.silent.next = self.is_silent.q.val();

        self.quarters.next = self.phase.val().get_bits::<5>(13) + 1;
        self.point.next = self.quarters.val().get_bits::<3>(2);
        self.after_counted.next = self.counted.val() + 1;
        self.near.next =
            !self.quarters.val().get_bit(1) & (self.point.val() <= self.last_point.val());
        self.is_on_grid.d.next = self.near.val();
        // The sixteenths of the phase are 15 or 0.
        self.is_precise.d.next =
            self.phase.val().get_bits::<4>(11).all() | !self.phase.val().get_bits::<4>(11).any();
        self.is_owing.d.next = self.near.val() & (self.point.val() != self.counted.val());
        self.is_next_point.d.next = self.point.val() == self.after_counted.val();
        self.on_grid.next = self.is_on_grid.q.val();
        self.precise.next = self.is_precise.q.val();
        self.owing.next = self.is_owing.q.val();
        self.next_point.next = self.is_next_point.q.val();
    }
}
