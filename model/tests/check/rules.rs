//! Each rule on exact tracks, just inside its limit and just outside.

use filmtc_model::CodeType::{B, C};
use filmtc_model::check::{Rule, Verdict};
use filmtc_model::{CodeType, Counting, Rate, UserBits, Word, track};

use crate::film::{Film, assert_breaks, assert_margin, bits, flip, judge, judge_both_ways, word};

#[test]
fn good_tracks_pass_at_every_rate_in_both_directions() {
    let starts = [
        (Rate::Fps23_976, Counting::Frames24, "23:59:58:00"),
        (Rate::Fps25, Counting::Frames25, "19:59:58:00"),
        (Rate::Fps29_97, Counting::DropFrame, "00:00:58;00"),
        (Rate::Fps30, Counting::Frames30, "00:00:58:00"),
    ];
    for (rate, counting, start) in starts {
        for code_type in [B, C] {
            let edges = Film::counting(code_type, counting, start, 90).edges();
            let backward = edges.iter().rev().map(|edge| -edge).collect();
            for report in [edges, backward].map(|edges| judge(rate, edges)) {
                assert_breaks(&report, &[]);
                assert_eq!(report.words(), 90);
                let settled = |&rule| report.tally(rule).kept == report.tally(rule).total();
                assert!(Rule::ALL.iter().all(settled), "{report}");
            }
        }
    }
}

#[test]
fn our_own_layout_has_the_margins_that_it_claims() {
    let words = Film::new(B, 5).0.into_iter().map(|frame| frame.word);
    let edges = (0..).zip(words).flat_map(|(frame, word)| {
        track::edges(word, B).map(move |tick| f64::from(frame) + f64::from(tick) / 1280.0)
    });
    let report = judge(Rate::Fps24, edges);
    assert_breaks(&report, &[]);
    assert_margin(&report, Rule::Clearance, 0.0125);
    assert_margin(&report, Rule::BlockLength, 0.025);
    assert_margin(&report, Rule::BitLength, 0.05);
}

#[test]
fn blank_film_and_nonsense_do_not_pass() {
    assert!(!judge(Rate::Fps24, []).passes());
    assert!(!judge(Rate::Fps24, [f64::NAN, 3.0, 2.0, f64::INFINITY, 3.0, 1e300]).passes());
}

#[test]
fn type_c_starts_in_the_top_half_of_its_frame() {
    for (start, margin) in [(0.0, 0.0), (0.2, 0.2), (0.49, 0.01), (0.51, -0.01), (-0.001, -0.001)] {
        for report in judge_both_ways(Film::new(C, 4).with_all(|frame| frame.start = start).edges())
        {
            assert_breaks(&report, if margin < 0.0 { &[Rule::Frameline] } else { &[] });
            assert_margin(&report, Rule::Frameline, margin);
        }
    }
}

#[test]
fn type_c_bits_are_even() {
    let uneven = |part: f64| {
        Film::new(C, 4).with(2, |frame| {
            frame.lengths[20] *= 1.0 + part;
            frame.lengths[40] *= 1.0 - part;
        })
    };
    assert_breaks(&uneven(0.04).judge(), &[]);
    assert_breaks(&uneven(0.06).judge(), &[Rule::Spacing]);

    // Each bit is within 0.2% of the next, but the first is 8% short.
    let ramp = Film::new(C, 4).with(2, |frame| {
        (0..80).for_each(|bit| frame.lengths[bit] *= 1.0 + (bit as f64 - 39.5) * 0.002);
    });
    assert_breaks(&ramp.judge(), &[Rule::Spacing]);
}

#[test]
fn type_c_bits_fill_the_frame() {
    let report = Film::new(C, 4).with_all(|frame| frame.lengths.fill(0.96 / 80.0)).judge();
    assert_breaks(&report, &[Rule::Fill]);
}

#[test]
fn a_block_keeps_clear_of_both_framelines() {
    for (start, margin) in [(0.051, 0.001), (0.049, -0.001), (0.109, 0.001), (0.111, -0.001)] {
        let report = Film::new(B, 5).with(2, |frame| frame.start = start).judge();
        assert_breaks(&report, if margin < 0.0 { &[Rule::Clearance] } else { &[] });
        assert_margin(&report, Rule::Clearance, margin);
        assert_eq!(
            report.tally(Rule::Clearance).worst.unwrap().1.address,
            "10:00:00:22".parse().ok()
        );
    }
}

#[test]
fn a_short_block_may_lie_anywhere() {
    let mut starts = [0.06, 0.64, 0.06, 0.06, 0.64, 0.3].into_iter();
    let film = Film::new(B, 6).with_all(|frame| {
        (frame.start, frame.gap) = (starts.next().unwrap(), bits(&"01".repeat(20)));
        frame.lengths.fill(0.3 / 112.0);
    });
    assert_breaks(&film.judge(), &[]);
}

#[test]
fn adjacent_bits_of_a_block_differ_by_5_percent_at_most() {
    for bit in 0..112 {
        for (ratio, margin) in [(1.049, 0.001), (1.051, -0.001), (1.0 / 1.051, -0.001)] {
            let report = Film::new(B, 3).with(1, |frame| frame.lengths[bit] *= ratio).judge();
            assert_breaks(&report, if margin < 0.0 { &[Rule::BitLength] } else { &[] });
            assert_margin(&report, Rule::BitLength, margin);
        }
    }
}

#[test]
fn a_block_may_lie_at_its_very_limits() {
    let longest = Film::new(B, 9)
        .with_all(|frame| (frame.start, frame.lengths) = (0.05, vec![0.9 / 112.0; 112]));
    assert_breaks(&longest.judge(), &[]);
    assert_breaks(&Film::new(B, 9).with_all(|frame| frame.lengths[60] *= 1.05).judge(), &[]);
}

#[test]
fn a_block_may_change_speed_gently() {
    let film = Film::new(B, 3).with_all(|frame| {
        (0..20).for_each(|bit| frame.lengths[bit] /= 1.04_f64.powi(20 - bit as i32));
    });
    assert_breaks(&film.judge(), &[]);
}

#[test]
fn a_block_takes_90_percent_at_most() {
    let film = Film::new(B, 3)
        .with(1, |frame| (frame.start, frame.lengths) = (0.04, vec![0.92 / 112.0; 112]));
    assert_breaks(&film.judge(), &[Rule::Clearance, Rule::BlockLength]);
    assert_margin(&film.judge(), Rule::BlockLength, -0.02);
}

/// Blocks whose bits are as long as those of `gap`.
pub fn with_gap(gap: &str) -> Film {
    let length = 1.0 / (112 + gap.len()) as f64;
    Film::new(B, 4).with_all(|frame| {
        (frame.start, frame.gap) = (gap.len() as f64 * length / 2.0, bits(gap));
        frame.lengths.fill(length);
    })
}

#[test]
fn the_gap_holds_no_sync_word_and_makes_no_word() {
    let gaps = [
        ("01".repeat(24), true),
        ("0".repeat(48), false),
        ("0".repeat(70), false),
        // Bit 50 makes the hour 24.
        ("0".repeat(42) + "100000", true),
        (format!("0101{}0101", "0011111111111101"), false),
        (format!("0101{}0101", "0011111111111001"), true),
    ];
    for (gap, safe) in gaps {
        for report in judge_both_ways(with_gap(&gap).edges()) {
            assert_eq!(report.tally(Rule::Gap).broken, if safe { 0 } else { 3 }, "{gap}: {report}");
            assert_eq!(report.violations(), report.tally(Rule::Gap).broken, "{gap}: {report}");
        }
    }
}

#[test]
fn the_64_bits_before_a_block_are_no_word_however_long_the_gap() {
    for length in 14..60 {
        let film = with_gap(&"0".repeat(length));
        let mut track: Vec<_> = film.0[0].word.bits(B).collect();
        track.extend(bits(&("0".repeat(length) + "01010101")));
        let before = track.iter().rev().take(64).fold(0, |word, &bit| 2 * word + u64::from(bit));
        let is_word = Word(before).address().is_ok();
        for report in judge_both_ways(film.edges()) {
            assert_eq!(report.tally(Rule::Gap).broken, 3 * u64::from(is_word), "{length}");
        }
    }
}

#[test]
fn filler_is_both_zeros_and_ones() {
    for (pair, verdict) in [("01", Verdict::Pass), ("00", Verdict::Waived), ("11", Verdict::Waived)]
    {
        assert_eq!(with_gap(&pair.repeat(8)).judge().tally(Rule::Filler).verdict(), verdict);
    }
}

#[test]
fn a_blank_gap_is_waived() {
    let report = Film::new(B, 4).with_all(|frame| frame.gap.clear()).judge();
    assert_breaks(&report, &[]);
    assert_eq!(report.tally(Rule::Filler).verdict(), Verdict::Waived);
}

#[test]
fn the_phase_bit_is_judged_in_each_type() {
    for code_type in [B, C] {
        let report = Film::new(code_type, 6).with(3, |frame| frame.word.0 ^= 1 << 27).judge();
        assert_breaks(&report, &[Rule::PhaseBit]);
        assert_eq!(report.tally(Rule::PhaseBit).first.unwrap().address, "10:00:00:23".parse().ok());
        let never = Film::new(code_type, 6).with_all(|frame| frame.word.0 &= !(1 << 27));
        assert_breaks(&never.judge(), &[Rule::PhaseBit]);
    }
}

#[test]
fn reserved_flags_are_faults() {
    for (mask, rules) in [
        (1 << 43, &[][..]),
        (1 << 11, &[]),
        (1 << 58, &[Rule::Flags]),
        ((1 << 43) | (1 << 59), &[Rule::Flags]),
    ] {
        assert_breaks(
            &Film::new(C, 4).with_all(|frame| frame.word = flip(frame.word, mask)).judge(),
            rules,
        );
    }
}

/// The bits that flag `user_bits` as RP 135's and carry them.
pub fn entry(user_bits: u32) -> u64 {
    Word::from_halves(0, UserBits(user_bits)).0 | (1 << 59)
}

#[test]
fn rp135_entries_are_judged() {
    // 18 December 2026; the same with a wrong sum; index 7; the 31st of February.
    let cases = [
        (0xB261_2181, &[][..]),
        (0xA261_2181, &[Rule::Checksum]),
        (0x9000_0007, &[Rule::Directory]),
        (0x1260_2311, &[Rule::Directory]),
    ];
    for (user_bits, rules) in cases {
        for code_type in [B, C] {
            let film = Film::new(code_type, 4)
                .with(2, |frame| frame.word = flip(frame.word, entry(user_bits)));
            assert_breaks(&film.judge(), rules);
            assert_eq!(film.judge().tally(Rule::Checksum).total(), 1);
        }
    }
}

pub fn addressed(code_type: CodeType, addresses: &[&str]) -> Film {
    Film::of(code_type, addresses.iter().map(|address| word(address, code_type)))
}

#[test]
fn addresses_are_unique_and_successive() {
    let faults: [&[&str]; 6] = [
        &["10:00:00:01", "10:00:00:02", "10:00:00:04", "10:00:00:05"],
        &["10:00:00:01", "10:00:00:02", "10:00:00:02", "10:00:00:03"],
        &["10:00:00:04", "10:00:00:03", "10:00:00:02"],
        &["10:00:00:22", "10:00:00:23", "10:00:00:24"],
        &["10:00:00:21", "10:00:00:22", "10:00:01:00"],
        &["00:59:59:23", "01:00:00:00", "01:00:00:00", "01:00:00:01"],
    ];
    for addresses in faults {
        for code_type in [B, C] {
            assert_breaks(&addressed(code_type, addresses).judge(), &[Rule::Sequence]);
        }
    }
    let undeclared = addressed(C, &["00:00:59:28", "00:00:59:29", "00:01:00:02"]);
    assert_breaks(&judge(Rate::Fps29_97, undeclared.edges()), &[Rule::Sequence]);
}

#[test]
fn a_late_word_is_no_jump() {
    let film = Film::new(C, 4).with_all(|frame| frame.start = 0.499).with(3, |it| it.start = 0.501);
    assert_breaks(&film.judge(), &[Rule::Frameline]);
}

#[test]
fn type_c_may_follow_a_block_wherever_each_lies_in_its_frame() {
    let early = addressed(B, &["10:00:00:01", "10:00:00:02"]).with_all(|frame| {
        (frame.lengths, frame.gap) = (vec![0.3 / 112.0; 112], Vec::new());
    });
    let late = addressed(C, &["10:00:00:03", "10:00:00:04"]).with_all(|frame| frame.start = 0.4);
    for report in judge_both_ways(early.then(late).edges()) {
        assert_breaks(&report, &[]);
        assert_eq!(report.words(), 4);
    }
}

#[test]
fn impossible_addresses_are_faults() {
    // Frame units of 11, and a number that drop frame omits.
    let digit = Film::new(C, 6).with(1, |frame| frame.word = flip(frame.word, 0xA));
    assert_breaks(&digit.judge(), &[Rule::Digits]);
    let dropped = Film::counting(B, Counting::Frames30, "00:00:59:27", 4)
        .with_all(|frame| frame.word = flip(frame.word, 1 << 10));
    assert_breaks(&judge(Rate::Fps29_97, dropped.edges()), &[Rule::Digits]);
}

#[test]
fn every_frame_of_a_take_has_a_word() {
    for code_type in [B, C] {
        let report = Film::new(code_type, 12).blank(4..7).judge();
        assert_breaks(&report, &[Rule::Complete]);
        assert_eq!((report.violations(), report.words()), (3, 9));
    }
}

#[test]
fn a_new_take_follows_two_blank_frames() {
    for code_type in [B, C] {
        for (blank, rules) in [(1, &[Rule::Sequence][..]), (2, &[]), (9, &[])] {
            // Time of day, and record run.
            for next in ["11:00:00:05", "10:00:01:00"] {
                let first = Film::new(code_type, 4 + blank).blank(4..4 + blank);
                let film = first.then(Film::counting(code_type, Counting::Frames24, next, 4));
                assert_breaks(&film.judge(), rules);
            }
        }
    }
}

/// Two reels of a print, joined.
pub fn print(code_type: CodeType) -> Film {
    let reel = |start| {
        addressed(code_type, &[start; 5]).then(Film::counting(
            code_type,
            Counting::Frames24,
            start,
            6,
        ))
    };
    reel("01:00:00:00").then(reel("02:00:00:00"))
}

#[test]
fn a_print_holds_its_address_along_each_leader() {
    for code_type in [B, C] {
        let edges = print(code_type).edges();
        assert_breaks(&judge(Rate::Fps24, edges.iter().rev().map(|edge| -edge)), &[]);
        assert_breaks(&judge(Rate::Fps24, edges), &[]);
        for held in ["01:00:00:01", "00:00:00:00"] {
            assert_breaks(&addressed(code_type, &[held; 3]).judge(), &[Rule::Sequence]);
        }
    }
}
