//! Verdicts are written a character to a word: `.` is good, `s` good with a slate, `?` suspect.

extern crate std;

use std::string::String;
use std::vec::Vec;

use super::*;
use crate::audio::fixtures::found;
use crate::{Address, Flags, UserBits, Word};

const FRAME: f64 = 2000.0;
const PHASE_BIT: u64 = 1 << 27;
const SLATE_FLAG: u64 = 1 << 59;

/// RP 135 entries: one of kind 1, two of kind 2, and two whose checksums fail.
const ONE: u32 = 0xF000_0001;
const TWO: u32 = 0xE000_0002;
const OTHER_TWO: u32 = 0xD000_0012;
const BAD: [u32; 2] = [0x0000_0003, 0x0000_0004];

/// Words that lie so many frames into the recording, with addresses so many after 10:00:00:00.
fn placed(places: &[i32], frames: &[i64]) -> Vec<Reading> {
    let word = |(&place, &frame): (&i32, &i64)| {
        let mut word = Reading::EMPTY;
        word.word = found(frame, (CodeType::C, false)).word;
        word.address = word.word.address().unwrap();
        word.start = f64::from(place + 50) * FRAME;
        word.end = word.start + FRAME;
        word
    };
    places.iter().zip(frames).map(word).collect()
}

fn touching(frames: &[i64]) -> Vec<Reading> {
    placed(&(0..frames.len() as i32).collect::<Vec<_>>(), frames)
}

fn run(count: usize) -> Vec<Reading> {
    touching(&(0..count as i64).collect::<Vec<_>>())
}

fn changed(mut words: Vec<Reading>, at: &[usize], change: impl Fn(&mut Reading)) -> Vec<Reading> {
    at.iter().for_each(|&at| change(&mut words[at]));
    words
}

/// Touching words with these seconds and frames.
fn numbered(numbers: &[(u8, u8)]) -> Vec<Reading> {
    let mut words = run(numbers.len());
    for (word, &(seconds, frames)) in words.iter_mut().zip(numbers) {
        word.address = std::format!("10:00:{seconds:02}:{frames:02}").parse::<Address>().unwrap();
        rewrite(word, 0, GroupFlags::UNSPECIFIED);
    }
    words
}

fn rewrite(word: &mut Reading, user_bits: u32, groups: GroupFlags) {
    let (bits, flags) = (UserBits(user_bits), Flags::from(groups));
    word.word = Word::new(word.address, bits, flags, FlagLayout::Film, word.code_type);
}

fn carrying(user_bits: &[u32], groups: GroupFlags) -> Vec<Reading> {
    let mut words = run(user_bits.len());
    words.iter_mut().zip(user_bits).for_each(|(word, &bits)| rewrite(word, bits, groups));
    words
}

fn slate(entries: &[u32]) -> Vec<Reading> {
    carrying(entries, GroupFlags::RP135)
}

/// Makes a word a block that takes `part` of its frame.
fn to_block(word: &mut Reading, part: f64) {
    let (gap, bits) = ((1.0 - part) * FRAME / 2.0, word.word.user_bits().0);
    (word.code_type, word.start, word.end) = (CodeType::B, word.start + gap, word.end - gap);
    rewrite(word, bits, GroupFlags::UNSPECIFIED);
}

fn blocks(part: f64, places: &[i32], frames: &[i64]) -> Vec<Reading> {
    let mut words = placed(places, frames);
    words.iter_mut().for_each(|word| to_block(word, part));
    words
}

fn verdicts(words: &[Reading]) -> String {
    let (mut review, mut verdicts) = (Review::new(), String::new());
    let mut emit = |word: &Reading| {
        verdicts.push(match (word.suspect, word.rp135) {
            (true, _) => '?',
            (false, true) => 's',
            (false, false) => '.',
        });
    };
    words.iter().for_each(|word| review.add(word, |_| (), &mut emit));
    review.expire(f64::INFINITY, &mut emit);
    verdicts
}

/// Checks the verdicts on a recording, and on the same played backwards.
#[track_caller]
fn assert_judged(mut words: Vec<Reading>, expected: &str) {
    assert_eq!(verdicts(&words), expected);
    words.reverse();
    for word in &mut words {
        (word.start, word.end, word.reverse) = (1e6 - word.end, 1e6 - word.start, !word.reverse);
    }
    assert_eq!(verdicts(&words).chars().rev().collect::<String>(), expected, "backwards");
}

#[test]
fn a_word_waits_for_three_more_or_for_24_lengths_after_the_latest() {
    let (words, mut review, mut given) = (run(10), Review::new(), Vec::new());
    for (number, word) in words.iter().enumerate() {
        review.add(word, |_| (), &mut |word| given.push(word.clone()));
        assert_eq!(given.len(), number.saturating_sub(2));
    }
    let deadline = words[9].end + 24.0 * FRAME;
    review.expire(deadline - 1.0, &mut |word| given.push(word.clone()));
    assert_eq!(given.len(), 7);
    review.expire(deadline, &mut |word| given.push(word.clone()));
    assert!(given.iter_mut().all(|word| word.layout.take() == Some(FlagLayout::Film)));
    assert_eq!(given, words);
    // The next word waits as the first did.
    review.add(&words[0], |_| (), &mut |word| given.push(word.clone()));
    assert_eq!(given.len(), 10);
}

#[test]
fn an_address_needs_a_neighbour_that_it_fits() {
    assert_judged(touching(&[0, 1]), "..");
    assert_judged(touching(&[0, 2]), "??");
    assert_judged(touching(&[1, 0]), "??");
    assert_judged(touching(&[0, 900, 2]), ".?.");
    assert_judged(touching(&[0, 900, 700, 3]), ".??.");
    assert_judged(touching(&[0, 900, 700, 500, 4]), "?????");
    assert_judged(touching(&[0, 1, 500, 900, 901]), "..?..");
}

#[test]
fn addresses_fit_by_the_time_between_them_or_by_count() {
    assert_judged(placed(&[0, 5, 12, 20], &[0, 5, 12, 20]), "....");
    assert_judged(placed(&[0, 5, 12, 20], &[0, 1, 2, 3]), "....");
    assert_judged(placed(&[0, 5, 12, 20], &[0, 5, 12, 21]), "...?");
}

#[test]
fn words_that_fit_each_other_are_suspect_if_the_code_runs_on_around_them() {
    assert_judged(touching(&[0, 1, 2, 503, 504, 5, 6, 7]), "...??...");
    assert_judged(touching(&[0, 1, 2, 503, 504, 905, 906]), ".......");
}

#[test]
fn an_address_that_fits_at_another_frame_rate_must_fit_the_words_between() {
    // At 30 fps, frame 28 is two before the next second.
    assert_judged(numbered(&[(0, 28), (0, 23), (1, 0), (1, 1), (1, 2)]), "?....");
}

#[test]
fn neighbours_that_fit_only_at_another_frame_rate_do_not_condemn_the_word_between() {
    // A frame is cut out at 25 fps, so the words around frame 24 are two apart at 24 fps.
    assert_judged(numbered(&[(0, 22), (0, 23), (0, 24), (1, 1), (1, 2)]), ".....");
    // A word every four frames at 24 fps, so the outer two are eight apart at 30 fps.
    assert_judged(placed(&[0, 4, 8], &[22, 23, 24]), "...");
}

#[test]
fn a_hold_takes_three_words() {
    assert_judged(touching(&[5, 5]), "??");
    assert_judged(touching(&[5, 5, 5]), "...");
    assert_judged(touching(&[3, 4, 5, 5]), "...?");
}

#[test]
fn a_word_read_again_after_a_turn_is_good_if_it_is_alone_and_its_twin_is_good() {
    let turned = |frames, at| changed(touching(frames), at, |word| word.reverse = true);
    assert_judged(turned(&[0, 1, 2, 2], &[3]), "....");
    assert_judged(turned(&[0, 1, 2, 2, 2, 3, 4], &[3]), ".......");
    assert_judged(turned(&[0, 1, 2, 2, 900, 899], &[3, 4, 5]), "...?..");
    assert_judged(turned(&[0, 1, 900, 900], &[3]), "..??");
    assert_judged(turned(&[0, 1, 2, 1], &[3]), "...?");
    assert_judged(turned(&[0, 1, 2, 3], &[3]), "...?");
}

#[test]
fn words_whose_clocks_may_have_slipped_do_not_vouch_for_each_other() {
    assert_judged(changed(run(2), &[0, 1], |word| word.loose = true), "??");
    assert_judged(changed(run(3), &[0, 1], |word| word.loose = true), "...");
}

#[test]
fn a_lone_word_is_suspect_only_if_it_is_rough() {
    assert_judged(run(1), ".");
    assert_judged(changed(run(1), &[0], |word| word.retimed = true), "?");
    assert_judged(changed(run(2), &[0, 1], |word| word.retimed = true), "..");
}

#[test]
fn a_suspect_word_that_repeats_a_pattern_of_up_to_six_bits_is_dropped() {
    for period in 1..=7 {
        let pattern = Word((0..64).step_by(period).map(|bit| 1 << bit).sum());
        let clean = changed(run(1), &[0], |word| word.word = pattern);
        assert_eq!(verdicts(&clean).len(), 1);
        let rough = changed(clean, &[0], |word| word.retimed = true);
        assert_eq!(verdicts(&rough), if period <= 6 { "" } else { "?" });
    }
}

#[test]
fn the_frames_between_blocks_are_counted_at_the_pitch_that_most_neighbours_show() {
    for part in [0.875, 0.5, 0.25] {
        assert_judged(blocks(part, &[0, 1, 2, 9], &[0, 1, 2, 9]), "....");
        assert_judged(blocks(part, &[0, 1, 2, 9], &[0, 1, 2, 8]), "...?");
        assert_judged(blocks(part, &[0, 1, 2, 9], &[0, 1, 2, 10]), "...?");
    }
    assert_judged(blocks(0.25, &[0, 1, 2, 7, 12, 13, 14], &[0, 2, 3, 8, 13, 14, 16]), "?.....?");
}

#[test]
fn held_blocks_overlapping_frames_and_type_c_words_show_no_pitch() {
    assert_judged(blocks(0.5, &[0, 1, 2, 7], &[5, 5, 5, 10]), "....");
    assert_judged(blocks(0.875, &[0, 1], &[0, 5]), "??");
    assert_judged(placed(&[0, 2, 4, 14], &[0, 1, 2, 7]), "...?");
    assert_judged(changed(placed(&[0, 20], &[0, 20]), &[1], |word| to_block(word, 0.875)), "..");
}

#[test]
fn a_wrong_phase_bit_is_suspect_only_within_a_run_of_four() {
    let flipped = |words, at| changed(words, &[at], |word| word.word.0 ^= PHASE_BIT);
    assert_judged(flipped(run(4), 1), ".?..");
    assert_judged(flipped(run(3), 1), "...");
    assert_judged(flipped(run(5), 0), ".....");
    assert_judged(flipped(touching(&[900, 901, 0, 1, 2, 3]), 2), "......");
}

#[test]
fn a_wrong_phase_bit_is_no_evidence_if_another_of_the_latest_32_was_wrong() {
    for (other, verdict) in [(39, '.'), (12, '.'), (11, '?')] {
        // Word 40 is judged when word 43 has come.
        let words = changed(run(50), &[other, 40], |word| word.word.0 ^= PHASE_BIT);
        assert_eq!(verdicts(&words).chars().nth(40), Some(verdict), "{other}");
    }
}

#[test]
fn a_flag_or_a_type_that_no_neighbour_shares_is_suspect() {
    for flag in [11, 43, 58] {
        let flip = |word: &mut Reading| word.word.0 ^= (1 << flag) | PHASE_BIT;
        assert_judged(changed(run(5), &[2], flip), "..?..");
        assert_judged(changed(run(5), &[2, 3], flip), ".....");
    }
    assert_judged(changed(run(5), &[2], |word| to_block(word, 0.875)), "..?..");
}

#[test]
fn unique_user_bits_are_suspect_if_more_than_half_of_the_run_agree() {
    let with = |user_bits| carrying(user_bits, GroupFlags::UNSPECIFIED);
    assert_judged(with(&[1, 9]), "..");
    assert_judged(with(&[1, 1, 9]), "..?");
    assert_judged(with(&[1, 1, 9, 2, 2]), ".....");
    assert_judged(with(&[1, 1, 1, 9, 2, 2]), "...?..");
    assert_judged(with(&[ONE, ONE, TWO, ONE, ONE]), "..?..");
}

#[test]
fn a_slate_entry_is_compared_only_with_its_own_kind() {
    assert_judged(slate(&[ONE, ONE, TWO, ONE, ONE]), "sssss");
    assert_judged(slate(&[ONE, TWO, ONE, OTHER_TWO, ONE, TWO, ONE]), "sss?sss");
}

#[test]
fn a_slate_needs_good_checksums_in_the_word_and_in_half_of_its_run() {
    assert_judged(slate(&[ONE]), "s");
    assert_judged(slate(&[BAD[0]]), ".");
    assert_judged(slate(&[ONE, BAD[0]]), "..");
    assert_judged(slate(&[ONE, TWO, BAD[0]]), "ss?");
    assert_judged(slate(&[ONE, TWO, BAD[0], BAD[1]]), "..??");
    assert_judged(carrying(&[ONE], GroupFlags::UNSPECIFIED), ".");
}

#[test]
fn one_sound_word_without_the_flag_denies_a_slate_and_a_damaged_one_does_not() {
    let flipped = |bits: u64| changed(slate(&[ONE; 4]), &[3], |word| word.word.0 ^= bits);
    assert_judged(flipped(SLATE_FLAG | PHASE_BIT), "....");
    assert_judged(flipped(SLATE_FLAG), "sss.");
}

#[test]
fn code_that_does_not_keep_its_phase_bit_has_no_slate() {
    let flipped = |at| changed(slate(&[ONE; 3]), at, |word| word.word.0 ^= PHASE_BIT);
    assert_judged(flipped(&[0]), "sss");
    assert_judged(flipped(&[0, 1]), "...");
    assert_judged(flipped(&[0, 1, 2]), "...");
}
