//! Every other kind of file, through ffmpeg.

use std::path::Path;
use std::process::{ChildStdout, Stdio};

use super::plain::Plain;
use super::samples::{Info, SampleReader, Sink, Step};
use super::wav;
use crate::error::{Result, ensure, invalid};
use crate::ffmpeg::{Process, probe, url};

/// A playlist may name other files, but never anything on a network.
const OPTIONS: [&str; 4] = ["-v", "error", "-protocol_whitelist", "file"];

/// The audio tracks of a file, merged into one stream.
pub struct Ffmpeg {
    process: Process,
    samples: Plain<ChildStdout>,
}

impl Ffmpeg {
    pub fn open(path: &Path) -> Result<Self> {
        let tracks = count_tracks(path)?;
        ensure!(tracks > 0, "it has no audio track");
        let inputs: String = (0..tracks).map(|track| format!("[0:a:{track}]")).collect();
        let merge = format!("{inputs}amerge=inputs={tracks}");
        let (mut process, mut output) = Process::start(|command| {
            command.args(OPTIONS).arg("-i").arg(url(path)).stdin(Stdio::null());
            command.args(["-filter_complex", &merge, "-c:a", "pcm_f32le", "-f", "wav", "-"])
        })?;
        match wav::Header::read(&mut output) {
            Ok(wav::Header { layout: Some(layout), .. }) => {
                Ok(Self { process, samples: Plain::new(output, layout, None) })
            }
            _ => {
                drop(output);
                Err(invalid!("ffmpeg cannot read it: {}", process.complaint()?.unwrap_or_default()))
            }
        }
    }
}

fn count_tracks(path: &Path) -> Result<usize> {
    let query = ["-select_streams", "a", "-show_entries", "stream=index", "-of", "json"];
    let printed = probe(&[&OPTIONS[..], &query].concat(), path)?;
    let answer: serde_json::Value =
        serde_json::from_str(&printed).map_err(|error| invalid!("{error}"))?;
    Ok(answer["streams"].as_array().map_or(0, Vec::len))
}

impl SampleReader for Ffmpeg {
    fn info(&self) -> Info {
        self.samples.info()
    }

    fn read(&mut self, sink: &mut dyn Sink) -> Result<Step> {
        Ok(match self.samples.read(sink)? {
            Step::More => Step::More,
            end => self.process.complaint()?.map_or(end, |complaint| {
                Step::Damaged(format!("the file is cut short or damaged (ffmpeg: {complaint})"))
            }),
        })
    }
}
