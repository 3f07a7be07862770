//! Which files the commands replace, and what they leave when they are interrupted.

#[path = "../common/mod.rs"]
mod common;
#[cfg(target_os = "linux")]
mod interrupted;
mod kept;
mod released;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use common::Outcome;
use tempfile::TempDir;

/// A command for each kind of output, and the file that it writes.
const WRITERS: [(&str, &str); 14] = [
    ("encode a.mov --frames 2", "a.mov"),
    ("encode a.wav --frames 1 --rate 29.97 --sample-rate 44100 --bits 24", "a.wav"),
    ("shoot a.wav --frames 2", "a.wav"),
    ("shoot b.wav --frames 2 --vcd a.vcd", "a.vcd"),
    ("shoot b.wav --frames 1 --picture a.png", "a.png"),
    ("check in.wav --plot a.svg", "a.svg"),
    ("vitc write a.y4m --frames 1", "a.y4m"),
    ("vitc write a.y4m --input in.y4m", "a.y4m"),
    ("atc write a.txt --frames 3 --start 00:00:59;29 --key KJ1234567890", "a.txt"),
    ("atc write a.csv --format csv --system 625 --production 1:00:00:00 --frames 30", "a.csv"),
    ("atc write a.json --format json --origin reader --line 19 --key KJ1234567890", "a.json"),
    ("export address-counter --name a --out .", "a.v"),
    ("export address-counter --name a --out .", "a.md"),
    ("export address-counter --name a --out .", "a.core"),
];

/// A user's folder, with a recording `in.wav` and a scan `in.y4m`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.run("encode in.wav --frames 4").ok();
        let header = b"YUV4MPEG2 W720 H8 F25:1 Cmono\nFRAME\n";
        folder.save("in.y4m", [header, &[99; 720 * 8][..]].concat());
        folder
    }

    /// The command, with no tools to call.
    fn command(&self, line: &str) -> Command {
        let mut command = common::command(self.0.path());
        command.env("PATH", "").args(line.split(' '));
        command
    }

    fn run(&self, line: &str) -> Outcome {
        Outcome::of(&mut self.command(line))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn load(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn save(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    /// Asserts that `line` is refused for the sake of the file `name`, and changes nothing.
    #[track_caller]
    fn keeps(&self, line: &str, name: &str, cause: &str) {
        let before = contents(self.0.path());
        let outcome = self.run(line);
        assert!(contents(self.0.path()) == before, "{line} did not keep {name}");
        outcome.refused(1, &[name, cause, "--force"]);
    }

    /// Asserts that `build` finds nothing to keep here, and gets as far as looking for its tools.
    #[track_caller]
    fn would_build(&self, flags: &str) {
        self.run(format!("build --board icestick --out . {flags}").trim()).refused(1, &["yosys"]);
    }
}

/// Everything in `folder`.
fn contents(folder: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), fs::read(path).ok())).collect()
}
