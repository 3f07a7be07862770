//! Finding the words among a track's edges.

use filmtc_model::CodeType::{B, C};
use filmtc_model::Rate;
use filmtc_model::check::Rule;

use crate::film::{Film, assert_breaks, assert_margin, judge, judge_both_ways};

#[test]
fn edges_that_are_not_finite_or_go_back_are_ignored() {
    let film = Film::new(C, 3);
    let littered =
        film.edges().into_iter().flat_map(|at| [f64::NAN, at, at, at - 0.5, f64::INFINITY]);
    assert_eq!(judge(Rate::Fps24, littered), film.judge());
}

#[test]
fn a_word_is_judged_however_much_tone_follows_it() {
    let film = Film::new(B, 3);
    let tone = (0..3000).map(|edge| 3.0 + f64::from(edge) / 100.0);
    assert_eq!(judge(Rate::Fps24, film.edges().into_iter().chain(tone)), film.judge());
}

#[test]
fn a_block_whose_outer_zeros_run_into_blank_film_keeps_its_place() {
    // The block takes 84% of its frame, so first one end and then the other is the nearer.
    for start in [0.06, 0.10] {
        let mut edges = Film::new(B, 3).with_all(|it| (it.start, it.gap) = (start, vec![])).edges();
        edges.retain(|edge| (start + 0.001..start + 0.839).contains(&edge.fract()));
        for report in judge_both_ways(edges) {
            assert_breaks(&report, &[]);
            assert_eq!(report.words(), 3);
            assert_margin(&report, Rule::Clearance, 0.01);
            assert_margin(&report, Rule::BlockLength, 0.06);
            assert_margin(&report, Rule::BitLength, 0.05);
        }
    }
}

#[test]
fn an_outer_zero_is_taken_for_blank_film_only_if_over_two_bits_long() {
    for bit in [0, 111] {
        for (ratio, rules) in [(1.9, &[Rule::BitLength][..]), (2.1, &[])] {
            let film = Film::new(B, 1).with(0, |frame| frame.lengths[bit] *= ratio);
            assert_breaks(&film.judge(), rules);
        }
    }
}
