extern crate std;

use std::format;
use std::vec::Vec;

use super::*;
use crate::audio::fixtures::{KINDS, edges, found, reading};

/// Checks how far the outer edge and the word's end are taken to lie from their ideal place, when
/// some bit boundaries have `moved` inwards. Both ends of a word are tried.
#[track_caller]
fn assert_outer(bit: f64, moved: &[(u32, f64)], expected: (f64, f64)) {
    for inwards in [1.0, -1.0] {
        let (edge, end) = outer_edge(|number| {
            let error = moved.iter().find(|(at, _)| *at == number).map_or(0.0, |(_, by)| *by);
            50_000.0 + inwards * (f64::from(number) * bit + error)
        });
        assert_eq!(((edge - 50_000.0) * inwards, (end - 50_000.0) * inwards), expected);
    }
}

#[test]
fn a_word_keeps_the_time_of_every_edge() {
    for kind in KINDS {
        let found = found(7, kind);
        let edges = edges(&found, 1e9 + 0.25, 12.5);
        let word = reading(&found, &edges);
        assert_eq!(word.edges().collect::<Vec<_>>(), edges);
        assert_eq!((word.start, word.end), (edges[0], edges[edges.len() - 1]));
    }
}

#[test]
fn a_lead_in_keeps_its_times() {
    let found = found(7, KINDS[0]);
    let mut word = reading(&found, &edges(&found, 1000.0, 25.0));
    word.set_lead_in([-3.5, 900.25, 975.0].into_iter());
    assert_eq!(word.lead_in().collect::<Vec<_>>(), [-3.5, 900.25, 975.0]);
}

#[test]
fn a_steady_clock_mends_an_end_that_is_out_by_up_to_three_samples_or_a_sixteenth_of_a_bit() {
    for (bit, error) in [(25.0, 0.125), (25.0, -2.75), (1000.0, 62.0)] {
        assert_outer(bit, &[(0, error)], (error, 0.0));
    }
    for (bit, error) in [(25.0, 0.0625), (25.0, -3.25), (25.0, 7.25), (1000.0, 63.0)] {
        assert_outer(bit, &[(0, error)], (error, error));
    }
}

#[test]
fn a_clock_is_steady_within_a_quarter_of_a_sample_or_a_500th_of_a_bit() {
    for (bit, within, beyond) in [(25.0, 0.1875, 0.25), (1000.0, -1.75, -2.25)] {
        assert_outer(bit, &[(0, 1.0), (9, within)], (1.0, 0.0));
        assert_outer(bit, &[(0, 1.0), (9, beyond)], (1.0, 1.0));
    }
}

#[test]
fn a_missing_edge_is_placed_by_four_steady_bits_or_else_by_the_nearest() {
    for error in [8.0, -1e4] {
        assert_outer(25.0, &[(0, error), (2, -0.5)], (0.0, 0.0));
        assert_outer(25.0, &[(0, error), (2, -0.5), (9, 2.0)], (0.5, 0.5));
    }
}

#[test]
fn a_reading_shows_its_address_and_not_its_edges() {
    let found = found(7, KINDS[0]);
    let shown = format!("{:?}", reading(&found, &edges(&found, 1000.0, 25.0)));
    assert!(shown.starts_with("Reading { address: 10:00:00:07, ") && shown.ends_with(", .. }"));
}
