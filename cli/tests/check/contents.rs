//! Holds, slates, other channels and the first picture.

use std::process::Command;

use serde_json::json;

use crate::common::Outcome;
use crate::{Desk, assert_near};

impl Desk {
    fn ffmpeg(&self, flags: &str) {
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg.current_dir(self.path()).args(["-v", "error", "-nostdin", "-y"]);
        Outcome::of(ffmpeg.args(flags.split_whitespace())).ok();
    }

    #[track_caller]
    fn assert_says(&self, name: &str, text: &str) {
        let report = self.run(&format!("check {name}")).stdout;
        assert!(report.contains(text), "{report}");
    }
}

#[test]
fn a_hold_is_listed() {
    let desk = Desk::new();
    let samples = desk.encode("--frames 20");
    let held = [&samples[..20_000], &samples[20_000..22_000].repeat(24), &samples[22_000..]];
    desk.save("held.wav", 48_000, &held.concat());
    let records = desk.check("held.wav");
    let hold = records.one("hold");
    assert!(hold["address"] == "01:00:00:10" && hold["frames"] == 24, "{hold}");
    assert_near(&hold["start"], 20_000.0, 1.0);
    assert_near(&hold["end"], 68_000.0, 1.0);
    desk.assert_says("held.wav", "01:00:00:10 is held for 24 frames, 1.000 s");
}

#[test]
fn the_slate_is_shown_and_so_is_a_change_in_it() {
    let desk = Desk::new();
    let first = desk.encode("--frames 24 --scene 12A --take 3");
    desk.assert_says("code.wav", "slate                scene 12A, take 3\n");
    let second = desk.encode("--frames 24 --scene 12A --take 4 --start 01:00:01:00");
    desk.save("two.wav", 48_000, &[first, second].concat());
    let records = desk.check("two.wav");
    assert_eq!(records.one("run")["slate"], json!({ "scene": "12A", "take": "3" }));
    let change = records.one("slate");
    assert!(change["address"] == "01:00:01:01" && change["value"] == "4", "{change}");
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_second_code_is_named() {
    let desk = Desk::new();
    desk.encode("--frames 24");
    desk.run("encode other.wav --frames 24 --start 15:00:00:00").ok();
    desk.ffmpeg("-i code.wav -i other.wav -filter_complex join=inputs=2 two.wav");
    let records = desk.check("two.wav");
    let other = records.one("channel");
    assert!(
        other["channel"] == 2 && other["address"] == "15:00:00:00" && other["followed"] == false
    );
    assert_eq!(records.warnings(), ["second_code"]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_first_picture_is_given_by_the_run_that_plays_then() {
    let desk = Desk::new();
    let takes = ["10:00:00:00", "11:00:00:00"]
        .map(|start| desk.encode(&format!("--rate 25 --frames 25 --start {start}")));
    desk.save("takes.wav", 48_000, &takes.concat());
    let cases = [
        (25, 0.0, 0.4, "a.mov", "09:59:59:15", None),
        (25, 0.2, 0.0, "a.mkv", "10:00:00:05", None),
        (25, 1.2, 0.0, "a.mov", "11:00:00:05", None),
        (50, 0.0, 0.38, "a.mkv", "09:59:59:15", Some(2)),
        (50, 0.0, 0.0, "a.mov", "10:00:00:00", Some(1)),
    ];
    for (rate, video, sound, name, address, of_pair) in cases {
        desk.ffmpeg(&format!(
            "-itsoffset {video} -f lavfi -i color=s=64x64:r={rate}:d=1 -itsoffset {sound} -i takes.wav \
             -c:v mpeg4 -c:a pcm_s16le -fps_mode passthrough {name}"
        ));
        let records = desk.check(name);
        let summary = records.one("summary");
        assert!(
            summary["picture_address"] == address && summary["picture_of_pair"] == json!(of_pair),
            "{summary}"
        );
        desk.assert_says(name, &format!("first picture        {address}"));
    }
}
