//! Reading what lies between two words.

use super::drawn::{BIT, Drawn, word};
use super::std::vec::Vec;
use crate::CodeType::{B, C};
use crate::Word;
use crate::check::between::Between;
use crate::check::specimen::Span;

/// A word that ends at sample 0.
const PREVIOUS: Span = Span { start: -2000.0, end: 0.0 };

/// `word` after a gap whose edges are this many bits apart.
fn after(intervals: &[f64], word: Drawn) -> Drawn {
    let ends = (1..=intervals.len()).map(|count| BIT * intervals[..count].iter().sum::<f64>());
    let mut lead_in: Vec<f64> = ends.collect();
    let shift = lead_in.pop().unwrap() - word.edges[0];
    Drawn { lead_in, ..word.warped(|edge| edge + shift) }
}

fn read(word: &Drawn) -> Between {
    Between::read(PREVIOUS, &word.specimen())
}

/// With a block's timing bits on each side, these make 20:00:00:05.
const ZEROS: [f64; 48] = [1.0; 48];

#[test]
fn a_gap_is_read_at_the_speed_of_the_bit_that_opens_a_block() {
    let slowing = Drawn::new(word(B, 0), B, |bit| BIT * 1.01_f64.powi(bit as i32));
    assert!(read(&after(&ZEROS, slowing.clone())).false_word);
    assert!(read(&after(&ZEROS, slowing.reversed())).false_word);
}

#[test]
fn an_edge_beside_the_end_of_a_word_is_that_end() {
    for (first, last) in [(0.2, 0.0), (0.0, 0.2)] {
        let intervals = [&[first, 1.0 - first], &ZEROS[2..], &[1.0 - last, last]].concat();
        assert!(read(&after(&intervals, Drawn::uneven(B, BIT, &[]))).false_word);
    }
}

#[test]
fn bits_that_break_off_make_no_word_and_a_lone_half_is_no_one() {
    for odd in [&[0.5][..], &[3.0], &[3.0, 0.5], &[0.8, 0.5]] {
        let intervals = [&ZEROS[..30], odd, &ZEROS[..30]].concat();
        let gap = read(&after(&intervals, Drawn::uneven(B, BIT, &[])));
        assert!(gap.zeros && !gap.ones && !gap.false_word, "{odd:?}: {gap:?}");
    }
}

#[test]
fn a_whole_word_is_counted_if_its_address_cannot_exist() {
    for code_type in [B, C] {
        for (frame_units, impossible) in [(9, 0), (10, 1)] {
            let bits = Word(frame_units).bits(code_type);
            let cells = bits.map(|one| if one { &[0.5, 0.5][..] } else { &[1.0] });
            let intervals: Vec<f64> = cells.flatten().copied().collect();
            let between = read(&after(&intervals, Drawn::uneven(code_type, BIT, &[])));
            assert_eq!(between.impossible, impossible, "{code_type}");
        }
    }
}
