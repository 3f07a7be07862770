//! Cameras with one pulse a frame and no crystal, writing type B on a claw.

use filmtc_sim::film::Verdict;

use crate::owned_cameras::ALL;

/// The verdict on the camera whose name has `word`, with no word wrong, and its cover.
fn shoot(word: &str) -> (Verdict, f64) {
    let camera = ALL.iter().find(|camera| camera.name.contains(word)).unwrap();
    let verdict = camera.judge().unwrap();
    assert_eq!(verdict.wrong, []);
    let cover = camera.cover(&verdict);
    (verdict, cover)
}

#[test]
fn a_spring_motor_gets_85_percent_and_breaks_no_rule() {
    let (verdict, cover) = shoot("Spring");
    assert!(cover >= 0.85 && verdict.rules_broken() == 0, "{cover}, with {:?} bent", verdict.bent);
}

#[test]
fn a_ramp_gets_85_percent_and_bends_at_most_a_word_at_each_corner() {
    // The ramp begins as picture 12 leaves the gate, and ends 36 pictures later.
    let (verdict, cover) = shoot("Ramp");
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
    let (verdict, cover) = shoot("from rest");
    assert!(cover >= 0.85 && verdict.rules_broken() == 0, "{cover}, with {:?} bent", verdict.bent);
}

#[test]
fn a_hand_crank_gets_right_words_or_none() {
    let (verdict, _) = shoot("crank");
    assert_eq!((verdict.rules_broken(), verdict.bent), (0, vec![]));
}
