//! Words whose edges and samples are known exactly, for the tests of each stage.

extern crate std;

use std::vec::Vec;

use super::Reading;
use super::history::History;
use super::slicer::TICKS;
use crate::{CodeType, Counting, FlagLayout, Flags, UserBits, Word, biphase, cores};

/// Both types, both ways.
pub const KINDS: [(CodeType, bool); 4] =
    [(CodeType::C, false), (CodeType::C, true), (CodeType::B, false), (CodeType::B, true)];

/// What a core says of the word `frame` frames after 10:00:00:00.
pub fn found(frame: i64, (code_type, reverse): (CodeType, bool)) -> cores::Reading {
    let address = Counting::Frames24.address(10 * 3600 * 24 + frame);
    let word =
        Word::new(address, UserBits(0x1234_5678), Flags::default(), FlagLayout::Film, code_type);
    cores::Reading { word, code_type, reverse, bracketed: false, start: 0, reported: 0 }
}

/// The times of a word's edges, with the one that closes it.
pub fn edges(found: &cores::Reading, start: f64, bit: f64) -> Vec<f64> {
    let mut bits: Vec<bool> = found.word.bits(found.code_type).collect();
    if found.reverse {
        bits.reverse();
    }
    let closing = 2 * bits.len() as u64;
    biphase::edges(bits).chain([closing]).map(|half| start + half as f64 * bit / 2.0).collect()
}

pub fn ticks(time: f64) -> i64 {
    (time * TICKS as f64).round() as i64
}

pub fn reading(found: &cores::Reading, edges: &[f64]) -> Reading {
    let times = core::array::from_fn(|at| edges.get(at).map_or(0, |&time| ticks(time)));
    Reading::new(found, 1.0, &times).unwrap()
}

/// Successive words that touch, from time `start` on, each with its edges.
pub fn run(
    kind: (CodeType, bool),
    count: i64,
    start: f64,
    bit: f64,
) -> Vec<(cores::Reading, Vec<f64>)> {
    let word = |number: i64| {
        let found = found(if kind.1 { count - number } else { number }, kind);
        (found, edges(&found, start + number as f64 * bit * f64::from(kind.0.word_bits()), bit))
    };
    (0..count).map(word).collect()
}

/// The samples of `words`, and `rest` more.
pub fn record(words: &[(cores::Reading, Vec<f64>)], rest: usize) -> Vec<f32> {
    let mut edges: Vec<f64> = words.iter().flat_map(|(_, edges)| edges).copied().collect();
    edges.dedup();
    square(&edges, edges[edges.len() - 1] as usize + rest)
}

/// A wave from -1 to 1 that starts low. Its flanks are straight and two samples long, so a line
/// between two samples gives each edge's time exactly.
pub fn square(edges: &[f64], length: usize) -> Vec<f32> {
    let mut passed = 0;
    let sample = |number: usize| {
        let time = number as f64;
        while edges.get(passed).is_some_and(|edge| edge + 1.0 <= time) {
            passed += 1;
        }
        let rising = edges.get(passed).map_or(-1.0, |edge| (time - edge).max(-1.0)) as f32;
        if passed % 2 == 0 { rising } else { -rising }
    };
    (0..length).map(sample).collect()
}

/// Calls `take` after each whole block of `samples`.
pub fn each_block(mut samples: &[f32], mut take: impl FnMut(&History)) {
    let mut history = History::new();
    while history.fill(&mut samples, i64::MAX) {
        take(&history);
    }
}
