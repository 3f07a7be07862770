//! Where a run ends, and how long its frames are.

use super::drawn::{Drawn, FRAME, Judged, assert_near, framelines};
use super::std::vec::Vec;
use crate::CodeType::{self, B, C};
use crate::check::BreakKind::{Jump, Pause, Restart};
use crate::check::Event;
use crate::{FlagLayout, Flags, UserBits, Word};

/// 01:00:00:00.
const PICTURE_START: i64 = 24 * 3600;

/// Words with these numbers, in the middles of these frames.
fn words(code_type: CodeType, places: &[(i64, f64)]) -> Vec<Drawn> {
    places.iter().map(|&(number, at)| Drawn::even(code_type, number, at + 0.5)).collect()
}

#[test]
fn a_jump_to_a_frame_that_only_a_higher_rate_has_is_a_jump() {
    let address = "00:00:00:27".parse().unwrap();
    let word = Word::new(address, UserBits(0), Flags::default(), FlagLayout::Film, C);
    let second = Drawn::new(word, C, |_| FRAME / 80.0).centred(1.0);
    assert_eq!(Judged::new(&[Drawn::even(C, 10, 0.0), second]).first_break(), Some(Jump));
}

#[test]
fn the_same_address_after_a_stop_is_a_new_take_unless_it_is_a_leader() {
    assert_eq!(Judged::new(&words(C, &[(7, 0.0), (7, 4.0)])).first_break(), Some(Restart));
    for at in [3.6, 4.4] {
        let judged = Judged::new(&words(C, &[(PICTURE_START, 0.0), (PICTURE_START, at)]));
        assert_eq!((judged.run().leader, judged.run().missing), (4, 3));
    }
}

#[test]
fn the_next_address_is_a_pause_once_it_is_too_late_for_the_next_frame() {
    let cases = [(C, 1.4, None), (C, 1.6, Some(Pause)), (B, 1.9, None), (B, 1.99, Some(Pause))];
    for (code_type, later, kind) in cases {
        let words = words(code_type, &[(0, 0.0), (1, 1.0), (2, 1.0 + later)]);
        assert_eq!(Judged::new(&words).first_break(), kind, "{code_type} {later}");
    }
}

#[test]
fn on_film_a_pause_takes_two_blank_frames() {
    for code_type in [B, C] {
        for (at, kind) in [(1.0, None), (2.0, Some(Jump)), (3.0, Some(Pause))] {
            let judged = Judged::among(framelines(), &words(code_type, &[(0, 0.0), (1, at)]));
            assert_eq!(judged.first_break(), kind, "{code_type} {at}");
        }
    }
}

#[test]
fn a_new_take_of_either_type_follows_two_frames_without_code() {
    for (first, second) in [(C, C), (C, B), (B, C)] {
        for (at, kind) in [(2.9, Jump), (3.0, Restart)] {
            let judged = Judged::new(&[Drawn::even(first, 0, 0.0), Drawn::even(second, 500, at)]);
            assert_eq!(judged.first_break(), Some(kind), "{first} {second} {at}");
        }
    }
}

#[test]
fn a_lone_block_allows_any_frame_length_that_a_transport_can_give() {
    // The next address, and then one three frames on; a frame's length is given in blocks.
    let cases = [(1, 20.0, true), (3, 1.0, false), (3, 1.1, true), (3, 5.9, true), (3, 6.1, false)];
    for (number, blocks, joins) in cases {
        let words = words(B, &[(0, 0.0), (number, number as f64 * blocks * 112.0 / 128.0)]);
        assert_eq!(Judged::new(&words).first_break().is_none(), joins, "{number} {blocks}");
    }
}

#[test]
fn across_a_dropout_the_address_may_stray_by_half_a_frame_and_a_part_in_1000() {
    for (at, kind) in [(998.6, None), (1001.4, None), (1001.6, Some(Restart))] {
        assert_eq!(Judged::new(&words(C, &[(0, 0.0), (1000, at)])).first_break(), kind, "{at}");
    }
}

#[test]
fn a_dropout_may_have_run_at_the_speed_of_either_end() {
    // Each speed is 5% from the mean, which makes half a frame more in ten that are not seen.
    for (frames, kind) in [(10.97, None), (11.04, Some(Restart))] {
        let slower = Drawn::even(C, 10, 1.05 * frames).stretched(1.1);
        assert_eq!(Judged::new(&[Drawn::even(C, 0, 0.0), slower]).first_break(), kind, "{frames}");
    }
}

#[test]
fn words_with_only_dropouts_between_them_give_their_mean_spacing() {
    let judged = Judged::new(&words(C, &[(0, 1.0), (4, 5.1), (10, 11.2)]));
    assert_eq!(judged.run().missing, 8);
    assert_near(judged.run().frame_length.unwrap(), 1.02 * FRAME);
}

#[test]
fn a_lone_word_shows_the_length_of_a_frame_unless_it_is_a_block() {
    let length = |code_type| Judged::new(&words(code_type, &[(0, 0.0)])).run().frame_length;
    assert_near(length(C).unwrap(), FRAME);
    assert_eq!(length(B), None);
}

#[test]
fn each_word_tells_the_length_of_its_frame_which_is_negative_in_reverse() {
    let lengths = |words: &[Drawn]| -> Vec<_> {
        let events = Judged::new(words).events.into_iter();
        let moments =
            events.filter_map(|it| if let Event::Word(it) = it { Some(it) } else { None });
        moments.map(|moment| moment.frame_length.map(f64::round)).collect()
    };
    let forward = words(B, &[(0, 0.0), (1, 1.0)]);
    assert_eq!(lengths(&forward), [None, Some(FRAME)]);
    let backward: Vec<_> = forward.into_iter().rev().map(Drawn::reversed).collect();
    assert_eq!(lengths(&backward), [None, Some(-FRAME)]);
}
