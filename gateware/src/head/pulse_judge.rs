//! Which pulses are real, which are missing, and when that cannot be told.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

use super::beats::Beats;
use super::excuses::Excuses;
use super::spacing::Spacing;
use super::stopwatch::Stopwatch;

/// What the pulses so far say of the transport.
#[derive(Clone, Copy, Debug, PartialEq, Eq, LogicState)]
enum Motion {
    /// There is no pulse to time the next from.
    Stopped,
    /// One pulse has come since a stop.
    Starting,
    /// One interval has, and the next may be far shorter.
    Started,
    Faster,
    Steady,
    Slower,
    /// Three intervals in a row have each been much longer, so the film may stop or start again.
    Crawling,
    /// A pulse was somewhat early: a spark, or the film speeding up. The next will tell.
    Quickening,
    /// A pulse was somewhat late: a spark after a missed one, or the film slowing down.
    Slackening,
    /// Pulses are being counted by the grid, until two in a row show that the speed has held.
    Doubt,
    /// They have shown it, but off the grid, so one more must.
    Wary,
}

crate::core_block! {
    /// Passes on one `advance` for each pulse that the film really passed, or says that it cannot.
    ///
    /// A transport has mass, so each interval is much like the last. At a steady speed, a pulse
    /// that is no start of a change raises `doubt`. The judge then counts by the *grid*, the times
    /// at which pulses would come if the speed held. A pulse within 1/4 of an interval of one of
    /// its first four points is counted, points that were passed over are `missed` and made up, and
    /// a pulse too soon to be the next is `doubled` and dropped. The doubt ends when a pulse on the
    /// grid is followed by an interval within 3/16 of the old one, for then no other count fits.
    ///
    /// The count is `lost`:
    ///
    /// - if that has not happened in six intervals, or a pulse that may be real lies off the grid;
    /// - if intervals that were changing by over 1/8 turn round without one that is on time. Three
    ///   in a row that grow longer excuse that, for a tach or a `print`, since a stop gives them;
    /// - after a silence of 4¼ to 32 intervals that no slowing led up to; and
    /// - after a longer one, if a tach's pulses come back at the old speed and the film is no
    ///   `print`.
    ///
    /// A silence is excused if `run` was off for part of it and is on again, or if it comes just a
    /// frame after the last stop, as in a step printer.
    ///
    /// `stalled` marks a pulse after a stop or a near stop, where a missed one would leave no
    /// trace. After a stop with `run` off, film may be wound by hand, so every pulse counts until
    /// `run` is on or the speed is even.
    ///
    /// A pulse within 1/8 of the last interval is `timed`, and `trend` then says how early it was.
    /// It is `sound` if it is timed or ends a doubt. `turn` is the length of a turn, going by the
    /// last interval that was trusted. `forget` starts afresh, as at power-up.
    ///
    /// The outputs answer in the last cycle of the [stop](super::beats::Beats) for a pulse, and
    /// `turn` one later. Pulses that are made up come 6 cycles apart, and no other is heeded
    /// meanwhile.
    #[doc(hidden)]
    pub struct PulseJudge("pulse_judge", model::PulseJudge) {
        ports: model::JudgeInputs -> model::JudgeOutputs,

        beats: Beats,
        stopwatch: Stopwatch,
        spacing: Spacing,
        excuses: Excuses,

        /// What the pulses so far say of the transport, and so how the next is judged.
        motion: DFF<Motion>,
        /// The points of the grid that have been given a pulse.
        counted: DFF<Bits<3>>,
        /// The last pulse lay on the grid.
        was_on_grid: DFF<Bit>,
        /// The whole quarters of an interval by which it was late, if by under one; and the next is
        /// later.
        was_late: DFF<Bits<2>>,
        later: DFF<Bit>,
        /// What `was_late` would be of a pulse now.
        late_by: DFF<Bits<2>>,
        /// The last silence began at or near full speed, and may have been no stop.
        abrupt: DFF<Bit>,
        /// A pulse has been made up, so the one that showed it is to be judged again.
        again: DFF<Bit>,

        // What is done with a pulse. With none of the first four, it is counted, and the next is
        // timed by the interval that it ends.
        /// Count it if it lies at a new point of the grid.
        by_grid: Signal<Local, Bit>,
        /// Count it, but leave the grid where it is.
        wavers: Signal<Local, Bit>,
        /// Count it as the first after a stop.
        resumes: Signal<Local, Bit>,
        /// There is none: a doubt has lasted too long.
        expires: Signal<Local, Bit>,
        /// The grid is laid afresh from it.
        restarts: Signal<Local, Bit>,
        /// It ends a doubt.
        confirms: Signal<Local, Bit>,
        /// It is within 1/8 of the last interval.
        is_timed: Signal<Local, Bit>,
        /// The count up to it is lost.
        gives_up: Signal<Local, Bit>,
        next_motion: Signal<Local, Motion>,

        /// The last interval was too long to measure, so the film is all but standing.
        beyond: Signal<Local, Bit>,
        /// There is one pulse a frame.
        single: Signal<Local, Bit>,
        slackening: Signal<Local, Bit>,
        crawling: Signal<Local, Bit>,
        slowing: Signal<Local, Bit>,
        at_speed: Signal<Local, Bit>,
        /// A pulse now would be too soon to be the next; or later than on time.
        early: Signal<Local, Bit>,
        late: Signal<Local, Bit>,

        /// The stopwatch's strobes, carried from `deciding` to `acting`.
        restart: DFF<Bit>,
        retime: DFF<Bit>,
        // The verdict: five strobes, and then four outputs that hold until the next pulse.
        advance_out: DFF<Bit>,
        missed_out: DFF<Bit>,
        doubled_out: DFF<Bit>,
        stalled_out: DFF<Bit>,
        lost_out: DFF<Bit>,
        doubt_out: DFF<Bit>,
        sound_out: DFF<Bit>,
        timed_out: DFF<Bit>,
        trend_out: DFF<Bits<7>>,
    }
}

// The kernel below spells this out, as the top two bits of the phase.
const _: () = assert!(model::PulseJudge::LONGEST_DOUBT == 6);

impl Logic for PulseJudge {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, beats, stopwatch, spacing, excuses);
        dff_setup!(self, clock, motion, counted, was_on_grid, abrupt, again);
        dff_setup!(self, clock, was_late, later, late_by);
        dff_setup!(self, clock, restart, retime, advance_out, missed_out, doubled_out, stalled_out);
        dff_setup!(self, clock, lost_out, doubt_out, sound_out, timed_out, trend_out);
        self.advance.next = self.advance_out.q.val();
        self.missed.next = self.missed_out.q.val();
        self.doubled.next = self.doubled_out.q.val();
        self.stalled.next = self.stalled_out.q.val();
        self.lost.next = self.lost_out.q.val();
        self.doubt.next = self.doubt_out.q.val();
        self.sound.next = self.sound_out.q.val();
        self.timed.next = self.timed_out.q.val();
        self.trend.next = self.trend_out.q.val();
        self.turn.next = self.stopwatch.turn.val();

        // The time.
        self.expires.next =
            self.doubt_out.q.val() & self.stopwatch.phase.val().get_bits::<2>(16).all();
        self.again.d.next = self.missed_out.q.val();
        self.beats.pulse.next = self.pulse.val() | self.again.q.val() | self.expires.val();
        self.stopwatch.adding.next = self.beats.adding.val();
        self.stopwatch.stepping.next = self.beats.stepping.val();
        self.stopwatch.lap.next = self.beats.acting.val();
        self.stopwatch.restart.next = self.restart.q.val();
        self.stopwatch.retime.next = self.retime.q.val();
        self.stopwatch.pulses.next = self.pulses.val();
        self.spacing.since.next = self.stopwatch.since.val();
        self.spacing.phase.next = self.stopwatch.phase.val();
        self.spacing.counted.next = self.counted.q.val();
        // Bits 3 and 4 of `since` are quarters of an interval, and those above are whole ones.
        self.late_by.d.next = self.stopwatch.since.val().get_bits::<2>(3);
        self.later.d.next = self.stopwatch.since.val().get_bits::<5>(6).any()
            | (self.stopwatch.since.val().get_bit(5)
                & (self.stopwatch.since.val().get_bits::<2>(3) > self.was_late.q.val()));

        // The verdict on a pulse.
        self.beyond.next = self.stopwatch.turn.val().get_bit(26);
        self.single.next = self.pulses.val() == 1;
        self.slackening.next = self.motion.q.val() == Motion::Slackening;
        self.crawling.next = self.motion.q.val() == Motion::Crawling;
        self.slowing.next = (self.motion.q.val() == Motion::Slower) | self.slackening.val();
        self.early.next = self.spacing.short.val() & !self.spacing.brisk.val();
        self.at_speed.next = (self.motion.q.val() == Motion::Steady)
            | (self.motion.q.val() == Motion::Faster)
            | (self.motion.q.val() == Motion::Quickening);
        self.late.next = !self.spacing.short.val() & !self.spacing.on_time.val();
        self.by_grid.next = false;
        self.wavers.next = false;
        self.resumes.next = false;
        self.confirms.next = false;
        self.is_timed.next = false;
        self.gives_up.next = false;
        self.next_motion.next = Motion::Started;
        if self.doubt_out.q.val() {
            if self.expires.val() {
                self.gives_up.next = true;
                self.next_motion.next = Motion::Stopped;
            } else if self.spacing.owing.val()
                & self.spacing.next_point.val()
                & !(self.counted.q.val().any() & self.spacing.precise.val())
            {
                // A pulse that may itself be a spark, or follow one, waits for the next to bear it
                // out.
                self.by_grid.next = true;
            } else if self.spacing.clean.val() & self.was_on_grid.q.val() {
                self.confirms.next = true;
                self.next_motion.next = Motion::Wary;
                if self.spacing.precise.val() {
                    self.next_motion.next = Motion::Steady;
                }
            } else if self.early.val() | (self.spacing.on_grid.val() & !self.spacing.clean.val()) {
                self.by_grid.next = true;
            } else {
                // It could be the next real pulse, so it must not be dropped.
                self.gives_up.next = true;
            }
        } else if self.motion.q.val() == Motion::Wary {
            if self.spacing.on_time.val() {
                self.is_timed.next = true;
                self.next_motion.next = Motion::Steady;
            } else if self.spacing.clean.val() {
                self.next_motion.next = Motion::Wary;
            } else {
                self.gives_up.next = true;
            }
        } else if self.motion.q.val() == Motion::Starting {
            self.gives_up.next = self.abrupt.q.val() & self.spacing.clean.val();
        } else if (self.motion.q.val() == Motion::Stopped) | self.spacing.long.val() {
            self.resumes.next = true;
            self.gives_up.next = self.at_speed.val()
                & !self.spacing.silent.val()
                & !self.excuses.stepped.val()
                & !(self.excuses.switched_off.val() & self.run.val());
            self.next_motion.next = Motion::Starting;
        } else if self.beyond.val() {
            self.next_motion.next = Motion::Started;
        } else if (self.motion.q.val() == Motion::Quickening) | self.slackening.val() {
            if !self.slackening.val() & (self.spacing.faster.val() | self.spacing.on_time.val()) {
                self.next_motion.next = Motion::Faster;
            } else if self.slackening.val() & self.later.q.val() {
                // Film that slows so much at once goes on slowing.
                self.next_motion.next = Motion::Slower;
            } else {
                self.by_grid.next = self.spacing.on_grid.val();
                self.gives_up.next = !self.spacing.on_grid.val();
            }
        } else if self.crawling.val() | (self.slowing.val() & self.late.val()) {
            if self.late.val() {
                self.next_motion.next = Motion::Crawling;
            } else {
                self.gives_up.next = self.single.val() & !self.print.val();
            }
        } else if self.spacing.on_time.val() {
            self.is_timed.next = true;
            self.next_motion.next = Motion::Steady;
        } else if (self.motion.q.val() == Motion::Started)
            & (self.spacing.short.val() | self.excuses.cold.val())
        {
            if self.spacing.short.val() & !self.spacing.tiny.val() {
                self.next_motion.next = Motion::Faster;
            }
        } else if (self.motion.q.val() == Motion::Faster) & self.spacing.faster.val() {
            self.next_motion.next = Motion::Faster;
        } else if self.motion.q.val() != Motion::Steady {
            // There is no steady speed to lay a grid by.
            self.gives_up.next = true;
        } else if self.spacing.brisk.val() {
            self.wavers.next = true;
            self.next_motion.next = Motion::Quickening;
        } else if self.spacing.slack.val() {
            self.wavers.next = true;
            self.next_motion.next = Motion::Slackening;
        } else {
            self.by_grid.next = self.spacing.on_grid.val() | self.early.val();
            self.gives_up.next = !self.spacing.on_grid.val() & !self.early.val();
        }
        if self.excuses.by_hand.val() {
            self.by_grid.next = false;
            self.gives_up.next = false;
        }
        if self.by_grid.val() {
            self.next_motion.next = Motion::Doubt;
        }
        self.restarts.next = !self.by_grid.val() & !self.wavers.val() & !self.expires.val();

        // What follows from it.
        self.restart.d.next = self.beats.deciding.val() & self.restarts.val();
        self.retime.d.next = self.beats.deciding.val()
            & self.restarts.val()
            & !self.resumes.val()
            & !(self.confirms.val() & self.spacing.precise.val());
        self.advance_out.d.next = self.beats.deciding.val()
            & !self.expires.val()
            & (!self.by_grid.val() | self.spacing.owing.val());
        self.missed_out.d.next = self.beats.deciding.val()
            & self.by_grid.val()
            & self.spacing.owing.val()
            & !self.spacing.next_point.val();
        self.doubled_out.d.next =
            self.beats.deciding.val() & self.by_grid.val() & !self.spacing.owing.val();
        self.stalled_out.d.next = self.beats.deciding.val()
            & (self.resumes.val()
                | self.crawling.val()
                | self.beyond.val()
                | (self.slowing.val() & self.late.val() & !self.spacing.slack.val()));
        self.lost_out.d.next = self.beats.deciding.val() & self.gives_up.val();
        if self.beats.deciding.val() {
            self.motion.d.next = self.next_motion.val();
            self.doubt_out.d.next = self.by_grid.val();
            self.sound_out.d.next = self.is_timed.val() | self.confirms.val();
            self.timed_out.d.next = self.is_timed.val();
            // On time, the phase is 1 less the trend. Its bit 6 is worth 1/512.
            self.trend_out.d.next = 0.into();
            if self.is_timed.val() {
                self.trend_out.d.next = !self.stopwatch.phase.val().get_bits::<7>(6);
            }
            self.was_late.d.next = self.late_by.q.val();
            self.was_on_grid.d.next = self.spacing.on_grid.val();
            self.abrupt.d.next = (self.at_speed.val()
                & !self.print.val()
                & !self.single.val()
                & !self.excuses.stepped.val()
                & !self.excuses.switched_off.val())
                | (self.slackening.val() & !self.spacing.silent.val());
        }
        if self.restart.q.val() {
            self.counted.d.next = 0.into();
        } else if self.advance_out.q.val() {
            self.counted.d.next = self.counted.q.val() + 1;
        }
        self.excuses.run.next = self.run.val();
        self.excuses.pulses.next = self.pulses.val();
        self.excuses.advance.next = self.advance_out.q.val();
        self.excuses.starting.next = self.motion.q.val() == Motion::Starting;
        self.excuses.deciding.next = self.beats.deciding.val();
        self.excuses.rested.next = self.resumes.val()
            & (self.spacing.silent.val() | (self.motion.q.val() == Motion::Stopped));
        // A trend under 1/256 has all but its lowest bit alike.
        self.excuses.even.next = self.timed_out.q.val()
            & (self.trend_out.q.val().get_bits::<6>(1).all()
                | !self.trend_out.q.val().get_bits::<6>(1).any());
        if self.forget.val() {
            self.motion.d.next = Motion::Stopped;
            self.doubt_out.d.next = false;
        }
    }
}
