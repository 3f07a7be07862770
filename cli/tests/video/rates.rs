//! Video that is not simply the frames of 525/60 or 625/50.

use crate::drawn::{MARK_525, MARK_625, address, video, word};
use crate::{Folder, column};

/// The rate in the log of `name` with each event's start and end, and the warnings.
pub fn log(folder: &Folder, name: &str, flags: &[&str]) -> (String, String) {
    let outcome = folder.run(&format!("vitc read {name} --format ale"), flags);
    let (warnings, ale) = (outcome.stderr.clone(), outcome.ok());
    let rate = ale.lines().find_map(|line| line.strip_prefix("FPS\t")).unwrap();
    let events = crate::ale::events(&ale).into_iter();
    (events.fold(rate.into(), |log, it| format!("{log} {}-{}", it["Start"], it["End"])), warnings)
}

fn log_of(video: Vec<u8>, flags: &[&str]) -> (String, String) {
    let folder = Folder::new();
    folder.save("t.y4m", video);
    log(&folder, "t.y4m", flags)
}

#[test]
fn the_code_gives_the_rate_whatever_the_file_says() {
    for (count, mark) in [(24, MARK_525), (25, MARK_625), (30, MARK_525)] {
        for rate in ["24:1", "25:1", "30000:1001", "50:1", "60000:1001", "0:0"] {
            for (per_frame, skipped) in [(1, 0), (2, 0), (2, 1)] {
                let start = 3600 * count + 3;
                let file = video(4, rate, 90 * per_frame - skipped, |picture| {
                    let (frame, field) =
                        ((picture + skipped) / per_frame, (picture + skipped) % per_frame);
                    vec![(1, word(start + frame, count, field, mark))]
                });
                let (log, warnings) = log_of(file, &[]);
                let (fps, event) = log.split_once(' ').unwrap();
                let expected = format!("{}-{}", address(start, count), address(start + 90, count));
                let found = (fps.parse::<f64>().unwrap().round() as u64, event, &*warnings);
                assert_eq!(found, (count, &*expected, ""), "{rate}, {per_frame}");
            }
        }
    }
}

#[test]
fn a_lost_frame_is_not_taken_for_another_rate() {
    for (count, rate, mark) in
        [(24, "24:1", MARK_525), (25, "25:1", MARK_625), (30, "30:1", MARK_525)]
    {
        for per_frame in [1, 2] {
            let rate = rate.replace(&count.to_string(), &(count * per_frame).to_string());
            let file = video(4, &rate, 70 * per_frame, |picture| {
                let frame = picture / per_frame;
                vec![(
                    1,
                    word(frame + u64::from(frame >= count - 1), count, picture % per_frame, mark),
                )]
            });
            let (log, warnings) = log_of(file, &[]);
            let [cut, end] = [count - 1, 71].map(|frame| address(frame, count));
            assert_eq!(log, format!("{count} 00:00:00:00-{cut} 00:00:01:00-{end}"));
            assert!(warnings.contains("skips or repeats frames in one place"), "{warnings}");
        }
    }
}

#[test]
fn one_short_second_at_25_fps_does_not_prove_24() {
    let file = |pictures| video(4, "25:1", pictures, |n| vec![(1, word(19 + n, 24, 0, 0))]);
    assert!(log_of(file(14), &[]).1.contains("--rate"));
    assert_eq!(log_of(file(14), &["--rate", "25"]).0.split(' ').count(), 3);
    assert_eq!(log_of(file(53), &[]), ("24 00:00:00:19-00:00:03:00".into(), "".into()));
}

#[test]
fn code_at_24_under_pulldown_is_not_taken_for_25() {
    let line = |n, field| (1 + field as usize, word((2 * n + field) * 2 / 5, 24, field, MARK_525));
    let file = video(4, "30000:1001", 75, |n| vec![line(n, 0), line(n, 1)]);
    assert_eq!(log_of(file, &[]).0, "23.976 00:00:00:00-00:00:02:12");
}

#[test]
fn converted_video_is_logged_as_its_original_and_says_so() {
    for (rate, pictures) in [("24000:1001", 24), ("25:1", 25)] {
        let file =
            video(4, rate, 3 * pictures + 1, |n| vec![(1, word(n * 30 / pictures, 30, 0, 0))]);
        let (log, warnings) = log_of(file, &[]);
        assert_eq!(log, "29.97 00:00:00:00-00:00:03:01");
        assert!(warnings.contains("inverse telecine") && warnings.lines().count() == 1);
    }
}

#[test]
fn what_cannot_be_known_is_said_and_can_be_given() {
    let short = || video(4, "0:0", 2, |n| vec![(1, word(22 + n, 24, 0, 0))]);
    assert!(log_of(short(), &[]).1.contains("--rate"));
    assert_eq!(
        log_of(short(), &["--rate", "24"]),
        ("24 00:00:00:22-00:00:01:00".into(), "".into())
    );

    let long = video(4, "30:1", 30, |n| vec![(1, word(n, 30, 0, 0))]);
    assert!(log_of(long, &["--rate", "25"]).1.contains("in 5 of its pictures"));
}

#[test]
fn code_that_stands_still_at_first_does_not_fix_the_rate() {
    let file = video(4, "30000:1001", 400, |n| vec![(1, word(n.saturating_sub(300), 24, 0, 0))]);
    assert_eq!(log_of(file, &[]).0, "23.976 00:00:00:00-00:00:00:01 00:00:00:00-00:00:04:04");
}

#[test]
fn the_field_mark_shows_the_system_of_a_still() {
    let folder = Folder::new();
    for (mark, height, rate) in
        [(MARK_525, 486, "29.97"), (MARK_525, 9, "29.97"), (MARK_625, 9, "25")]
    {
        let both = |_| (0..2).map(|field| (1 + field as usize, word(4, 24, field, mark))).collect();
        folder.save("t.y4m", video(height, "25:1", 1, both));
        assert_eq!(column(&folder.lines("t.y4m"), "video", "field"), "1 2");
        assert_eq!(
            log(&folder, "t.y4m", &[]),
            (format!("{rate} 00:00:00:04-00:00:00:05"), "".into())
        );
    }
}

#[test]
fn fields_that_are_woven_out_of_step_are_one_code() {
    let fields = |n| vec![(1, word(n, 25, 1, MARK_625)), (2, word(n + 1, 25, 0, MARK_625))];
    let log = log_of(video(4, "25:1", 30, fields), &[]);
    assert_eq!(log, ("25 00:00:00:01-00:00:01:06".into(), "".into()));
}

#[test]
fn a_deinterlacers_blends_are_suspect_and_no_second_code() {
    let folder = Folder::new();
    let fields = |n: u64| {
        let blend = word(n.saturating_sub(1), 25, 0, 0) & word(n, 25, 0, 0);
        let blend = Some((1, blend)).filter(|_| n < 2 || n.is_multiple_of(2));
        blend.into_iter().chain([(2, word(n, 25, 1, MARK_625))]).collect()
    };
    folder.save("t.y4m", video(4, "25:1", 60, fields));
    let (log, warnings) = log(&folder, "t.y4m", &[]);
    assert_eq!((&*log, warnings.lines().count()), ("25 00:00:00:00-00:00:02:10", 1), "{warnings}");
    for line in folder.lines("t.y4m") {
        assert_eq!(
            line["suspect"],
            line["address"] != address(line["frame"].as_u64().unwrap(), 25)
        );
    }
}

#[test]
fn a_blend_in_the_first_pictures_starts_no_second_code() {
    // As ffmpeg's yadif makes them: a made-up line has the bits that its neighbours share.
    let fields = |n: u64| {
        let real = (2 + n as usize % 2, word(n / 2, 25, n % 2, MARK_625));
        [(2, 0)].into_iter().filter(|_| n == 1 || n == 3).chain([real]).collect()
    };
    let (log, warnings) = log_of(video(4, "50:1", 32, fields), &[]);
    assert_eq!(log, "25 00:00:00:00-00:00:00:16");
    assert!(!warnings.contains("codes"), "{warnings}");
}

#[test]
fn blends_at_a_cut_make_no_event() {
    let real = |n: u64| word(n / 2 + if n < 18 { 0 } else { 90_001 }, 25, n % 2, MARK_625);
    let fields = |n: u64| {
        let blend = [17, 18, 19].contains(&n).then(|| real(n - 1) & real(n + 1));
        let blend = blend.map(|blend| (3 - n as usize % 2, blend));
        blend.into_iter().chain([(2 + n as usize % 2, real(n))]).collect()
    };
    let (log, _) = log_of(video(4, "50:1", 40, fields), &[]);
    assert_eq!(log, "25 00:00:00:00-00:00:00:09 01:00:00:10-01:00:00:21");
}

#[test]
fn two_codes_are_never_mixed() {
    // The second code may be close to the first, lie above or below it, and come late.
    for (ahead, rows, late) in
        [(9000, [8, 2], 0), (1, [2, 6], 0), (9000, [2, 4], 0), (9000, [8, 2], 150)]
    {
        let file = || {
            video(16, "25:1", 200, |n| {
                let line = |row, frame| {
                    (0..2).map(move |it| (row + it as usize, word(frame, 25, it, MARK_625)))
                };
                let first =
                    line(rows[0], n).chain(line(12, n)).filter(|_| !(170..175).contains(&n));
                first.chain(line(rows[1], n + ahead).filter(|_| n >= late)).collect()
            })
        };
        let (log, warnings) = log_of(file(), &[]);
        assert_eq!(log, "25 00:00:00:00-00:00:08:00");
        let [start, end] = [late, 200].map(|frame| address(frame + ahead, 25));
        assert!(
            warnings.contains(&format!("2 from {start}")) && warnings.contains("--code"),
            "{warnings}"
        );
        let (log, _) = log_of(file(), &["--code", "2"]);
        assert!(log.ends_with(&end) && log.split(' ').count() == 2, "{log}");
        assert!(late > 0 || log.contains(&start), "{log}");
    }
}

#[test]
fn a_code_that_moves_to_other_lines_is_still_one() {
    let folder = Folder::new();
    folder.save(
        "t.y4m",
        video(8, "25:1", 20, |n| vec![(1 + n as usize / 10 * 4, word(n + n / 10 * 90, 25, 0, 0))]),
    );
    let events = "25 00:00:00:00-00:00:00:10 00:00:04:00-00:00:04:10";
    assert_eq!(log(&folder, "t.y4m", &[]), (events.into(), "".into()));
    folder.run("vitc read t.y4m --code 2", &[]).refused(1, &["t.y4m", "no code 2"]);
}
