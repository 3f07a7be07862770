//! Runs `filmtc` as a user would.

// Each test program uses its own part of this.
#![allow(dead_code)]

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The command, to be run in `folder`.
pub fn command(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_filmtc"));
    command.current_dir(folder);
    command
}

/// Runs `filmtc` in `folder`.
pub fn filmtc(folder: &Path, arguments: &[&str]) -> Outcome {
    Outcome::of(command(folder).args(arguments))
}

/// A file of the corpus. Tests that use it are ignored, and sit in a module called `corpus`.
pub fn corpus(name: &str) -> PathBuf {
    let folder = std::env::var_os("FILMTC_CORPUS").expect("set FILMTC_CORPUS to the corpus folder");
    std::path::absolute(Path::new(&folder).join(name)).unwrap()
}

/// Two values of `PATH`: ours, and one that starts with FFmpeg 9 from `scripts/requirements.txt`.
pub fn paths_to_each_ffmpeg() -> [OsString; 2] {
    // A folder for each binary, with a link to it under the usual name.
    const LINK: &str = "
import imageio_ffmpeg, pathlib, sys, zlib
[binary] = pathlib.Path(imageio_ffmpeg.__file__).resolve().parent.glob('binaries/ffmpeg-*-v9.*')
folder = pathlib.Path(sys.argv[1], f'ffmpeg-{zlib.crc32(bytes(binary)):x}')
folder.mkdir(parents=True, exist_ok=True)
try: (folder / 'ffmpeg').symlink_to(binary)
except FileExistsError: pass
print(folder, end='')";
    let python = std::env::var_os("FILMTC_PYTHON").unwrap_or("python3".into());
    let folder = Outcome::of(Command::new(python).args(["-c", LINK, env!("CARGO_TARGET_TMPDIR")]));
    let ours = std::env::var_os("PATH").unwrap();
    let folders = [folder.ok().into()].into_iter().chain(std::env::split_paths(&ours));
    [ours.clone(), std::env::join_paths(folders).unwrap()]
}

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output =
            command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// The standard output of a command that succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// The objects printed by a command that succeeded.
    #[track_caller]
    pub fn json(self) -> Vec<serde_json::Value> {
        self.ok().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Asserts an exit status, and one line of error that holds each of `words`.
    #[track_caller]
    pub fn refused(self, status: i32, words: &[&str]) {
        assert_eq!((self.status, self.stderr.lines().count()), (Some(status), 1), "{self:?}");
        assert!(words.iter().all(|word| self.stderr.contains(word)), "{words:?} in {self:?}");
    }
}
