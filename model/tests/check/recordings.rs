//! The rules on recordings: no fault that a file cannot show, and every one that it can.

use filmtc_model::CodeType::{B, C};
use filmtc_model::check::{Framelines, Rule, Verdict};
use filmtc_model::{Counting, Dialect, FlagLayout, Flags, GroupFlags, Rate, UserBits, Word};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::film::{Film, assert_breaks, flip};
use crate::rules::{addressed, entry, print, with_gap};
use crate::sound::{SAMPLE_RATE, Sound};

fn framelines(origin: f64) -> Option<Framelines> {
    Some(Framelines::new(Rate::Fps24, SAMPLE_RATE, origin))
}

#[test]
fn framelines_keep_their_origin() {
    assert_eq!(framelines(700.0).unwrap().origin(), 700.0);
}

#[test]
fn a_clean_recording_of_a_track_is_seen_to_keep_every_rule() {
    for code_type in [B, C] {
        let report = Film::new(code_type, 30).sound().judge_with(framelines(0.0), None).report;
        let settled = |&rule| report.tally(rule).kept == report.tally(rule).total();
        assert!(report.words() == 30 && Rule::ALL.iter().all(settled), "{report}");
    }
}

#[test]
fn placement_is_judged_only_among_framelines() {
    let cases = [
        (B, Rule::Clearance, 56.0, 64.0),
        (B, Rule::Clearance, -56.0, -64.0),
        (C, Rule::Frameline, 0.0, 4.0),
        (C, Rule::Frameline, -996.0, -1004.0),
    ];
    for (code_type, rule, inside, outside) in cases {
        let sound = Film::new(code_type, 8).sound();
        assert_eq!(sound.judge().report.tally(rule).verdict(), Verdict::Unclear);
        assert_breaks(&sound.judge_with(framelines(inside), None).report, &[]);
        assert_breaks(&sound.judge_with(framelines(outside), None).report, &[rule]);
    }
}

#[test]
fn a_poor_signal_is_no_fault_of_the_code() {
    for code_type in [B, C] {
        let film = Film::new(code_type, 120);
        let mut sounds = vec![
            film.stepped(|at| 2000.0 * at),
            film.stepped(|at| 2000.04 * at),
            film.stepped(|at| 1837.5 * at),
            film.stepped(|at| 918.75 * at),
            film.played(|at| 2000.0 * at + 30.0 * (1.3 * at).sin() + 2.0 * (20.0 * at).sin()),
            film.played(|at| 12_000.0 * (at + 0.1).sqrt() + 1000.0 * at),
        ];
        sounds.extend([2500.0, 6000.0].map(|hertz| film.sound().low_passed(hertz)));
        sounds.extend([100.0, 500.0, 2000.0].map(|hertz| film.sound().high_passed(hertz)));
        for below in [6, 9, 12, 15, 20, 25, 30, 40] {
            sounds.push(film.sound().noisy(below as f32, below));
            sounds.push(film.sound().low_passed(4000.0).noisy(below as f32 + 3.0, below));
        }
        for (case, sound) in sounds.into_iter().enumerate() {
            for heard in [sound.judge(), sound.reversed().judge()] {
                let report = heard.report;
                assert!(report.passes() && report.words() > 100, "{code_type} {case}: {report}");
                // A block with spoiled timing bits is read as type C, if no other came before.
                let runs = heard.runs.iter().filter(|run| run.words > 1);
                assert_eq!(runs.count(), 1, "{code_type} {case}");
            }
        }
    }
}

#[test]
fn silence_anywhere_is_no_fault_of_the_code() {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    for code_type in [B, C] {
        let whole = Film::new(code_type, 24).sound();
        for _ in 0..150 {
            let (mut sound, start) = (whole.clone(), random.gen_range(0..38_000));
            let hole = start..start + random.gen_range(30..6000);
            sound.0[hole.clone()].fill(0.0);
            let report = sound.judge().report;
            assert!(report.passes(), "{code_type} {hole:?}: {report}");
        }
    }
}

#[test]
fn what_jitter_hides_is_unclear_and_what_stands_above_it_fails() {
    let long_bit = |ratio: f64| Film::new(B, 12).with(5, |frame| frame.lengths[60] *= ratio);
    let verdict = |sound: Sound| sound.judge().report.tally(Rule::BitLength).verdict();
    assert_eq!(verdict(long_bit(1.04).sound()), Verdict::Pass);
    assert_eq!(verdict(long_bit(1.07).sound()), Verdict::Fail);
    assert_eq!(verdict(long_bit(1.0).sound().noisy(20.0, 1)), Verdict::Unclear);
    assert_eq!(verdict(long_bit(1.0).stepped(|at| 2083.0 * at)), Verdict::Unclear);
    assert_eq!(verdict(long_bit(1.25).stepped(|at| 2083.0 * at)), Verdict::Fail);
    assert_eq!(verdict(long_bit(1.1).stepped(|at| 8333.0 * at)), Verdict::Fail);
    assert_eq!(verdict(long_bit(1.2).sound().noisy(30.0, 1)), Verdict::Fail);
}

#[test]
fn through_a_claw_time_is_not_length() {
    let film = Film::new(B, 12)
        .with_all(|frame| (frame.start, frame.lengths) = (0.055, vec![0.89 / 112.0; 112]));
    let heard = film.clawed().judge();
    assert_breaks(&heard.report, &[]);
    let lengths = heard.report.tally(Rule::BitLength);
    assert!(lengths.worst.unwrap().0.value < 0.0, "the bits differ by under 5% in time");
    assert_eq!(lengths.verdict(), Verdict::Unclear);
    assert_eq!(heard.report.tally(Rule::BlockLength).verdict(), Verdict::Unclear);
    assert_eq!((heard.runs.len(), heard.runs[0].words), (1, 12));

    // No claw makes one bit a fifth longer than both its neighbours.
    let film = film.with(5, |frame| frame.lengths[60] *= 1.2);
    assert_breaks(&film.clawed().judge().report, &[Rule::BitLength]);
    let skipping = Film::new(B, 6).then(Film::counting(B, Counting::Frames24, "10:00:01:03", 6));
    assert_breaks(&skipping.clawed().judge().report, &[Rule::Sequence]);
}

#[test]
fn a_long_block_shows_at_a_steady_speed() {
    assert_breaks(&with_gap(&"01".repeat(7)).sound().judge().report, &[]);
    assert_breaks(&with_gap(&"01".repeat(5)).sound().judge().report, &[Rule::BlockLength]);
}

#[test]
fn the_gap_is_heard() {
    for sound in [with_gap(&"0".repeat(48)).sound(), with_gap("010100111111111111010101").sound()] {
        assert_breaks(&sound.judge().report, &[Rule::Gap]);
        assert_breaks(&sound.reversed().judge().report, &[Rule::Gap]);
    }
    let report = Film::new(B, 8).with_all(|frame| frame.gap.clear()).sound().judge().report;
    assert_breaks(&report, &[]);
    assert_eq!(report.tally(Rule::Filler).waived, 7);
}

#[test]
fn a_rare_misplaced_edge_is_waived_in_type_c() {
    let glitch = |frame: &mut crate::film::Frame| {
        frame.lengths[44] *= 1.2;
        frame.lengths[45] *= 0.8;
    };
    let sound = Film::new(C, 40).with(9, glitch).sound();
    assert_eq!(sound.judge().report.tally(Rule::Spacing).verdict(), Verdict::Waived);
    assert_breaks(&sound.judge_with(framelines(0.0), None).report, &[Rule::Spacing]);
    assert_breaks(&Film::new(C, 40).with_all(glitch).sound().judge().report, &[Rule::Spacing]);
}

#[test]
fn a_block_is_excused_a_click_but_not_a_wrong_length() {
    let displaced = |by: f64| {
        move |frame: &mut crate::film::Frame| {
            frame.lengths[68] *= 1.0 + by;
            frame.lengths[69] *= 1.0 - by;
        }
    };
    let verdict = |film: Film| film.sound().judge().report.tally(Rule::BitLength).verdict();
    assert_eq!(verdict(Film::new(B, 20).with(9, displaced(0.15))), Verdict::Waived);
    assert_eq!(verdict(Film::new(B, 20).with_all(displaced(0.15))), Verdict::Fail);
    assert_eq!(verdict(Film::new(B, 20).with(9, displaced(0.04))), Verdict::Fail);
    assert_eq!(verdict(Film::new(B, 20).with(9, |frame| frame.lengths[68] *= 1.3)), Verdict::Fail);
}

#[test]
fn one_wrong_word_in_a_clean_recording_is_one_violation() {
    // The phase bit, the hour, bit 58, and frame units of 12 or more.
    let faults = [
        (0, Rule::PhaseBit),
        (1 << 48, Rule::Sequence),
        (1 << 58, Rule::Flags),
        (0xC, Rule::Digits),
    ];
    for (mask, rule) in faults {
        for code_type in [B, C] {
            let film = Film::new(code_type, 30).with(14, |frame| {
                frame.word =
                    if mask == 0 { Word(frame.word.0 ^ (1 << 27)) } else { flip(frame.word, mask) };
            });
            for heard in [film.sound().judge(), film.sound().reversed().judge()] {
                assert_breaks(&heard.report, &[rule]);
                assert_eq!(
                    (heard.report.violations(), heard.runs.len(), heard.dropouts.len()),
                    (1, 1, 0)
                );
            }
        }
    }
}

#[test]
fn numbers_that_should_have_been_dropped_are_found() {
    let film = Film::counting(C, Counting::Frames30, "00:00:59:20", 20)
        .with_all(|frame| frame.word = flip(frame.word, 1 << 10));
    let report = film.sound().judge().report;
    assert_breaks(&report, &[Rule::Digits]);
    assert_eq!(report.violations(), 2);
}

fn television(counting: Counting, groups: u8, user_bits: u32) -> Film {
    let layout =
        if counting == Counting::Frames25 { FlagLayout::Television25 } else { FlagLayout::Film };
    let flags = Flags::from(GroupFlags::from_bits(groups));
    let addresses = counting.addresses("10:00:00:00".parse().unwrap()).unwrap().take(40);
    Film::of(C, addresses.map(|address| Word::new(address, UserBits(user_bits), flags, layout, C)))
}

#[test]
fn television_code_passes_unless_film_code_is_asked_for() {
    for counting in [Counting::Frames24, Counting::Frames25, Counting::Frames30] {
        let phase_bit = 1 << if counting == Counting::Frames25 { 59 } else { 27 };
        // Clock time; 18 December 2026 in UTC; page and line data.
        let flagged = [(0b010, 0x1234_5678), (0b100, 0x0026_1218), (0b101, 0x1234_5678)];
        let mut films = flagged.map(|(groups, bits)| television(counting, groups, bits)).to_vec();
        films.push(
            television(counting, 0, 0x1234_5678).with_all(|frame| frame.word.0 &= !phase_bit),
        );
        films
            .push(television(counting, 0, 0x1234_5678).with_all(|frame| frame.word.0 |= phase_bit));
        for (case, sound) in films.iter().map(Film::sound).enumerate() {
            assert_breaks(&sound.judge().report, &[]);
            assert_breaks(&sound.judge_with(None, Some(Dialect::St12)).report, &[]);
            assert!(
                !sound.judge_with(None, Some(Dialect::Rp136)).report.passes(),
                "{counting:?} {case}"
            );
        }
    }
}

#[test]
fn a_run_names_what_it_is_excused() {
    let mut film = television(Counting::Frames24, 0b010, 0);
    film.0.truncate(4);
    let heard = film.sound().judge();
    assert_eq!(heard.runs[0].waived.iter().collect::<Vec<_>>(), [Rule::Flags]);
    let flags = heard.report.tally(Rule::Flags);
    assert_eq!((flags.waived, flags.total(), flags.first), (4, 4, None));
}

#[test]
fn user_bits_are_not_judged_in_code_that_is_said_to_be_st_12() {
    let film = Film::new(C, 4).with_all(|frame| frame.word = flip(frame.word, entry(0xA261_2181)));
    let report = film.sound().judge_with(None, Some(Dialect::St12)).report;
    assert_eq!(report.tally(Rule::Checksum).verdict(), Verdict::NotApplicable);
}

#[test]
fn film_code_is_not_excused_as_television_code() {
    let slated = |code_type, counting, bits| {
        Film::counting(code_type, counting, "10:00:00:00", 40)
            .with_all(|frame| frame.word = flip(frame.word, entry(bits)))
    };
    let unset = |film: Film| film.with_all(|frame| frame.word.0 &= !(1 << 27));
    let cases = [
        (slated(C, Counting::Frames24, 0xA261_2181), Rule::Checksum),
        (slated(C, Counting::Frames25, 0xA261_2181), Rule::Checksum),
        (slated(B, Counting::Frames24, 0x0026_1218), Rule::Checksum),
        (unset(slated(C, Counting::Frames24, 0xB261_2181)), Rule::PhaseBit),
        (unset(Film::new(B, 40)), Rule::PhaseBit),
        (Film::new(C, 40).with_all(|frame| frame.word.0 ^= 1 << 27), Rule::PhaseBit),
    ];
    for (film, rule) in cases {
        assert_breaks(&film.sound().judge().report, &[rule]);
    }
}

#[test]
fn a_leader_is_held_but_a_frozen_generator_is_wrong() {
    for code_type in [B, C] {
        let heard = print(code_type).sound().judge();
        assert_breaks(&heard.report, &[]);
        assert_eq!(heard.runs.iter().map(|run| run.leader).collect::<Vec<_>>(), [5, 5]);
        let heard = addressed(code_type, &["01:02:03:04"; 12]).sound().judge();
        assert_breaks(&heard.report, &[Rule::Sequence]);
        assert_eq!((heard.report.violations(), heard.runs.len()), (11, 1));
    }
}

#[test]
fn a_fault_in_every_word_is_not_put_down_to_a_poor_signal() {
    let wrong_phase =
        |code_type| Film::new(code_type, 30).with_all(|frame| frame.word.0 ^= 1 << 27);
    let bad_slate =
        Film::new(C, 30).with_all(|frame| frame.word = flip(frame.word, entry(0xA261_2181)));
    for (film, rule) in [
        (wrong_phase(B), Rule::PhaseBit),
        (wrong_phase(C), Rule::PhaseBit),
        (bad_slate, Rule::Checksum),
    ] {
        for sound in [film.sound().noisy(8.0, 1), film.sound().high_passed(2000.0)] {
            assert_breaks(&sound.judge().report, &[rule]);
        }
    }
}
