//! The shaft's angle between pulses, and whether that can be trusted.

use super::STEPS_PER_TURN;
use super::beats::{ACTING, DECIDING, STOP, Slots, stop_for};
use super::forecast::{Forecast, is_within};
use super::steady_steps::SteadySteps;
use crate::cores::{CycleModel, NEVER};

crate::shared_ports! {
    /// The inputs of [`ShaftTracker`].
    pub struct TrackerInputs {
        /// Strobe: the shaft passed a pulse.
        pulse: bool,
        /// With `pulse`: the shaft is at angle zero, whatever was thought.
        home: bool if pulse,
        /// Angle zero is known. Otherwise the shaft stands, until a `home`.
        aligned: bool,
        /// The pulses in a turn, taken as the verdict on a pulse shows.
        pulses: u8 [8],
        /// The beats in a turn. It may change only with `pulse`, or while the shaft stands.
        turn: u32 [27],
        /// The pulse is on time, or ends a doubt.
        sound: bool,
        /// It is on time.
        timed: bool,
        /// If so, how much shorter its interval was than the last: 512ths, in two's complement.
        trend: u8 [7],
        /// The count of pulses may be wrong.
        doubt: bool,
        /// The pulses have stopped coming.
        overdue: bool,
        /// The code is type B, which bears less error.
        type_b: bool,
        /// The step at which to give the next tick.
        mark: u16 [15],
        /// The film may be at rest.
        still: bool,
    }

    /// The outputs of [`ShaftTracker`].
    pub struct TrackerOutputs {
        /// Strobe: the shaft reached `mark`.
        tick: bool,
        /// The shaft is near enough to the film's for a word to keep the rules.
        locked: bool,
        /// The shaft has reached a pulse that has not come.
        ahead: bool,
        /// It has not yet reached the last that has.
        behind: bool,
        /// Strobe: pulses came too fast to follow, and one was dropped.
        lost: bool,
    }
}

/// What a pulse adds to the travel owed. A step takes off the number of pulses in a turn.
const PULSE: i64 = STEPS_PER_TURN as i64;

/// How far the shaft may turn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Reach {
    #[default]
    Nowhere,
    ToThePulse,
    PastThePulse,
}

/// A pulse that is being judged.
#[derive(Clone, Copy, Debug)]
struct Pending {
    /// The even cycle in which the steps stop.
    stop: u64,
    home: bool,
    /// `mark` once the steps have stopped.
    mark: u16,
    /// The verdict: it begins a turn afresh.
    afresh: bool,
}

/// Makes up the steps owed at each pulse in the time of one interval.
#[derive(Clone, Debug, Default)]
pub struct ShaftTracker {
    /// `None` until the first `home`.
    steady: Option<SteadySteps>,
    forecast: Forecast,
    pending: Option<Pending>,
    tolerance: i64,
    running: bool,
    reach: Reach,
    /// The shaft is to speed up when the film moves; and does so from this even cycle.
    will_hurry: bool,
    hurries: Option<u64>,
    /// The last pulse found the shaft in step.
    was_in_step: bool,
    locked: bool,
    lost: bool,
    /// The cycles from which the shaft is no longer behind, is ahead, and is too far ahead.
    milestones: [u64; 3],
    mark: u16,
    next_tick: Option<u64>,
    /// The first cycle in which a tick may come.
    tick_allowed: u64,
    wake: u64,
}

impl ShaftTracker {
    /// No more pulses are counted with this much owed.
    pub const MOST_OWED: i64 = 6 * PULSE;
    /// What is added to the rate while the film moves, if the speed is uneven.
    pub const HURRY: u64 = STEPS_PER_TURN as u64 / 32;
    /// The fewest cycles from one tick to the next.
    pub const TICK_SPACING: u64 = 8;

    /// How early or late a pulse may be and still count as expected, in 32,768ths of the interval.
    ///
    /// The shorter the interval, the less film it covers, and the larger a part of it may be lost.
    /// Type B has 1.25% of a frame to spare at each end, and less of the turn on a claw.
    pub const fn tolerance(pulses: u8, type_b: bool) -> u16 {
        match (pulses, type_b) {
            (0..=1, true) => 256,
            (0..=1, false) | (2..=3, true) => 512,
            (2..=63, _) => 1024,
            (64..=127, _) => 2048,
            (128.., _) => 4096,
        }
    }

    /// Whether the next step shows `lost`, for the parts that this one's inputs depend on.
    pub(super) const fn is_dropping(&self) -> bool {
        self.lost
    }

    fn is_at_rest(&self, inputs: &TrackerInputs) -> bool {
        inputs.still && self.steady.is_some_and(|steady| steady.pulses == 1)
    }

    /// Judges a pulse, and returns whether it begins a turn afresh.
    fn decide(&mut self, Pending { stop, home, mark, .. }: Pending, i: &TrackerInputs) -> bool {
        let at_rest = self.is_at_rest(i) && !home;
        let slots = Slots { origin: stop, rate: 0, period: 1 };
        let unstarted = SteadySteps { slots, slot: 0, angle: 0, owed: 0, pulses: 0, limit: 0 };
        let steady = self.steady.get_or_insert(unstarted);
        steady.advance(stop);

        let trend = i32::from((i.trend << 1) as i8 >> 1);
        let close = (-self.tolerance..self.tolerance).contains(&steady.owed);
        let expected = close && is_within(trend, (PULSE / self.tolerance.max(1)) as i32);
        let skips = at_rest && (0..PULSE / 4).contains(&steady.owed) && mark < 5 << 12;
        let afresh = skips || (at_rest && close && steady.owed < 0);
        let fair = self.forecast.pulse(i.timed.then_some(trend), mark < 1 << 11, i.doubt);
        let in_step = i.sound && !home && (afresh || expected);
        self.locked = in_step && self.was_in_step && (fair || !afresh);
        (self.was_in_step, self.lost) = (in_step, !home && steady.owed >= Self::MOST_OWED);
        if home || skips {
            (steady.angle, steady.owed) = (0, PULSE - 1);
        } else if !self.lost {
            steady.owed += PULSE;
        }
        steady.limit = 0;
        afresh
    }

    /// Sets the speed from a pulse on.
    fn act(&mut self, Pending { stop, afresh, .. }: Pending, i: &TrackerInputs) {
        let Some(steady) = &mut self.steady else { return };
        let forecast = self.forecast.rate().filter(|_| afresh);
        let (rate, period) = (forecast.unwrap_or(steady.owed as u64), u64::from(i.turn) + 1);
        steady.slots = Slots { origin: stop + STOP, rate, period };
        (steady.slot, steady.pulses) = (0, i.pulses.into());
        self.tolerance = Self::tolerance(i.pulses, i.type_b).into();
        (self.will_hurry, self.hurries) = (forecast.is_some(), None);
    }

    /// Works out how far the shaft goes and when, from where the steady steps begin.
    fn plan(&mut self) {
        let Some(steady) = &mut self.steady else { return };
        steady.limit = match self.reach {
            Reach::Nowhere => 0,
            Reach::ToThePulse => steady.steps_to_pass(0),
            Reach::PastThePulse => NEVER,
        };
        let levels = [PULSE, 0, -self.tolerance];
        for (milestone, level) in self.milestones.iter_mut().zip(levels) {
            // One that was passed before these steps began keeps its cycle.
            *milestone = Some(steady.passes(level)).filter(|&at| at > 0).unwrap_or(*milestone);
        }
    }

    /// Brings the speed and the reach up to date. They act in odd cycles, so they are
    /// changed in those. Returns whether either has changed.
    fn adjust(&mut self, cycle: u64, reach: Reach) -> bool {
        let hurries = self.hurries.take_if(|origin| *origin < cycle);
        let changed = hurries.is_some() || reach != self.reach;
        let Some(steady) = self.steady.as_mut().filter(|_| changed) else { return false };
        steady.advance(cycle);
        if let Some(origin) = hurries {
            steady.slots = Slots { origin, rate: steady.slots.rate + Self::HURRY, ..steady.slots };
            steady.slot = 0;
        }
        self.reach = reach;
        self.plan();
        true
    }

    /// The first tick after `cycle`, if no pulse intervenes. It shows two cycles after its step.
    fn tick_after(&self, cycle: u64) -> Option<u64> {
        let steady = self.steady.as_ref()?;
        let made = steady.steps_before(self.tick_allowed.max(cycle + 1).saturating_sub(2));
        let to_go = u64::from(self.mark).wrapping_sub(steady.angle + made) % PULSE as u64;
        Some(steady.cycle_of(made + to_go)? + 2)
    }
}

impl CycleModel for ShaftTracker {
    type Config = ();
    type Inputs = TrackerInputs;
    type Outputs = TrackerOutputs;

    fn new((): &()) -> Self {
        Self { milestones: [0, NEVER, NEVER], ..Self::default() }
    }

    #[inline]
    fn step(&mut self, cycle: u64, inputs: &TrackerInputs) -> TrackerOutputs {
        let [level, ahead, late] = self.milestones;
        self.locked &= cycle < late.saturating_add(2);
        let outputs = TrackerOutputs {
            tick: self.next_tick == Some(cycle),
            locked: self.locked,
            ahead: cycle >= ahead,
            behind: cycle < level,
            lost: core::mem::take(&mut self.lost),
        };
        let mut replan = outputs.tick || inputs.mark != self.mark;
        self.mark = inputs.mark;
        if outputs.tick {
            self.tick_allowed = cycle + Self::TICK_SPACING;
        }

        let beating = self.pending.is_none_or(|pending| cycle < pending.stop);
        let running = self.running;
        let reach = match (running, self.locked && !self.is_at_rest(inputs)) {
            (false, _) => Reach::Nowhere,
            (true, false) => Reach::ToThePulse,
            (true, true) => Reach::PastThePulse,
        };
        if beating && cycle % 2 == 1 {
            replan |= self.adjust(cycle, reach);
        } else if beating && self.will_hurry && !inputs.still {
            (self.will_hurry, self.hurries) = (false, Some(cycle + 2));
        }
        match &mut self.pending {
            None if inputs.pulse && (inputs.home || running) => {
                let (stop, home, mark) = (stop_for(cycle), inputs.home, inputs.mark);
                self.pending = Some(Pending { stop, home, mark, afresh: false });
            }
            None => {}
            Some(pending) if cycle < pending.stop + DECIDING => pending.mark = inputs.mark,
            &mut Some(pending) if cycle == pending.stop + DECIDING => {
                self.pending = Some(Pending { afresh: self.decide(pending, inputs), ..pending });
                let behind = self.steady.is_some_and(|steady| steady.owed >= PULSE);
                self.milestones = [if behind { NEVER } else { 0 }, NEVER, NEVER];
            }
            &mut Some(pending) => {
                self.act(pending, inputs);
                self.plan();
                (self.pending, self.running, replan) = (None, true, true);
            }
        }
        self.running &= inputs.aligned;
        if inputs.doubt || inputs.overdue || !inputs.aligned {
            (self.was_in_step, self.locked) = (false, false);
        }
        if replan {
            self.next_tick = self.tick_after(cycle);
        }

        let mut wake = NEVER;
        if let Some(Pending { stop, .. }) = self.pending {
            wake = stop + if cycle < stop + DECIDING { DECIDING } else { ACTING };
            // No step is made once the beats have stopped.
            self.next_tick = self.next_tick.filter(|&tick| tick <= stop + 1);
            for milestone in &mut self.milestones {
                *milestone = if *milestone <= stop + 1 { *milestone } else { NEVER };
            }
        }
        let [level, ahead, late] = self.milestones;
        let events = [level, ahead, late.saturating_add(2), self.next_tick.unwrap_or(NEVER)];
        self.wake = events.into_iter().filter(|&at| at > cycle).fold(wake, u64::min);
        let unsettled = self.locked != outputs.locked
            || !beating
            || (running, reach) != (self.running, self.reach)
            || self.hurries.is_some()
            || (self.will_hurry && !inputs.still);
        if unsettled || outputs.tick || outputs.lost || inputs.pulse {
            self.wake = cycle + 1;
        }
        outputs
    }

    fn wake(&self, _: u64) -> u64 {
        self.wake
    }
}
