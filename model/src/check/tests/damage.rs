//! Which words are put down to a poor signal, and not judged.

use super::drawn::{BIT, Drawn, FRAME, Judged, word};
use crate::CodeType::{B, C};
use crate::check::{Rule, Verdict};

#[test]
fn a_contradicted_word_is_damaged_only_if_its_signal_is_poor() {
    let clean = || Drawn::uneven(C, BIT, &[]);
    let cases = [
        (clean(), false),
        (clean().retimed(), true),
        (clean().jittered(0.11 * BIT), false),
        (clean().jittered(0.13 * BIT), true),
        (Drawn::uneven(C, BIT, &[(40, 0.24 * BIT)]), false),
        (Drawn::uneven(C, BIT, &[(40, 0.26 * BIT)]), true),
    ];
    for (case, (word, damaged)) in cases.into_iter().enumerate() {
        assert!(!Judged::new(core::slice::from_ref(&word)).has_damage(), "{case}");
        assert_eq!(Judged::new(&[word.suspect()]).has_damage(), damaged, "{case}");
    }
}

#[test]
fn a_damaged_word_is_not_missing_as_well() {
    let wrong = Drawn::even(C, 500, 1.0).retimed().suspect();
    let judged = Judged::new(&[Drawn::even(C, 0, 0.0), wrong, Drawn::even(C, 2, 2.0)]);
    assert_eq!((judged.run().words, judged.run().missing), (2, 0));
    assert_eq!(judged.report.tally(Rule::Complete).unclear, 1);
}

#[test]
fn a_contradicted_word_after_a_stop_is_damaged_unless_it_keeps_pace() {
    for (number, damaged) in [(1, true), (500, true), (5, false)] {
        let words = [Drawn::even(C, 0, 0.0), Drawn::even(C, number, 5.0).suspect()];
        assert_eq!(Judged::new(&words).has_damage(), damaged, "{number}");
    }
}

#[test]
fn eighty_bits_of_a_block_are_damage_and_not_type_c() {
    let eighty = |phase, bit: f64| Drawn::new(word(phase, 1), C, |_| bit).centred(1.0);
    let short = FRAME / 128.0;
    let cases = [
        (B, eighty(B, short), true),
        (B, eighty(C, short).suspect(), true),
        (B, eighty(C, short).retimed(), true),
        // A sound word with type C's phase bit; one that fills its frame; and no block before.
        (B, eighty(C, short), false),
        (B, eighty(B, BIT), false),
        (C, eighty(B, BIT * 80.0 / 112.0), false),
    ];
    for (case, (before, word, damaged)) in cases.into_iter().enumerate() {
        assert_eq!(
            Judged::new(&[Drawn::even(before, 0, 0.0), word]).has_damage(),
            damaged,
            "{case}"
        );
    }
}

#[test]
fn a_recovered_clock_says_nothing_of_bit_lengths_or_gaps() {
    let report = Judged::new(&[Drawn::even(B, 0, 0.0), Drawn::even(B, 1, 1.0).retimed()]).report;
    assert_eq!(report.tally(Rule::Gap).verdict(), Verdict::Unclear);
    let lengths = report.tally(Rule::BitLength);
    assert_eq!((lengths.kept, lengths.unclear), (1, 1));
}
