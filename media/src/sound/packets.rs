//! AIFF, CAF, FLAC, MP3, MP4, QuickTime and Ogg, through symphonia.

use std::cell::Cell;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::{self, FormatOptions, FormatReader, TrackType, probe::Hint};
use symphonia::core::io::{MediaSource, MediaSourceStream};
use symphonia::core::meta::MetadataOptions;
use symphonia::core::packet::Packet;

use super::edit_list::Start;
use super::samples::{Info, Pictures, SampleReader, Sink, Step};
use crate::container::movie;
use crate::error::{Cause, Result, ensure, invalid};

/// The most seconds by which one track may start after another. Packets come by each track's own
/// clock, so the channels would be this far out of step.
const LONGEST_WAIT: f64 = 1.0;

/// The samples by which a promised length may take in a coder's delay.
const SLACK: u64 = 4096;

/// Whether a file that starts with `bytes` is one for symphonia. Left to itself, it searches
/// foreign files for anything that looks like MP3.
pub fn recognises(bytes: &[u8]) -> bool {
    let magic = [&b"FORM"[..], b"caff", b"fLaC", b"OggS", b"ID3"];
    let mpeg = matches!(bytes, [0xFF, 0xE0..=0xFD, ..]);
    mpeg || movie::recognises(bytes) || magic.iter().any(|magic| bytes.starts_with(magic))
}

/// Every audio track of a file. Their channels are numbered on from one track to the next.
pub struct Packets {
    format: Box<dyn FormatReader>,
    tracks: Vec<Track>,
    info: Info,
    planes: Vec<Vec<f32>>,
    bad_packets: u64,
}

struct Track {
    id: u32,
    decoder: Box<dyn AudioDecoder>,
    sample_rate: u32,
    channels: Range<usize>,
    /// The samples that come before the track's beginning.
    padding: u64,
    /// The silence that is still to be put before it, as another track begins earlier.
    wait: u64,
    /// The samples that the header promises, padding included.
    promised: Option<u64>,
    decoded: u64,
    /// The samples in the last packet.
    packet_samples: usize,
}

impl Packets {
    /// A track that is not among `starts` begins at zero.
    pub fn open(input: Box<dyn MediaSource>, starts: &[Start]) -> Result<Self> {
        let stream = MediaSourceStream::new(input, Default::default());
        let (options, metadata) = (FormatOptions::default(), MetadataOptions::default());
        let probe = symphonia::default::get_probe();
        let format =
            guarded(|| probe.probe(&Hint::new(), stream, options, metadata)).map_err(cause)?;
        let audio = |track: &&formats::Track| track.track_type() == Some(TrackType::Audio);
        let start = |id| starts.iter().find(|start| start.id == id);
        let time = |track: &formats::Track| start(track.id).map_or(0.0, |start| start.time);
        let origin = format.tracks().iter().filter(audio).map(time).fold(f64::INFINITY, f64::min);
        let (mut tracks, mut channels) = (Vec::new(), 0);
        for found in format.tracks().iter().filter(audio) {
            let skipped = start(found.id).map_or(0.0, |start| start.skipped);
            let track = Track::new(found, channels, skipped, time(found) - origin)?;
            channels = track.channels.end;
            tracks.push(track);
        }
        let sample_rate =
            tracks.first().ok_or_else(|| invalid!("it has no audio track"))?.sample_rate;
        let is_alike = |track: &Track| track.sample_rate == sample_rate;
        ensure!(tracks.iter().all(is_alike), "its tracks differ in sample rate");
        let length = |track: &Track| Some(track.length()?.saturating_add(track.wait));
        let pictures = starts.iter().find(|start| start.is_video);
        let pictures =
            pictures.map(|start| Pictures { first: start.time - origin, rate: start.rate });
        let info = Info {
            sample_rate,
            channels,
            length: tracks.iter().filter_map(length).max(),
            pictures,
        };
        Ok(Self { format, tracks, info, planes: Vec::new(), bad_packets: 0 })
    }

    fn deliver(&mut self, packet: &Packet, sink: &mut dyn Sink) {
        let Some(track) = self.tracks.iter_mut().find(|track| track.id == packet.track_id) else {
            return;
        };
        let planes = &mut self.planes;
        let decode = || track.decoder.decode(packet).map(|sound| sound.copy_to_vecs_planar(planes));
        if guarded(decode).is_err() {
            // Silence in its place keeps the later words where they belong.
            self.bad_packets += 1;
            *planes = vec![vec![0.0; track.packet_samples]; track.channels.len()];
        }
        track.packet_samples = planes.first().map_or(0, Vec::len);
        let skip = track.padding.saturating_sub(track.decoded).min(track.packet_samples as u64);
        track.decoded += track.packet_samples as u64;
        for (channel, plane) in track.channels.clone().zip(planes) {
            if sink.wants(channel) {
                sink.take(channel, &plane[skip as usize..]);
            }
        }
        // Packets come in order of time, so a whole track that falls a second behind has ended.
        let passed = track.decoded.saturating_sub(track.sample_rate.into());
        for track in &self.tracks {
            if track.decoded < passed
                && track.promised.is_some_and(|all| track.decoded + SLACK >= all)
            {
                track.channels.clone().for_each(|channel| sink.end(channel));
            }
        }
    }

    fn end(&self, error: Option<Error>) -> Step {
        let read = self.tracks.iter().map(Track::read).max().unwrap_or(0);
        match (self.tracks.iter().find_map(Track::shortfall), error) {
            (Some(cut), _) => cut,
            (None, Some(error)) => Step::Damaged(format!(
                "the file is cut short or damaged after {read} samples ({error})"
            )),
            (None, None) if self.bad_packets > 0 => {
                Step::Damaged(format!("{} damaged packets were read as silence", self.bad_packets))
            }
            (None, None) => Step::End,
        }
    }
}

impl Track {
    /// A track that begins `skipped` seconds into its media, after `wait` seconds of silence.
    fn new(track: &formats::Track, first_channel: usize, skipped: f64, wait: f64) -> Result<Self> {
        ensure!(wait <= LONGEST_WAIT, "its tracks start {wait:.1} seconds apart");
        let unknown = || invalid!("its audio is of an unknown kind");
        let given = track.codec_params.as_ref().and_then(|given| given.audio());
        let (given, options) = (given.ok_or_else(unknown)?, AudioDecoderOptions::default());
        let codecs = symphonia::default::get_codecs();
        let decoder = guarded(|| codecs.make_audio_decoder(given, &options)).map_err(cause)?;
        let sample_rate = decoder.codec_params().sample_rate.ok_or_else(unknown)?;
        let channels = decoder.codec_params().channels.as_ref().ok_or_else(unknown)?.count();
        let samples = |seconds: f64| (seconds * f64::from(sample_rate)).round() as u64;
        Ok(Self {
            id: track.id,
            decoder,
            sample_rate,
            channels: first_channel..first_channel + channels,
            padding: samples(skipped),
            wait: samples(wait),
            promised: track.num_frames,
            decoded: 0,
            packet_samples: 0,
        })
    }

    fn length(&self) -> Option<u64> {
        self.promised.map(|promised| promised.saturating_sub(self.padding))
    }

    fn read(&self) -> u64 {
        self.decoded.saturating_sub(self.padding)
    }

    /// What to say if the track ends here, and that is too soon.
    fn shortfall(&self) -> Option<Step> {
        // The length of compressed sound may be an estimate, or leave out the coder's delay.
        let missing = |promised: &u64| promised - promised / 200 > self.read() + SLACK;
        self.length().filter(missing).map(|promised| Step::cut(self.read(), promised))
    }
}

impl SampleReader for Packets {
    fn info(&self) -> Info {
        self.info
    }

    fn read(&mut self, sink: &mut dyn Sink) -> Result<Step> {
        if let Some(track) = self.tracks.iter_mut().find(|track| track.wait > 0) {
            let silence = &[0.0; 4096][..track.wait.min(4096) as usize];
            track.wait -= silence.len() as u64;
            track.channels.clone().for_each(|channel| sink.take(channel, silence));
            return Ok(Step::More);
        }
        match guarded(|| self.format.next_packet()) {
            Ok(Some(packet)) => self.deliver(&packet, sink),
            Ok(None) => return Ok(self.end(None)),
            Err(error) => return Ok(self.end(Some(error))),
        }
        Ok(Step::More)
    }
}

fn cause(error: Error) -> Cause {
    invalid!("{error}")
}

/// Runs a call into symphonia, which can panic on a damaged file, and makes that an error.
fn guarded<T>(call: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    thread_local!(static QUIET: Cell<bool> = const { Cell::new(false) });
    // The hook belongs to the whole program, whose other panics must still be heard.
    static HOOKED: Once = Once::new();
    HOOKED.call_once(|| {
        let hook = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !QUIET.get() {
                hook(panic)
            }
        }));
    });
    QUIET.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    QUIET.set(false);
    outcome.unwrap_or(Err(Error::DecodeError("impossible values")))
}
