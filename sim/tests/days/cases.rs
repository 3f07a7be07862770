//! Ways in which a head is easily led to write a wrong address.

use filmtc_model::cores::head::CountMode::{Print, RecordRun, TimeOfDay};
use filmtc_model::cores::head::PulseSource;
use filmtc_model::{CodeType, Rate};
use filmtc_sim::Engine;
use filmtc_sim::film::{Action, Day, Drive, Fault, Feed, Line, Movement, Oracle, Ramp, Shot};

use crate::set_up::{Camera, Failures, address, flaw, judge, when};

#[test]
fn two_pulse_faults_close_together_are_put_right() {
    let (missed, spark): (fn(_, _) -> _, fn(_, _) -> _) = (Fault::Missed, Fault::Spike);
    let mut failures = Failures::default();
    for (name, fault, angles) in [
        ("missed in a row", missed, [9.75, 10.75]),
        ("missed one apart", missed, [9.75, 11.75]),
        ("two sparks", spark, [10.42, 11.42]),
    ] {
        let mut day = Camera::FramePulse.day(RecordRun, 30);
        day.sensors.faults = angles.map(|angle| fault(Line::Frame, when(&day, angle))).into();
        let verdict = judge(&day);
        // 24 pictures are a second, so a take that has kept its count differs only there.
        let kept = address(&verdict, 5).map(|early| early.replace("01:00:00:", "01:00:01:"));
        let late = address(&verdict, 29);
        let broken = (kept.is_none() || late != kept)
            .then(|| format!("picture 29 has {late:?}, not {kept:?}"));
        failures.note(name, flaw(&verdict, 0).or(broken));
    }
    failures.assert_none();
}

#[test]
fn a_pulse_fault_during_a_change_of_speed_moves_no_address() {
    let mut failures = Failures::default();
    for fault in [Fault::Missed, Fault::Spike] {
        let (mut shot, mut drive) = (Camera::FramePulse.shot(RecordRun, 56), Drive::new(24.0));
        drive.ramp = Some(Ramp::new(0.2, 1.0, 48.0));
        shot.drive(&drive);
        let mut day = Camera::FramePulse.mount(&shot);
        day.sensors.faults = vec![fault(Line::Frame, when(&day, 15.5))];
        let verdict = judge(&day);
        let blank = address(&verdict, 55).is_none().then(|| "the words never come back".into());
        failures.note(format!("{:?}", day.sensors.faults), flaw(&verdict, 2).or(blank));
    }
    failures.assert_none();
}

#[test]
fn a_bare_tach_that_misses_two_pulses_never_writes_out_of_step() {
    let mut day = Camera::BareTach.day(TimeOfDay, 16);
    day.sensors.faults = vec![Fault::Missed(Line::A, when(&day, 4.3)); 2];
    let track = day.shoot(&Engine::Model).unwrap();
    let verdict = Oracle::new(&day).unwrap().judge(&track);
    assert_eq!(flaw(&verdict, 0), None);
    assert_eq!(verdict.covered(0..4), 4);
    let dark = track.edges.last().is_some_and(|&last| last < 6.0);
    assert!(
        dark || verdict.covered(8..16) == 8,
        "it is neither dark nor right: {:?}",
        verdict.right
    );
}

#[test]
fn a_bare_tach_that_has_lost_the_frameline_is_dark_until_it_is_aligned() {
    let mut day = Camera::BareTach.day(TimeOfDay, 20);
    // The lead is out for over a frame, and the motor's speed changes meanwhile.
    let [out, back] = [3.3, 4.0].map(|angle| when(&day, angle));
    day.transport.speed = day.transport.speed.clone().hold(out).ramp(back - out, 17.0);
    day.sensors.faults = vec![Fault::Missed(Line::A, out); 11];
    let align = filmtc_model::host::recorder::ALIGN.number;
    day.at(when(&day, 12.0), Action::Write(align, 1)).seconds = when(&day, 20.0);
    let track = day.shoot(&Engine::Model).unwrap();
    let verdict = Oracle::new(&day).unwrap().judge(&track);
    assert_eq!(flaw(&verdict, 0), None);
    assert!(
        !track.edges.iter().any(|edge| (4.0..12.0).contains(edge)),
        "there is light before `align`"
    );
    assert_eq!(verdict.covered(16..20), 4);
}

#[test]
fn a_crystal_take_has_the_address_of_code_that_jitters() {
    const TAKES: u32 = 13;
    let frames = 6 * TAKES + 4;
    // Continuous film leaves the gate on the clock's frameline, where a claw has barely begun.
    let mut shot = Shot::new(Movement::Continuous, PulseSource::Crystal, CodeType::C);
    shot.frames = frames;
    let mut day = Day::new(&shot).unwrap();
    day.settings.parse("jam", "continuous").unwrap();
    // Picture 0 leaves the gate eight frames after power-up.
    let mut feed = Feed::new(1.0 / 24.0, "09:59:59:17".parse().unwrap(), Rate::Fps24, frames + 8);
    feed.jitter = 30e-6;
    day.feeds.push(feed);
    day.script.clear();
    for take in 0..TAKES {
        let [on, off] = [3.6, 7.1].map(|angle| when(&day, f64::from(6 * take) + angle));
        day.at(on, Action::Run(true)).at(off, Action::Run(false));
    }
    let verdict = judge(&day);
    assert_eq!(flaw(&verdict, 0), None);
    assert!(verdict.right.len() >= 2 * TAKES as usize, "{:?}", verdict.right);
    for (picture, address) in verdict.right {
        assert_eq!(address.to_string(), format!("10:00:{:02}:{:02}", picture / 24, picture % 24));
    }
}

#[test]
fn a_preset_outlives_a_take_that_ends_before_its_first_word() {
    let mut failures = Failures::default();
    // The frameline passes this head at 0.3 of a turn, and its word begins 0.019 later.
    for angle in [5.1, 5.305, 5.312, 5.317, 6.305, 6.312, 6.317] {
        let mut day = Camera::Magazine.day(RecordRun, 12);
        let [off, preset, on, cut, again] =
            [0.0, 1.0, 4.5, angle, 9.5].map(|angle| when(&day, angle));
        day.at(off, Action::Run(false)).set(preset, "start", "10:00:00:00").unwrap();
        day.at(on, Action::Run(true)).at(cut, Action::Run(false)).at(again, Action::Run(true));
        let verdict = judge(&day);
        let last = address(&verdict, 11).filter(|last| last.starts_with("10:00:00:0"));
        failures.note(
            angle,
            flaw(&verdict, 0).or(last.is_none().then(|| format!("{:?}", verdict.right))),
        );
    }
    failures.assert_none();
}

#[test]
fn a_print_keeps_its_reel_when_the_count_is_changed_in_its_leader() {
    let mut shot = Camera::FramePulse.shot(Print, 12);
    (shot.leader, shot.start) = (6, "03:00:00:00".parse().unwrap());
    let mut day = Camera::FramePulse.mount(&shot);
    day.settings.parse("start", "10:20:30:00").unwrap();
    day.set(when(&day, 1.5), "count", "record-run").unwrap();
    let verdict = judge(&day);
    assert_eq!(flaw(&verdict, 0), None);
    assert_eq!(
        [4, 11].map(|picture| address(&verdict, picture)),
        ["03:00:00:00", "03:00:00:05"].map(|text| Some(text.into()))
    );
}
