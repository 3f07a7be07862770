//! Words in which a bit lasts too long.

use filmtc_model::{Rate, Word};
use filmtc_testkit::Libltc;
use rand::Rng;

use crate::scene::{Strip, random};
use crate::{TYPES, read, words};

/// Eight words, of which one or all are held up at some point; the samples, and the words.
fn stalled(seed: u64) -> (Vec<f32>, Vec<Word>) {
    let mut random = random(seed);
    let strip = Strip::new(TYPES[seed as usize % 2], Rate::ALL[seed as usize % 5], 8, &mut random);
    let mut samples = strip.at_speed(if seed.is_multiple_of(3) { -1.0 } else { 1.0 }).samples;
    let (frame, only) = (strip.samples_per_frame(), random.gen_range(0..10));
    for word in (0..8).rev().filter(|&word| word == only || only >= 8) {
        let at = ((f64::from(word) + random.gen_range(0.01..0.99)) * frame) as usize;
        let at = (at..).find(|&at| samples[at].abs() > 0.2).unwrap();
        let (level, stall) = (samples[at], random.gen_range(0.1..2.5) * frame / 100.0);
        samples.splice(at..at, vec![level; stall as usize]);
    }
    (samples, strip.words)
}

#[test]
fn a_stretched_bit_makes_no_false_word() {
    for seed in 0..600 {
        let (samples, truth) = stalled(seed);
        for word in read(&samples) {
            assert!(word.suspect || truth.contains(&word.word), "{seed}: {word:?}");
        }
    }
}

#[test]
#[ignore = "needs libltc"]
fn a_stretched_bit_loses_no_word_that_libltc_reads() {
    let (peer, mut lost, mut compared) = (Libltc::build(), Vec::new(), 0);
    for seed in 0..600 {
        let (samples, truth) = stalled(seed);
        let bytes = samples.iter().flat_map(|sample| ((sample * 32_767.0) as i16).to_le_bytes());
        let ours = words(&read(&samples));
        for (word, start, _) in peer.read(&bytes.collect::<Vec<_>>(), 48_000) {
            compared += usize::from(truth.contains(&word));
            lost.extend((truth.contains(&word) && !ours.contains(&word)).then_some((seed, start)));
        }
    }
    assert!(lost.is_empty() && compared > 3000, "of {compared}: {lost:?}");
}
