//! Opens a sound file of any kind, by what it holds and not by its name.

mod edit_list;
mod ffmpeg;
mod packets;
mod pcm;
mod plain;
mod wav;

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use symphonia::core::io::{MediaSource, ReadOnlySource};

use ffmpeg::Ffmpeg;
use packets::Packets;
pub use pcm::{Encoding, Layout};
use plain::Plain;
pub use wav::{Framelines, is_foreign_wav};

pub const MAX_CHANNELS: usize = 128;
pub const SAMPLE_RATES: RangeInclusive<u32> = 1_000..=3_072_000;

const UNKNOWN: &str = "it is not a kind of sound file that filmtc knows";
const RAW_HINT: &str = "samples with no header need --raw and --sample-rate";

/// What a header says.
#[derive(Clone, Copy, Debug)]
pub struct Info {
    pub sample_rate: u32,
    pub channels: usize,
    /// The samples in each channel.
    pub length: Option<u64>,
}

/// Where samples go. Channels count from 0.
pub trait Sink {
    fn wants(&self, channel: usize) -> bool;
    /// The next samples of one channel. Full scale is 1.
    fn take(&mut self, channel: usize, samples: &[f32]);
}

/// How a read ended.
pub enum Step {
    More,
    End,
    /// The end, with a warning for the user.
    Damaged(String),
}

impl Step {
    fn cut(read: u64, promised: u64) -> Self {
        Self::Damaged(format!("the file is cut short: it holds {read} of {promised} samples"))
    }
}

pub trait Source {
    fn info(&self) -> Info;
    /// Hands over a few more samples. It waits only if there are none yet.
    fn read(&mut self, sink: &mut dyn Sink) -> Result<Step>;
}

pub struct Opened {
    pub source: Box<dyn Source>,
    /// The BWF time reference: samples from midnight to the first sample.
    pub time_reference: Option<u64>,
    pub framelines: Option<Framelines>,
    /// Whether the samples come from a pipe or device, perhaps as they are recorded.
    pub live: bool,
}

/// Opens `path`, or standard input for `-`. With `raw`, the file has no header.
pub fn open(path: &Path, raw: Option<Layout>) -> Result<Opened> {
    let opened = if path == Path::new("-") {
        open_stream(io::stdin(), raw)?
    } else {
        let file = File::open(path)?;
        let kind = file.metadata()?.file_type();
        ensure!(!kind.is_dir(), "it is a folder");
        if kind.is_file() { open_file(file, path, raw)? } else { open_stream(file, raw)? }
    };
    let Info { sample_rate, channels, .. } = opened.source.info();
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

fn open_file(mut file: File, path: &Path, raw: Option<Layout>) -> Result<Opened> {
    let opened = |source| Opened { source, time_reference: None, framelines: None, live: false };
    let magic = magic(&mut file)?;
    file.rewind()?;
    if let Some(layout) = raw {
        return Ok(opened(Box::new(Plain::new(file, layout, None))));
    }
    if wav::recognises(&magic) {
        let mut header = wav::Header::read(&mut file)?;
        header.read_trailer(&mut file)?;
        let source = match header.layout {
            Some(layout) => Box::new(Plain::new(file, layout, header.data_bytes)),
            None => decoded(file, path, &magic)?,
        };
        let wav::Header { time_reference, framelines, .. } = header;
        return Ok(Opened { time_reference, framelines, ..opened(source) });
    }
    if packets::recognises(&magic) {
        return decoded(file, path, &magic).map(opened);
    }
    let source = Ffmpeg::open(path).map_err(|error| anyhow!("{UNKNOWN}: {error}; {RAW_HINT}"))?;
    Ok(opened(Box::new(source)))
}

/// A file for symphonia, or for ffmpeg if symphonia lacks its codec.
fn decoded(mut file: File, path: &Path, magic: &[u8]) -> Result<Box<dyn Source>> {
    let is_movie = packets::is_movie(magic);
    let starts = if is_movie { edit_list::starts(&mut file)? } else { Vec::new() };
    let is_cut = is_movie && edit_list::is_cut(&mut file)?;
    file.rewind()?;
    // symphonia gives nothing from a movie that it can see is cut, so that is read as a stream.
    let input: Box<dyn MediaSource> =
        if is_cut { Box::new(ReadOnlySource::new(file)) } else { Box::new(file) };
    Ok(match Packets::open(input, &starts) {
        Ok(packets) => Box::new(packets),
        Err(first) => Box::new(Ffmpeg::open(path).map_err(|second| {
            let (first, second) = (first.to_string(), second.to_string());
            if first == second { anyhow!(first) } else { anyhow!("{first}; {second}") }
        })?),
    })
}

fn open_stream(
    mut input: impl Read + Send + Sync + 'static,
    raw: Option<Layout>,
) -> Result<Opened> {
    let opened = |source| Opened { source, time_reference: None, framelines: None, live: true };
    let magic = magic(&mut input)?;
    let mut input = Cursor::new(magic.clone()).chain(input);
    if let Some(layout) = raw {
        return Ok(opened(Box::new(Plain::new(input, layout, None))));
    }
    if wav::recognises(&magic) {
        let header = wav::Header::read(&mut input)?;
        let layout = header.layout.context("compressed WAV is read from a file, not a pipe")?;
        let source = Box::new(Plain::new(input, layout, header.data_bytes));
        return Ok(Opened { time_reference: header.time_reference, ..opened(source) });
    }
    ensure!(!packets::is_movie(&magic), "MP4 and QuickTime are read from a file, not a pipe");
    ensure!(packets::recognises(&magic), "{UNKNOWN} on a pipe; {RAW_HINT}");
    Ok(opened(Box::new(Packets::open(Box::new(ReadOnlySource::new(input)), &[])?)))
}

/// The first bytes, which tell the kinds of file apart.
fn magic(input: &mut impl Read) -> Result<Vec<u8>> {
    let mut magic = Vec::new();
    input.take(12).read_to_end(&mut magic)?;
    ensure!(!magic.is_empty(), "it is empty");
    Ok(magic)
}
