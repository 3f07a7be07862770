//! The oracle, given film that no head made.

use std::ops::Range;

use filmtc_model::cores::head::CountMode::{Print, RecordRun, TimeOfDay};
use filmtc_model::{CodeType, Counting, FlagLayout, Flags, Rate, UserBits, Word, track};
use filmtc_sim::film::{Action, Day, Fault, Feed, Line, Oracle, Speed, Track, Verdict};

use crate::set_up::{Camera, when};

/// Pictures, and the address of the first; the others count on from it.
type Run = (Range<i64>, &'static str);

/// Type B words, each moved within its frame by `bend`.
fn draw(runs: &[Run], bend: impl Fn(i64, f64) -> f64) -> Track {
    let mut film = Track::default();
    for (pictures, first) in runs {
        for (picture, address) in
            pictures.clone().zip(Counting::Frames24.addresses(first.parse().unwrap()).unwrap())
        {
            let word =
                Word::new(address, UserBits(0), Flags::default(), FlagLayout::Film, CodeType::B);
            let place = |tick| picture as f64 + bend(picture, f64::from(tick) / 1280.0);
            film.edges.extend(track::edges(word, CodeType::B).map(place));
        }
    }
    film
}

fn verdict(day: &Day, runs: &[Run]) -> Verdict {
    Oracle::new(day).unwrap().judge(&draw(runs, |_, place| place))
}

/// The pictures whose words are wrong.
#[track_caller]
fn wrong(day: &Day, runs: &[Run]) -> Vec<i64> {
    let verdict = verdict(day, runs);
    let drawn: usize = runs.iter().map(|run| run.0.clone().count()).sum();
    assert_eq!(verdict.right.len() + verdict.wrong.len(), drawn);
    verdict.wrong.iter().map(|word| word.picture).collect()
}

/// Which of `addresses` picture 20 may have, after the words `before`.
#[track_caller]
fn allowed(day: &Day, before: &[Run], addresses: &[&'static str]) -> Vec<&'static str> {
    assert_eq!(wrong(day, before), [0; 0]);
    let is_right =
        |address: &&'static str| wrong(day, &[before, &[(20..21, *address)]].concat()).is_empty();
    addresses.iter().copied().filter(is_right).collect()
}

fn pause(day: &mut Day, angles: Range<f64>) {
    let [off, on] = [angles.start, angles.end].map(|angle| when(day, angle));
    day.at(off, Action::Run(false)).at(on, Action::Run(true));
}

#[test]
fn a_frame_out_in_mid_take_is_wrong_to_the_end_of_it() {
    let day = Camera::FramePulse.day(RecordRun, 30);
    assert_eq!(wrong(&day, &[(0..5, "01:00:00:00"), (9..12, "01:00:00:09")]), [0; 0]);
    assert_eq!(wrong(&day, &[(0..5, "01:00:00:00"), (9..12, "01:00:00:08")]), [9, 10, 11]);
    assert_eq!(
        wrong(&day, &[(0..5, "01:00:00:00"), (5..6, "01:00:00:06"), (6..8, "01:00:00:06")]),
        [5]
    );
}

#[test]
fn a_clock_that_is_read_a_frame_out_is_caught() {
    // Picture 20 leaves the gate 28 frames after power-up.
    let near = ["01:00:01:02", "01:00:01:03", "01:00:01:04", "01:00:01:05"];
    assert_eq!(allowed(&Camera::Crystal.day(TimeOfDay, 30), &[], &near), ["01:00:01:04"]);

    // A free-running camera may fall either side of a frameline that it meets, but no other.
    let mut day = Camera::FramePulse.day(TimeOfDay, 30);
    assert_eq!(allowed(&day, &[], &near), ["01:00:01:03", "01:00:01:04"]);
    day.transport.start -= 0.1;
    assert_eq!(allowed(&day, &[], &near), ["01:00:01:04"]);
}

#[test]
fn a_take_begins_no_more_than_four_frames_before_its_first_word() {
    // At 48 fps, pictures 16 to 20 leave the gate at 12.2 to 14.2 frames of the clock.
    let mut day = Camera::FramePulse.day(TimeOfDay, 30);
    (day.transport.speed, day.transport.start) = (Speed::steady(48.0), -8.4);
    let near = ["01:00:00:13", "01:00:00:14", "01:00:00:16", "01:00:00:17"];
    assert_eq!(allowed(&day, &[], &near), ["01:00:00:14", "01:00:00:16"]);
    pause(&mut day, 0.0..19.5);
    assert_eq!(allowed(&day, &[], &near), ["01:00:00:14"]);
}

#[test]
fn the_clock_follows_a_write_at_once_and_a_take_does_not() {
    let (mut day, before) = (Camera::Crystal.day(TimeOfDay, 30), [(0..5, "01:00:00:08")]);
    let near = ["01:00:01:04", "14:00:00:16", "14:00:00:17", "14:00:00:18"];
    day.set(when(&day, 2.5), "time", "14:00:00:00").unwrap();
    assert_eq!(allowed(&day, &before, &near), ["01:00:01:04"]);
    pause(&mut day, 8.0..9.0);
    assert_eq!(allowed(&day, &before, &near), ["14:00:00:17"]);
}

#[test]
fn a_jam_must_be_heeded_once_no_take_holds_it_up() {
    let mut day = Camera::Crystal.day(TimeOfDay, 30);
    day.feeds.push(Feed::new(when(&day, 0.0), "17:00:00:00".parse().unwrap(), Rate::Fps24, 12));
    let near = ["01:00:01:04", "17:00:00:19", "17:00:00:20", "17:00:00:21"];
    pause(&mut day, -1.0..15.0);
    assert_eq!(allowed(&day, &[], &near), ["01:00:01:04"]);
    day.settings.parse("jam", "once").unwrap();
    assert_eq!(allowed(&day, &[], &near), ["17:00:00:20"]);
    day.feeds[0].words = 2;
    assert_eq!(allowed(&day, &[], &near), ["01:00:01:04"]);
}

#[test]
fn a_lost_preset_is_caught() {
    let (mut day, before) = (Camera::FramePulse.day(RecordRun, 30), [(0..5, "01:00:00:00")]);
    day.set(when(&day, 6.0), "start", "10:00:00:00").unwrap();
    let near = ["01:00:00:05", "01:00:00:20", "09:59:59:23", "10:00:00:00", "10:00:00:01"];
    assert_eq!(allowed(&day, &before, &near), ["10:00:00:00"]);
    assert_eq!(wrong(&day, &[(0..2, "01:00:00:01")]), [0, 1], "power-up is a preset too");
}

#[test]
fn record_run_carries_on_and_repeats_nothing() {
    let (mut day, before) = (Camera::FramePulse.day(RecordRun, 30), [(0..5, "01:00:00:00")]);
    let near =
        ["01:00:00:00", "01:00:00:04", "01:00:00:05", "01:00:00:06", "01:00:00:20", "01:00:09:00"];
    assert_eq!(allowed(&day, &before, &near), ["01:00:00:20"], "a new take needs a cause");
    pause(&mut day, 5.1..19.0);
    assert_eq!(allowed(&day, &before, &near), ["01:00:00:05", "01:00:00:06"]);
}

#[test]
fn after_pulse_faults_record_run_is_exact_or_jumps_by_100() {
    let (mut day, before) = (Camera::FramePulse.day(RecordRun, 30), [(0..5, "01:00:00:00")]);
    day.sensors.faults.push(Fault::Missed(Line::Frame, when(&day, 5.5)));
    let near =
        ["01:00:00:05", "01:00:00:19", "01:00:00:20", "01:00:00:21", "01:00:04:07", "01:00:04:08"];
    assert_eq!(allowed(&day, &before, &near), ["01:00:00:20", "01:00:04:08"]);
}

#[test]
fn two_blank_frames_lie_between_takes_and_no_word_in_a_pause() {
    let mut day = Camera::Crystal.day(TimeOfDay, 30);
    pause(&mut day, 5.6..5.7);
    assert_eq!(wrong(&day, &[(0..6, "01:00:00:08"), (8..9, "01:00:00:16")]), [0; 0]);
    assert_eq!(wrong(&day, &[(0..6, "01:00:00:08"), (7..8, "01:00:00:15")]), [7]);
    pause(&mut day, 12.0..14.0);
    let words = verdict(&day, &[(13..14, "01:00:00:21")]).wrong;
    assert_eq!(words[0].to_string(), "picture 13 has 01:00:00:21, and should be blank");
}

#[test]
fn a_stop_ends_a_take_with_one_pulse_a_frame_but_not_with_a_tach_or_in_a_print() {
    // The camera loses 12 frames of the clock's time, some 8 frames after picture 0.
    let stopping = |camera: Camera, mode| {
        let mut day = camera.day(mode, 30);
        day.transport.speed =
            Speed::steady(24.0).hold(0.6).ramp(0.1, 0.0).hold(0.4).ramp(0.1, 24.0);
        (day.transport.start, day.seconds) = (-8.5, 2.0);
        day
    };
    let (before, near) = ([(0..5, "01:00:00:08")], ["01:00:01:04", "01:00:01:16"]);
    assert_eq!(allowed(&stopping(Camera::FramePulse, TimeOfDay), &before, &near), ["01:00:01:16"]);
    assert_eq!(allowed(&stopping(Camera::IndexedTach, TimeOfDay), &before, &near), ["01:00:01:04"]);
    let near = ["01:00:00:00", "01:00:00:17", "01:00:00:18"];
    assert_eq!(
        allowed(&stopping(Camera::FramePulse, Print), &[(2..5, "01:00:00:00")], &near),
        ["01:00:00:18"]
    );
}

#[test]
fn a_print_holds_its_reel_up_to_picture_start_and_no_further() {
    let mut day = Camera::FramePulse.day(Print, 30);
    let held = |picture: i64| (picture..picture + 1, "01:00:00:00");
    assert_eq!(wrong(&day, &[held(0), held(1), (2..6, "01:00:00:00")]), [0; 0]);
    assert_eq!(wrong(&day, &[held(0), (1..4, "01:00:00:00")]), [2, 3]);
    assert_eq!(wrong(&day, &[held(1), held(2), (3..5, "01:00:00:00")]), [3, 4]);
    assert_eq!(wrong(&day, &[(0..1, "02:00:00:00")]), [0]);

    let (before, near) = ([(2..5, "01:00:00:00")], ["01:00:00:00", "01:00:00:17", "01:00:00:18"]);
    day.sensors.faults.push(Fault::Spike(Line::Frame, when(&day, 6.5)));
    assert_eq!(allowed(&day, &before, &near), ["01:00:00:18"]);
    pause(&mut day, 8.0..9.0);
    assert_eq!(allowed(&day, &before, &near), ["01:00:00:00"], "the switch starts a new print");
}

#[test]
fn a_new_way_of_counting_waits_for_the_next_take() {
    let (mut day, before) = (Camera::Crystal.day(TimeOfDay, 30), [(0..5, "01:00:00:08")]);
    day.set(when(&day, 2.0), "count", "record-run").unwrap();
    let near = ["01:00:00:00", "01:00:01:04"];
    assert_eq!(allowed(&day, &before, &near), ["01:00:01:04"]);
    pause(&mut day, 5.0..19.0);
    assert!(allowed(&day, &before, &near) == ["01:00:00:00"]);
}

#[test]
fn bent_words_are_read_judged_and_counted_and_blank_frames_are_not() {
    let day = Camera::FramePulse.day(RecordRun, 10);
    // Picture 2 is late. The bits of picture 6 grow by 80%, which no scale would take for a word.
    let bend = |picture, place: f64| match picture {
        2 => place + 0.02,
        6 => 0.1 + 0.8 * place * (1.0 + 0.4 * place) / 1.4,
        _ => place,
    };
    let film = draw(&[(0..1, "01:00:00:00"), (2..3, "01:00:00:02"), (6..7, "01:00:00:05")], bend);
    assert_eq!(film.words(CodeType::B).len(), 2);
    let verdict = Oracle::new(&day).unwrap().judge(&film);
    assert_eq!(verdict.wrong[0].to_string(), "picture 6 has 01:00:00:05, and may have 01:00:00:06");
    assert_eq!((verdict.rules_broken(), &verdict.bent), (1, &vec![2]));
    assert_eq!((verdict.frames, verdict.covered(0..10)), (18, 2));
}
