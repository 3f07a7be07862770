//! The header of a WAV, BWF (EBU Tech 3285) or RF64 (EBU Tech 3306) file.
//!
//! symphonia reads neither RF64 nor a file whose length was never filled in, which is what a
//! recorder leaves when its battery dies.

use std::io::{self, Read, Seek, SeekFrom};

use super::pcm::{Encoding, Layout};
use crate::error::{Result, ensure, invalid};
use crate::input::take;

const INTEGER: u16 = 1;
const FLOAT: u16 = 3;
const EXTENSIBLE: u16 = 0xFFFE;
/// Where the `bext` chunk keeps its time reference.
pub const TIME_REFERENCE: usize = 338;
/// As much of a chunk as holds every field that is read here.
const FIELD_BYTES: u64 = TIME_REFERENCE as u64 + 8;
/// More chunks than any real file has.
const MAX_CHUNKS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// `None` if the samples are compressed.
    pub layout: Option<Layout>,
    /// The bytes of samples; `None` if they run to the end of the file.
    pub data_bytes: Option<u64>,
    /// Samples from midnight to the first sample.
    pub time_reference: Option<u64>,
    pub framelines: Option<Framelines>,
}

/// Our own `ftcf` chunk. It says that sample 0 is a frameline, and that samples measure length
/// along the film.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Framelines {
    /// Frames a second, as a numerator and a denominator.
    pub ratio: (u32, u32),
    /// The samples in the file, which show whether it has been trimmed since.
    pub samples: u64,
}

impl Framelines {
    const ID: &[u8; 4] = b"ftcf";
    const VERSION: u32 = 1;

    pub fn chunk(self) -> Vec<u8> {
        let fields = [20, Self::VERSION, self.ratio.0, self.ratio.1].map(u32::to_le_bytes);
        [Self::ID, fields.as_flattened(), &self.samples.to_le_bytes()].concat()
    }

    fn parse(fields: &[u8]) -> Option<Self> {
        let number = |at| field(fields, at).map(u32::from_le_bytes);
        let samples = field(fields, 12).map(u64::from_le_bytes)?;
        (number(0)? == Self::VERSION).then_some(Self { ratio: (number(4)?, number(8)?), samples })
    }
}

/// Whether a file that starts with `bytes` is one of ours.
pub fn recognises(bytes: &[u8]) -> bool {
    matches!(bytes.get(..4), Some(b"RIFF" | b"RF64" | b"BW64")) && bytes.get(8..12) == Some(b"WAVE")
}

impl Header {
    /// Reads from the start of a file up to its first sample.
    pub fn read(input: &mut impl Read) -> Result<Self> {
        ensure!(recognises(&take(input, 12)?), "it is not a WAV file");
        let (mut format, mut long_size, mut time_reference) = (None, None, None);
        for _ in 0..MAX_CHUNKS {
            let (id, size) = chunk_header(input)?
                .ok_or_else(|| invalid!("the file ends before its WAV data chunk"))?;
            if &id == b"data" {
                let layout =
                    format.ok_or_else(|| invalid!("the WAV file has no format before its data"))?;
                let data_bytes = match size {
                    u32::MAX => long_size.filter(|size| !matches!(*size, 0 | u64::MAX)),
                    // What writers put there until they know better, or when they cannot seek.
                    0 | 0x7FFF_0000..=0x8000_0000 | 0xFFFF_0000.. => None,
                    size => Some(size.into()),
                };
                return Ok(Self { layout, data_bytes, time_reference, framelines: None });
            }
            let fields = take(input, FIELD_BYTES.min(size.into()))?;
            let rest = padded(size.into()) - fields.len() as u64;
            let skipped = io::copy(&mut input.take(rest), &mut io::sink())?;
            ensure!(
                skipped == rest,
                "the WAV chunk \"{}\" claims {size} bytes, but the file ends first",
                id.escape_ascii()
            );
            match &id {
                b"fmt " => format = Some(layout(&fields)?),
                b"ds64" => long_size = field(&fields, 8).map(u64::from_le_bytes),
                b"bext" => time_reference = field(&fields, TIME_REFERENCE).map(u64::from_le_bytes),
                _ => {}
            }
        }
        Err(invalid!("the WAV file has no data among its first {MAX_CHUNKS} chunks"))
    }

    /// Looks at what follows the samples, in a file that stands at the first of them.
    ///
    /// A `bext` or `ftcf` chunk may be there. If no chunk is, the length is stale or has wrapped at 4 GB,
    /// and the samples run on.
    pub fn read_trailer(&mut self, file: &mut (impl Read + Seek)) -> io::Result<()> {
        let Some(data_bytes) = self.data_bytes else { return Ok(()) };
        let first_sample = file.stream_position()?;
        let length = file.seek(SeekFrom::End(0))?;
        let mut position = first_sample.saturating_add(padded(data_bytes));
        for count in 0..MAX_CHUNKS {
            file.seek(SeekFrom::Start(position.min(length)))?;
            let Some((id, size)) = chunk_header(file)? else { break };
            position += 8 + padded(size.into());
            let named = id.iter().all(|byte| (b' '..=b'~').contains(byte));
            if !named || position > length + 1 {
                self.data_bytes = self.data_bytes.filter(|_| count > 0);
                break;
            }
            let fields = take(file, FIELD_BYTES.min(size.into()))?;
            match &id {
                b"bext" => {
                    self.time_reference = field(&fields, TIME_REFERENCE).map(u64::from_le_bytes)
                }
                Framelines::ID => self.framelines = Framelines::parse(&fields),
                _ => {}
            }
        }
        file.seek(SeekFrom::Start(first_sample)).map(drop)
    }
}

/// The layout that a `fmt ` chunk describes; `None` for compressed samples.
fn layout(fields: &[u8]) -> Result<Option<Layout>> {
    let short = || invalid!("the WAV format chunk is only {} bytes long", fields.len());
    let half = |at| field(fields, at).map(u16::from_le_bytes).ok_or_else(short);
    let sample_rate = field(fields, 4).map(u32::from_le_bytes).ok_or_else(short)?;
    let (channels, frame_bytes, bits) = (half(2)?, half(12)?, half(14)?);
    let tag = if half(0)? == EXTENSIBLE { half(24)? } else { half(0)? };
    if !matches!(tag, INTEGER | FLOAT) {
        return Ok(None);
    }
    ensure!(channels > 0, "the WAV header says that there are no channels");
    // A sample may be narrower than its container, such as 20 bits in 3 bytes.
    let width = frame_bytes / channels;
    ensure!(
        frame_bytes % channels == 0 && bits > 0 && bits.div_ceil(8) <= width,
        "the WAV header contradicts itself: {channels} channels of {bits} bits in {frame_bytes} bytes"
    );
    let encoding = match (tag, width) {
        (INTEGER, 1) => Encoding::U8,
        (INTEGER, 2) => Encoding::S16le,
        (INTEGER, 3) => Encoding::S24le,
        (INTEGER, 4) => Encoding::S32le,
        (INTEGER, 8) => Encoding::S64le,
        (FLOAT, 4) => Encoding::F32le,
        (FLOAT, 8) => Encoding::F64le,
        _ => {
            return Err(invalid!(
                "the WAV header gives samples of {width} bytes, which is no known size"
            ));
        }
    };
    Ok(Some(Layout { encoding, channels: channels.into(), sample_rate }))
}

fn chunk_header(input: &mut impl Read) -> io::Result<Option<([u8; 4], u32)>> {
    let bytes = take(input, 8)?;
    Ok(field(&bytes, 0).zip(field(&bytes, 4).map(u32::from_le_bytes)))
}

fn field<const WIDTH: usize>(bytes: &[u8], at: usize) -> Option<[u8; WIDTH]> {
    bytes.get(at..)?.first_chunk().copied()
}

/// Chunks start at even offsets.
fn padded(size: u64) -> u64 {
    size.saturating_add(size & 1)
}
