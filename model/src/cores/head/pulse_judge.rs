//! Which pulses are real, which are missing, and when that cannot be told.

use core::ops::Range;

use super::beats::{ACTING, DECIDING, STOP, stop_for};
use super::stopwatch::{INTERVAL, Stopwatch};
use crate::cores::{CycleModel, NEVER};

crate::shared_ports! {
    /// The inputs of [`PulseJudge`].
    pub struct JudgeInputs {
        /// Strobe: a sensor says that new film passed a pulse.
        pulse: bool,
        /// The pulses in a turn.
        pulses: u8 [8],
        /// The transport is switched on.
        run: bool,
        /// The film is a print, which cannot begin again, so what may be a stop is taken for one.
        print: bool,
        /// Strobe: the pulses so far say nothing of the next.
        forget: bool,
    }

    /// The outputs of [`PulseJudge`].
    pub struct JudgeOutputs {
        /// Strobe: the film passed a pulse.
        advance: bool,
        /// Strobe, with `advance`: the sensor missed it.
        missed: bool,
        /// Strobe: the sensor gave a pulse that the film did not pass.
        doubled: bool,
        /// Strobe, with `advance`: the film had stopped, or nearly.
        stalled: bool,
        /// Strobe: the pulses allow more than one count.
        lost: bool,
        /// The count rests on the speed having held, which is still to be shown.
        doubt: bool,
        /// The last pulse was on time, or ended a doubt.
        sound: bool,
        /// It was on time.
        timed: bool,
        /// If so, how much shorter its interval was than the last: 512ths, in two's complement.
        trend: u8 [7],
        /// The beats in a turn, going by the last interval that was trusted.
        turn: u32 [27],
    }
}

/// What the pulses so far say of the transport. The core describes each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Motion {
    #[default]
    Stopped,
    Starting,
    Started,
    Faster,
    Steady,
    Slower,
    Crawling,
    Quickening,
    /// With the whole quarters of an interval by which it was late.
    Slackening(i32),
    Doubt,
    Wary,
}

/// What is done with a pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    /// Count it, and go by the interval that it ends.
    Accept(Motion),
    /// The same, for one within 1/8 of the last interval.
    OnTime,
    /// The same, for one that ends a doubt. If it is precisely on the grid, the old speed is kept.
    Confirm(Motion),
    /// The same, but the count up to it is lost.
    GiveUp,
    /// Count it, but leave the grid where it is.
    Waver(Motion),
    /// Count it as the first after a stop.
    Resume,
    /// Count it if it lies at a new point of the grid.
    ByGrid,
    /// There is none: a doubt has lasted too long.
    Expire,
}

/// Judges each pulse by the intervals before it.
#[derive(Clone, Debug, Default)]
pub struct PulseJudge {
    stopwatch: Stopwatch,
    motion: Motion,
    /// The points of the grid that have been given a pulse, and whether the last pulse was at one.
    counted: u64,
    was_on_grid: bool,
    /// Two more than the pulses to go until a whole frame has passed since the last stop.
    to_go: u8,
    /// The first interval began at power-up, with a line that was high already.
    cold: bool,
    /// `run` has been off since the last pulse.
    switched_off: bool,
    /// Film that stopped with `run` off may be being wound by hand.
    by_hand: bool,
    /// The last silence began at or near full speed, and may have been no stop.
    abrupt: bool,
    /// The cycle in which the beats stop for the pulse being judged, and what came of it.
    pending: Option<(u64, Option<Verdict>)>,
    /// The cycle in which that pulse is to be judged again, having shown one to be missing.
    again: Option<u64>,
    /// The outputs of the next cycle.
    outputs: JudgeOutputs,
    wake: u64,
}

// The times since the last pulse that are told apart, in sixteenths of an interval.
impl PulseJudge {
    /// So short that the last interval must have been a stop.
    pub const TINY: Range<i32> = 0..4;
    /// Sooner than on time.
    pub const SHORT: Range<i32> = 0..14;
    /// Too soon to be the next pulse.
    const EARLY: Range<i32> = 0..Self::BRISK.start;
    /// What film that is speeding up can give.
    pub const FASTER: Range<i32> = 10..14;
    /// What film that begins to speed up can give.
    pub const BRISK: Range<i32> = 12..14;
    /// The same speed, near enough.
    pub const ON_TIME: Range<i32> = 14..18;
    /// Near enough to rule out another count of the grid's points.
    pub const CLEAN: Range<i32> = 13..19;
    /// What film that begins to slow down can give.
    pub const SLACK: Range<i32> = 18..28;
    /// Beyond the grid.
    pub const LONG: i32 = 68;
    /// Long enough to be a stop, however it began.
    pub const SILENT: i32 = 512;

    /// The cycles in which a line that is high at power-up shows as a pulse.
    pub const POWER_UP: u64 = 32;
    /// The last point of the grid.
    pub const LAST_POINT: u64 = 4;
    /// The intervals after which a doubt is given up.
    pub const LONGEST_DOUBT: u64 = 6;
}

/// The point of the grid within a quarter of an interval of `phase`, if there is one.
fn grid_point(phase: u64) -> Option<u64> {
    let quarters = phase / (INTERVAL / 4) + 1;
    Some(quarters / 4 % 8).filter(|&point| quarters % 4 < 2 && point <= PulseJudge::LAST_POINT)
}

impl PulseJudge {
    /// A `strict` judge gives up at a near stop, which faults can mimic.
    fn verdict(&self, since: i32, phase: u64, strict: bool) -> Verdict {
        use {Motion::*, Verdict::*};
        let within = |range: Range<i32>| range.contains(&since);
        let next_point = grid_point(phase) == Some(self.counted + 1);
        let precise = (phase + INTERVAL / 16) % INTERVAL < INTERVAL / 8;
        let (on_grid, quarters_late) = (grid_point(phase).is_some(), since / 4 - 4);
        match self.motion {
            Doubt if phase >= Self::LONGEST_DOUBT * INTERVAL => Expire,
            // A pulse that may itself be a spark, or follow one, waits for the next to bear it out.
            Doubt if next_point && (self.counted == 0 || !precise) => ByGrid,
            Doubt if within(Self::CLEAN) && self.was_on_grid => {
                Confirm(if precise { Steady } else { Wary })
            }
            // A pulse that could be the next real one must not be dropped.
            Doubt if within(Self::EARLY) || (on_grid && !within(Self::CLEAN)) => ByGrid,
            Wary if within(Self::ON_TIME) => OnTime,
            Wary if within(Self::CLEAN) => Accept(Wary),
            Doubt | Wary => GiveUp,
            Starting if self.abrupt && within(Self::CLEAN) => GiveUp,
            Starting => Accept(Started),
            Stopped => Resume,
            _ if since >= Self::LONG => Resume,
            _ if self.stopwatch.is_beyond() => Accept(Started),
            Quickening if within(Self::FASTER) || within(Self::ON_TIME) => Accept(Faster),
            // Film that slows so much at once goes on slowing.
            Slackening(late) if quarters_late > late => Accept(Slower),
            Quickening | Slackening(_) if on_grid => ByGrid,
            Quickening | Slackening(_) => GiveUp,
            Slower | Crawling if since >= Self::ON_TIME.end => Accept(Crawling),
            Crawling if strict => GiveUp,
            Crawling => Accept(Started),
            _ if within(Self::ON_TIME) => OnTime,
            Started if self.cold && !within(Self::SHORT) => Accept(Started),
            Started if within(Self::TINY) => Accept(Started),
            Started if within(Self::SHORT) => Accept(Faster),
            Faster if within(Self::FASTER) => Accept(Faster),
            // There is no steady speed to lay a grid by.
            Started | Faster | Slower => GiveUp,
            _ if within(Self::BRISK) => Waver(Quickening),
            _ if within(Self::SLACK) => Waver(Slackening(quarters_late)),
            _ if on_grid || within(Self::EARLY) => ByGrid,
            _ => GiveUp,
        }
    }

    /// Judges the pulse for which the beats `stop`.
    fn decide(&mut self, stop: u64, inputs: &JudgeInputs) -> Verdict {
        use {Motion::*, Verdict::*};
        let (since, phase) = (self.stopwatch.since(stop), self.stopwatch.phase(stop));
        let single = inputs.pulses == 1;
        let forgiven = self.by_hand && !inputs.run;
        let verdict = match self.verdict(since, phase, single && !inputs.print) {
            ByGrid | GiveUp if forgiven => Accept(Started),
            verdict => verdict,
        };
        let (point, silent) = (grid_point(phase), since >= Self::SILENT);
        let new_point = point.filter(|&point| verdict == ByGrid && point != self.counted);
        let at_speed = matches!(self.motion, Steady | Faster | Quickening);
        let stepped = (1..=3).contains(&self.to_go);
        let excused = silent || stepped || forgiven || (self.switched_off && inputs.run);
        let slowing = matches!(self.motion, Slower | Slackening(_));
        let even = self.outputs.timed && matches!(self.outputs.trend, 0 | 1 | 126 | 127);
        self.outputs = JudgeOutputs {
            advance: !matches!(verdict, ByGrid | Expire) || new_point.is_some(),
            missed: new_point.is_some_and(|point| point != self.counted + 1),
            doubled: verdict == ByGrid && new_point.is_none(),
            stalled: verdict == Resume
                || self.motion == Crawling
                || self.stopwatch.is_beyond()
                || (slowing && since >= Self::SLACK.end),
            lost: matches!(verdict, GiveUp | Expire) || (verdict == Resume && at_speed && !excused),
            doubt: verdict == ByGrid,
            sound: matches!(verdict, OnTime | Confirm(_)),
            timed: verdict == OnTime,
            trend: if verdict == OnTime { !(phase / (INTERVAL / 512)) as u8 & 127 } else { 0 },
            turn: self.outputs.turn,
        };

        let parks = verdict == Resume && (silent || self.motion == Stopped);
        self.by_hand = !inputs.run && (parks || (self.by_hand && !even));
        self.abrupt = (at_speed && !(inputs.print || single || stepped || self.switched_off))
            || (matches!(self.motion, Slackening(_)) && !silent);
        (self.switched_off, self.was_on_grid) = (false, point.is_some());
        self.cold = stop + DECIDING < Self::POWER_UP || (self.cold && self.motion == Starting);
        self.counted += u64::from(self.outputs.advance);
        self.again = self.outputs.missed.then_some(stop + STOP);
        self.motion = match verdict {
            Accept(motion) | Confirm(motion) | Waver(motion) => motion,
            OnTime => Steady,
            GiveUp => Started,
            Resume => Starting,
            ByGrid => Doubt,
            Expire => Stopped,
        };
        verdict
    }

    /// Sets the stopwatch as `verdict` asks.
    fn act(&mut self, stop: u64, verdict: Verdict, pulses: u8) {
        if matches!(verdict, Verdict::Waver(_) | Verdict::ByGrid | Verdict::Expire) {
            return self.stopwatch.lap(stop);
        }
        if !matches!(verdict, Verdict::Resume | Verdict::Confirm(Motion::Steady)) {
            self.stopwatch.retime(stop);
        }
        self.stopwatch.restart(stop, pulses);
        (self.counted, self.outputs.turn) = (0, self.stopwatch.turn());
    }

    /// The cycle in which a doubt will have lasted too long.
    fn expiry(&self) -> u64 {
        let cycle = || self.stopwatch.cycle_of(Self::LONGEST_DOUBT * INTERVAL);
        (self.motion == Motion::Doubt).then(cycle).flatten().unwrap_or(NEVER)
    }
}

impl CycleModel for PulseJudge {
    type Config = ();
    type Inputs = JudgeInputs;
    type Outputs = JudgeOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &JudgeInputs) -> JudgeOutputs {
        let (outputs, starting) = (self.outputs, self.motion == Motion::Starting);
        let JudgeOutputs { doubt, sound, timed, trend, turn, .. } = outputs;
        self.outputs = JudgeOutputs { doubt, sound, timed, trend, turn, ..Default::default() };
        match self.pending {
            Some((stop, None)) if cycle == stop + DECIDING => {
                self.pending = Some((stop, Some(self.decide(stop, inputs))));
            }
            Some((stop, Some(verdict))) if cycle == stop + ACTING => {
                self.act(stop, verdict, inputs.pulses);
                self.pending = None;
            }
            None if self.again.take().is_some() | inputs.pulse || cycle >= self.expiry() => {
                self.pending = Some((stop_for(cycle), None));
            }
            _ => {}
        }
        self.switched_off |= !inputs.run;
        self.to_go = if starting {
            inputs.pulses.wrapping_add(1)
        } else {
            self.to_go.saturating_sub(outputs.advance.into())
        };
        if inputs.forget {
            (self.motion, self.outputs.doubt) = (Motion::Stopped, false);
        }
        self.wake = match self.pending {
            _ if self.outputs != outputs || inputs.pulse || inputs.forget => cycle + 1,
            Some((stop, verdict)) => stop + if verdict.is_some() { ACTING } else { DECIDING },
            None => self.again.unwrap_or(self.expiry()).max(cycle + 1),
        };
        outputs
    }

    fn wake(&self, _: u64) -> u64 {
        self.wake
    }
}
