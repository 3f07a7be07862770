//! The shaft's angle between pulses, and whether that can be trusted.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

use super::glide::Glide;

#[derive(Clone, Copy, Debug, PartialEq, Eq, LogicState)]
enum Trust {
    Unsure,
    Once,
    Locked,
    Doubt,
}

/// Turns a shaft of 32,768 steps in time with 1 to 255 pulses a turn, and ticks at `mark`.
///
/// Each pulse adds its share of a turn to the travel *owed*. What is then owed is spread evenly
/// over the length of the last interval, so the shaft reaches the next pulse's angle when that
/// pulse is expected. An error changes the speed and never makes the angle jump, and no step is
/// lost at any change of speed. Without pulses the shaft stops 1.5 intervals after the one that it
/// expected. Nothing happens before the first `home`.
///
/// What is still owed when a pulse comes says how early it is:
///
/// | The pulse is | While locked | Otherwise |
/// |---|---|---|
/// | within [the tolerance](model::Follower::tolerance) | stays locked | locks, the second time running |
/// | an interval late, ± 1/8 | `missed`: counts twice | counts |
/// | an interval early, ± 1/8 | `doubled`: does not count | the same, just after losing lock |
/// | anything else | counts, but the speed is kept | counts |
///
/// `locked` falls at all but the first row, and 4 cycles after the step that makes a pulse overdue.
///
/// Steps are made in odd cycles, so a turn takes at least 65,536 cycles; it may take 2²⁷. They stop
/// for 4 cycles from the first even cycle that is 2 or more after a pulse, and the verdict shows in
/// the last of those; pulses until then are ignored. With 6 intervals owed, a pulse is `lost`.
///
/// `tick` comes 2 cycles after step number `mark`, unless that is within 8 of the last tick.
#[derive(LogicBlock, Default)]
#[doc(hidden)]
pub struct Follower {
    pub clock: Signal<In, Clock>,
    pub pulse: Signal<In, Bit>,
    pub home: Signal<In, Bit>,
    pub pulses: Signal<In, Bits<8>>,
    pub mark: Signal<In, Bits<15>>,
    pub tick: Signal<Out, Bit>,
    pub locked: Signal<Out, Bit>,
    pub missed: Signal<Out, Bit>,
    pub doubled: Signal<Out, Bit>,
    pub lost: Signal<Out, Bit>,
    glide: Glide,

    // The sequence: beats, or the four cycles of judging a pulse.
    running: DFF<Bit>,
    pending: DFF<Bit>,
    homing: DFF<Bit>,
    /// An odd cycle of a beat.
    stepping: DFF<Bit>,
    /// Any cycle but the even one of a beat.
    not_adding: DFF<Bit>,
    judging: DFF<Bits<4>>,
    retime: DFF<Bit>,

    per_turn: DFF<Bits<8>>,
    step: DFF<Bit>,
    angle: DFF<Bits<15>>,
    /// In two's complement. A pulse adds 2¹⁵, and a step takes off `per_turn`.
    owed: DFF<Bits<19>>,
    ticked: DFF<Bit>,
    /// Cycles until the next tick may be made.
    resting: DFF<Bits<3>>,

    /// Which of bits 9, 10 and 11 of `owed` lie within the tolerance.
    tolerated: DFF<Bits<3>>,
    overrun: Signal<Local, Bit>,
    eighths: Signal<Local, Bits<7>>,
    excess: Signal<Local, Bits<3>>,
    close: Signal<Local, Bit>,
    // Where `owed` stood a cycle ago.
    expected: DFF<Bit>,
    late: DFF<Bit>,
    one_late: DFF<Bit>,
    one_early: DFF<Bit>,
    full: DFF<Bit>,

    trust: DFF<Trust>,
    steady: DFF<Bit>,
    made_up: DFF<Bit>,
    taken_back: DFF<Bit>,
    dropped: DFF<Bit>,
}

impl Logic for Follower {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, glide);
        dff_setup!(self, clock, running, pending, homing, stepping, not_adding, judging, retime);
        dff_setup!(self, clock, per_turn, step, angle, owed, ticked, resting);
        dff_setup!(self, clock, tolerated, expected, late, one_late, one_early, full);
        dff_setup!(self, clock, trust, steady, made_up, taken_back, dropped);
        self.tick.next = self.ticked.q.val();
        self.locked.next = self.steady.q.val();
        self.missed.next = self.made_up.q.val();
        self.doubled.next = self.taken_back.q.val();
        self.lost.next = self.dropped.q.val();

        // The sequence.
        if !self.pending.q.val() {
            self.pending.d.next = self.pulse.val() & (self.home.val() | self.running.q.val());
            self.homing.d.next = self.home.val();
        }
        self.stepping.d.next = !self.not_adding.q.val();
        self.judging.d.next = self.judging.q.val() << 1.index();
        self.not_adding.d.next = !self.stepping.q.val();
        if self.stepping.q.val() & self.pending.q.val() {
            self.judging.d.next = 1.into();
            self.not_adding.d.next = true;
        }
        if self.judging.q.val().get_bit(3) {
            self.not_adding.d.next = false;
            self.pending.d.next = false;
            if self.homing.q.val() {
                self.running.d.next = true;
                self.per_turn.d.next = self.pulses.val();
            }
        }

        // The steps.
        self.overrun.next = self.owed.q.val().get_bit(18);
        self.glide.adding.next = !self.not_adding.q.val();
        self.glide.stepping.next = self.stepping.q.val();
        self.glide.restart.next = self.judging.q.val().get_bit(3);
        self.glide.retime.next = self.retime.q.val();
        self.glide.pulses.next = self.per_turn.q.val();
        self.glide.rate.next = self.owed.q.val().get_bits::<18>(0);
        if self.overrun.val() {
            self.glide.rate.next = 0.into();
        }
        self.step.d.next = self.glide.slot.val()
            & self.running.q.val()
            & (!self.overrun.val() | self.owed.q.val().get_bits::<2>(14).any());
        if self.step.q.val() {
            self.angle.d.next = self.angle.q.val() + 1;
            self.owed.d.next = self.owed.q.val() - bit_cast::<19, 8>(self.per_turn.q.val());
        }
        self.ticked.d.next = self.step.q.val()
            & (self.angle.q.val() == self.mark.val())
            & !self.resting.q.val().any();
        if self.ticked.q.val() {
            self.resting.d.next = 6.into();
        } else if self.resting.q.val().any() {
            self.resting.d.next = self.resting.q.val() - 1;
        }

        // How early a pulse would be, in windows that need no adder.
        self.tolerated.d.next = 0.into();
        if self.per_turn.q.val().get_bit(7) {
            self.tolerated.d.next = 7.into();
        } else if self.per_turn.q.val().get_bit(6) {
            self.tolerated.d.next = 3.into();
        } else if self.per_turn.q.val().get_bits::<5>(1).any() {
            self.tolerated.d.next = 1.into();
        }
        self.eighths.next = self.owed.q.val().get_bits::<7>(12);
        self.excess.next = self.owed.q.val().get_bits::<3>(9);
        if self.overrun.val() {
            self.excess.next = !self.owed.q.val().get_bits::<3>(9);
        }
        self.close.next = (self.eighths.val().all() | !self.eighths.val().any())
            & ((self.excess.val() | self.tolerated.q.val()) == self.tolerated.q.val());
        self.expected.d.next = self.close.val();
        self.late.d.next = self.overrun.val() & !self.close.val();
        self.one_early.d.next = (self.eighths.val() == 7) | (self.eighths.val() == 8);
        self.one_late.d.next = (self.eighths.val() == 119) | (self.eighths.val() == 120);
        self.full.d.next = self.owed.q.val().get_bits::<3>(16) == 3;

        // The verdict on a pulse.
        self.retime.d.next = false;
        self.made_up.d.next = false;
        self.taken_back.d.next = false;
        self.dropped.d.next = false;
        self.steady.d.next = self.steady.q.val() & !self.late.q.val();
        if self.judging.q.val().get_bit(2) {
            self.trust.d.next = Trust::Unsure;
            self.steady.d.next = false;
            self.owed.d.next = self.owed.q.val() + 32768;
            if self.homing.q.val() {
                self.owed.d.next = 32768.into();
                self.angle.d.next = 0.into();
                self.retime.d.next = true;
            } else if (self.trust.q.val() == Trust::Locked) & self.one_late.q.val() {
                self.owed.d.next = self.owed.q.val() + 65536;
                self.made_up.d.next = true;
            } else if ((self.trust.q.val() == Trust::Locked) | (self.trust.q.val() == Trust::Doubt))
                & self.one_early.q.val()
            {
                self.owed.d.next = self.owed.q.val();
                self.taken_back.d.next = true;
            } else if self.expected.q.val() & (self.trust.q.val() != Trust::Doubt) {
                self.retime.d.next = true;
                self.trust.d.next = Trust::Once;
                if self.trust.q.val() != Trust::Unsure {
                    self.trust.d.next = Trust::Locked;
                    self.steady.d.next = true;
                }
            } else if self.trust.q.val() == Trust::Locked {
                self.trust.d.next = Trust::Doubt;
            } else {
                self.retime.d.next = true;
                if self.full.q.val() {
                    self.owed.d.next = self.owed.q.val();
                    self.dropped.d.next = true;
                }
            }
        }
    }
}

crate::impl_core!(Follower, "follower", model::Follower, default;
    inputs: pulse, home, pulses, mark; outputs: tick, locked, missed, doubled, lost);
