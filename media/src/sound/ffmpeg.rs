//! Every other kind of file, through ffmpeg.
//!
//! Each track has an ffmpeg of its own. The filters that would join them stop at the shortest
//! track or reorder the channels, and hoard one track while they wait for another that has ended.

use std::ops::Range;
use std::path::Path;
use std::process::{ChildStdout, Stdio};

use super::plain::Plain;
use super::samples::{Info, MAX_CHANNELS, Pictures, SampleReader, Sink, Step};
use super::wav;
use crate::container::probe::{OPTIONS, Streams};
use crate::error::{Result, ensure, invalid};
use crate::ffmpeg::{Process, url};

/// The most seconds of padding that an encoder puts before time zero.
const PADDING: f64 = 0.1;
/// The most seconds by which one track may start after another. ffmpeg holds that silence whole.
const LONGEST_WAIT: f64 = 3600.0;

/// The audio tracks of a file, in step and at one sample rate.
pub struct Ffmpeg {
    /// Those that have not ended.
    tracks: Vec<Track>,
    /// The channels of those that cannot be decoded.
    lost: Vec<usize>,
    info: Info,
    damage: Option<String>,
}

struct Track {
    process: Process,
    samples: Plain<ChildStdout>,
    channels: Range<usize>,
}

impl Ffmpeg {
    pub fn open(path: &Path) -> Result<Self> {
        let Streams { video, audio, .. } = Streams::of(path)?;
        let sample_rate = audio.iter().map(|track| track.sample_rate).max();
        let sample_rate = sample_rate.ok_or_else(|| invalid!("it has no audio track"))?;
        let origin = origin(audio.iter().filter_map(|track| track.start))?;
        let pictures =
            video.map(|it| Pictures { first: it.start.unwrap_or(0.0) - origin, rate: it.fps });
        let count = audio.len();
        ensure!(
            count <= MAX_CHANNELS,
            "it has {count} audio tracks, and the limit is {MAX_CHANNELS}"
        );
        let started: Result<Vec<_>> =
            (0..count).map(|track| start(path, track, sample_rate, origin)).collect();
        let (mut tracks, mut lost, mut next, mut refusal) = (Vec::new(), Vec::new(), 0, None);
        for (number, (mut process, mut output)) in started?.into_iter().enumerate() {
            if let Ok(wav::Header { layout: Some(layout), .. }) = wav::Header::read(&mut output) {
                let samples = Plain::new(output, layout, None);
                tracks.push(Track { process, samples, channels: next..next + layout.channels });
                next += layout.channels;
            } else {
                drop(output);
                refusal.get_or_insert((number + 1, process.complaint()?.unwrap_or_default()));
                lost.extend(next..next + audio[number].channels);
                next += audio[number].channels;
            }
        }
        if let (Some((_, cause)), []) = (&refusal, &tracks[..]) {
            return Err(invalid!("ffmpeg cannot read it: {cause}"));
        }
        let damage = refusal
            .map(|(track, cause)| format!("audio track {track} cannot be read (ffmpeg: {cause})"));
        let info = Info { sample_rate, channels: next, length: None, pictures };
        Ok(Self { tracks, lost, info, damage })
    }
}

/// When the earliest of the tracks starts, in seconds by the file's clock.
fn origin(starts: impl Iterator<Item = f64> + Clone) -> Result<f64> {
    let origin = starts.clone().reduce(f64::min);
    let origin = origin.filter(|origin| !(-PADDING..0.0).contains(origin)).unwrap_or(0.0);
    let wait = starts.fold(origin, f64::max) - origin;
    ensure!(wait <= LONGEST_WAIT, "its tracks start {wait:.0} seconds apart");
    Ok(origin)
}

/// Starts to decode one track as WAV, with sample 0 at the origin.
fn start(
    path: &Path,
    track: usize,
    sample_rate: u32,
    origin: f64,
) -> Result<(Process, ChildStdout)> {
    // Only the first time stamp is heeded: it says how much silence goes before the track.
    let filter = format!(
        "asetpts=PTS-({origin})/TB,aresample={sample_rate}:async=1:min_hard_comp=1e9:first_pts=0"
    );
    Process::start(|command| {
        command.args(OPTIONS).args(["-copyts", "-i"]).arg(url(path)).stdin(Stdio::null());
        command.args(["-map", &format!("0:a:{track}"), "-af", &filter]);
        command.args(["-c:a", "pcm_f32le", "-f", "wav", "-"])
    })
}

impl SampleReader for Ffmpeg {
    fn info(&self) -> Info {
        self.info
    }

    fn read(&mut self, sink: &mut dyn Sink) -> Result<Step> {
        self.lost.drain(..).for_each(|channel| sink.end(channel));
        self.tracks.retain(|track| track.channels.clone().any(|channel| sink.wants(channel)));
        let tracks = self.tracks.iter_mut().enumerate();
        let Some((at, track)) = tracks.min_by_key(|(_, track)| track.samples.position()) else {
            return Ok(self.damage.take().map_or(Step::End, Step::Damaged));
        };
        let damage = match track.samples.read(&mut Shifted { sink, by: track.channels.start })? {
            Step::More => return Ok(Step::More),
            Step::End => None,
            Step::Damaged(damage) => Some(damage),
        };
        let complaint = track.process.complaint()?;
        let complaint =
            complaint.map(|text| format!("the file is cut short or damaged (ffmpeg: {text})"));
        self.damage = self.damage.take().or(complaint).or(damage);
        self.tracks.remove(at).channels.for_each(|channel| sink.end(channel));
        Ok(Step::More)
    }
}

/// Gives the channels of one track their numbers in the whole file.
struct Shifted<'a> {
    sink: &'a mut dyn Sink,
    by: usize,
}

impl Sink for Shifted<'_> {
    fn wants(&self, channel: usize) -> bool {
        self.sink.wants(self.by + channel)
    }

    fn take(&mut self, channel: usize, samples: &[f32]) {
        self.sink.take(self.by + channel, samples);
    }

    fn end(&mut self, channel: usize) {
        self.sink.end(self.by + channel);
    }
}
