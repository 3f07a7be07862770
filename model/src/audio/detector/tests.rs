use core::array::from_fn;

use super::*;
use crate::audio::history::synthetic::assert_near;

#[track_caller]
fn assert_taps(found: Row, expected: Row) {
    found
        .into_iter()
        .zip(expected)
        .for_each(|(found, expected)| assert_near(found, expected, 1e-3));
}

fn line(offset: f32, slope: f32) -> Row {
    from_fn(|tap| offset + slope * tap as f32)
}

#[test]
fn weighing_sums_the_products() {
    // 2·3 + 3·4 + ... + 13·14 is 13·14·15 / 3, less 1·2.
    assert_eq!(weigh(&line(2.0, 1.0), &line(3.0, 1.0)), 908.0);
}

#[test]
fn an_edge_gives_its_amplitude_and_its_lateness() {
    let outputs = |with: Detector, row| (weigh(&with.direction, &row), weigh(&with.lateness, &row));
    // A step from -8 to 8 that is late by an eighth of half a bit.
    let mut step = from_fn(|tap| if tap < 6 { -8.0 } else { 8.0 });
    assert_eq!(outputs(STEP, step), (8.0, 0.0));
    step[6] = 4.0;
    assert_eq!(outputs(STEP, step), (7.0, 1.0));

    // A spike of 8, half a bit wide.
    let mut spike = [0.0; TAPS];
    spike[5..7].fill(8.0);
    assert_eq!(outputs(SPIKE, spike), (8.0, 0.0));
    (spike[5], spike[7]) = (6.0, 2.0);
    assert_eq!(outputs(SPIKE, spike), (7.0, 0.5));
}

#[test]
fn a_mixture_keeps_the_power_and_lies_half_way_in_phase() {
    let one = Detector { direction: line(1.0, 1.0), lateness: line(5.0, 0.0), delay: 1.0 };
    let other = Detector { direction: line(3.0, 0.0), lateness: line(2.0, 2.0), delay: 4.0 };
    let (sum, difference) = (one.mixed(&other, 1.0), one.mixed(&other, -1.0));
    assert_taps(sum.direction, line(2.8, 0.7));
    assert_taps(sum.lateness, line(4.9, 1.4));
    assert_taps(difference.direction, line(-1.4, 0.7));
    assert_taps(difference.lateness, line(2.1, -1.4));
    assert_eq!((sum.delay, difference.delay), (2.5, -1.5));
}

#[test]
fn the_detectors_are_an_eighth_of_a_cycle_apart() {
    assert_eq!(DETECTORS.map(|detector| detector.delay), [0.0, 0.0, 1.0, 0.5, -0.5]);
}

#[test]
fn levelling_takes_away_a_straight_line_and_nothing_else() {
    // It is symmetrical and sums to zero, so its best line is zero.
    let shape = [3.0, -1.0, 0.0, 2.0, -5.0, 1.0, 1.0, -5.0, 2.0, 0.0, -1.0, 3.0];
    assert_taps(level(from_fn(|tap| shape[tap] + line(4.0, -1.5)[tap])), shape);
}

#[test]
fn a_detector_without_hum_is_blind_to_an_offset_and_a_slope() {
    for detector in [STEP, SPIKE].map(Detector::without_hum) {
        assert_near(weigh(&detector.direction, &line(5.0, 3.0)), 0.0, 1e-4);
        assert_near(weigh(&detector.lateness, &line(5.0, 3.0)), 0.0, 1e-4);
    }
}

#[test]
fn only_taps_outside_the_middle_bit_leak() {
    assert_eq!(leak(&STEP.direction), 0.0);
    assert_eq!(leak(&from_fn(|tap| if tap % 2 == 0 { 1.0 / 64.0 } else { -1.0 / 64.0 })), 0.125);
    assert_eq!(leak(&[1.0; TAPS]), 0.25);
}

#[test]
fn the_equaliser_finds_the_taps_that_made_the_targets() {
    let taps = line(-2.0, 0.5);
    let rows: [Row; 40] =
        from_fn(|row| from_fn(|tap| ((row * TAPS + tap).pow(3) % 101) as f32 - 50.0));
    assert_taps(equaliser(rows.iter().map(|row| (row, weigh(&taps, row)))), taps);
}

#[test]
fn the_equaliser_does_not_lean_on_what_is_hardly_in_the_signal() {
    let row = |first, second| from_fn(|tap| [first, second].get(tap).copied().unwrap_or(0.0));
    // An exact fit has taps of 1 and -1. The faint row gives each 2 × 0.1² of weight, against a
    // ridge of a millionth of 100², so they shrink to two thirds.
    let (loud, faint) = (row(100.0, 100.0), row(0.1, -0.1));
    let taps = equaliser([(&loud, 0.0), (&faint, 0.2)].into_iter());
    assert_taps(taps, row(2.0 / 3.0, -2.0 / 3.0));
}

#[test]
fn the_detectors_cover_every_phase_shift_in_steps_of_45_degrees() {
    // A quarter bit is 90 degrees of a run of ones.
    for delay in [-0.5, 0.0, 0.5, 1.0] {
        assert!(DETECTORS.iter().any(|detector| detector.delay == delay), "{delay}");
    }
}
