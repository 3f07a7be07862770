//! Other people's recordings, against the answers that come with them.

use std::fs;
use std::path::Path;
use std::process::Command;

use filmtc_model::{Address, Counting};
use filmtc_testkit::Libltc;
use serde_json::Value;

use crate::common::{Outcome, corpus, filmtc};
use crate::sound::addresses;

fn decode(path: &Path, flags: &[&str]) -> Outcome {
    filmtc(
        Path::new("."),
        &[&["decode", path.to_str().unwrap(), "--format", "json"], flags].concat(),
    )
}

#[test]
#[ignore = "needs the corpus"]
fn every_recording_gives_all_its_words_and_no_other() {
    use Counting::*;
    let cases = [
        ("libltc-u8-22050.raw", Frames25, "00:05:27:17", 47, "00000000"),
        ("zoom-h6.wav", Frames24, "18:34:17:03", 316, "00000000"),
        ("camera-aac.mp4", Frames24, "04:49:33:12", 127, "00000000"),
        // libltc, which gave the count of 1799, misses the word that ends the file.
        ("drop-frame-clocked-at-30.wav", DropFrame, "00:58:00;02", 1800, "00000000"),
        ("syncio-25.wav", Frames25, "01:23:40:24", 499, "00000000"),
        ("pico-2997-drop.wav", DropFrame, "00:01:50;19", 599, "4F434950"),
        ("zoom-f6-s24.wav", Frames24, "17:09:43:00", 264, "20110600"),
        ("zoom-f6-f32-mic.wav", Frames24, "17:11:50:00", 264, "20110600"),
        ("zoom-f6-f32-line.wav", Frames24, "17:12:21:00", 288, "20110600"),
    ];
    for (name, counting, first, count, user_bits) in cases {
        let flags: &[&str] =
            if name.ends_with(".raw") { &["--raw", "u8", "--sample-rate", "22050"] } else { &[] };
        let words = decode(&corpus(&format!("ltc/{name}")), flags).json();
        let expected = counting.addresses(first.parse().unwrap()).unwrap().take(count);
        assert_eq!(
            addresses(&words),
            expected.map(|at| at.to_string()).collect::<Vec<_>>(),
            "{name}"
        );
        for word in words {
            assert!(word["user_bits"] == user_bits && word["type"] == "C", "{name}: {word}");
            assert!(word["suspect"] == false && word["entry"].is_null(), "{name}: {word}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn bleed_gives_only_words_of_its_take() {
    let take = "18:34:17:03".parse::<Address>().unwrap()..="18:34:30:06".parse().unwrap();
    let words = decode(&corpus("ltc/zoom-h6-other-track.wav"), &[]).json();
    assert!(
        words.len() > 300 && addresses(&words).iter().all(|at| take.contains(&at.parse().unwrap()))
    );
    decode(&corpus("ltc/zoom-h6-microphones.wav"), &[]).refused(1, &["no time code"]);
}

#[test]
#[ignore = "needs the corpus"]
fn type_b_from_another_writer_gives_its_blocks_and_nothing_from_its_gaps() {
    let table = fs::read_to_string(corpus("type-b/expected.csv")).unwrap();
    let slate = ["date 2026-12-18", "scene 12AB", "take 0003", "roll A007"].iter().cycle();
    let rows = table.lines().skip(1).zip(slate);
    let expected: Vec<String> =
        rows.map(|(row, entry)| format!("{},B,{entry},false", &row[..20])).collect();
    for name in ["steady", "gap-48-zeros", "claw"] {
        let line = |word: &Value| {
            let [address, bits, code_type, entry, value] =
                ["address", "user_bits", "type", "entry", "value"]
                    .map(|key| word[key].as_str().unwrap());
            format!("{address},{bits},{code_type},{entry} {value},{}", word["suspect"])
        };
        let words = decode(&corpus(&format!("type-b/{name}.wav")), &[]).json();
        assert_eq!(words.iter().map(line).collect::<Vec<_>>(), expected, "{name}");
    }
}

const ON_EVERY_ENGINE: [&str; 6] = [
    "type-b/steady.wav",
    "type-b/gap-48-zeros.wav",
    "type-b/claw.wav",
    "ltc/zoom-h6.wav",
    "ltc/syncio-25.wav",
    "ltc/pico-2997-drop.wav",
];

#[test]
#[ignore = "needs the corpus and verilator"]
fn verilog_prints_what_the_model_prints() {
    for path in ON_EVERY_ENGINE.map(corpus) {
        assert_eq!(
            decode(&path, &["--engine", "verilog"]).ok(),
            decode(&path, &[]).ok(),
            "{path:?}"
        );
    }
}

/// rust-hdl is slow, so it gets only the first words of each file.
#[test]
#[ignore = "needs the corpus"]
fn rtl_prints_what_the_model_prints() {
    for name in ON_EVERY_ENGINE {
        let path = corpus(name);
        assert_eq!(decode(&path, &["--engine", "rtl"]).ok(), decode(&path, &[]).ok(), "{name}");
    }
}

#[test]
#[ignore = "needs the corpus, gcc and libltc-dev"]
fn libltc_gets_no_word_of_the_zoom_f6_right() {
    let libltc = Libltc::build();
    for name in ["zoom-f6-s24.wav", "zoom-f6-f32-mic.wav", "zoom-f6-f32-line.wav"] {
        let path = corpus(&format!("ltc/{name}"));
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg.args(["-v", "error", "-i"]).arg(&path).args(["-ar", "48000", "-f", "s16le", "-"]);
        let samples = ffmpeg.output().unwrap().stdout;
        // We read the very samples that libltc is given.
        let right = addresses(&crate::sound::decode(&samples, &["--raw", "s16le"]).json());
        assert_eq!(right, addresses(&decode(&path, &[]).json()), "{name}");
        for (word, ..) in libltc.read(&samples, 48_000) {
            let is_of_take = word.address().is_ok_and(|at| right.contains(&at.to_string()));
            assert!(!(is_of_take && word.user_bits().0 == 0x2011_0600), "{name}: {word:?}");
        }
    }
}
