//! A folder in which clips are made and looked at.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::{Outcome, filmtc};

pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn load(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn save(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn run(&self, line: &str) -> Outcome {
        filmtc(self.0.path(), &line.split_whitespace().collect::<Vec<_>>())
    }

    /// What `log` says of one clip.
    #[track_caller]
    pub fn log(&self, line: &str) -> Value {
        let [clip] = self.run(&format!("log --format json {line}")).json().try_into().unwrap();
        clip
    }

    /// Writes LTC.
    #[track_caller]
    pub fn code(&self, name: &str, start: &str, rate: &str, frames: u32) {
        self.run(&format!("encode {name} --start {start} --rate {rate} --frames {frames}")).ok();
    }

    #[track_caller]
    fn tool(&self, name: &str, line: &str) -> String {
        let mut command = Command::new(name);
        command.current_dir(&self.0).args(["-v", "error"]).args(line.split_whitespace());
        let outcome = Outcome::of(&mut command);
        assert_eq!(outcome.stderr, "");
        outcome.ok()
    }

    #[track_caller]
    pub fn ffmpeg(&self, line: &str) -> String {
        self.tool("ffmpeg", &format!("-y {line}"))
    }

    /// A tiny movie. `rest` gives its sound, its options and its name.
    #[track_caller]
    pub fn movie(&self, rate: &str, seconds: f64, rest: &str) {
        self.ffmpeg(&format!("-f lavfi -i testsrc=s=64x48:r={rate}:d={seconds} {rest}"));
    }

    /// The values that ffprobe gives for `entries`.
    #[track_caller]
    pub fn probe(&self, name: &str, entries: &str) -> Vec<String> {
        let line = format!("-show_entries {entries} -of default=nw=1:nk=1 {name}");
        self.tool("ffprobe", &line).lines().map(String::from).collect()
    }

    /// The times and the hash of every packet but those of time code.
    pub fn packets(&self, name: &str) -> String {
        self.ffmpeg(&format!("-i {name} -map 0 -map -0:d -c copy -f framemd5 -"))
    }
}

/// The values of `keys` in `clip`, with spaces between.
pub fn said(clip: &Value, keys: &str) -> String {
    let values = keys.split(' ').map(|key| clip[key].to_string().replace('"', ""));
    values.collect::<Vec<_>>().join(" ")
}
