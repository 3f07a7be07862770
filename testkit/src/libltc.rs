//! Builds and runs `libltc.c`.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use filmtc_model::Word;
use tempfile::TempDir;

pub struct Libltc {
    folder: TempDir,
}

impl Libltc {
    pub fn build() -> Self {
        let peer = Self { folder: TempDir::new().unwrap() };
        fs::write(peer.folder().join("libltc.c"), include_str!("libltc.c")).unwrap();
        let mut compiler = Command::new("cc");
        compiler.current_dir(peer.folder()).args(["-O2", "libltc.c", "-lltc", "-o", "libltc"]);
        assert!(
            compiler.status().is_ok_and(|status| status.success()),
            "this needs gcc and libltc-dev"
        );
        peer
    }

    /// A folder for scratch files.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn program(&self) -> PathBuf {
        self.folder().join("libltc")
    }

    /// The words in 16-bit samples, each with the first and last of its samples.
    pub fn read(&self, samples: &[u8], sample_rate: u32) -> Vec<(Word, f64, f64)> {
        let path = self.folder().join("samples");
        fs::write(&path, samples).unwrap();
        let mut command = Command::new(self.program());
        command.args(["read", &sample_rate.to_string()]).stdin(File::open(path).unwrap());
        let output = command.output().unwrap();
        assert!(output.status.success());
        let word = |line: &str| {
            let fields: Vec<&str> = line.split(',').collect();
            let word = Word(u64::from_str_radix(fields[0], 16).unwrap());
            (word, fields[1].parse().unwrap(), fields[2].parse().unwrap())
        };
        String::from_utf8(output.stdout).unwrap().lines().map(word).collect()
    }
}
