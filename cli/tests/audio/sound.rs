//! Makes sound files byte by byte, and checks what `decode` reads from them.

use std::fs;

use filmtc_model::audio::Waveform;
use filmtc_model::{CodeType, Counting, FlagLayout, Flags, Rate, UserBits, Word};
use filmtc_testkit::riff::{chunk, format, riff};
use serde_json::Value;
use tempfile::TempDir;

use crate::common::{Outcome, filmtc};

pub const FRAMES: usize = 12;

/// `frames` words of type C at 24 fps and 48 kHz, from the first frame of `hour`.
pub fn code(hour: u8, frames: usize) -> Vec<f32> {
    let addresses = (i64::from(hour) * 86_400..).map(|index| Counting::Frames24.address(index));
    let word = |at| Word::new(at, UserBits(0), Flags::default(), FlagLayout::Film, CodeType::C);
    let waveform =
        Waveform::new(addresses.take(frames).map(word), CodeType::C, Rate::Fps24, 48_000);
    waveform.unwrap().map(|sample| sample / 2.0).collect()
}

/// The addresses that [`code`] gives.
pub fn expected(hour: u8, frames: usize) -> Vec<String> {
    (0..frames).map(|at| format!("{hour:02}:00:{:02}:{:02}", at / 24, at % 24)).collect()
}

pub fn addresses(words: &[Value]) -> Vec<String> {
    words.iter().map(|word| word["address"].as_str().unwrap().to_owned()).collect()
}

pub fn s16(samples: &[f32]) -> Vec<u8> {
    samples.iter().flat_map(|sample| ((sample * 32_767.0) as i16).to_le_bytes()).collect()
}

pub fn interleave(channels: &[Vec<f32>]) -> Vec<f32> {
    (0..channels[0].len()).flat_map(|at| channels.iter().map(move |channel| channel[at])).collect()
}

pub fn wav(channels: &[Vec<f32>]) -> Vec<u8> {
    let format = chunk(b"fmt ", &format(1, channels.len() as u16, 2, 16));
    riff(&[format, chunk(b"data", &s16(&interleave(channels)))])
}

/// A folder that holds one file.
pub fn folder_with(name: &str, bytes: &[u8]) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    folder
}

/// Decodes `bytes` as a file called `take.wav`, to JSON.
pub fn decode(bytes: &[u8], flags: &[&str]) -> Outcome {
    let arguments = [&["decode", "take.wav", "--format", "json"], flags].concat();
    filmtc(folder_with("take.wav", bytes).path(), &arguments)
}

/// Asserts that `decode` gave the words of `code(1, FRAMES)`, in their places, and no warning.
#[track_caller]
pub fn assert_reads(outcome: Outcome, case: &str) {
    assert_eq!(outcome.stderr, "", "{case}");
    let words = outcome.json();
    assert_eq!(addresses(&words), expected(1, FRAMES), "{case}");
    for (frame, word) in (0..).zip(words) {
        let error = word["start"].as_f64().unwrap() - f64::from(frame * 2000);
        assert!(error.abs() < 0.1 && word["suspect"] == false, "{case}: {word}");
    }
}
