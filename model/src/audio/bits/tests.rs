extern crate std;

use std::vec::Vec;

use super::*;
use crate::audio::history::synthetic::{assert_near, clocked, data, halves, history};

const BITS: usize = BOUNDARIES - 1;
const AMPLITUDES: [f32; 2] = [0.25, 8.0];

/// Damages the halves from bit 200 on, and checks that the bits up to `end` are read rightly and
/// no more: at two levels, for every pair of bits at the join, and in both directions.
#[track_caller]
fn assert_read_to(end: usize, damage: impl Fn(&mut [f32])) {
    for case in 0..16 {
        let [before, after, loud, reverse] = [1, 2, 4, 8].map(|flag| case & flag != 0);
        let mut truth: Vec<_> = data(BITS).collect();
        (truth[199], truth[200]) = (before, after);
        let mut halves = halves(truth.clone(), AMPLITUDES[usize::from(loud)]);
        damage(&mut halves);
        if reverse {
            halves.reverse();
            truth.reverse();
        }
        let run = if reverse { BITS - end..BITS } else { 0..end };
        let (clock, history) = clocked(&halves);
        let bits = Bits::decide(&clock, &history.octave(0));
        assert_eq!(bits.run, run, "case {case}");
        assert_eq!(bits.iter().collect::<Vec<_>>(), truth[run], "case {case}");
    }
}

fn scale(halves: &mut [f32], gain: f32) {
    halves.iter_mut().for_each(|level| *level *= gain);
}

#[test]
fn whole_code_is_read_from_end_to_end_through_a_gain_switch() {
    for gain in [1.0, 3.0, 1.0 / 3.0, 30.0, 1.0 / 30.0] {
        assert_read_to(BITS, |halves| scale(&mut halves[400..], gain));
    }
}

#[test]
fn a_last_bit_is_read_without_its_closing_edge() {
    assert_read_to(200, |halves| halves[400..].fill(0.0));
    assert_read_to(200, |halves| {
        let held = halves[399];
        halves[400..].fill(held);
    });
}

#[test]
fn half_a_bit_is_not_guessed() {
    assert_read_to(199, |halves| halves[399..].fill(0.0));
}

#[test]
fn a_splice_that_joins_halves_of_one_sign_ends_the_run_and_turns_no_bit_over() {
    // Louder code makes a false edge for the bit before, and quieter code for the bit after.
    for gain in [-3.0, -1.0, -0.25] {
        assert_read_to(200, |halves| scale(&mut halves[400..], gain));
    }
}

/// A clock whose boundaries all rise, as those of ones do.
fn with_strengths(strength: impl Fn(usize) -> f32) -> Clock {
    let (mut clock, _) = clocked(&[]);
    for (index, boundary) in clock.boundaries.iter_mut().enumerate() {
        boundary.value = strength(index);
    }
    clock
}

#[test]
fn steady_edges_outweigh_the_middles_of_the_bits() {
    for amplitude in AMPLITUDES {
        let mut clock = with_strengths(|index| amplitude * [0.9, 1.0, 1.1][index % 3]);
        clock.found = 40..200;
        // With no step in the middle, every bit looks like a zero.
        let bits = Bits::decide(&clock, &history(&[0.0; 4200]).octave(0));
        assert_eq!(bits.run, 40..199);
        assert!(bits.iter().all(|bit| bit));
    }
}

#[test]
fn nothing_is_read_if_the_middle_of_the_sync_word_is_in_doubt() {
    let clock = with_strengths(|index| if index == clock::REACH { 0.1 } else { 1.0 });
    assert!(Bits::decide(&clock, &history(&[0.0; 4200]).octave(0)).run.is_empty());
}

#[test]
fn strengths_must_be_even_to_stand_clear_of_the_noise() {
    // The ratio is one over the square of the swing: 7.3 and 6.6.
    for amplitude in AMPLITUDES {
        for (swing, level) in [(0.37, amplitude), (0.39, 0.0)] {
            let clock = with_strengths(|index| amplitude * [1.0 + swing, swing - 1.0][index % 2]);
            levels(&clock).into_iter().for_each(|found| assert_near(found, level, 1e-4));
        }
    }
}

#[test]
fn a_boundary_with_less_than_three_tenths_of_the_level_is_in_doubt() {
    for amplitude in AMPLITUDES {
        for (part, level) in [(0.25, 0.0), (0.4, 0.95)] {
            let clock = with_strengths(|index| amplitude * if index == 50 { part } else { 1.0 });
            assert_near(levels(&clock)[50], amplitude * level, 1e-4);
        }
    }
}

/// The levels at boundaries 99 to 101, if those before have a strength of 2, and those after of
/// `loud`. Checks that the same holds in reverse.
#[track_caller]
fn levels_at_a_jump(between: f32, loud: f32, taps: detector::Row) -> [f32; 3] {
    let strength = |index: usize| [2.0, between, loud][index.clamp(99, 101) - 99];
    let rising = levels(&Clock { taps, ..with_strengths(strength) });
    let falling = levels(&Clock { taps, ..with_strengths(|index| strength(BITS - index)) });
    let sure = |level: f32| level > 0.0;
    assert!((0..BOUNDARIES).all(|index| sure(rising[index]) == sure(falling[BITS - index])));
    [rising[99], rising[100], rising[101]]
}

#[test]
fn a_boundary_between_two_levels_takes_the_quieter() {
    assert_eq!(levels_at_a_jump(10.0, 60.0, [0.0; 12])[..2], [2.0, 2.0]);
}

#[test]
fn a_boundary_is_in_doubt_if_more_can_leak_in_from_a_neighbour() {
    // A quarter leaks through these taps.
    assert_eq!(levels_at_a_jump(2.0, 8.0, [1.0; 12])[..2], [2.0, 2.0]);
    assert_eq!(levels_at_a_jump(2.0, 9.0, [1.0; 12])[..2], [2.0, 0.0]);
}

#[test]
fn the_outer_half_of_a_bit_tells_it_only_at_about_the_level_of_the_code() {
    // The half before the bit and the bit's own two, against a level of one.
    for (levels, bit) in [
        ([-1.0, 1.0, 1.0], Some(false)),
        ([-1.0, 1.0, -1.0], Some(true)),
        ([-1.0, 1.0, 0.6], Some(false)),
        ([-1.0, 1.0, -0.6], Some(true)),
        ([-1.0, 1.0, 1.9], Some(false)),
        ([-1.0, 1.0, -1.9], Some(true)),
        ([-1.0, 1.0, 0.4], None),
        ([-1.0, 1.0, -0.4], None),
        ([-1.0, 1.0, 2.1], None),
        ([-1.0, 1.0, -2.1], None),
        ([-2.5, 1.0, -1.0], Some(true)),
        ([-3.5, 1.0, -1.0], None),
        ([-0.4, 0.4, -0.4], None),
    ] {
        for amplitude in [0.25, -8.0_f32] {
            let [before, first, second] = levels.map(|level| level * amplitude);
            let (clock, history) = clocked(&[before, before, first, second]);
            let found = last_bit(&clock, &history.octave(0), 1, 2, amplitude.abs());
            assert_eq!(found, bit, "{levels:?}");
        }
    }
}
