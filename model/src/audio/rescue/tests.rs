//! How bits are given to the core, and what becomes of the words that it reports.

extern crate std;

mod methods;

use std::vec::Vec;

use super::*;
use crate::audio::framing;
use crate::audio::history::synthetic::{assert_near, clocked, halves, steady};
use crate::cores::EdgeReader;
use crate::{UserBits, Word, track};

fn word(frame: usize, code_type: CodeType) -> Word {
    let address = std::format!("12:34:56:{frame:02}").parse().unwrap();
    Word::new(address, UserBits(0x1234_5678), Default::default(), Default::default(), code_type)
}

/// The bits of frames 0 to 4.
fn strip(code_type: CodeType) -> Vec<bool> {
    (0..5).flat_map(|frame| track::bits(word(frame, code_type), code_type)).collect()
}

/// Frames the boundaries `found` of 256 bits whose sync word is taken to have its ones from 122.
fn frame<C: Core>(rescue: &mut Rescue<C>, bits: &[bool], found: Range<usize>) -> Haul {
    let (clock, history) = clocked(&halves(bits[..256].iter().copied(), 0.25));
    let mut haul = Haul::default();
    rescue.clock = Clock { found, ..clock };
    rescue.frame(&history.octave(0), &mut haul);
    haul
}

fn on_the_model() -> Rescue<EdgeReader> {
    Rescue::new(EdgeReader::new(&framing::config()))
}

/// Checks the word and the time of each edge. It starts at bit `start` of `bits`.
#[track_caller]
fn assert_word(rescued: &Option<Rescued>, word: Word, bits: &[bool], start: usize) {
    let (reading, _) = rescued.as_ref().unwrap();
    assert_eq!((reading.word, reading.retimed), (word, true));
    assert_near(reading.level, 0.25, 0.02);
    let bits = &bits[start..][..reading.code_type.word_bits() as usize];
    let halves = biphase::edges(bits.iter().copied()).chain([2 * bits.len() as u64]);
    let edges: Vec<_> = halves.map(|half| steady(start as f64 + half as f64 / 2.0)).collect();
    assert_eq!(reading.edges().collect::<Vec<_>>(), edges);
    assert_eq!((reading.start, reading.end), (edges[0], edges[edges.len() - 1]));
}

#[test]
fn a_sync_word_gives_its_own_word_and_the_one_that_touches_it() {
    let (mut rescue, words) = (on_the_model(), [1, 2].map(|frame| word(frame, CodeType::C)));
    let mut bits = strip(CodeType::C)[24..280].to_vec();
    let [before, around, after] = frame(&mut rescue, &bits, 0..BOUNDARIES);
    assert!(before.is_none());
    assert_word(&around, words[0], &bits, 56);
    assert_word(&after, words[1], &bits, 136);

    bits.reverse();
    let [before, around, after] = frame(&mut rescue, &bits, 0..BOUNDARIES);
    assert_word(&before, words[1], &bits, 40);
    assert_word(&around, words[0], &bits, 120);
    assert!(after.is_none());
}

#[test]
fn a_word_with_no_bit_to_spare_is_read() {
    let bits = &strip(CodeType::C)[24..];
    let [_, around, _] = frame(&mut on_the_model(), bits, 56..137);
    assert_word(&around, word(1, CodeType::C), bits, 56);
}

#[test]
fn the_core_is_run_until_it_has_reported_a_word_that_ends_the_burst() {
    // In reverse, frame 2 ends in a zero, after which a stall takes longest to show.
    let (mut rescue, mut bits) = (on_the_model(), strip(CodeType::C)[104..360].to_vec());
    bits.reverse();
    let [_, around, _] = frame(&mut rescue, &bits, 120..201);
    let (reading, found) = around.unwrap();
    assert!(reading.word == word(2, CodeType::C) && found.reported < rescue.cycle);
}

#[test]
fn a_block_keeps_its_place_when_its_first_bit_is_lost() {
    let bits = &strip(CodeType::B)[104..];
    for first in [20, 32, 33] {
        let [_, around, _] = frame(&mut on_the_model(), bits, first..150);
        assert_word(&around, word(1, CodeType::B), bits, 32);
    }
}

/// A core that notes what it is given, and reports words that start at the edges it is told.
#[derive(Default)]
struct Script {
    words: Vec<(usize, cores::Reading)>,
    runs: Vec<(Vec<u64>, u64)>,
}

impl Core for Script {
    fn run(&mut self, edges: &[u64], until: u64, found: &mut dyn FnMut(cores::Reading)) {
        self.runs.push((edges.to_vec(), until));
        self.words
            .iter()
            .for_each(|&(at, word)| found(cores::Reading { start: edges[at], ..word }));
    }
}

fn report(frame: usize, reverse: bool, bracketed: bool) -> cores::Reading {
    let (word, code_type) = (word(frame, CodeType::C), CodeType::C);
    cores::Reading { word, code_type, reverse, bracketed, start: 0, reported: 0 }
}

/// What comes of reports on a run of zeros, in which edges and bits are numbered alike.
fn scripted(words: &[(usize, cores::Reading)], found: Range<usize>) -> Haul {
    let words = words.iter().map(|&(start, word)| (start - found.start, word)).collect();
    frame(&mut Rescue::new(Script { words, ..Script::default() }), &[false; 256], found)
}

#[test]
fn the_core_gets_even_edges_and_a_rest_for_each_run_that_can_hold_a_word() {
    let mut rescue = Rescue::new(Script::default());
    for bits in [79, 80, 81] {
        frame(&mut rescue, &[true; 256], 100..101 + bits);
    }
    assert_eq!(rescue.core.runs.len(), 2);
    let mut reached = 0;
    for ((edges, until), bits) in rescue.core.runs.iter().zip([80, 81]) {
        assert!(edges[0] > reached);
        assert!(edges.iter().copied().eq((0..=2 * bits).map(|half| edges[0] + half * HALF_CYCLES)));
        assert_eq!(*until, edges[edges.len() - 1] + REST_CYCLES);
        reached = *until;
    }
}

#[test]
fn a_word_counts_only_within_four_bits_of_the_ones() {
    // The ones lie between boundaries 122 and 134.
    let place = |start| {
        let haul = scripted(&[(start, report(0, false, true))], 0..BOUNDARIES);
        haul.iter().position(Option::is_some)
    };
    let [before, around, after] =
        [Place::Before, Place::Around, Place::After].map(|place| Some(place as usize));
    assert_eq!([37, 38, 42, 43].map(place), [None, before, before, around]);
    assert_eq!([134, 135, 138, 139].map(place), [around, after, after, None]);
}

#[test]
fn a_word_is_loose_if_twelve_bits_that_are_no_sync_word_lie_beyond_its_data() {
    // The word takes bits 90 to 169.
    for (reverse, bracketed, found, loose) in [
        (false, false, 79..250, false),
        (false, false, 78..171, true),
        (false, true, 78..171, false),
        (true, false, 10..182, false),
        (true, false, 90..183, true),
        (true, true, 90..183, false),
    ] {
        let [_, around, _] = scripted(&[(90, report(0, reverse, bracketed))], found.clone());
        assert_eq!(around.unwrap().0.loose, loose, "{found:?}");
    }
}

#[test]
fn a_word_gives_way_only_if_it_is_loose_and_the_next_is_not() {
    for (first, second, kept) in
        [(true, true, 0), (true, false, 0), (false, false, 0), (false, true, 1)]
    {
        let words = [(90, report(0, false, first)), (90, report(1, false, second))];
        let [_, around, _] = scripted(&words, 0..BOUNDARIES);
        assert_eq!(around.unwrap().0.word, word(kept, CodeType::C));
    }
}
