//! Runs, rates, dropouts, and the address at sample 0.

use filmtc_model::CodeType::{B, C};
use filmtc_model::audio::Reader;
use filmtc_model::check::{BreakKind, Event, Judge, Rule};
use filmtc_model::{Counting, Rate};

use crate::film::{Film, assert_breaks};
use crate::rules::print;
use crate::sound::{Heard, SAMPLE_RATE, Sound};

fn breaks(heard: &Heard) -> Vec<BreakKind> {
    heard.runs.iter().filter_map(|run| run.entry).map(|entry| entry.kind).collect()
}

#[test]
fn rate_and_drift_are_measured() {
    for (&rate, ppm) in Rate::ALL.iter().zip([0.0, -40.0, 3.0, 250.0, -0.5]) {
        for code_type in [B, C] {
            let film =
                Film::counting(code_type, Counting::new(rate, false).unwrap(), "10:00:00:00", 100);
            let frame = f64::from(SAMPLE_RATE) / rate.fps() / (1.0 + ppm / 1e6);
            let sound = film.played(|at| at * frame);
            for (sound, error) in [(sound.clone(), 0.1), (sound.noisy(6.0, 1).reversed(), 3.0)] {
                let pace = sound.judge().runs[0].pace(SAMPLE_RATE).unwrap();
                assert!(pace.rate == rate && pace.steady, "{pace:?}");
                assert!((pace.drift_ppm - ppm).abs() < error, "{pace:?} is not {ppm}");
            }
        }
    }
}

#[test]
fn the_numbering_decides_the_rate_of_code_that_is_off_speed() {
    let pace = Film::new(C, 30).played(|at| 1920.0 * at).judge().runs[0].pace(SAMPLE_RATE).unwrap();
    assert_eq!((pace.rate, pace.drift_ppm.round()), (Rate::Fps24, 41_667.0));
}

#[test]
fn the_speed_varies_if_a_frame_is_over_2_percent_from_the_mean() {
    let mut run = Film::new(C, 3).sound().judge().runs.remove(0);
    let cases = [(1960.0, 2040.0, true), (1959.0, 2000.0, false), (2000.0, 2041.0, false)];
    for (least, most, steady) in cases {
        (run.frame_length, run.frame_lengths) = (Some(2000.0), Some((least, most)));
        assert_eq!(run.pace(SAMPLE_RATE).unwrap().steady, steady, "{least} to {most}");
        // It is then trusted for the frame beside its first, and no further.
        assert_eq!(run.address_at(-1000.0, SAMPLE_RATE).unwrap().0.to_string(), "10:00:00:19");
        assert_eq!(run.address_at(-4000.0, SAMPLE_RATE).is_some(), steady);
    }
}

#[test]
fn samples_lost_in_a_dropout_do_not_bend_the_rate() {
    let mut sound = Film::new(C, 60).sound();
    sound.0.drain(60_500..60_800);
    let heard = sound.judge();
    assert!(heard.runs[0].pace(SAMPLE_RATE).unwrap().drift_ppm.abs() < 0.1);
    assert_eq!(heard.runs.len(), 1);
}

#[test]
fn a_dropout_stays_within_its_run() {
    for code_type in [B, C] {
        let heard = Film::new(code_type, 60).blank(10..45).sound().judge();
        assert_breaks(&heard.report, &[]);
        let ([run], [dropout]) = (&heard.runs[..], &heard.dropouts[..]) else {
            panic!("{:?}", heard.runs)
        };
        assert_eq!((run.words, run.missing, dropout.frames), (25, 35, 35));
        assert_eq!(
            [dropout.from, dropout.to].map(|it| it.to_string()),
            ["10:00:01:05", "10:00:02:17"]
        );
    }
}

#[test]
fn each_kind_of_break_is_told_apart() {
    let from = |code_type, start| Film::counting(code_type, Counting::Frames24, start, 10);
    let stopped = || Film::new(C, 15).blank(10..15);
    let cases = [
        (Film::new(C, 10).then(from(C, "10:00:01:07")), BreakKind::Jump),
        (Film::new(B, 10).then(from(B, "09:00:00:00")), BreakKind::Jump),
        (stopped().then(from(C, "11:00:00:00")), BreakKind::Restart),
        (stopped().then(from(C, "10:00:01:06")), BreakKind::Pause),
        (Film::new(C, 10).then(from(B, "10:00:01:06")), BreakKind::TypeChange),
        (Film::new(B, 10).then(from(C, "10:00:01:06")), BreakKind::TypeChange),
        (print(C), BreakKind::Reel),
    ];
    for (film, kind) in cases {
        let heard = film.sound().judge();
        assert_eq!(breaks(&heard), [kind]);
        assert_breaks(&heard.report, if kind == BreakKind::Jump { &[Rule::Sequence] } else { &[] });
    }
}

#[test]
fn a_turn_anywhere_in_a_word_is_no_fault() {
    for code_type in [B, C] {
        let whole = Film::new(code_type, 12).sound().0;
        for turn in (20_000..22_000).step_by(13) {
            let there = &whole[..turn];
            let heard = Sound(there.iter().chain(there.iter().rev()).copied().collect()).judge();
            assert!(heard.report.passes(), "{code_type} {turn}: {}", heard.report);
            assert_eq!(breaks(&heard), [BreakKind::Turn], "{code_type} {turn}");
        }
    }
}

#[test]
fn a_splice_anywhere_is_a_jump() {
    for code_type in [B, C] {
        let whole = Film::new(code_type, 40).sound();
        for case in 0..100 {
            let mut sound = whole.clone();
            sound.0.drain(20_000 + 97 * case % 2000..60_000 + 311 * case % 2000);
            let report = sound.judge().report;
            assert!(report.broken().contains(Rule::Sequence), "{code_type} {case}: {report}");
        }
    }
}

#[test]
fn the_address_at_sample_0_is_counted_back_from_the_first_word() {
    let start = |sound: Sound| {
        let (address, part) = sound.judge().runs[0].address_at(0.0, SAMPLE_RATE).unwrap();
        format!("{address} {part}")
    };
    for code_type in [B, C] {
        let film = Film::counting(code_type, Counting::Frames24, "23:59:59:10", 60);
        assert_eq!(start(film.sound()), "23:59:59:10 0");
        assert_eq!(start(Sound(film.sound().0[2500..].to_vec())), "23:59:59:11 0.25");
        assert_eq!(start(film.clone().blank(0..30).sound()), "23:59:59:10 0");
        assert_eq!(
            start(Sound(film.sound().0[..=101_500].to_vec()).reversed()),
            "00:00:01:12 0.75"
        );
        assert_eq!(start(print(code_type).blank(0..2).sound()), "01:00:00:00 0");
    }
    let speeding = Film::new(C, 40).blank(0..10).played(|at| 3000.0 * at - 20.0 * at * at);
    assert_eq!(speeding.judge().runs[0].address_at(0.0, SAMPLE_RATE), None);
}

#[test]
fn a_time_reference_is_read_at_the_rate_of_the_code() {
    // An hour of drop frame is 107,892 frames, and each is 1601.6 samples.
    let film = Film::counting(C, Counting::DropFrame, "01:00:00;00", 40);
    let run = &film.played(|at| 1601.6 * at).judge().runs[0];
    let ((address, part), ahead) = run.against_reference(172_799_827 - 2402, SAMPLE_RATE).unwrap();
    assert_eq!((address.to_string().as_str(), part), ("00:59:59;28", 0.5));
    assert!((ahead - 1.5).abs() < 0.01, "{ahead}");

    let run = &Film::counting(C, Counting::Frames24, "23:59:59:20", 40).sound().judge().runs[0];
    assert!((run.against_reference(2000, SAMPLE_RATE).unwrap().1 + 5.0).abs() < 0.01);
}

/// What the judge tells of `film`, but for its words.
fn events(film: &Film) -> Vec<Event> {
    let (mut reader, mut judge, mut events) =
        (Box::new(Reader::new()), Judge::new(None, None), Vec::new());
    let mut tell = |event| events.extend((!matches!(event, Event::Word(_))).then_some(event));
    reader.push(&film.sound().0, |word| judge.word(word, &mut tell));
    reader.finish(|word| judge.word(word, &mut tell));
    judge.finish(&mut tell);
    events
}

#[test]
fn each_hold_is_told_and_no_address_is_counted_through_it() {
    let frames = [5, 6, 7, 7, 7, 7, 8, 9, 10, 10, 10].map(|frame| format!("10:00:00:{frame:02}"));
    let film = Film::of(C, frames.iter().map(|address| crate::film::word(address, C)));
    let [Event::Hold(first), Event::Hold(last), Event::Run(run)] = &events(&film)[..] else {
        panic!("{:?}", events(&film))
    };
    let told = [first, last]
        .map(|hold| (hold.address.frames(), hold.frames, hold.start.round(), hold.end.round()));
    assert_eq!(told, [(7, 4, 4000.0, 12_000.0), (10, 3, 16_000.0, 22_000.0)]);
    assert_eq!(run.address_at(2000.0, 48_000).unwrap().0.frames(), 6);
    assert_eq!(run.address_at(14_000.0, 48_000), None);
}

#[test]
fn a_picture_takes_the_nearest_frame_or_half_of_a_pair() {
    let run = Film::new(C, 8).sound().judge().runs.remove(0);
    let at = |position, rate| {
        let picture = run.picture_at(position, Some(rate), 48_000).unwrap();
        (picture.address.frames(), picture.of_pair, picture.offset)
    };
    assert_eq!(at(1980.0, 24.0), (21, None, -0.01));
    assert_eq!(at(-3500.0, 60.0), (18, None, 0.25));
    assert_eq!([at(2000.0, 48.0), at(-1000.0, 47.952)], [(21, Some(1), 0.0), (19, Some(2), 0.0)]);
}
