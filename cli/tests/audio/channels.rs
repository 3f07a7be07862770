//! Code that moves between channels, second codes, and tracks that are not alike.

use std::process::Command;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::{Outcome, command, filmtc, paths_to_each_ffmpeg};
use crate::sound::{addresses, code, decode, expected, folder_with, wav};

/// `samples` with silence in every frame that is not `kept`.
fn only(samples: &[f32], kept: impl Fn(usize) -> bool) -> Vec<f32> {
    (0..).zip(samples).map(|(at, &sample)| if kept(at / 2000) { sample } else { 0.0 }).collect()
}

fn noise(frames: usize, peak: f32) -> Vec<f32> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    (0..frames * 2000).map(|_| random.gen_range(-peak..peak)).collect()
}

#[track_caller]
fn assert_warns(outcome: &Outcome, text: &str) {
    assert!(
        outcome.stderr.contains(text) && outcome.stderr.lines().count() == 1,
        "{}",
        outcome.stderr
    );
}

#[test]
fn code_is_followed_from_channel_to_channel() {
    let whole = code(1, 240);
    for stay in [5, 10, 33, 70, 200] {
        let channels = [2, 0, 1].map(|turn| only(&whole, |frame| frame / stay % 3 == turn));
        let outcome = decode(&wav(&channels), &[]);
        assert_warns(&outcome, "moves, and is read on channel 3 from");
        assert_eq!(addresses(&outcome.json()), expected(1, 240), "{stay}");
    }
}

#[test]
fn code_is_followed_where_it_comes_back_rough() {
    let whole = code(1, 180);
    let mut rough = only(&whole, |frame| frame >= 130);
    rough.iter_mut().zip(noise(180, 0.45)).for_each(|(sample, noise)| *sample += noise);
    let outcome = decode(&wav(&[only(&whole, |frame| frame < 130), rough]), &[]);
    assert_warns(&outcome, "channel 2 from 01:00:05:10");
    assert_eq!(addresses(&outcome.json()), expected(1, 180));
}

#[test]
fn a_second_code_is_named_and_never_mixed_in() {
    let (first, second) = (code(1, 300), code(2, 300));
    let late = only(&second, |frame| (130..140).contains(&frame));
    let outcome = decode(&wav(&[first.clone(), noise(300, 0.5), late]), &[]);
    assert_warns(&outcome, "other code on channel 3 from 02:00:05:10");
    assert_eq!(addresses(&outcome.json()), expected(1, 300));

    let outcome = decode(&wav(&[only(&first, |frame| frame < 20), second]), &[]);
    assert_warns(&outcome, "other code on channel 2 from 02:00:00:00");
    assert_eq!(addresses(&outcome.json()), expected(1, 20));
}

#[test]
fn the_same_code_twice_is_no_news_and_many_codes_take_one_line() {
    let echo = [vec![0.0; 900], code(1, 30)].concat().iter().map(|sample| sample / 4.0).collect();
    assert_eq!(decode(&wav(&[code(1, 30), code(1, 30), echo]), &[]).stderr, "");
    let many: Vec<_> = (0..24).map(|hour| code(hour, 12)).collect();
    assert_warns(&decode(&wav(&many), &[]), "and 19 more");
}

#[test]
#[ignore = "needs ffmpeg"]
fn every_track_is_heard_to_its_end_and_keeps_its_channels() {
    let folder = folder_with("in.wav", &wav(&[code(1, 72)]));
    let short = "-f lavfi -i anullsrc=r=48000:cl=stereo:d=0.5";
    let cases = [
        (format!("{short} -map 1 -map 0 -c:a flac"), "a.mka", 3),
        (format!("{short} -map 0 -map 1 -c:a flac"), "b.mka", 1),
        (format!("{short} -map 1 -map 0 -c:a pcm_s16le"), "a.mov", 3),
        ("-f lavfi -i anullsrc=r=44100:cl=5.1:d=9 -map 1 -map 0 -c:a alac".into(), "a.m4a", 7),
    ];
    for (flags, name, channel) in cases {
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg.current_dir(folder.path()).args(["-v", "error", "-nostdin", "-i", "in.wav"]);
        Outcome::of(ffmpeg.args(flags.split_whitespace()).arg(name)).ok();
        for path in paths_to_each_ffmpeg() {
            let outcome =
                Outcome::of(command(folder.path()).env("PATH", path).args(["check", name]));
            let report = outcome.stdout;
            assert!(
                report.contains(&format!("channel {channel},")) && report.contains("72 words"),
                "{report}"
            );
        }
        let named = ["decode", name, "--format", "json", "--channel", &channel.to_string()];
        assert_eq!(addresses(&filmtc(folder.path(), &named).json()), expected(1, 72), "{name}");
    }
}
