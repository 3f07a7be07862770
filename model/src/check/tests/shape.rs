//! Glitches, and the margins and doubts of a word's place.

use super::drawn::{BIT, Drawn, FRAME, Judged, assert_near, framelines, word};
use super::std::vec::Vec;
use crate::CodeType::{B, C};
use crate::check::{Margin, Rule, Verdict};

fn worst(judged: &Judged, rule: Rule) -> Margin {
    judged.report.tally(rule).worst.unwrap().0
}

/// The verdict on the bits of ten words, of which the first `count` are changed and jittered.
fn verdict(rule: Rule, count: i64, changes: [f64; 2], jitter: f64) -> Verdict {
    let (code_type, bit) = if rule == Rule::Spacing { (C, BIT) } else { (B, FRAME / 128.0) };
    let draw = |number| {
        let length = |at| match at {
            44 | 45 if number < count => bit * (1.0 + changes[at - 44]),
            _ => bit,
        };
        let word = Drawn::new(word(code_type, number), code_type, length);
        word.jittered(jitter * bit).centred(number as f64)
    };
    Judged::new(&(0..10).map(draw).collect::<Vec<_>>()).report.tally(rule).verdict()
}

#[test]
fn one_word_in_five_may_have_an_edge_out_of_place() {
    for rule in [Rule::Spacing, Rule::BitLength] {
        assert_eq!(verdict(rule, 2, [0.15, -0.15], 0.0), Verdict::Waived);
        assert_eq!(verdict(rule, 3, [0.15, -0.15], 0.0), Verdict::Fail);
    }
}

#[test]
fn a_generator_of_type_c_may_stumble_but_no_bit_of_a_block_may_be_long() {
    assert_eq!(verdict(Rule::Spacing, 1, [0.3, 0.0], 0.0), Verdict::Waived);
    assert_eq!(verdict(Rule::BitLength, 1, [0.3, 0.0], 0.0), Verdict::Fail);
}

#[test]
fn a_slight_glitch_in_a_block_is_excused_only_in_a_noisy_signal() {
    assert_eq!(verdict(Rule::BitLength, 1, [0.08, -0.08], 0.022), Verdict::Waived);
    assert_eq!(verdict(Rule::BitLength, 1, [0.08, -0.08], 0.018), Verdict::Fail);
}

#[test]
fn the_end_of_a_word_is_known_to_a_sample_and_its_jitter_or_a_recovered_bit() {
    let word = Drawn::even(C, 0, 0.7);
    for (word, samples) in [(word.clone().jittered(0.5), 1.5), (word.retimed(), 1.0 + BIT)] {
        let margin = worst(&Judged::among(framelines(), &[word]), Rule::Frameline);
        assert_near(margin.value, 0.2);
        assert_near(margin.doubt * FRAME, samples);
    }
}

#[test]
fn a_type_c_word_starts_within_a_quarter_of_a_bit_of_the_last() {
    for (bits, verdict) in [(0.2, Verdict::Pass), (0.5, Verdict::Fail), (-0.5, Verdict::Fail)] {
        let judged = Judged::new(&[Drawn::even(C, 0, 0.0), Drawn::even(C, 1, 1.0 + bits / 80.0)]);
        assert_near(worst(&judged, Rule::Fill).value, (0.25 - f64::abs(bits)) / 80.0);
        assert_eq!(judged.report.tally(Rule::Fill).verdict(), verdict);
    }
}

#[test]
fn a_change_of_speed_between_blocks_leaves_the_length_of_the_gap_in_doubt() {
    // The gap is an eighth of the frame, and its speed is known to a tenth.
    let (first, second) = (Drawn::even(B, 0, 0.0), Drawn::even(B, 1, 1.05).stretched(1.1));
    let margin = worst(&Judged::new(&[first, second]), Rule::BlockLength);
    assert_near(margin.value, 0.9 - 0.875);
    assert_near(margin.doubt, 0.1 / 8.0 + 3.0 / (1.05 * FRAME));
}
