//! Each thing that can be done to a take, in every part of a frame and in each way of counting.
//!
//! `FILMTC_PHASES` multiplies the number of moments that are tried in a frame.

use filmtc_model::cores::head::CountMode;
use filmtc_model::host::{Role, recorder as map};
use filmtc_sim::film::{Action, Day, Drive, Fault, Line, Ramp, Speed, Verdict};

use crate::set_up::{Camera, Failures, flaw, judge, when};

/// `count` parts of a frame, evenly spaced. Each `turn` gives others, which fall between them.
fn phases(count: usize, turn: usize) -> impl Iterator<Item = f64> {
    let times = std::env::var("FILMTC_PHASES")
        .map_or(1, |text| text.parse().expect("FILMTC_PHASES is a number"));
    let (count, shift) = (count * times, (0.3 + 0.618_034 * turn as f64).fract());
    (0..count).map(move |phase| (phase as f64 + shift) / count as f64)
}

/// Around the frameline, where a take begins, an address is loaded and a word starts.
const FRAMELINE: [f64; 4] = [-0.001, 0.002, 0.012, 0.03];

/// As [`flaw`], and a flaw too if `picture` is blank.
fn flaw_or_blank(verdict: &Verdict, bent: usize, picture: Option<i64>) -> Option<String> {
    let blank = picture.filter(|&picture| verdict.covered(picture..picture + 1) == 0);
    flaw(verdict, bent).or(blank.map(|picture| format!("picture {picture} is blank")))
}

/// Film that runs a little fast, so that a new take in time of day differs from the old one.
fn off_speed(camera: Camera, mode: CountMode, frames: u32) -> Day {
    let mut shot = camera.shot(mode, frames);
    if camera != Camera::Crystal {
        shot.roll(30.0, 0.0, 0.0);
    }
    camera.mount(&shot)
}

fn switch(action: fn(bool) -> Action, cameras: [Camera; 2]) {
    let mut failures = Failures::default();
    for (turn, &mode) in CountMode::ALL.iter().enumerate() {
        for camera in cameras {
            for (number, phase) in phases(6, turn).chain(FRAMELINE).enumerate() {
                let (mut day, frames) =
                    (off_speed(camera, mode, 14), [0.001, 0.6, 2.5][(number + turn) % 3]);
                let [off, on] = [0.0, frames].map(|later| when(&day, 5.0 + phase + later));
                day.at(off, action(false)).at(on, action(true));
                let case =
                    format!("{camera:?}, {mode:?}, off at {:.4} for {frames} frames", 5.0 + phase);
                failures.note(case, flaw_or_blank(&judge(&day), 0, Some(13)));
            }
        }
    }
    failures.assert_none();
}

#[test]
fn run_falls_and_rises() {
    switch(Action::Run, [Camera::FramePulse, Camera::Magazine]);
}

#[test]
fn reset_rises_and_falls() {
    switch(|on| Action::Reset(!on), [Camera::Crystal, Camera::IndexedTach]);
}

/// Every writable register, with a value to write if it can change without spoiling the film.
fn writes() -> impl Iterator<Item = (&'static str, Option<&'static str>)> {
    let changed = [
        ("rate", "25"),
        ("type", "c"),
        ("time", "14:30:00:00"),
        ("start", "10:59:59:22"),
        ("reel", "7"),
        ("jam", "continuous"),
        ("trim", "200"),
        ("flags", "night"),
        ("date", "2001-02-03"),
        ("production", "123456"),
        ("equipment", "CAM1"),
        ("scene", "12A"),
        ("take", "3"),
        ("roll", "7"),
        ("user-bits", "12345678"),
        ("ltc-dialect", "st12"),
        ("sync-speed", "yes"),
        ("run", "on"),
    ];
    let writable =
        map::MAP.registers().filter(|register| matches!(register.role, Role::Setting | Role::Port));
    writable.map(move |register| {
        (
            register.name,
            changed.iter().find(|change| change.0 == register.name).map(|change| change.1),
        )
    })
}

/// Writes `text` to the register `name`; or, without it, what the register holds already.
fn write(day: &mut Day, time: f64, name: &str, text: Option<&str>) {
    let number = map::MAP.register(name).unwrap().number;
    match text {
        Some(text) => day.set(time, name, text).unwrap(),
        None if name == "motion-table" => {
            day.at(time, Action::Write(number, day.table.entries()[0].into()))
        }
        None => day.at(time, Action::Write(number, day.settings.word(number))),
    };
}

/// The writes that bear on the addresses. Each is made in a take, and then a second take follows.
const COUNTING: [&str; 8] =
    ["rate", "type", "count", "time", "start", "reel", "align", "motion-table"];

#[test]
fn a_register_that_bears_on_the_count_is_written() {
    let mut failures = Failures::default();
    let writes = writes().filter(|write| COUNTING.contains(&write.0));
    let counts = ["time-of-day", "record-run", "print"].map(|text| ("count", Some(text)));
    for (row, (name, text)) in writes.filter(|write| write.0 != "count").chain(counts).enumerate() {
        for (column, &mode) in CountMode::ALL.iter().enumerate() {
            let turn = 3 * row + column;
            for phase in phases(4, turn).chain([FRAMELINE[turn % 4]]) {
                let mut day = off_speed(Camera::Magazine, mode, 14);
                let [at, off, on] = [3.0 + phase, 9.5, 10.5].map(|angle| when(&day, angle));
                write(&mut day, at, name, text.map(|text| if name == "type" { "b" } else { text }));
                day.at(off, Action::Run(false)).at(on, Action::Run(true));
                let case = format!("{mode:?}, {name} written at {:.4}", 3.0 + phase);
                // The judge takes a track to have one rate, so it finds fault with two.
                let bent = usize::from(name == "rate");
                failures.note(case, flaw_or_blank(&judge(&day), bent, Some(13)));
            }
        }
    }
    failures.assert_none();
}

#[test]
fn any_other_register_is_written_and_costs_no_word() {
    let mut failures = Failures::default();
    for (row, (name, text)) in writes().filter(|write| !COUNTING.contains(&write.0)).enumerate() {
        for (column, &mode) in CountMode::ALL.iter().enumerate() {
            let (camera, mut frames) =
                ([Camera::FramePulse, Camera::IndexedTach][(row + column) % 2], 0);
            let mut day = camera.day(mode, 4);
            for (number, phase) in phases(12, 3 * row + column).chain(FRAMELINE).enumerate() {
                frames = 1 + number as i64 / 4;
                let time = when(&day, (number / 4) as f64 + phase);
                write(&mut day, time, name, text);
            }
            day.seconds = when(&day, frames as f64 + 0.75);
            let verdict = judge(&day);
            let lost = frames as usize - verdict.covered(0..frames);
            let flaw = flaw(&verdict, 0).or((lost > 0).then(|| format!("{lost} words are lost")));
            failures.note(format!("{camera:?}, {mode:?}, {name}"), flaw);
        }
    }
    failures.assert_none();
}

#[test]
fn the_source_or_its_pulses_are_set_wrong_and_put_back() {
    let mut failures = Failures::default();
    for (row, (name, wrong)) in
        [("source", "frame-pulse"), ("tach-pulses", "9")].into_iter().enumerate()
    {
        for (column, &mode) in CountMode::ALL.iter().enumerate() {
            for phase in phases(4, 3 * row + column) {
                let mut day = off_speed(Camera::IndexedTach, mode, 14);
                let [at, back] = [4.0, 5.3].map(|angle| when(&day, angle + phase));
                write(&mut day, at, name, Some(wrong));
                write(&mut day, back, name, None);
                let last = (mode != CountMode::Print).then_some(13);
                let case = format!("{mode:?}, {name} wrong from {:.4}", 4.0 + phase);
                failures.note(case, flaw_or_blank(&judge(&day), 1, last));
            }
        }
    }
    failures.assert_none();
}

/// The motor stops with the switch on, and starts again.
fn stops(camera: Camera, mode: CountMode, pulses: u8) -> Vec<(String, Option<String>)> {
    let mut cases = Vec::new();
    for (row, (slowing, pause)) in [(0.15, 0.02), (0.25, 0.06), (0.4, 0.2)].into_iter().enumerate()
    {
        for (number, phase) in phases(6, row).enumerate() {
            let mut shot = camera.shot(mode, 0);
            shot.sensors.tach.iter_mut().for_each(|tach| tach.pulses = pulses);
            // It begins to slow after picture start, and rests `phase` of an interval past a
            // frameline.
            let rest = 4.0 + (12.0_f64 * slowing).ceil() + phase / f64::from(pulses);
            let stopped = Speed::steady(24.0)
                .hold((8.0 + rest) / 24.0 - slowing / 2.0)
                .ramp(slowing, 0.0)
                .hold(pause);
            shot.transport.speed = if number % 2 == 0 {
                stopped.approach(0.05, 24.0)
            } else {
                stopped.ramp(0.2, 24.0)
            };
            shot.frames = rest as u32 + 12;
            let verdict = judge(&camera.mount(&shot));
            let case = format!(
                "{camera:?} of {pulses}, {mode:?}, slowing for {slowing} s to {rest:.4}, at rest for {pause} s"
            );
            // With one pulse a frame, a stop within two frames cannot be told from missed pulses,
            // so a print may go blank.
            let abrupt = mode == CountMode::Print && pulses == 1 && 12.0 * slowing < 2.0;
            let last = (!abrupt).then_some(i64::from(shot.frames) - 1);
            // A word may be bent as the motor begins to slow, and one as it gets to speed.
            cases.push((case, flaw_or_blank(&verdict, 2, last)));
        }
    }
    cases
}

#[test]
fn the_count_is_kept_through_a_stop_or_a_new_take_begins() {
    let mut failures = Failures::default();
    for (camera, mode, pulses) in [
        (Camera::FramePulse, CountMode::TimeOfDay, 1),
        (Camera::FramePulse, CountMode::RecordRun, 1),
        (Camera::FramePulse, CountMode::Print, 1),
        (Camera::IndexedTach, CountMode::TimeOfDay, 24),
        (Camera::IndexedTach, CountMode::Print, 4),
        (Camera::BareTach, CountMode::RecordRun, 8),
    ] {
        stops(camera, mode, pulses).into_iter().for_each(|(case, flaw)| failures.note(case, flaw));
    }
    failures.assert_none();
}

/// A pulse that is missed, or a spark, this many intervals after the first.
#[derive(Clone, Copy, Debug)]
enum Slip {
    Missed(f64),
    Spark(f64),
}

const BURSTS: [&[Slip]; 7] = [
    &[Slip::Missed(0.0)],
    &[Slip::Missed(0.0), Slip::Missed(1.0)],
    &[Slip::Missed(0.0), Slip::Missed(2.0)],
    &[Slip::Missed(0.0), Slip::Missed(1.0), Slip::Missed(2.0)],
    &[Slip::Spark(0.0)],
    &[Slip::Spark(0.0), Slip::Spark(0.77)],
    &[Slip::Spark(0.0), Slip::Missed(0.4), Slip::Spark(2.3)],
];

#[derive(Clone, Copy, PartialEq)]
enum Pace {
    Steady,
    /// Steady, with `sync-speed` on, which takes a much shorter silence for a stop.
    Sync,
    /// From 24 to 48 fps in a second.
    Ramp,
}

fn faults(camera: Camera, pace: Pace) {
    let ramp = pace == Pace::Ramp;
    let (mut failures, (line, pulses)) = (Failures::default(), camera.pulses());
    for (row, burst) in BURSTS.into_iter().enumerate() {
        for (column, &mode) in CountMode::ALL.iter().enumerate() {
            // One pulse a frame can only be missed in one part of it.
            let fixed =
                line == Line::Frame && burst.iter().all(|slip| matches!(slip, Slip::Missed(_)));
            for phase in phases(4, 3 * row + column).take(if fixed { 1 } else { usize::MAX }) {
                let frames = if line == Line::Frame { 18 } else { 11 };
                let (mut shot, mut drive) = (camera.shot(mode, frames), Drive::new(24.0));
                drive.ramp = ramp.then_some(Ramp::new(-0.25, 1.0, 48.0));
                (shot.leader, shot.sync_speed) = (0, pace == Pace::Sync);
                shot.drive(&drive);
                let mut day = camera.mount(&shot);
                let time = |intervals: f64| when(&day, 3.0 + phase + intervals / pulses);
                let fault = |slip: &Slip| match *slip {
                    Slip::Missed(intervals) => Fault::Missed(line, time(intervals)),
                    Slip::Spark(intervals) => Fault::Spike(line, time(intervals)),
                };
                day.sensors.faults = burst.iter().map(fault).collect();
                // A count that is lost stays lost in a print, and on a tach with no index.
                let plain = !ramp && row == 0;
                let recovers = plain || (mode != CountMode::Print && camera != Camera::BareTach);
                // A spark just before a pulse merges with it in the debouncer. That makes the pulse
                // early, which no head can tell, and may bend a word.
                let first_pulse = if line == Line::A { 0.5 } else { 0.0 };
                let merges = |slip: &Slip| matches!(slip, Slip::Spark(later) if (phase * pulses + later + first_pulse).fract() > 0.87);
                let (verdict, bent) = (judge(&day), usize::from(burst.iter().any(merges)));
                let flaw = flaw_or_blank(&verdict, bent, recovers.then_some(i64::from(frames) - 1));
                failures.note(format!("{mode:?}, {burst:?} from {:.4}", 3.0 + phase), flaw);
            }
        }
    }
    failures.assert_none();
}

#[test]
fn a_frame_pulse_goes_wrong_at_a_steady_speed() {
    faults(Camera::FramePulse, Pace::Steady);
}

#[test]
fn a_frame_pulse_goes_wrong_at_sync_speed() {
    faults(Camera::Magazine, Pace::Sync);
}

#[test]
fn a_frame_pulse_goes_wrong_in_a_ramp() {
    faults(Camera::FramePulse, Pace::Ramp);
}

#[test]
fn an_indexed_tach_goes_wrong_at_a_steady_speed() {
    faults(Camera::IndexedTach, Pace::Steady);
}

#[test]
fn an_indexed_tach_goes_wrong_in_a_ramp() {
    faults(Camera::IndexedTach, Pace::Ramp);
}

#[test]
fn a_bare_tach_goes_wrong_at_a_steady_speed() {
    faults(Camera::BareTach, Pace::Steady);
}

#[test]
fn a_bare_tach_goes_wrong_in_a_ramp() {
    faults(Camera::BareTach, Pace::Ramp);
}
