//! The transports move as they are said to.

use filmtc_model::cores::head::CountMode;
use filmtc_sim::Engine;
use filmtc_sim::film::{
    ClawCurve, ClawCurveError, Drive, Motor, Ramp, ShotError, Speed, Transport,
};

use crate::set_up::{Camera, flaw, judge};

fn transport(frames: u32, edit: impl FnOnce(&mut Drive)) -> Transport {
    let (mut shot, mut drive) =
        (Camera::FramePulse.shot(CountMode::TimeOfDay, frames), Drive::new(24.0));
    edit(&mut drive);
    shot.drive(&drive);
    shot.transport
}

fn fps(transport: &Transport, time: f64) -> f64 {
    (transport.shaft(time + 1e-5) - transport.shaft(time)) / 1e-5
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 0.01, "{found} for {expected}");
}

#[test]
fn a_run_up_follows_its_time_constant() {
    let transport = transport(100, |drive| drive.run_up_constant = 0.2);
    for (time, part) in [(0.0, 0.0), (0.2, 0.632_12), (0.6, 0.950_21), (5.0, 1.0)] {
        assert_near(fps(&transport, time), 24.0 * part);
    }
}

#[test]
fn a_spring_wanders_and_sags_and_a_crank_swings() {
    let spring = transport(1000, |drive| drive.motor = Motor::Spring);
    for (time, expected) in
        [(0.0, 24.6), (10.0, 22.8 * 1.025), (30.0, 21.6 * 1.025), (30.5, 21.6 * 0.975)]
    {
        assert_near(fps(&spring, time), expected);
    }
    let crank = transport(1000, |drive| drive.motor = Motor::Crank);
    assert_near(fps(&crank, 1.0), 26.88);
    assert_near(fps(&crank, 1.25), 21.12);
}

#[test]
fn a_run_down_ends_at_the_last_frame_whatever_came_before() {
    let ramped = transport(200, |drive| {
        (drive.run_up_constant, drive.ramp, drive.run_down) =
            (0.2, Some(Ramp::new(1.0, 1.0, 48.0)), 0.5);
    });
    assert_near(fps(&ramped, 2.5), 48.0);
    assert_near(ramped.shaft(100.0), 200.0);
}

#[test]
fn a_step_printer_stands_between_frames_and_a_tach_follows_it() {
    let (mut shot, mut drive) =
        (Camera::IndexedTach.shot(CountMode::RecordRun, 6), Drive::new(4.0));
    drive.motor = Motor::Step;
    shot.drive(&drive);
    assert_eq!([0.15, 0.24, 0.4].map(|time| fps(&shot.transport, time)), [0.0; 3]);
    assert_eq!([0.2, 0.45].map(|time| shot.transport.film(time)), [-7.0, -6.0]);
    let verdict = judge(&Camera::IndexedTach.mount(&shot));
    assert_eq!((flaw(&verdict, 0), verdict.covered(0..6)), (None, 6));
}

#[test]
fn a_claw_curve_moves_the_film_and_the_head_is_not_told() {
    // An even stroke of 150°, where the head expects half a cosine over 180°.
    let curve = ClawCurve::new([(20.0, 3.0), (170.0, 10.62)]).unwrap();
    let mut shot = Camera::FramePulse.shot(CountMode::TimeOfDay, 3);
    shot.transport.claw_curve = Some(curve.clone());
    assert_near(shot.transport.film((8.0 + 50.0 / 360.0) / 24.0), 0.2);
    let verdict = shot.shoot(&Engine::Model, |_| {}).unwrap().verdict;
    assert!(verdict.worst_fog > 0.0 && verdict.right.len() == verdict.bent.len());

    shot.table = Some(curve.table().unwrap());
    let verdict = shot.shoot(&Engine::Model, |_| {}).unwrap().verdict;
    assert_eq!((flaw(&verdict, 0), verdict.covered(0..3)), (None, 3));
}

#[test]
fn points_that_are_no_stroke_are_refused() {
    let cases: [(&[(f64, f64)], _); 6] = [
        (&[], ClawCurveError::Empty),
        (&[(0.0, 1.0)], ClawCurveError::Still),
        (&[(0.0, 0.0), (0.0, 1.0)], ClawCurveError::Order(1)),
        (&[(0.0, 0.0), (90.0, 1.0), (180.0, 0.9)], ClawCurveError::Order(2)),
        (&[(f64::NAN, 0.0), (90.0, 1.0)], ClawCurveError::Order(0)),
        (&[(0.0, 0.0), (361.0, 1.0)], ClawCurveError::Long),
    ];
    for (points, error) in cases {
        assert_eq!(ClawCurve::new(points.iter().copied()), Err(error));
    }
}

#[test]
fn a_day_that_cannot_exist_is_refused() {
    for number in 0..3 {
        let mut day = Camera::FramePulse.day(CountMode::TimeOfDay, 1);
        *[&mut day.seconds, &mut day.distance, &mut day.script[0].0][number] = f64::NAN;
        assert!(matches!(day.judge(&Engine::Model), Err(ShotError::Impossible)));
    }
    let mut day = Camera::FramePulse.day(CountMode::TimeOfDay, 1);
    day.transport.speed = Speed::steady(1e12);
    assert!(matches!(day.judge(&Engine::Model), Err(ShotError::SlowClock(_))));
}

#[test]
fn a_pause_may_last_for_ever() {
    let mut shot = Camera::FramePulse.shot(CountMode::TimeOfDay, 4);
    shot.pauses.push(9.75 / 24.0..f64::INFINITY);
    let verdict = shot.shoot(&Engine::Model, |_| {}).unwrap().verdict;
    assert_eq!((flaw(&verdict, 0), verdict.covered(0..4)), (None, 2));
}
