//! AIFF, CAF, FLAC, MP3, MP4, QuickTime and Ogg, through symphonia.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::{self, FormatOptions, FormatReader, TrackType, probe::Hint};
use symphonia::core::io::{MediaSource, MediaSourceStream};
use symphonia::core::meta::MetadataOptions;
use symphonia::core::packet::Packet;

use super::samples::{Info, SampleReader, Sink, Step};
use crate::error::{Cause, Result, ensure, invalid};

/// Whether a file that starts with `bytes` is one for symphonia. Left to itself, it searches
/// foreign files for anything that looks like MP3.
pub fn recognises(bytes: &[u8]) -> bool {
    let magic = [&b"FORM"[..], b"caff", b"fLaC", b"OggS", b"ID3"];
    let mpeg = matches!(bytes, [0xFF, 0xE0..=0xFD, ..]);
    mpeg || is_movie(bytes) || magic.iter().any(|magic| bytes.starts_with(magic))
}

pub fn is_movie(bytes: &[u8]) -> bool {
    matches!(bytes.get(4..8), Some(b"ftyp" | b"moov" | b"mdat" | b"wide" | b"free"))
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
    first_channel: usize,
    channels: usize,
    /// The samples that come before the track's beginning.
    padding: u64,
    decoded: u64,
    /// The samples in the last packet.
    packet_samples: usize,
}

impl Packets {
    /// `starts` gives the media time at which each track begins, where that is not zero.
    pub fn open(input: Box<dyn MediaSource>, starts: &[(u32, u64)]) -> Result<Self> {
        let stream = MediaSourceStream::new(input, Default::default());
        let (options, metadata) = (FormatOptions::default(), MetadataOptions::default());
        let probe = symphonia::default::get_probe();
        let format =
            guarded(|| probe.probe(&Hint::new(), stream, options, metadata)).map_err(cause)?;
        let (mut tracks, mut info) = (Vec::new(), None::<Info>);
        let audio = |track: &&formats::Track| track.track_type() == Some(TrackType::Audio);
        for found in format.tracks().iter().filter(audio) {
            let (mut track, own) = Track::new(found, starts)?;
            let info = info.get_or_insert(Info { channels: 0, ..own });
            ensure!(own.sample_rate == info.sample_rate, "its tracks differ in sample rate");
            track.first_channel = info.channels;
            info.channels += track.channels;
            tracks.push(track);
        }
        let info = info.ok_or_else(|| invalid!("it has no audio track"))?;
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
            *planes = vec![vec![0.0; track.packet_samples]; track.channels];
        }
        track.packet_samples = planes.first().map_or(0, Vec::len);
        let skip = track.padding.saturating_sub(track.decoded).min(track.packet_samples as u64);
        track.decoded += track.packet_samples as u64;
        for (channel, plane) in (track.first_channel..).zip(planes).take(track.channels) {
            if sink.wants(channel) {
                sink.take(channel, &plane[skip as usize..]);
            }
        }
    }

    fn end(&self, error: Option<Error>) -> Step {
        let track = &self.tracks[0];
        let read = track.decoded.saturating_sub(track.padding);
        // The length of compressed sound may be an estimate, or leave out the coder's delay.
        let missing = |promised: &u64| promised - promised / 200 > read + 4096;
        match (self.info.length.filter(missing), error) {
            (Some(promised), _) => Step::cut(read, promised),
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
    fn new(track: &formats::Track, starts: &[(u32, u64)]) -> Result<(Self, Info)> {
        let unknown = || invalid!("its audio is of an unknown kind");
        let given = track.codec_params.as_ref().and_then(|given| given.audio());
        let (given, options) = (given.ok_or_else(unknown)?, AudioDecoderOptions::default());
        let codecs = symphonia::default::get_codecs();
        let decoder = guarded(|| codecs.make_audio_decoder(given, &options)).map_err(cause)?;
        let sample_rate = decoder.codec_params().sample_rate.ok_or_else(unknown)?;
        let channels = decoder.codec_params().channels.as_ref().ok_or_else(unknown)?.count();
        let start = starts.iter().find(|(id, _)| *id == track.id).zip(track.time_base);
        let padding = start.map_or(0, |(&(_, start), unit)| {
            let per_tick = f64::from(sample_rate) * f64::from(unit.numer.get());
            (start as f64 * per_tick / f64::from(unit.denom.get())).round() as u64
        });
        let length = track.num_frames.map(|frames| frames.saturating_sub(padding));
        let (id, first_channel, decoded, packet_samples) = (track.id, 0, 0, 0);
        let track = Self { id, decoder, first_channel, channels, padding, decoded, packet_samples };
        Ok((track, Info { sample_rate, channels, length }))
    }
}

impl SampleReader for Packets {
    fn info(&self) -> Info {
        self.info
    }

    fn read(&mut self, sink: &mut dyn Sink) -> Result<Step> {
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
