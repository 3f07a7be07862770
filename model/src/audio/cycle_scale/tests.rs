extern crate std;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::audio::fixtures::ticks;

/// A cycle a sample, at an edge that came 30 after the one before.
const LEVEL: CycleScale = CycleScale {
    pace: (1 << PLACES) / TICKS,
    time: 5000 * TICKS,
    cycle: 700,
    interval: 30,
    until: 0,
};

/// The cycles that each of the next intervals takes.
fn cycles<const N: usize>(scale: &mut CycleScale, samples: [f64; N]) -> [i64; N] {
    samples.map(|interval| {
        let before = scale.cycle;
        scale.edge(scale.time + ticks(interval)) as i64 - before
    })
}

#[test]
fn half_a_bit_comes_to_take_about_22_cycles_at_any_speed() {
    for half in [1.5, 12.5, 1250.0] {
        let mut scale = CycleScale::new();
        for round in 0..1500 {
            let [first, second, zero] = cycles(&mut scale, [half, half, 2.0 * half]);
            let settled = [first, second, zero / 2].iter().all(|half| (21..=23).contains(half));
            assert!(round < 1400 || settled, "{half}: {first}, {second}, {zero}");
        }
    }
}

#[test]
fn an_interval_takes_the_nearest_number_of_cycles() {
    for (samples, expected) in [(16.0, 16), (30.4, 30), (30.6, 31), (120.0, 120)] {
        assert_eq!(cycles(&mut { LEVEL }, [samples]), [expected]);
    }
}

#[test]
fn an_interval_too_short_for_the_core_is_taken_for_a_bit_of_faster_code() {
    for bit in [3.0, 15.0] {
        assert_eq!(cycles(&mut { LEVEL }, [bit, bit, bit / 2.0]), [44, 44, 22]);
    }
}

#[test]
fn a_silence_of_any_length_takes_a_stall_and_the_time_to_report_a_word() {
    let expected = 4 * 30 + REPORT_CYCLES;
    for samples in [121.0, 1e4, 1e12] {
        assert_eq!(cycles(&mut { LEVEL }, [samples]), [expected as i64]);
        assert_eq!({ LEVEL }.wait(LEVEL.time + ticks(samples)), 700 + expected);
    }
}

#[test]
fn no_edge_comes_too_close_to_the_last_or_before_the_cycle_that_the_core_has_run_to() {
    let (mut random, mut scale) = (ChaCha8Rng::seed_from_u64(1), CycleScale::new());
    let (mut time, mut last) = (0, 0);
    for _ in 0..5000 {
        let interval = random.gen_range(0..1 << 20) >> random.gen_range(0..12);
        let until = scale.wait(time + random.gen_range(0..=interval));
        time += interval;
        let cycle = scale.edge(time);
        assert!(last < until && until <= cycle && last + 16 <= cycle, "{last}, {until}, {cycle}");
        last = cycle;
    }
}

#[test]
fn a_wait_of_just_four_intervals_is_no_stall_yet() {
    assert_eq!({ LEVEL }.wait(LEVEL.time + ticks(120.0)), 700 + 120);
}
