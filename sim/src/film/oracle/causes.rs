//! What in the world can end a take.

use std::ops::Range;

use filmtc_model::cores::head::{CountMode, PulseSource};
use filmtc_model::host::{Register, recorder as map};

use super::diary::Diary;
use super::journey::Journey;
use crate::film::Day;

/// A frame that lasts this many of the clock's is a stop: with `sync-speed`, and without.
const STOP_FRAMES: [f64; 2] = [3.2, 38.4];
/// With one pulse a frame, a turn this many times as long or short as the last may be a near-stop.
const ABRUPT: f64 = 1.2;
/// One that is this many times as long is more than missed pulses can explain.
const STANDSTILL: f64 = 6.0;
/// The turns after a fault's time in which it may yet strike, or be found out. Three pulses that
/// are missed in a row may all be given the time of the first.
const FAULT_TURNS: usize = 4;

/// The registers that tell the head how the film is sensed.
const SENSING: [Register; 9] = [
    map::SOURCE,
    map::TACH_PULSES,
    map::INDEXED,
    map::INVERT_DIRECTION,
    map::DEBOUNCE,
    map::TRANSPORT,
    map::DISTANCE,
    map::ALIGN,
    map::MOTION_TABLE,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// The recorder is switched off, or held in reset.
    Off,
    /// The register that this way of counting starts from is written.
    Preset(CountMode),
    /// The film stops for long.
    Stop,
    /// The head may lose count though no pulse is wrong: the film all but stops between single
    /// pulses, or runs back, or the head is told afresh how it is sensed.
    Upset,
    /// A pulse goes wrong.
    Fault,
}

#[derive(Clone, Debug)]
pub(super) struct Cause {
    pub kind: Kind,
    /// When it may end a take.
    pub times: Range<f64>,
    /// When it has surely done so, if it must. No take begins before then.
    pub sure: Option<f64>,
}

impl Cause {
    /// When it has surely ended a take that is counted in `mode`.
    pub fn ends(&self, mode: CountMode) -> Option<f64> {
        let print = mode == CountMode::Print;
        self.sure.filter(|_| match self.kind {
            Kind::Off => true,
            Kind::Preset(of) => (of == CountMode::Print) == print,
            _ => !print,
        })
    }
}

pub(super) fn find(day: &Day, diary: &Diary, journey: &Journey) -> Vec<Cause> {
    let mut causes = Vec::new();
    let mut add = |kind, times, sure| causes.push(Cause { kind, times, sure });
    for off in &diary.off {
        add(Kind::Off, off.clone(), Some(off.end));
    }
    for &(time, number, _) in &diary.writes {
        if number == map::START.number {
            add(Kind::Preset(CountMode::RecordRun), time..time, Some(time));
        } else if number == map::REEL.number {
            add(Kind::Preset(CountMode::Print), time..time, Some(time));
        } else if SENSING.iter().any(|register| register.number == number) {
            add(Kind::Upset, time..after(journey, time, 2), None);
        }
    }
    for back in &journey.run_back {
        add(Kind::Upset, back.clone(), None);
    }
    for fault in &day.sensors.faults {
        add(Kind::Fault, fault.time()..after(journey, fault.time(), FAULT_TURNS), None);
    }

    let single = match diary.source() {
        PulseSource::Crystal => false,
        source => !source.is_tach() || day.sensors.tach.is_some_and(|tach| tach.pulses == 1),
    };
    for (picture, turn) in journey.turns() {
        let middle = turn.start.midpoint(turn.end);
        let frames = (turn.end - turn.start) * diary.rate(middle).0.fps();
        let limits = [turn.start, turn.end]
            .map(|time| STOP_FRAMES[usize::from(diary.get(&map::SYNC_SPEED, time) == 0)]);
        if frames > 0.9 * limits[0].min(limits[1]) {
            add(
                Kind::Stop,
                turn.clone(),
                (frames > 1.1 * limits[0].max(limits[1])).then_some(middle),
            );
        }
        if let Some(ratio) =
            journey.slowing(picture).filter(|ratio| single && ratio.max(1.0 / ratio) > ABRUPT)
        {
            add(Kind::Upset, turn, (ratio > STANDSTILL).then_some(middle));
        }
    }
    causes
}

/// When the shaft has made `turns` whole turns after `time`.
fn after(journey: &Journey, time: f64, turns: usize) -> f64 {
    let mut later = journey.turns().skip_while(|(_, turn)| turn.start < time);
    later.nth(turns).map_or(f64::INFINITY, |(_, turn)| turn.start)
}
