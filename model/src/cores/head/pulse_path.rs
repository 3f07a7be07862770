//! The head's parts from the pins to counted pulses, wired together.

use super::parked::Parked;
use super::parts::{
    Backlash, BacklashInputs, FinderInputs, FramelineFinder, JudgeInputs, Pickup, PickupInputs,
    PulseJudge, PulseSelector, PulseSelectorInputs, PulseSelectorOutputs, Watchdog, WatchdogInputs,
};
use super::parts::{BacklashOutputs, FinderOutputs, JudgeOutputs};
use super::{HeadInputs, PulseSource};
use crate::cores::NEVER;

/// What the path is told, beyond the head's own ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Context {
    pub run: bool,
    pub print: bool,
    /// Strobe: the tracker has dropped a pulse.
    pub dropped: bool,
}

/// The outputs of the parts that the rest of the head hears from.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pulses {
    pub overdue: bool,
    pub film: BacklashOutputs,
    pub judged: JudgeOutputs,
    pub found: FinderOutputs,
}

/// These parts sleep between pulses, so they are parked as one.
#[derive(Clone, Debug)]
pub(super) struct PulsePath {
    /// The frame pulse and the two tach lines.
    pickups: [Parked<Pickup>; 3],
    selector: Parked<PulseSelector>,
    watchdog: Parked<Watchdog>,
    backlash: Parked<Backlash>,
    judge: Parked<PulseJudge>,
    finder: Parked<FramelineFinder>,
    inputs: ([bool; 7], [u8; 2], u32, Context),
    outputs: Pulses,
    pub wake: u64,
}

impl PulsePath {
    pub fn new() -> Self {
        Self {
            pickups: [(); 3].each_ref().map(Parked::new),
            selector: Parked::new(&()),
            watchdog: Parked::new(&()),
            backlash: Parked::new(&()),
            judge: Parked::new(&()),
            finder: Parked::new(&()),
            inputs: Default::default(),
            outputs: Pulses::default(),
            wake: 0,
        }
    }

    #[inline]
    pub fn step(&mut self, cycle: u64, i: &HeadInputs, context: Context) -> Pulses {
        let &HeadInputs { frame_pulse, tach_a, tach_b, clock_start, indexed, align, .. } = i;
        let flags = [frame_pulse, tach_a, tach_b, clock_start, indexed, align, i.invert_direction];
        let inputs = (flags, [i.source, i.tach_pulses], i.debounce, context);
        if cycle >= self.wake || inputs != self.inputs {
            (self.inputs, self.outputs) = (inputs, self.step_parts(cycle, i, context));
            let wakes = [self.selector.wake, self.watchdog.wake, self.backlash.wake];
            let wakes = wakes.into_iter().chain([self.judge.wake, self.finder.wake]);
            self.wake =
                self.pickups.iter().map(|part| part.wake).chain(wakes).fold(NEVER, u64::min);
        }
        self.outputs
    }

    fn step_parts(&mut self, cycle: u64, i: &HeadInputs, context: Context) -> Pulses {
        let &HeadInputs { source, invert_direction, debounce, align, .. } = i;
        let mut line = |number: usize, pin| {
            self.pickups[number].step(cycle, PickupInputs { pin, debounce }).level
        };
        let lines = PulseSelectorInputs {
            source,
            invert_direction,
            crystal: i.clock_start,
            frame: line(0, i.frame_pulse),
            tach_a: line(1, i.tach_a),
            tach_b: line(2, i.tach_b),
        };
        let PulseSelectorOutputs { pulse, reverse, index } = self.selector.step(cycle, lines);
        let overdue = self.watchdog.step(cycle, WatchdogInputs { pulse }).overdue;

        let FinderOutputs { per_frame: pulses, aligned, restarted: forget, .. } =
            self.finder.model().upcoming();
        let film = self.backlash.step(cycle, BacklashInputs { pulse, reverse, pulses, aligned });
        let Context { run, print, dropped } = context;
        let judged =
            self.judge.step(cycle, JudgeInputs { pulse: film.advance, pulses, run, print, forget });

        let tach = PulseSource::from_code(source).is_tach();
        let counted = FinderInputs {
            pulse: judged.advance,
            missed: judged.missed,
            stalled: judged.stalled,
            doubt: judged.doubt,
            miscount: judged.lost || dropped,
            overdue,
            index: index && film.forward,
            indexed: tach && i.indexed,
            source,
            invert_direction,
            pulses: if tach { i.tach_pulses } else { 1 },
            align,
        };
        Pulses { overdue, film, judged, found: self.finder.step(cycle, counted) }
    }
}
