//! Frames from a Y4M file, from raw grey samples, or from anything that ffmpeg decodes.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read};
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};

use super::ffmpeg::{self, Decoder, Input};
use super::y4m::{Header, MAGIC};

/// The longest line of parameters, for the stream or a frame.
const LONGEST_HEADER: u64 = 4096;
/// Holds the top 48 rows of a standard picture in one read.
const BUFFER: usize = 36 << 10;

/// The size of headerless 8-bit grey pictures.
#[derive(Clone, Copy, Debug)]
pub struct RawSize(u32, u32);

impl FromStr for RawSize {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or_default();
        let size = width.trim().parse().ok().zip(height.trim().parse().ok());
        size.map(|(width, height)| Self(width, height))
            .ok_or("a size is WIDTHxHEIGHT, as in 720x32")
    }
}

impl RawSize {
    /// The size in a name such as `lines-720x4.gray8`.
    fn named_in(path: &Path) -> Result<Option<Self>> {
        if !matches!(&*crate::names::extension(path), "gray" | "gray8" | "grey" | "grey8") {
            return Ok(None);
        }
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let size = stem.rsplit(['-', '_', '.', ' ']).find_map(|part| part.parse().ok());
        size.map(Some).context("raw pictures have no header: give their --size")
    }
}

enum Bytes {
    /// A regular file, and how much of it is left. Skipping is seeking.
    File(BufReader<File>, u64),
    Stream(Box<dyn BufRead>),
}

impl Bytes {
    fn read_into(
        &mut self,
        limit: u64,
        read: impl FnOnce(&mut dyn BufRead) -> io::Result<usize>,
    ) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => read(&mut stream.take(limit)),
            Self::File(file, left) => {
                let count = read(&mut file.take(limit))?;
                *left = left.saturating_sub(count as u64);
                Ok(count)
            }
        }
    }

    fn line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.read_into(LONGEST_HEADER, |bytes| bytes.read_until(b'\n', &mut line))?;
        Ok(line)
    }

    fn at_end(&mut self) -> io::Result<bool> {
        match self {
            Self::File(_, left) => Ok(*left == 0),
            Self::Stream(stream) => Ok(stream.fill_buf()?.is_empty()),
        }
    }

    /// Passes over `count` bytes, and says whether they were all there.
    fn skip(&mut self, count: u64) -> io::Result<bool> {
        match self {
            Self::Stream(stream) => {
                Ok(io::copy(&mut stream.take(count), &mut io::sink())? == count)
            }
            Self::File(file, left) => {
                let present = count.min(*left);
                *left -= present;
                file.seek_relative(present as i64).map(|()| present == count)
            }
        }
    }
}

/// A video being read, one frame after another.
pub struct Source {
    pub header: Header,
    /// How many frames to expect, for a progress bar.
    pub length: Option<u64>,
    bytes: Bytes,
    decoder: Option<Decoder>,
    /// Whether a `FRAME` line comes before each frame.
    framed: bool,
    /// Frames begun so far.
    frames: u64,
    /// Bytes of this frame that have not been read.
    unread: usize,
    cut: bool,
}

impl Source {
    /// Opens a file, or standard input for `-`. With `luma_only`, chroma may be left out.
    pub fn open(path: &Path, raw: Option<RawSize>, luma_only: bool) -> Result<Self> {
        let raw = raw.map_or_else(|| RawSize::named_in(path), |size| Ok(Some(size)))?;
        let (mut bytes, mut decoder) = open_bytes(path, raw.is_some(), luma_only)?;
        let header = match raw {
            Some(RawSize(width, height)) => Header::parse(&format!("W{width} H{height} Cmono"))?,
            None => {
                let line = bytes.line()?;
                if let Some(decoder) = decoder.take_if(|_| line.is_empty()) {
                    let cause = decoder.finish()?.unwrap_or_else(|| "it has no frames".into());
                    bail!("ffmpeg cannot decode it: {cause}");
                }
                let parameters = line.strip_prefix(MAGIC).and_then(|rest| rest.strip_suffix(b"\n"));
                Header::parse(&String::from_utf8_lossy(parameters.context("its header is cut")?))?
            }
        };
        header.check_width()?;
        let length = match &bytes {
            Bytes::File(_, left) => Some(left / header.frame_bytes() as u64),
            Bytes::Stream(_) if io::stderr().is_terminal() && path.is_file() => {
                ffmpeg::duration(path).zip(header.fps).map(|(seconds, fps)| (seconds * fps) as u64)
            }
            Bytes::Stream(_) => None,
        };
        let framed = raw.is_none();
        Ok(Self { header, length, bytes, decoder, framed, frames: 0, unread: 0, cut: false })
    }

    /// Whether frames may come as slowly as they are made.
    pub fn is_live(&self) -> bool {
        matches!(self.bytes, Bytes::Stream(_))
    }

    /// Moves to the start of the next frame, and returns its number, counted from 0.
    pub fn next_frame(&mut self) -> Result<Option<u64>> {
        self.cut |= !self.bytes.skip(std::mem::take(&mut self.unread) as u64)?;
        if self.cut || self.bytes.at_end()? {
            return Ok(None);
        }
        if self.framed {
            let (line, frame) = (self.bytes.line()?, self.frames);
            let marked = line.starts_with(b"FRAME") || b"FRAME".starts_with(&line);
            let Header { width, height, .. } = self.header;
            ensure!(
                marked && (line.ends_with(b"\n") || self.bytes.at_end()?),
                "frame {frame} does not start where pictures of {width}x{height} would put it"
            );
        }
        self.unread = self.header.frame_bytes();
        self.frames += 1;
        Ok(Some(self.frames - 1))
    }

    /// Puts the next `count` bytes of the frame in `buffer`, and says whether they were all there.
    pub fn read(&mut self, count: usize, buffer: &mut Vec<u8>) -> Result<bool> {
        buffer.clear();
        self.unread -= self.bytes.read_into(count as u64, |bytes| bytes.read_to_end(buffer))?;
        self.cut |= buffer.len() < count;
        Ok(!self.cut)
    }

    /// After the last frame: what was wrong with the video, if anything.
    pub fn finish(self) -> Result<Option<String>> {
        let complaint = self.decoder.map(Decoder::finish).transpose()?.flatten();
        Ok(match (complaint, self.frames) {
            (Some(complaint), _) => Some(format!("ffmpeg says: {complaint}")),
            (None, 0) => Some("it has no frames".into()),
            (None, frames) => self.cut.then(|| format!("it is cut short in frame {}", frames - 1)),
        })
    }
}

/// The bytes of the video if it is `raw` or Y4M, or else those that ffmpeg makes of it.
fn open_bytes(path: &Path, raw: bool, luma_only: bool) -> Result<(Bytes, Option<Decoder>)> {
    let mut regular = None;
    let mut stream: Box<dyn Read + Send> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        ensure!(!metadata.is_dir(), "it is a folder");
        regular = metadata.is_file().then_some(metadata.len());
        Box::new(file)
    };
    let mut start = Vec::new();
    stream.by_ref().take(MAGIC.len() as u64).read_to_end(&mut start)?;
    ensure!(!start.is_empty(), "it is empty");
    let ours = raw || start == MAGIC;
    let stream = Cursor::new(start).chain(stream);
    let input = match (ours, regular) {
        (true, Some(length)) => {
            return Ok((
                Bytes::File(BufReader::with_capacity(BUFFER, File::open(path)?), length),
                None,
            ));
        }
        (true, None) => {
            return Ok((Bytes::Stream(Box::new(BufReader::with_capacity(BUFFER, stream))), None));
        }
        (false, Some(_)) => Input::File(path),
        (false, None) => Input::Stream(Box::new(stream)),
    };
    let (decoder, frames) = Decoder::start(input, luma_only)?;
    Ok((Bytes::Stream(Box::new(BufReader::with_capacity(BUFFER, frames))), Some(decoder)))
}
