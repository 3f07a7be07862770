//! Other people's files.

use crate::common::{corpus, filmtc};
use crate::folder::said;

fn log(name: &str, keys: &str) -> Vec<String> {
    let clips = filmtc(&corpus(""), &["log", "--format", "json", name]).json();
    clips.iter().map(|clip| said(clip, keys)).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn real_dpx_headers() {
    assert_eq!(
        log("headers", "address source length"),
        [
            "01:15:11:18 dpx 2",
            "05:00:59:20 dpx 1",
            "00:00:57:20 dpx 1",
            "22:02:18:24 dpx 1",
            "04:54:21:09 dpx 1"
        ]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn a_recorders_code_agrees_with_its_own_header() {
    for (name, start) in [("s24", "17:09:43:00"), ("f32-mic", "17:11:50:00")] {
        let clip = log(&format!("ltc/zoom-f6-{name}.wav"), "address source header_address");
        assert_eq!(clip, [format!("{start} ltc {start}")]);
    }
}

#[test]
#[ignore = "needs the corpus and ffmpeg"]
fn files_that_people_met() {
    for (name, right) in [
        ("tmcd-only.mov", "05:00:00:00 tmcd"),
        ("bwf-only.wav", "10:00:00:00 bwf"),
        ("sound-starts-late.mov", "09:59:59:15 ltc"),
        ("vitc-24fps.mkv", "01:00:00:18 vitc"),
        ("bob5994.mkv", "01:00:00:00 vitc"),
    ] {
        assert_eq!(log(&format!("../faults/{name}"), "address source"), [right]);
    }
}
