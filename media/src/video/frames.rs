//! Frames from a Y4M or TBC file, from raw grey samples, or from anything that ffmpeg decodes.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::ffmpeg::{self, Decoder, has_extension};
use super::tbc::TbcFields;
use super::y4m::{Header, MAGIC};
use crate::error::{Cause, Error, Result, ensure, invalid};
use crate::input::{Input, Opened};

/// The longest line of parameters, for the stream or a frame.
const LONGEST_HEADER: u64 = 4096;
/// Holds the top 48 rows of a standard picture in one read.
const BUFFER: usize = 36 << 10;

/// The size of headerless 8-bit grey pictures.
#[derive(Clone, Copy, Debug)]
pub struct RawSize(pub u32, pub u32);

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
        if !has_extension(path, &["gray", "gray8", "grey", "grey8"]) {
            return Ok(None);
        }
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let size = stem.rsplit(['-', '_', '.', ' ']).find_map(|part| part.parse().ok());
        size.map(Some).ok_or_else(|| Cause::NoHeader("raw pictures have no header".into()))
    }
}

enum Bytes {
    /// A regular file, and how much of it is left. Skipping is seeking.
    File(BufReader<File>, u64),
    Stream(Box<dyn BufRead + Send>),
}

impl Bytes {
    fn stream(bytes: impl Read + Send + 'static) -> Self {
        Self::Stream(Box::new(BufReader::with_capacity(BUFFER, bytes)))
    }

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
pub struct Frames {
    pub header: Header,
    name: String,
    path: PathBuf,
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

impl Frames {
    /// With `luma_only`, chroma may be left out.
    pub fn open(input: Input, raw: Option<RawSize>, luma_only: bool) -> Result<Self, Error> {
        let name = input.name().to_owned();
        Self::start(input, raw, luma_only).map_err(|cause| cause.of(&name))
    }

    fn start(input: Input, raw: Option<RawSize>, luma_only: bool) -> Result<Self> {
        let (name, path) = (input.name().to_owned(), input.path.clone());
        let raw = raw.map_or_else(|| RawSize::named_in(&path), |size| Ok(Some(size)))?;
        let (start, opened) = input.open(MAGIC.len())?;
        let known = match raw {
            Some(RawSize(width, height)) => {
                Some(Header::parse(&format!("W{width} H{height} Cmono"))?)
            }
            None if has_extension(&path, &["tbc"]) => {
                ensure!(luma_only, "a TBC file is composite fields: export it as video first");
                Some(TbcFields::beside(&path)?.header()?)
            }
            None => None,
        };
        let framed = known.is_none();
        let (mut bytes, mut decoder) = match opened {
            _ if framed && start != MAGIC => {
                let (decoder, frames) = Decoder::start(opened, luma_only)?;
                (Bytes::stream(frames), Some(decoder))
            }
            Opened::File(file, _, length) => {
                (Bytes::File(BufReader::with_capacity(BUFFER, file), length), None)
            }
            Opened::Stream(stream) => (Bytes::stream(stream), None),
        };
        let header = match known {
            Some(header) => header,
            None => {
                let line = bytes.line()?;
                if let Some(decoder) = decoder.take_if(|_| line.is_empty()) {
                    let cause = decoder.finish()?.unwrap_or_else(|| "it has no frames".into());
                    return Err(invalid!("ffmpeg cannot decode it: {cause}"));
                }
                let parameters = line.strip_prefix(MAGIC).and_then(|rest| rest.strip_suffix(b"\n"));
                let parameters = parameters.ok_or_else(|| invalid!("its header is cut"))?;
                Header::parse(&String::from_utf8_lossy(parameters))?
            }
        };
        header.check_width()?;
        Ok(Self { header, name, path, bytes, decoder, framed, frames: 0, unread: 0, cut: false })
    }

    /// About how many frames there are.
    pub fn length(&self) -> Option<u64> {
        match &self.bytes {
            Bytes::File(_, left) => Some(self.frames + left / self.header.frame_bytes() as u64),
            Bytes::Stream(_) if self.path.is_file() => {
                Some((ffmpeg::duration(&self.path)? * self.header.fps?) as u64)
            }
            Bytes::Stream(_) => None,
        }
    }

    /// Whether frames may come as slowly as they are made.
    pub fn is_live(&self) -> bool {
        matches!(self.bytes, Bytes::Stream(_))
    }

    /// Moves to the start of the next frame, and returns its number, counted from 0.
    pub fn next_frame(&mut self) -> Result<Option<u64>, Error> {
        self.advance().map_err(|cause| cause.of(&self.name))
    }

    fn advance(&mut self) -> Result<Option<u64>> {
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
    pub fn read(&mut self, count: usize, buffer: &mut Vec<u8>) -> Result<bool, Error> {
        buffer.clear();
        let read = self.bytes.read_into(count as u64, |bytes| bytes.read_to_end(buffer));
        self.unread -= read.map_err(|error| Cause::Io(error).of(&self.name))?;
        self.cut |= buffer.len() < count;
        Ok(!self.cut)
    }

    /// After the last frame: what was wrong with the video, if anything.
    pub fn finish(&mut self) -> Result<Option<String>, Error> {
        let complaint = self.decoder.take().map_or(Ok(None), Decoder::finish);
        let complaint = complaint.map_err(|cause| cause.of(&self.name))?;
        Ok(match (complaint, self.frames) {
            (Some(complaint), _) => Some(format!("ffmpeg says: {complaint}")),
            (None, 0) => Some("it has no frames".into()),
            (None, frames) => self.cut.then(|| format!("it is cut short in frame {}", frames - 1)),
        })
    }
}
