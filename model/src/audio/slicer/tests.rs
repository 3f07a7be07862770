extern crate std;

use std::vec;
use std::vec::Vec;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::audio::fixtures::{each_block, square};

/// Gains and offsets that no sample is rounded much by.
const LEVELS: [(f32, f32); 5] =
    [(1.0, 0.0), (-1.0, 0.0), (1024.0, -2048.0), (-0.25, 0.5), (1.0 / 1024.0, 0.0)];

fn times(samples: &[f32]) -> Vec<f64> {
    let (mut slicer, mut times) = (Slicer::new(), Vec::new());
    each_block(samples, |history| times.extend(slicer.slice(history)));
    times.into_iter().map(|ticks| ticks as f64 / 1024.0).collect()
}

/// Checks the edges of `samples` at each level, from sample 0 on.
#[track_caller]
fn assert_edges(samples: &[f32], expected: &[f64]) {
    for (gain, offset) in LEVELS {
        let mut found = times(&samples.iter().map(|x| gain * x + offset).collect::<Vec<_>>());
        found.retain(|&time| time >= 0.0);
        let near = found.iter().zip(expected).all(|(found, true_)| (found - true_).abs() < 0.002);
        assert!(near && found.len() == expected.len(), "{gain}, {offset}: {found:?}");
    }
}

/// A block that is low up to sample 200, and high after `flank`.
fn step(flank: &[f32]) -> Vec<f32> {
    [&[-1.0; 200], flank, &[1.0; BLOCK]].concat()[..BLOCK].to_vec()
}

/// A slicer that has been following a signal from 1 to 5, which is now high.
fn following() -> Slicer {
    Slicer { middle: 3.0, amplitude: 2.0, high: Some(true), last: [900, 1000], ..Slicer::new() }
}

fn block(middle: f32, amplitude: f32) -> [f32; BLOCK] {
    from_fn(|at| if at % 2 == 0 { middle - amplitude } else { middle + amplitude })
}

#[test]
fn every_edge_of_a_square_wave_is_timed_between_its_samples() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for longest in [4.0, 40.0, 400.0, 1500.0] {
        let next = |time: &f64| Some(time + random.gen_range(2.0..longest));
        let edges = core::iter::successors(Some(10.3), next).take_while(|&time| time < 8190.0);
        let edges: Vec<f64> = edges.collect();
        assert_edges(&square(&edges, 8192), &edges);
    }
}

#[test]
fn the_comparator_switches_40_percent_of_the_way_to_a_peak() {
    let mut samples = step(&[0.0]);
    (samples[100], samples[300]) = (0.39, -0.39);
    assert_edges(&samples, &[200.0]);
    samples[100] = 0.41;
    assert_edges(&samples, &[99.0 + 1.0 / 1.41, 101.0 - 1.0 / 1.41, 200.0]);
}

#[test]
fn an_edge_is_timed_where_its_flank_crosses_the_middle() {
    assert_edges(&step(&[-0.25, 0.75]), &[200.25]);
    assert_edges(&step(&[-0.1, 0.05, 0.25, 0.5]), &[200.0 + 0.1 / 0.15]);
    assert_edges(&step(&[-0.07, 0.01, 0.1, 0.2, 0.35, 0.45]), &[200.875]);
}

#[test]
fn a_spike_is_timed_by_its_steep_part_and_not_by_the_ground_at_its_foot() {
    assert_edges(&step(&[0.05, 0.1, 0.2, 0.8]), &[203.0 - 0.8 / 0.6]);
    assert_edges(&step(&[0.125, 0.25, 0.5]), &[200.0]);
    // This slope points to a crossing too far back to be believed.
    assert_edges(&step(&[0.34, 0.35, 0.45]), &[201.5]);
}

#[test]
fn an_edge_never_lies_further_back_than_is_promised() {
    // The threshold is passed 205 samples after the middle.
    let flank: Vec<f32> = (0..300).map(|at| at as f32 / 512.0).collect();
    let back = 405.0 - times(&step(&flank))[1];
    assert!((120.0..LOOK_BACK as f64).contains(&back), "{back}");
}

#[test]
fn a_recording_that_opens_beyond_a_threshold_opens_with_an_edge() {
    for gain in [1.0, -1.0] {
        let samples: Vec<f32> = step(&[0.0]).iter().map(|x| gain * x).collect();
        assert_eq!(times(&samples), [-0.5, 200.0]);
    }
}

#[test]
fn code_that_comes_out_of_silence_opens_with_an_edge() {
    for silent in [512, 700] {
        let samples = [vec![0.0; silent], vec![1.0; 100], vec![-1.0; 924 - silent]].concat();
        assert_edges(&samples, &[silent as f64 - 1.0, silent as f64 + 99.5]);
    }
}

#[test]
fn code_that_starts_from_one_of_its_own_levels_gains_no_edge() {
    assert_edges(&square(&[600.0, 700.0], 1024), &[600.0, 700.0]);
}

#[test]
fn the_last_two_edges_are_remembered_from_block_to_block() {
    let mut slicer = Slicer::new();
    let samples = square(&[10.5, 600.5, 700.5, 800.5, 1100.5], 2048);
    each_block(&samples, |history| drop(slicer.slice(history)));
    assert_eq!(slicer.last, [800, 1100]);
}

#[test]
fn a_quieter_block_is_followed_only_once_the_edges_have_stopped() {
    let amplitude = |last, start, amplitude| {
        let mut slicer = Slicer { last, ..following() };
        slicer.follow_level(&block(3.0, amplitude), start, 3.0);
        slicer.amplitude()
    };
    assert_eq!(amplitude([900, 1000], 1024, 1.25), 1.25);
    assert_eq!(amplitude([900, 1000], 1024, 1.125), 2.0);
    // That is after 2,048 samples, or four times the last interval.
    for (last, stalled) in [([900, 1000], 3049), ([1500, 2500], 6501)] {
        assert_eq!(amplitude(last, stalled - 1, 0.125), 2.0);
        assert_eq!(amplitude(last, stalled, 0.125), 0.125);
        assert_eq!(amplitude(last, stalled, 0.0), 2.0);
    }
}

#[test]
fn a_signal_over_three_times_as_loud_takes_its_side_afresh() {
    let side = |amplitude, before| {
        let mut slicer = following();
        slicer.follow_level(&block(3.0, amplitude), 1024, before);
        slicer.high
    };
    assert_eq!(side(6.0, -3.0), Some(true));
    assert_eq!([-3.0, 3.0, 9.0].map(|before| side(6.5, before)), [Some(false), None, Some(true)]);
}

#[test]
fn a_level_is_steady_if_its_middle_and_its_amplitude_move_by_under_2_percent_in_all() {
    let steady = |(middle, amplitude): (f32, f32)| {
        following().follow_level(&block(3.0 + middle, 2.0 + amplitude), 1024, 3.0)
    };
    assert!([(0.0, 0.0), (0.03, 0.0), (0.0, -0.03), (-0.015, 0.015)].into_iter().all(steady));
    assert!(![(0.05, 0.0), (0.0, -0.05), (-0.025, 0.025), (0.0, -2.0)].into_iter().any(steady));
}

#[test]
fn only_a_steady_busy_square_wave_goes_unmeasured_and_for_five_blocks() {
    // The signal doubles after `quiet` blocks. Gives the blocks for which that goes unnoticed.
    let unnoticed = |quiet: usize, half: usize, resting: usize| {
        let sample = |at: usize| {
            let height = if at < quiet * BLOCK { 1.0 } else { 2.0 };
            let side = if (at / half).is_multiple_of(2) { height } else { -height };
            if at % BLOCK >= BLOCK - resting { side / 4.0 } else { side }
        };
        let (mut slicer, mut count) = (Slicer::new(), 0);
        each_block(&(0..10 * BLOCK).map(sample).collect::<Vec<_>>(), |history| {
            drop(slicer.slice(history));
            count += usize::from(slicer.amplitude() == 1.0);
        });
        count - quiet
    };
    assert_eq!([unnoticed(2, 64, 0), unnoticed(1, 64, 0), unnoticed(2, 128, 0)], [5, 0, 0]);
    // Four fifths of a block are 409.6 samples.
    assert_eq!([unnoticed(2, 16, 512 - 410), unnoticed(2, 16, 512 - 409)], [5, 0]);
}

#[test]
fn the_comparisons_of_a_whole_block_agree_with_one_sample_at_a_time() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let bit = |states: &States, at: usize| (states[at / 64] >> (at % 64)) & 1 == 1;
    for round in 0..40 {
        let mut slicer = following();
        slicer.high = [None, Some(false), Some(true)][round % 3];
        let (lower, upper) = slicer.thresholds();
        let values = [lower, 3.0, upper, 1.0, 5.0];
        let rarity = [1, 3, 100][round / 3 % 3];
        let block: [f32; BLOCK] = from_fn(|_| {
            let choices = if random.gen_ratio(1, rarity) { 5 } else { 3 };
            values[random.gen_range(0..choices)]
        });
        let first_beyond = block.iter().find(|sample| !(lower..=upper).contains(sample));
        let mut high = slicer.high.unwrap_or(first_beyond == Some(&1.0));
        let (latched, signs) = (slicer.latch(&block), signs(&block, 3.0));
        for (at, &sample) in block.iter().enumerate() {
            high = sample > upper || (high && sample >= lower);
            assert_eq!((bit(&latched, at), bit(&signs, at)), (high, sample > 3.0), "{round}, {at}");
        }
    }
}
