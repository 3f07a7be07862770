//! Cameras with one pulse a frame and no crystal, writing type B on a claw.

use filmtc_model::cores::head::CountMode;
use filmtc_sim::film::{Drive, Motor, Ramp, Verdict};

use crate::set_up::{Camera, judge};

/// The verdict on `frames` pictures, none of them wrong, and the part of them that has a word.
fn shoot(frames: u32, edit: impl FnOnce(&mut Drive)) -> (Verdict, f64) {
    let (mut shot, mut drive) =
        (Camera::FramePulse.shot(CountMode::TimeOfDay, frames), Drive::new(24.0));
    edit(&mut drive);
    shot.drive(&drive);
    let verdict = judge(&Camera::FramePulse.mount(&shot));
    assert_eq!(verdict.wrong, []);
    let cover = verdict.covered(0..frames.into()) as f64 / f64::from(frames);
    (verdict, cover)
}

#[test]
fn a_spring_motor_gets_85_percent_and_breaks_no_rule() {
    let (verdict, cover) = shoot(480, |drive| drive.motor = Motor::Spring);
    assert!(cover >= 0.85 && verdict.rules_broken() == 0, "{cover}, with {:?} bent", verdict.bent);
}

#[test]
fn a_ramp_gets_85_percent_and_bends_at_most_a_word_at_each_corner() {
    // The ramp begins as picture 12 leaves the gate, and ends 36 pictures later.
    let (verdict, cover) = shoot(72, |drive| drive.ramp = Some(Ramp::new(0.5, 1.0, 48.0)));
    let near = |corner: i64| {
        verdict.bent.iter().filter(|&&bent| (corner - 1..corner + 4).contains(&bent)).count()
    };
    let corners = [near(12), near(48)];
    let kept =
        corners.iter().all(|&bent| bent <= 1) && verdict.bent.len() == corners[0] + corners[1];
    assert!(cover >= 0.85 && kept, "{cover}, with {:?} bent", verdict.bent);
}

#[test]
fn a_run_up_gets_85_percent_and_breaks_no_rule() {
    // Three seconds of film from rest.
    let (verdict, cover) = shoot(67, |drive| drive.run_up_constant = 0.2);
    assert!(cover >= 0.85 && verdict.rules_broken() == 0, "{cover}, with {:?} bent", verdict.bent);
}

#[test]
fn a_hand_crank_gets_right_words_or_none() {
    let (verdict, _) = shoot(96, |drive| drive.motor = Motor::Crank);
    assert_eq!((verdict.rules_broken(), verdict.bent), (0, vec![]));
}
