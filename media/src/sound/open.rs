//! Opens a sound file of any kind, by what it holds and not by its name.

use std::fs::File;
use std::io::Seek;
use std::path::Path;

use symphonia::core::io::{MediaSource, ReadOnlySource};

use super::edit_list::{self, Start};
use super::ffmpeg::Ffmpeg;
use super::packets::{self, Packets};
use super::pcm::Layout;
use super::plain::Plain;
use super::samples::{Info, MAX_CHANNELS, SAMPLE_RATES, SampleReader};
use super::wav;
use crate::container::movie;
use crate::error::{Cause, Result, ensure, invalid};
use crate::input::{self, Input, Stream};

const UNKNOWN: &str = "it is not a kind of sound file that filmtc knows";

pub struct Opened {
    pub reader: Box<dyn SampleReader>,
    /// The BWF time reference: samples from midnight to the first sample.
    pub time_reference: Option<u64>,
    pub framelines: Option<wav::Framelines>,
    /// Whether the samples come from a pipe or device, perhaps as they are recorded.
    pub live: bool,
}

/// With `raw`, the input has no header.
pub fn open(input: Input, raw: Option<Layout>) -> Result<Opened> {
    let opened = match input.open(12)? {
        (magic, input::Opened::File(file, path, _)) => open_file(file, &path, &magic, raw)?,
        (magic, input::Opened::Stream(stream)) => open_stream(stream, &magic, raw)?,
    };
    let Info { sample_rate, channels, .. } = opened.reader.info();
    ensure!(
        (1..=MAX_CHANNELS).contains(&channels),
        "it has {channels} channels, and the limit is 1 to {MAX_CHANNELS}"
    );
    ensure!(
        SAMPLE_RATES.contains(&sample_rate),
        "its sample rate is {sample_rate} Hz, and the limit is {} to {} Hz",
        SAMPLE_RATES.start(),
        SAMPLE_RATES.end()
    );
    Ok(opened)
}

fn open_file(mut file: File, path: &Path, magic: &[u8], raw: Option<Layout>) -> Result<Opened> {
    let opened = |reader| Opened { reader, time_reference: None, framelines: None, live: false };
    if let Some(layout) = raw {
        return Ok(opened(Box::new(Plain::new(file, layout, None))));
    }
    if wav::recognises(magic) {
        let mut header = wav::Header::read(&mut file)?;
        header.read_trailer(&mut file)?;
        let reader = match header.layout {
            Some(layout) => Box::new(Plain::new(file, layout, header.data_bytes)),
            None => decoded(file, path, magic)?,
        };
        let wav::Header { time_reference, framelines, .. } = header;
        return Ok(Opened { time_reference, framelines, ..opened(reader) });
    }
    if packets::recognises(magic) {
        return decoded(file, path, magic).map(opened);
    }
    let reader =
        Ffmpeg::open(path).map_err(|error| Cause::NoHeader(format!("{UNKNOWN}: {error}")))?;
    Ok(opened(Box::new(reader)))
}

/// A file for symphonia, or for ffmpeg if symphonia lacks its codec or cannot time its pictures.
fn decoded(mut file: File, path: &Path, magic: &[u8]) -> Result<Box<dyn SampleReader>> {
    let movie = if movie::recognises(magic) { edit_list::movie(&mut file)? } else { None };
    let starts = movie.as_ref().map(Start::all).unwrap_or_default();
    let is_cut = movie.as_ref().is_some_and(|movie| movie.is_cut);
    // Fragments have times of their own, which `starts` leaves out.
    if movie.is_some_and(|movie| movie.is_fragmented())
        && starts.iter().any(|start| start.is_video)
        && let Ok(reader) = Ffmpeg::open(path)
    {
        return Ok(Box::new(reader));
    }
    file.rewind()?;
    // symphonia gives nothing from a movie that it can see is cut, so that is read as a stream.
    let input: Box<dyn MediaSource> =
        if is_cut { Box::new(ReadOnlySource::new(file)) } else { Box::new(file) };
    Ok(match Packets::open(input, &starts) {
        Ok(packets) => Box::new(packets),
        Err(first) => Box::new(Ffmpeg::open(path).map_err(|second| match second {
            _ if first.to_string() == second.to_string() => first,
            Cause::NoFfmpeg(_) => Cause::NoFfmpeg(format!("{first}; {second}")),
            _ => invalid!("{first}; {second}"),
        })?),
    })
}

fn open_stream(mut input: Stream, magic: &[u8], raw: Option<Layout>) -> Result<Opened> {
    let opened = |reader| Opened { reader, time_reference: None, framelines: None, live: true };
    if let Some(layout) = raw {
        return Ok(opened(Box::new(Plain::new(input, layout, None))));
    }
    if wav::recognises(magic) {
        let header = wav::Header::read(&mut input)?;
        let layout = header
            .layout
            .ok_or_else(|| invalid!("compressed WAV is read from a file, not a pipe"))?;
        let reader = Box::new(Plain::new(input, layout, header.data_bytes));
        return Ok(Opened { time_reference: header.time_reference, ..opened(reader) });
    }
    ensure!(!movie::recognises(magic), "MP4 and QuickTime are read from a file, not a pipe");
    if !packets::recognises(magic) {
        return Err(Cause::NoHeader(format!("{UNKNOWN} on a pipe")));
    }
    Ok(opened(Box::new(Packets::open(Box::new(ReadOnlySource::new(input)), &[])?)))
}
