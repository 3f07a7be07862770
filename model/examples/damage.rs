//! Prints the damage table of docs/reference/front-end.md: our reader beside libltc, on the same samples.
//!
//! It needs gcc, libltc-dev, ffmpeg and espeak-ng, and fails if a row misses its requirement.

// The tests use the rest of these.
#![allow(dead_code)]

#[path = "../tests/audio/rows.rs"]
mod rows;
#[path = "../tests/audio/scene.rs"]
mod scene;

use std::f64::consts::TAU;
use std::fs;
use std::process::{Command, ExitCode};

use filmtc_model::audio::{Reader, Reading};
use filmtc_model::{CodeType, Word};
use filmtc_testkit::Libltc;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rows::{RATES, ROWS};
use scene::{Scene, Score, Strip, random};

const FRAMES: usize = 200;
const RAW: &str = "-f f32le -ar 48000 -ac 1";

/// Makes a minute of sound with no code in it.
type Minute = fn(&Libltc, &mut ChaCha8Rng) -> Vec<f32>;

fn main() -> ExitCode {
    let libltc = Libltc::build();
    println!(
        "| Input | C | B | Wrong | libltc C | libltc B | Wrong |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    let mut holds = true;
    for (seed, row) in (1000..).zip(ROWS) {
        holds &= print_row(&libltc, row.name, row.need, seed, row.play);
    }
    for (name, file) in [("AAC", "a.m4a"), ("MP3", "a.mp3")] {
        for rate in [128, 64] {
            let play = |strip: &Strip, _: &mut ChaCha8Rng| coded(&libltc, strip, rate, file);
            holds &= print_row(&libltc, &format!("{name} at {rate} kbit/s"), 99, rate, play);
        }
    }

    println!("\n| An hour of | Our words | libltc's |\n|---|--:|--:|");
    let kinds: [(&str, Minute); 3] = [("noise", noise), ("tones", tones), ("speech", speech)];
    for (name, minute) in kinds {
        let (mut random, mut counts) = (random(0), [0, 0]);
        for _ in 0..60 {
            let samples = minute(&libltc, &mut random);
            counts[0] += ours(&samples).len();
            counts[1] += theirs(&libltc, &samples).len();
        }
        println!("| {name} | {} | {} |", counts[0], counts[1]);
        holds &= counts[0] == 0;
    }
    if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Prints one row, and says whether our reader met its requirement.
fn print_row(
    libltc: &Libltc,
    name: &str,
    need: usize,
    seed: u64,
    play: impl Fn(&Strip, &mut ChaCha8Rng) -> Scene,
) -> bool {
    let (mut random, mut scores) = (random(seed), [[Score::default(); 2]; 2]);
    for (column, code_type) in [CodeType::C, CodeType::B].into_iter().enumerate() {
        for rate in RATES {
            let scene = play(&Strip::new(code_type, rate, FRAMES, &mut random), &mut random);
            scores[0][column] += scene.score(ours(&scene.samples));
            scores[1][column] += scene.score(theirs(libltc, &scene.samples));
        }
    }
    // Rounded down, so that 100 means every word.
    let percent = |score: Score| (1000 * score.read / score.whole) as f64 / 10.0;
    let cells =
        scores.map(|[c, b]| format!("{} | {} | {}", percent(c), percent(b), c.wrong + b.wrong));
    println!("| {name} | {} | {} |", cells[0], cells[1]);
    scores[0].iter().all(|score| score.wrong == 0 && 100 * score.read >= need * score.whole)
}

fn ours(samples: &[f32]) -> Vec<(Word, f64, bool)> {
    let (mut reader, mut words) = (Box::new(Reader::new()), Vec::new());
    let mut keep = |at: &Reading| words.push((at.word, at.start.midpoint(at.end), at.suspect));
    reader.push(samples, &mut keep);
    reader.finish(&mut keep);
    words
}

/// libltc gets 16-bit samples, clipped at full scale. As with ours, an impossible address is
/// dropped and not counted as wrong.
fn theirs(libltc: &Libltc, samples: &[f32]) -> Vec<(Word, f64, bool)> {
    let bytes: Vec<u8> =
        samples.iter().flat_map(|x| ((x * 32_768.0) as i16).to_le_bytes()).collect();
    let words = libltc.read(&bytes, 48_000).into_iter().filter(|at| at.0.address().is_ok());
    words.map(|(word, start, end)| (word, start.midpoint(end), false)).collect()
}

fn run(libltc: &Libltc, program: &str, arguments: &str) -> Vec<f32> {
    let output =
        Command::new(program).current_dir(libltc.folder()).args(arguments.split(' ')).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect()
}

fn coded(libltc: &Libltc, strip: &Strip, kilobits: u64, file: &str) -> Scene {
    let scene = strip.at_speed(1.0);
    let bytes: Vec<u8> = scene.samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
    fs::write(libltc.folder().join("plain"), bytes).unwrap();
    run(libltc, "ffmpeg", &format!("-y {RAW} -i plain -b:a {kilobits}k {file}"));
    Scene { samples: run(libltc, "ffmpeg", &format!("-i {file} {RAW} -")), ..scene }
}

/// A minute of noise in a random band.
fn noise(_: &Libltc, random: &mut ChaCha8Rng) -> Vec<f32> {
    let (low, high) =
        (2_f64.powf(random.gen_range(2.0..11.0)), random.gen_range(2_500.0..23_000.0));
    Scene::silence(60 * 48_000).noise(0.0, random).high_pass(low, 2).low_pass(high, 2).samples
}

/// A minute of pairs of tones, each from 5 ms to a second long.
fn tones(_: &Libltc, random: &mut ChaCha8Rng) -> Vec<f32> {
    let (mut until, mut hertz) = (0.0, [0.0; 2]);
    let minute = Scene::silence(60 * 48_000).map(|time, _| {
        if time >= until {
            until = time + 2_f64.powf(random.gen_range(-7.6..0.0));
            hertz = hertz.map(|_| 2_f64.powf(random.gen_range(6.0..13.5)));
        }
        (0.5 * (TAU * hertz[0] * time).sin() + 0.2 * (TAU * hertz[1] * time).sin()) as f32
    });
    minute.samples
}

/// A minute of synthetic speech, in a random voice.
fn speech(libltc: &Libltc, random: &mut ChaCha8Rng) -> Vec<f32> {
    let numbers: Vec<String> =
        (0..60).map(|_| format!("Scene {}, action!", random.gen_range(1..9999))).collect();
    fs::write(libltc.folder().join("text"), numbers.join(" ")).unwrap();
    let voice = ["en", "en+f3", "fr", "de+f2", "es+m3"][random.gen_range(0..5)];
    run(
        libltc,
        "espeak-ng",
        &format!("-v {voice} -p {} -f text -w talk.wav", random.gen_range(10..99)),
    );
    let samples = run(libltc, "ffmpeg", &format!("-i talk.wav -t 60 {RAW} -"));
    assert_eq!(samples.len(), 60 * 48_000);
    samples
}
