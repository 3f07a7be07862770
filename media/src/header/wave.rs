//! Where each chunk of a WAV, BWF (EBU Tech 3285) or RF64 (EBU Tech 3306) file lies.

use std::ops::Range;

use filmtc_model::{RateName, UserBits};

use super::facts::{Facts, Start};
use super::ixml;
use crate::container::bytes::{Seekable, little};
use crate::error::{Result, ensure};
use crate::sound::parts::{TIME_REFERENCE, WavHeader};
use crate::timecode::FrameRate;

/// The bytes of free text that open the `bext` chunk.
pub const DESCRIPTION: usize = 256;
const MAX_CHUNKS: usize = 2000;
/// The largest `bext` or `iXML` chunk that is read.
const LARGEST: u64 = 16 << 20;

#[derive(Clone, Debug)]
pub struct Chunk {
    pub id: [u8; 4],
    pub body: Range<u64>,
    /// With its ID, size and padding.
    pub whole: Range<u64>,
}

impl Chunk {
    pub fn read(&self, file: &mut impl Seekable) -> Result<Vec<u8>> {
        let size = self.body.end - self.body.start;
        ensure!(size <= LARGEST, "its {} chunk has {size} bytes", self.id.escape_ascii());
        Ok(file.bytes_at(self.body.start, size)?)
    }
}

pub struct Wave {
    pub chunks: Vec<Chunk>,
    pub sample_rate: u32,
    seconds: Option<f64>,
    is_cut: bool,
}

impl Wave {
    pub fn read(file: &mut impl Seekable) -> Result<Self> {
        let length = file.length()?;
        file.rewind()?;
        let mut header = WavHeader::read(file)?;
        let (first_sample, stated) = (file.stream_position()?, header.data_bytes);
        header.read_trailer(file)?;
        let mut wave = Self { chunks: Vec::new(), sample_rate: 0, seconds: None, is_cut: false };
        let mut at = 12;
        while wave.chunks.len() < MAX_CHUNKS {
            let opening = file.bytes_at(at, 8)?;
            let Some((&id, mut size)) = opening.first_chunk().zip(little(&opening, 4, 4)) else {
                break;
            };
            let room = length - at - 8;
            if at + 8 == first_sample {
                wave.is_cut = stated.is_some_and(|stated| stated > room);
                size = header.data_bytes.map_or(room, |size| size.min(room));
            } else if size > room {
                break;
            }
            let end = length.min(at + 8 + size + size % 2);
            wave.chunks.push(Chunk { id, body: at + 8..at + 8 + size, whole: at..end });
            at = end;
        }
        let format = wave.body(b"fmt ", file)?;
        wave.sample_rate = little(&format, 4, 4).unwrap_or(0) as u32;
        ensure!(wave.sample_rate > 0, "the WAV header gives no sample rate");
        let bytes_per_second = match header.layout {
            Some(layout) => layout.frame_bytes() as u64 * u64::from(wave.sample_rate),
            None => little(&format, 8, 4).unwrap_or(0),
        };
        let data = wave.find(b"data").filter(|_| bytes_per_second > 0);
        wave.seconds =
            data.map(|it| (it.body.end - it.body.start) as f64 / bytes_per_second as f64);
        // Compressed sound is counted in `fact`, and the rate of its bytes is only a guide.
        if header.layout.is_none()
            && !wave.is_cut
            && let Some(samples @ 1..0xFFFF_FFFF) = little(&wave.body(b"fact", file)?, 0, 4)
        {
            wave.seconds = Some(samples as f64 / f64::from(wave.sample_rate));
        }
        Ok(wave)
    }

    pub fn find(&self, id: &[u8; 4]) -> Option<&Chunk> {
        self.chunks.iter().find(|chunk| &chunk.id == id)
    }

    /// Empty if there is no such chunk.
    fn body(&self, id: &[u8; 4], file: &mut impl Seekable) -> Result<Vec<u8>> {
        self.find(id).map_or(Ok(Vec::new()), |chunk| chunk.read(file))
    }

    pub fn facts(&self, file: &mut impl Seekable) -> Result<Facts> {
        let (bext, xml) = (self.body(b"bext", file)?, self.body(b"iXML", file)?);
        let count = little(&bext, TIME_REFERENCE, 8).or_else(|| self.timestamp(&xml));
        let counting = counting_in_ixml(&xml).or_else(|| counting_in_description(&bext));
        let slate = [("scene", "SCENE"), ("take", "TAKE"), ("roll", "TAPE")].into_iter();
        Ok(Facts {
            start: count.map(|count| Start::Samples {
                count,
                per_second: self.sample_rate,
                counting,
            }),
            pictures: None,
            has_sound: true,
            seconds: self.seconds,
            user_bits: ixml::get(&xml, "UBITS").and_then(|text| text.parse::<UserBits>().ok()),
            slate: slate.filter_map(|(name, tag)| Some((name, ixml::get(&xml, tag)?))).collect(),
            is_cut: self.is_cut,
        })
    }

    /// iXML's own time reference, in this file's samples.
    fn timestamp(&self, xml: &[u8]) -> Option<u64> {
        let number = |name| ixml::get(xml, name)?.parse::<u32>().ok().map(u128::from);
        let [high, low] = ixml::TIMESTAMP.map(number);
        let ours = u128::from(self.sample_rate);
        let count = ((high? << 32) | low?) * ours;
        count.checked_div(number("TIMESTAMP_SAMPLE_RATE").unwrap_or(ours))?.try_into().ok()
    }
}

fn counting_in_ixml(xml: &[u8]) -> Option<(FrameRate, bool)> {
    let text = ixml::get(xml, "TIMECODE_RATE")?;
    let (frames, seconds) = text.split_once('/').unwrap_or((&text, "1"));
    let fps = frames.trim().parse::<f64>().ok()? / seconds.trim().parse::<f64>().ok()?;
    let flag = ixml::get(xml, "TIMECODE_FLAG");
    Some((FrameRate::near(fps)?, flag.is_some_and(|flag| flag.eq_ignore_ascii_case("DF"))))
}

/// Field recorders describe a file in lines such as `sSPEED=023.976-ND`.
fn counting_in_description(bext: &[u8]) -> Option<(FrameRate, bool)> {
    let text = String::from_utf8_lossy(bext.get(..DESCRIPTION)?);
    let line = text.split_once("SPEED=")?.1.split(['\r', '\n', '\0']).next()?;
    let name: RateName = line.parse().ok()?;
    Some((name.rate.into(), name.drop_frame == Some(true)))
}
