//! The lengths of bits, and the error of their measurement.

use super::drawn::{BIT, Drawn, assert_near, word};
use crate::CodeType::B;
use crate::check::lengths::Lengths;

fn is_broken(block: &Drawn) -> bool {
    let lengths = Lengths::of(&block.specimen());
    lengths.margins(lengths.jitter, None).any(|(_, margin)| margin.is_broken())
}

/// By how many samples the difference of bit `at`, which is `bit` long, and the next may be out.
fn error(block: &Drawn, at: usize, bit: f64) -> f64 {
    let lengths = Lengths::of(&block.specimen());
    let (_, margin) = lengths.margins(lengths.jitter, None).find(|it| it.0 == at).unwrap();
    margin.doubt * bit
}

#[test]
fn jitter_is_what_a_change_of_speed_does_not_explain() {
    let jitter = |block: Drawn| Lengths::of(&block.specimen()).jitter;
    let even = Drawn::uneven(B, BIT, &[]);
    assert_near(jitter(even.clone().jittered(0.7)), 0.7);
    assert_near(jitter(even.warped(|at| at + at * at / 1000.0)), 0.0);
}

#[test]
fn smooth_edges_are_doubted_by_thrice_their_jitter_and_a_twentieth_of_a_sample() {
    for (jitter, expected) in [(0.0, 0.05), (0.04, 0.17)] {
        assert_near(error(&Drawn::uneven(B, BIT, &[]).jittered(jitter), 59, BIT), expected);
    }
}

#[test]
fn hard_steps_add_two_samples_where_bits_differ() {
    let mut block = Drawn::uneven(B, 20.0, &[(60, 2.0)]).warped(|at| at + 0.25);
    // The outer edges may border on silence, so they need not keep to the steps.
    let last = block.edges.len() - 1;
    block.edges[0] -= 0.4;
    block.edges[last] += 0.4;
    assert_near(error(&block, 59, 20.0), 2.05);
    assert_near(error(&block, 40, 20.0), 0.05);
    // Noise moves an edge a tenth of a sample, and could do so to each of two bits.
    assert_near(error(&block.jittered(0.2), 59, 20.0), 2.25);
}

#[test]
fn clean_edges_that_are_only_nearly_whole_samples_apart_are_no_hard_steps() {
    assert!(!is_broken(&Drawn::uneven(B, 20.0, &[(60, 2.0)])));
    assert!(is_broken(&Drawn::uneven(B, 20.1, &[(60, 2.0)])));
}

#[test]
fn the_first_and_last_bits_are_judged_to_three_samples() {
    let limit = 0.05 * BIT;
    for bit in [0, 111] {
        assert!(!is_broken(&Drawn::uneven(B, BIT, &[(bit, limit + 2.9)])), "{bit}");
        assert!(is_broken(&Drawn::uneven(B, BIT, &[(bit, limit + 3.2)])), "{bit}");
    }
    for bit in [1, 56, 110] {
        assert!(is_broken(&Drawn::uneven(B, BIT, &[(bit, limit + 0.2)])), "{bit}");
    }
}

#[test]
fn a_transport_changes_speed_over_three_bits_at_least() {
    let slowing = |steps: usize| {
        Drawn::new(word(B, 0), B, |bit| {
            BIT * 1.15_f64.powi(bit.saturating_sub(60).min(steps) as i32)
        })
    };
    assert!(!is_broken(&slowing(3)));
    assert!(is_broken(&slowing(2)));
}

#[test]
fn a_gentle_change_of_speed_does_not_hide_a_long_bit() {
    let slowing = |ratio: f64| {
        let length = |bit| BIT * 1.01_f64.powi(bit as i32) * if bit == 60 { ratio } else { 1.0 };
        Drawn::new(word(B, 0), B, length)
    };
    assert!(!is_broken(&slowing(1.0)));
    assert!(is_broken(&slowing(1.2)));
}

#[test]
fn an_edge_is_displaced_if_the_next_bit_gives_back_most_of_the_change() {
    let is_displaced = |changes: &[(usize, f64)]| {
        Lengths::of(&Drawn::uneven(B, BIT, changes).specimen()).is_displaced(30)
    };
    assert!(is_displaced(&[(30, 6.0), (31, -4.0)]));
    assert!(!is_displaced(&[(30, 6.0)]));
    // What happens far away does not bear on it.
    assert!(is_displaced(&[(30, 3.0), (31, -3.0), (60, 8.0)]));
}
