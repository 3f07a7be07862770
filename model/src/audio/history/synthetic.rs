//! Ideal signals, for the tests of the stages that read a [`History`].

extern crate std;

use std::boxed::Box;
use std::vec::Vec;

use super::{BLOCK, History};
use crate::audio::clock::{self, BOUNDARIES, Clock, REACH};
use crate::audio::detector::{DETECTORS, weigh};

/// The samples in a bit.
pub const BIT: f64 = 16.0;

/// A history of `samples` and some silence, with every octave up to date.
pub fn history(samples: &[f32]) -> Box<History> {
    let mut history = Box::new(History::new());
    for mut samples in [samples, &[0.0; BLOCK]] {
        while !samples.is_empty() {
            history.fill(&mut samples, i64::MIN);
        }
    }
    history.fill(&mut &[0.0; BLOCK][..], i64::MIN);
    history.halve();
    history
}

/// The level in each half of each bit. The first edge rises.
pub fn halves(bits: impl IntoIterator<Item = bool>, amplitude: f32) -> Vec<f32> {
    let mut level = -amplitude;
    let turns = bits.into_iter().flat_map(|bit| [true, bit]);
    let after = |turn: bool| {
        level = if turn { -level } else { level };
        level
    };
    turns.map(after).collect()
}

/// The time of a place in code at a steady speed, given in bits. Edges fall between samples.
pub fn steady(place: f64) -> f64 {
    (place + 4.0) * BIT - 0.5
}

/// Square code after silence. Each sample is the mean over half a sample on either side.
pub fn render(halves: &[f32], time: impl Fn(f64) -> f64) -> Vec<f32> {
    let edge = |half: usize| time(half as f64 / 2.0) + 0.5;
    let mut samples = std::vec![0.0; edge(halves.len()) as usize + 1];
    for (half, level) in halves.iter().enumerate() {
        let (from, to) = (edge(half), edge(half + 1));
        for (number, sample) in samples.iter_mut().enumerate().take(to as usize + 1).skip(from as _)
        {
            *sample += level * (to.min(number as f64 + 1.0) - from.max(number as f64)) as f32;
        }
    }
    samples
}

/// Steady code, and a clock that stands exactly on its boundaries with the plain step detector.
/// Bits 122 to 133 are taken for the ones of a sync word.
pub fn clocked(halves: &[f32]) -> (Clock, Box<History>) {
    let (mut clock, history) = (Clock::new(), history(&render(halves, steady)));
    (clock.found, clock.sync) = (0..BOUNDARIES, REACH - 6..REACH + 7);
    clock.taps = DETECTORS[1].direction;
    for (number, boundary) in clock.boundaries.iter_mut().enumerate() {
        boundary.time = steady(number as f64);
        let row = clock::row(&history.octave(0), boundary.time, BIT / 4.0);
        boundary.value = row.map_or(0.0, |row| weigh(&clock.taps, &row));
    }
    (clock, history)
}

/// Bits with no short pattern, and never more than seven ones together.
pub fn data(count: usize) -> impl Iterator<Item = bool> {
    (0..count).map(|number| number % 8 != 0 && (number * number / 7 + number / 3) % 2 == 1)
}

#[track_caller]
pub fn assert_near(found: impl Into<f64>, expected: impl Into<f64>, tolerance: f64) {
    let (found, expected) = (found.into(), expected.into());
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}
