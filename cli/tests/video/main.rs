//! `filmtc vitc` and `filmtc atc`, run as a user would.

#[path = "../common/mod.rs"]
mod common;

mod ale;
mod atc;
mod captures;
mod corpus;
mod damaged_video;
mod drawn;
mod ffmpeg;
mod rates;
mod stamping;
mod tbc;
mod telecine;
mod vitc;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use common::Outcome;
use serde_json::Value;
use tempfile::TempDir;

/// The flags of the transfer that most tests write.
const TRANSFER: [&str; 8] = [
    "--start",
    "01:00:00:00",
    "--key",
    "KJ12 3456 7890+12",
    "--production",
    "14:30:00:00",
    "--production-rate",
    "24",
];

/// A scratch folder to run commands in, and their `PATH` if it is not ours.
struct Folder(TempDir, Option<OsString>);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap(), None)
    }

    /// A folder for each version of FFmpeg that filmtc is to run.
    fn with_each_ffmpeg() -> [Self; 2] {
        common::paths_to_each_ffmpeg().map(|path| Self(TempDir::new().unwrap(), Some(path)))
    }

    fn command(&self) -> Command {
        let mut command = common::command(self.0.path());
        command.envs(self.1.iter().map(|path| ("PATH", path)));
        command
    }

    /// Runs the words of `command`, then `more` as they are.
    fn run(&self, command: &str, more: &[&str]) -> Outcome {
        Outcome::of(self.command().args(command.split(' ')).args(more))
    }

    /// Writes `frames` frames of [`TRANSFER`] to `t.y4m`, and returns the file.
    fn video(&self, frames: usize, flags: &str) -> Vec<u8> {
        self.run(format!("vitc write t.y4m --frames {frames} {flags}").trim(), &TRANSFER).ok();
        self.load("t.y4m")
    }

    fn lines(&self, name: &str) -> Vec<Value> {
        self.run("vitc read --format json --", &[name]).json()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn load(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn save(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }
}

/// The values of `key` in the records of one kind of block, joined by spaces.
fn column(records: &[Value], block: &str, key: &str) -> String {
    let values =
        records.iter().filter(|record| record["block"] == block).map(|record| &record[key]);
    let shown = values.map(|value| value.as_str().map_or_else(|| value.to_string(), String::from));
    shown.collect::<Vec<_>>().join(" ")
}

/// The luma of each frame of a Y4M file, as the `y4m` crate reads it.
fn luma(mut file: &[u8]) -> Vec<Vec<u8>> {
    let mut decoder = y4m::decode(&mut file).unwrap();
    std::iter::from_fn(|| Some(decoder.read_frame().ok()?.get_y_plane().to_vec())).collect()
}

/// A grey Y4M file of pictures 720 wide, at 29.97 fps.
fn grey(frames: &[Vec<u8>]) -> Vec<u8> {
    let header = format!("YUV4MPEG2 W720 H{} F30000:1001 Cmono\n", frames[0].len() / 720);
    let frames = frames.iter().flat_map(|frame| [b"FRAME\n", &frame[..]].concat());
    header.bytes().chain(frames).collect()
}

/// A fixed number of cases, from a fixed seed.
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(201);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
