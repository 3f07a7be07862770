extern crate std;

use std::boxed::Box;
use std::vec::Vec;

use super::synthetic::{self, assert_near};
use super::*;

/// Small whole numbers, so that every sum is exact.
fn sample(number: i64) -> f32 {
    ((number * number + 7) % 251) as f32
}

fn samples(numbers: Range<i64>) -> Vec<f32> {
    numbers.map(sample).collect()
}

const fn blocks(count: i64) -> i64 {
    count * BLOCK as i64
}

fn push(history: &mut History, numbers: Range<i64>, needed: i64) {
    for block in samples(numbers).chunks(BLOCK) {
        assert!(history.fill(&mut &block[..], needed));
    }
}

/// Checks the newest 200 samples of each of `octaves`, and one in 13 of the rest.
#[track_caller]
fn assert_sums(history: &History, octaves: Range<usize>, signal: impl Fn(i64) -> f32) {
    for number in octaves {
        let (octave, end) = (history.octave(number), history.length() >> number);
        assert_eq!(octave.kept(), end - 8192..end);
        assert_eq!(octave.scale, f64::from(1 << number));
        for at in octave.kept().step_by(13).chain(end - 200..end) {
            let sum: f32 = (at << number..(at + 1) << number).map(&signal).sum();
            assert_eq!(octave.at(at), sum, "sample {at} of octave {number}");
        }
    }
}

#[test]
fn samples_are_taken_up_to_the_end_of_a_block() {
    let (mut history, all) = (Box::new(History::new()), samples(0..1100));
    assert!(!history.fill(&mut &[][..], 0));
    assert!(!history.fill(&mut &all[..100], 0));
    assert_eq!((history.length(), history.received(), history.last()), (0, 100, sample(99)));

    let mut rest = &all[100..];
    assert!(history.fill(&mut rest, 0));
    assert_eq!((rest, &history.block()[..]), (&all[512..], &all[..512]));
    assert!(history.fill(&mut rest, 0));
    assert!(!history.fill(&mut rest, 0));
    assert_eq!((history.length(), history.received(), history.last()), (1024, 1100, sample(1099)));
    assert_eq!(history.block()[..], all[512..1024]);
}

#[test]
fn each_octave_holds_sums_and_stands_at_the_first_sample_before_the_recording() {
    let mut history = Box::new(History::new());
    push(&mut history, 0..blocks(37), i64::MIN);
    history.halve();
    assert_sums(&history, 0..OCTAVES, |number| sample(number.max(0)));
    assert_eq!(history.block()[..], samples(blocks(36)..blocks(37)));
}

#[test]
fn what_is_not_needed_is_passed_over_and_stands_at_the_next_sample() {
    for made in [0, blocks(3)] {
        let (mut history, needed) = (Box::new(History::new()), blocks(9));
        push(&mut history, 0..made, i64::MIN);
        history.halve();
        push(&mut history, made..blocks(28), needed);
        history.halve();
        assert_sums(&history, 1..4, |number| match number {
            _ if made > 0 && number < made => sample(number.max(0)),
            _ => sample(number.max(needed)),
        });
    }
}

#[test]
fn a_sample_that_is_no_sound_is_taken_as_zero() {
    for wild in [f32::NAN, f32::INFINITY, f32::MIN, LOUDEST, -LOUDEST] {
        let history = synthetic::history(&[wild, 3.0, 9e11, wild]);
        let kept = |octave| [-1, 0, 1].map(|number| history.octave(octave).at(number));
        assert_eq!((kept(0), kept(1)), ([0.0, 0.0, 3.0], [0.0, 3.0, 9e11]), "{wild}");
    }
    assert_eq!(synthetic::history(&[9e11]).octave(0).at(-1), 9e11);
}

#[test]
fn a_copy_runs_on_where_the_ring_wraps() {
    let mut history = Box::new(History::new());
    push(&mut history, 0..blocks(18), i64::MIN);
    for first in [2000, 8180, 8192, 9000] {
        let mut copy = [0.0; 20];
        history.octave(0).copy(first, &mut copy);
        assert_eq!(copy[..], samples(first..first + 20));
    }
}

#[test]
fn a_mean_weighs_each_sample_by_its_overlap_with_the_span() {
    let history = synthetic::history(&samples(0..3000));
    for (octave, start, width) in [(0, 100.25, 2.625), (0, 7.0, 0.375), (2, 1001.0, 13.5)] {
        // Every span begins and ends on an eighth of a sample.
        let scale = 1_i64 << octave;
        let level = |eighth: i64| {
            let first = eighth / 8 / scale * scale;
            (first..first + scale).map(sample).sum::<f32>() / scale as f32
        };
        let (first, eighths) = (((start + 0.5) * 8.0) as i64, (width * 8.0) as i64);
        let means: [f32; 7] = history.octave(octave).means(start, width).unwrap();
        for (from, mean) in (first..).step_by(eighths as usize).zip(means) {
            let expected = (from..from + eighths).map(level).sum::<f32>() / eighths as f32;
            assert_near(mean, expected, 0.01);
        }
    }
}

#[test]
fn means_are_given_only_of_what_is_kept() {
    let mut history = Box::new(History::new());
    push(&mut history, 0..10_240, i64::MIN);
    let given = |start, width| history.octave(0).means::<4>(start, width).is_some();
    // Samples 2048 to 10239 are kept, which stand for the times from 2047.5 to 10239.5.
    assert!(given(2047.5, 3.0) && !given(2047.4, 3.0));
    assert!(given(10_226.0, 3.0) && !given(10_227.6, 3.0));
    assert!(given(5000.0, 63.0) && !given(5000.0, 65.0));
    assert!(!given(f64::NAN, 3.0) && !given(5000.0, f64::NAN));
}
