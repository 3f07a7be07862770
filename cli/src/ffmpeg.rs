//! Runs ffmpeg, for the sound and the video that nothing here can read.

use std::ffi::OsString;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result};
use filmtc_boards::tool::Tool;

const FFMPEG: Tool = Tool::new("ffmpeg", "ffmpeg");
pub const FFPROBE: Tool = Tool::new("ffprobe", "ffmpeg");
/// The most bytes of a complaint that are passed on.
const LONGEST_COMPLAINT: u64 = 1000;

/// A running ffmpeg. Dropping it ends the process.
pub struct Process {
    child: Child,
    log: File,
}

impl Process {
    /// Starts ffmpeg with the arguments and the input that `prepare` gives, and returns its output.
    pub fn start(
        prepare: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Result<(Self, ChildStdout)> {
        let log = tempfile::tempfile().context("cannot make a file for ffmpeg's log")?;
        let errors = log.try_clone()?;
        let mut child =
            FFMPEG.spawn(|command| prepare(command).stdout(Stdio::piped()).stderr(errors))?;
        let output = child.stdout.take().expect("stdout is piped");
        Ok((Self { child, log }, output))
    }

    /// Its input, if that is a pipe.
    pub fn take_input(&mut self) -> Option<ChildStdin> {
        self.child.stdin.take()
    }

    /// Waits for ffmpeg to end, and gives the first thing that it found wrong.
    pub fn complaint(&mut self) -> Result<Option<String>> {
        let status = self.child.wait()?;
        self.log.rewind()?;
        let mut first = Vec::new();
        BufReader::new(&self.log).take(LONGEST_COMPLAINT).read_until(b'\n', &mut first)?;
        let first = String::from_utf8_lossy(&first);
        // A line starts with the parts of ffmpeg that speak: "[matroska,webm @ 0x55d0] ".
        let mut text = &*first;
        while let Some((_, rest)) = text.strip_prefix('[').and_then(|rest| rest.split_once("] ")) {
            text = rest;
        }
        Ok(match text.trim() {
            "" => (!status.success()).then(|| status.to_string()),
            text => Some(text.into()),
        })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Either call fails only if ffmpeg has gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A name that ffmpeg cannot take for an option or a protocol.
pub fn url(path: &Path) -> OsString {
    let mut url = OsString::from("file:");
    url.push(path);
    url
}
