//! Counts the ticks of a frame, and moves its phase.

use filmtc_model::cores::clock::TimeOfDayConfig as Config;
use filmtc_model::track::TICKS_PER_FRAME;

use crate::hdl::*;

use super::tick_divider::TickDivider;
use crate::width::constant;

crate::block! {
    /// Ticks and framelines, whose phase can be stepped at once or pulled a cycle a tick.
    ///
    /// The second tick after power-up is a frameline.
    pub(super) struct FrameTimer {
        pub clock: Signal<In, Clock>,
        pub rate: Signal<In, Bits<3>>,
        pub trim: Signal<In, Bits<13>>,
        /// Strobe: this cycle is the middle of a frame from now on.
        pub step: Signal<In, Bit>,
        /// Strobe, only when `near`: this cycle should have been the middle.
        pub pull: Signal<In, Bit>,
        pub tick: Signal<Out, Bit>,
        /// The next tick is a frameline.
        pub last: Signal<Out, Bit>,
        /// The clock is within the window round the middle of a frame.
        pub near: Signal<Out, Bit>,

        divider: TickDivider = TickDivider::new(config.ticks()),
        // What `left` holds just before the tick named.
        before_first: Constant<Bits<11>> = before(1),
        before_window: Constant<Bits<11>> = before(Config::MIDDLE - Config::WINDOW),
        before_approach: Constant<Bits<11>> = before(Config::MIDDLE - 1),
        before_departure: Constant<Bits<11>> = before(Config::MIDDLE + 1),
        before_window_end: Constant<Bits<11>> = before(Config::MIDDLE + Config::WINDOW),
        /// The ticks to come before the last of the frame.
        left: DFF<Bits<11>>,
        /// `last` and `near`, which change at the ticks that `left` picks out.
        is_last: DFF<Bit>,
        is_near: DFF<Bit>,
        /// The next tick is the middle one.
        approaching: DFF<Bit>,
        middle: Signal<Local, Bit>,
        /// The middle tick of this window has gone by, so a pull finds the clock early.
        ahead: DFF<Bit>,
        /// A pull came before the middle tick, which will end the measurement.
        behind: DFF<Bit>,
        /// Cycles since the middle tick or the pull, up to 1024.
        gap: DFF<Bits<11>>,
        /// The ticks that are still to be pulled by a cycle; and whether that shortens them.
        owed: DFF<Bits<11>>,
        hurrying: DFF<Bit>,
    }

    pub fn new(config: &Config) {
        let before = |tick| constant(TICKS_PER_FRAME - 1 - tick);
    }
}

impl Logic for FrameTimer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, divider);
        dff_setup!(self, clock, left, is_last, is_near, approaching, ahead, behind);
        dff_setup!(self, clock, gap, owed, hurrying);
        self.divider.rate.next = self.rate.val();
        self.divider.trim.next = self.trim.val();
        self.divider.restart.next = self.step.val();
        self.divider.longer.next = self.owed.q.val().any() & !self.hurrying.q.val();
        self.divider.shorter.next = self.owed.q.val().any() & self.hurrying.q.val();

        if self.divider.tick.val() {
            self.left.d.next = self.left.q.val() - 1;
            if self.is_last.q.val() {
                self.left.d.next = self.before_first.val();
            }
            self.is_last.d.next = self.left.q.val() == 0;
            self.approaching.d.next = self.left.q.val() == self.before_approach.val();
            if self.left.q.val() == self.before_window.val() {
                self.is_near.d.next = true;
                self.ahead.d.next = false;
            } else if self.left.q.val() == self.before_window_end.val() {
                self.is_near.d.next = false;
            }
            if self.owed.q.val().any() {
                self.owed.d.next = self.owed.q.val() - 1;
            }
        }

        // Whichever comes first of the pull and the middle tick starts `gap`; the other takes it.
        self.middle.next = self.divider.tick.val() & self.approaching.q.val();
        if self.middle.val() | self.pull.val() {
            self.gap.d.next = 1.into();
            self.behind.d.next = !self.middle.val() & !self.ahead.q.val();
        } else if !self.gap.q.val().get_bit(10) {
            self.gap.d.next = self.gap.q.val() + 1;
        }
        if self.middle.val() {
            self.ahead.d.next = true;
        }
        if (self.middle.val() & self.behind.q.val()) | (self.pull.val() & self.ahead.q.val()) {
            self.owed.d.next = self.gap.q.val();
            self.hurrying.d.next = self.behind.q.val();
        }

        if self.step.val() {
            self.left.d.next = self.before_departure.val();
            self.is_last.d.next = false;
            self.is_near.d.next = true;
            self.approaching.d.next = false;
            self.ahead.d.next = true;
            self.behind.d.next = false;
            self.owed.d.next = 0.into();
        }

        self.tick.next = self.divider.tick.val();
        self.last.next = self.is_last.q.val();
        self.near.next = self.is_near.q.val();
    }
}
