//! The shaft's angle between pulses, and whether that can be trusted.

use crate::hdl::*;
use crate::width::constant;
use filmtc_model::cores::head::{STEPS_PER_TURN, parts as model};

use super::beats::Beats;
use super::divider::Divider;
use super::forecast::Forecast;

crate::core_block! {
    /// Turns a shaft of 32,768 steps in time with 1 to 255 pulses a turn, and ticks at `mark`.
    ///
    /// Each pulse adds its share of a turn to the travel *owed*, and the shaft then makes up all
    /// that is owed in the time of one interval. No step is lost at any change of speed. The shaft
    /// stands from when `aligned` falls until a `home`. With 6 intervals owed, a pulse is `lost`.
    ///
    /// # While the film moves
    ///
    /// An error changes the speed and never makes the angle jump. A pulse comes *as expected* if it
    /// is `sound`, and both `trend` and what is still owed lie within [the
    /// tolerance](model::ShaftTracker::tolerance). The second in a row raises `locked`. A locked
    /// shaft runs on past a late pulse, and `locked` falls 4 cycles after the step that uses up the
    /// tolerance. Otherwise the shaft waits for each pulse.
    ///
    /// # While it rests
    ///
    /// With one pulse a turn that comes while the film is `still`, a jump does no harm, so each
    /// turn starts afresh: the shaft waits for a late pulse, and skips up to a quarter of a turn
    /// without ticks for an early one. It is `locked` if the [forecast](super::forecast::Forecast)
    /// is fair.
    ///
    /// When the speed is uneven, it turns at the rate forecast, and 1/32 faster once the film
    /// moves. That makes the block shorter, which RP 136 4.2.6 allows, and keeps it from the
    /// frameline if the film is faster than forecast.
    ///
    /// # Timing
    ///
    /// Steps are made in the odd cycles of [beats](super::beats::Beats), so a turn takes at least
    /// 65,536 cycles. The verdict on a pulse shows in the last cycle of the stop for it, and
    /// `sound`, `timed` and `trend` must hold until then. `turn` may change only with a pulse, or
    /// while the shaft stands. `doubt` and `overdue` lower `locked` a cycle later. `tick` comes 2
    /// cycles after step number `mark`, unless that is within 8 of the last tick.
    #[doc(hidden)]
    pub struct ShaftTracker("shaft_tracker", model::ShaftTracker) {
        ports: model::TrackerInputs -> model::TrackerOutputs,

        beats: Beats,
        divider: Divider,
        forecast: Forecast,

        /// What a pulse adds to `owed`, and what that holds after one that starts the angle from 0.
        share: Constant<Bits<19>> = constant(STEPS_PER_TURN),
        first_share: Constant<Bits<19>> = constant(STEPS_PER_TURN - 1),
        /// Six shares, in the top three bits of `owed`.
        most_owed: Constant<Bits<3>> = constant(model::ShaftTracker::MOST_OWED >> 16),
        /// What `rate` gains when the shaft speeds up.
        hurry: Constant<Bits<18>> = constant(model::ShaftTracker::HURRY),
        /// Ticks are at least 8 cycles apart, of which `ticked` and `resting` take 2 to load.
        rest: Constant<Bits<3>> = constant(model::ShaftTracker::TICK_SPACING - 2),
        // `tolerated`, for each part of an interval. Zero allows a 128th.
        within_8th: Constant<Bits<4>> = tolerated_bits(128),
        within_16th: Constant<Bits<4>> = tolerated_bits(64),
        within_32nd: Constant<Bits<4>> = tolerated_bits(2),
        within_64th: Constant<Bits<4>> = tolerated_bits(1),

        /// There has been a `home` since `aligned` rose; and the pulse being judged is one.
        running: DFF<Bit>,
        homing: DFF<Bit>,

        // What the last pulse set, for as long as it is the last.
        /// The pulses in a turn, and whether that is 1.
        per_turn: DFF<Bits<8>>,
        single: DFF<Bit>,
        /// The steps to make in the time of `turn`.
        rate: DFF<Bits<18>>,
        /// Which of bits 8 to 11 of `owed` lie within the tolerance.
        tolerated: DFF<Bits<4>>,
        /// That pulse began a turn afresh.
        afresh: DFF<Bit>,
        /// The shaft is to speed up when the film moves; and does so in this cycle.
        will_hurry: DFF<Bit>,
        hurries: DFF<Bit>,

        /// Strobe: a slot of the divider that the shaft may use. For timing.
        step: DFF<Bit>,
        /// The steps since the frameline, modulo a turn.
        angle: DFF<Bits<15>>,
        /// One less than what is owed, in two's complement, so that its sign says that all is paid.
        /// A pulse adds `share`, and a step takes off `per_turn`.
        owed: DFF<Bits<19>>,
        paid: Signal<Local, Bit>,
        /// The output `tick`.
        ticked: DFF<Bit>,
        /// Cycles until the next tick may be made.
        resting: DFF<Bits<3>>,

        // Where `owed` and `mark` stood a cycle ago, in windows that need no adder.
        owed_size: Signal<Local, Bits<10>>,
        trend_size: Signal<Local, Bits<4>>,
        tolerable: Signal<Local, Bit>,
        /// `owed` is within the tolerance; or the shaft has run on beyond it.
        close: DFF<Bit>,
        late: DFF<Bit>,
        /// So much is owed that a pulse must be dropped.
        full: DFF<Bit>,
        /// `trend` is within the tolerance.
        trend_close: DFF<Bit>,
        /// Under a quarter of a turn is owed, and the next tick lies beyond it.
        may_skip: DFF<Bit>,
        /// The next tick lies in the first 1/16 of the turn.
        promptly: DFF<Bit>,

        at_rest: Signal<Local, Bit>,
        starts_afresh: Signal<Local, Bit>,
        in_step: Signal<Local, Bit>,
        /// The last pulse found the shaft in step.
        was_in_step: DFF<Bit>,
        /// The outputs `locked` and `lost`.
        steady: DFF<Bit>,
        dropped: DFF<Bit>,
    }
}

/// The tolerance of type C with `pulses` a turn, as a mask of 128ths of an interval.
fn tolerated_bits(pulses: u8) -> Constant<Bits<4>> {
    constant((model::ShaftTracker::tolerance(pulses, false) - 1) >> 8)
}

impl Logic for ShaftTracker {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, beats, divider, forecast);
        dff_setup!(self, clock, running, homing, per_turn, single, rate, tolerated, afresh);
        dff_setup!(self, clock, will_hurry, hurries, step, angle, owed, ticked, resting);
        dff_setup!(self, clock, close, late, full, trend_close, may_skip, promptly);
        dff_setup!(self, clock, was_in_step, steady, dropped);
        self.paid.next = self.owed.q.val().get_bit(18);
        self.at_rest.next = self.single.q.val() & self.still.val();
        self.tick.next = self.ticked.q.val();
        self.locked.next = self.steady.q.val();
        self.ahead.next = self.paid.val();
        // A whole share or more is owed.
        self.behind.next = !self.paid.val() & self.owed.q.val().get_bits::<3>(15).any();
        self.lost.next = self.dropped.q.val();

        self.beats.pulse.next = self.pulse.val() & (self.home.val() | self.running.q.val());
        self.running.d.next = (self.running.q.val() | self.beats.acting.val()) & self.aligned.val();
        if !self.beats.busy.val() {
            self.homing.d.next = self.home.val();
        }

        // The steps.
        self.divider.adding.next = self.beats.adding.val();
        self.divider.stepping.next = self.beats.stepping.val();
        self.divider.restart.next = self.beats.acting.val() | self.hurries.q.val();
        self.divider.span.next = self.turn.val();
        self.divider.rate.next = self.rate.q.val();
        self.step.d.next = self.divider.slot.val()
            & self.running.q.val()
            & (!self.paid.val() | (self.steady.q.val() & !self.at_rest.val()));
        if self.step.q.val() {
            self.angle.d.next = self.angle.q.val() + 1;
            self.owed.d.next = self.owed.q.val() - bit_cast::<19, 8>(self.per_turn.q.val());
        }
        self.ticked.d.next = self.step.q.val()
            & (self.angle.q.val() == self.mark.val())
            & !self.resting.q.val().any();
        if self.ticked.q.val() {
            self.resting.d.next = self.rest.val();
        } else if self.resting.q.val().any() {
            self.resting.d.next = self.resting.q.val() - 1;
        }
        self.hurries.d.next = self.beats.adding.val() & self.will_hurry.q.val() & !self.still.val();
        if self.hurries.q.val() {
            self.will_hurry.d.next = false;
            self.rate.d.next = self.rate.q.val() + self.hurry.val();
        }

        // How early a pulse would be. Both sizes are in 128ths of an interval.
        self.owed_size.next = self.owed.q.val().get_bits::<10>(8);
        if self.paid.val() {
            self.owed_size.next = !self.owed.q.val().get_bits::<10>(8);
        }
        self.trend_size.next = self.trend.val().get_bits::<4>(2);
        if self.trend.val().get_bit(6) {
            self.trend_size.next = !self.trend.val().get_bits::<4>(2);
        }
        self.tolerable.next = !self.owed_size.val().get_bits::<6>(4).any()
            & ((self.owed_size.val().get_bits::<4>(0) | self.tolerated.q.val())
                == self.tolerated.q.val());
        self.close.d.next = self.tolerable.val();
        self.late.d.next = self.paid.val() & !self.tolerable.val();
        self.trend_close.d.next =
            (self.trend_size.val() | self.tolerated.q.val()) == self.tolerated.q.val();
        self.full.d.next = self.owed.q.val().get_bits::<3>(16) == self.most_owed.val();
        // The shaft is in its last quarter. `mark` may be the tick just given, so it must lie well
        // before that: in the first five eighths.
        self.may_skip.d.next =
            !self.owed.q.val().get_bits::<6>(13).any() & (self.mark.val().get_bits::<3>(12) < 5);
        self.promptly.d.next = !self.mark.val().get_bits::<4>(11).any();

        // The verdict on a pulse.
        self.forecast.deciding.next = self.beats.deciding.val();
        self.forecast.timed.next = self.timed.val();
        self.forecast.trend.next = self.trend.val();
        self.forecast.promptly.next = self.promptly.q.val();
        self.forecast.doubt.next = self.doubt.val();
        self.starts_afresh.next = self.at_rest.val()
            & !self.homing.q.val()
            & (self.may_skip.q.val() | (self.paid.val() & self.close.q.val()));
        self.in_step.next = self.sound.val()
            & !self.homing.q.val()
            & (self.starts_afresh.val() | (self.close.q.val() & self.trend_close.q.val()));
        self.dropped.d.next = self.beats.deciding.val() & self.full.q.val() & !self.homing.q.val();
        self.steady.d.next = self.steady.q.val() & !self.late.q.val();
        if self.beats.deciding.val() {
            self.afresh.d.next = self.starts_afresh.val();
            self.was_in_step.d.next = self.in_step.val();
            self.steady.d.next = self.in_step.val()
                & self.was_in_step.q.val()
                & (self.forecast.fair.val() | !self.starts_afresh.val());
            if self.homing.q.val() | (self.at_rest.val() & self.may_skip.q.val()) {
                self.owed.d.next = self.first_share.val();
                self.angle.d.next = 0.into();
            } else if !self.full.q.val() {
                self.owed.d.next = self.owed.q.val() + self.share.val();
            }
        }
        if self.doubt.val() | self.overdue.val() | !self.aligned.val() {
            self.was_in_step.d.next = false;
            self.steady.d.next = false;
        }

        // The speed up to the next.
        if self.beats.acting.val() {
            self.per_turn.d.next = self.pulses.val();
            self.single.d.next = self.pulses.val() == 1;
            self.will_hurry.d.next = self.afresh.q.val() & self.forecast.uneven.val();
            self.rate.d.next = self.owed.q.val().get_bits::<18>(0);
            if self.afresh.q.val() & self.forecast.uneven.val() {
                self.rate.d.next = self.forecast.rate.val();
            }
            // From 128 pulses, from 64, and from 4. With fewer, type B gets half of type C's.
            if self.pulses.val().get_bit(7) {
                self.tolerated.d.next = self.within_8th.val();
            } else if self.pulses.val().get_bit(6) {
                self.tolerated.d.next = self.within_16th.val();
            } else if self.pulses.val().get_bits::<4>(2).any()
                | (self.pulses.val().get_bit(1) & !self.type_b.val())
            {
                self.tolerated.d.next = self.within_32nd.val();
            } else if self.pulses.val().get_bit(1) | !self.type_b.val() {
                self.tolerated.d.next = self.within_64th.val();
            } else {
                self.tolerated.d.next = 0.into();
            }
        }
    }
}
