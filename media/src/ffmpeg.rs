//! Runs ffmpeg, for the sound and the video that nothing here can read.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

use crate::error::{Cause, Result, invalid};

/// How long ffprobe may take.
const PATIENCE: Duration = Duration::from_secs(30 * 60);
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
        let log = tempfile::tempfile().map_err(|error| {
            Cause::NoFfmpeg(format!("cannot make a file for ffmpeg's log: {error}"))
        })?;
        let child = prepare(&mut Command::new("ffmpeg"))
            .stdout(Stdio::piped())
            .stderr(log.try_clone()?)
            .spawn();
        let mut child = child.map_err(|error| match error.kind() {
            ErrorKind::NotFound => Cause::NoFfmpeg(
                "ffmpeg is not installed: it is in the Debian package ffmpeg".into(),
            ),
            _ => Cause::NoFfmpeg(format!("cannot run ffmpeg: {error}")),
        })?;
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

/// What ffprobe prints of the file at `path`.
pub fn probe(options: &[&str], path: &Path) -> Result<String> {
    let mut command = Command::new("ffprobe");
    command.args(options).arg("-i").arg(url(path));
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().map_err(|error| match error.kind() {
        ErrorKind::NotFound => Cause::NoFfmpeg(
            "other kinds need ffmpeg and ffprobe, and ffprobe is not installed".into(),
        ),
        _ => Cause::NoFfmpeg(format!("cannot run ffprobe: {error}")),
    })?;
    let output = child.stdout.take().expect("stdout is piped");
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(io::read_to_string(output)));
    let Ok(printed) = receiver.recv_timeout(PATIENCE) else {
        child.kill().and_then(|()| child.wait())?;
        return Err(invalid!("ffprobe did not finish in {} seconds", PATIENCE.as_secs()));
    };
    if child.wait()?.success() {
        Ok(printed?)
    } else {
        Err(invalid!("ffmpeg cannot read it either"))
    }
}

/// A name that ffmpeg cannot take for an option or a protocol.
pub fn url(path: &Path) -> OsString {
    let mut url = OsString::from("file:");
    url.push(path);
    url
}
