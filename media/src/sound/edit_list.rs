//! Where the tracks of an MP4 or QuickTime file begin (ISO/IEC 14496-12, the edit list box).
//!
//! An AAC encoder puts about half a frame's time of padding before the sound, and the edit list
//! says to skip it. It may also say that a track starts late. symphonia heeds neither, which would
//! move every address against the picture.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use crate::input::take;

/// More boxes than any real file has in one parent, fragments apart, which follow `moov`.
const MAX_BOXES: usize = 300;

/// How one track begins. Times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Start {
    pub id: u32,
    /// When the track is first heard or seen, by the movie's clock.
    pub time: f64,
    /// How much of its media is passed over before that.
    pub skipped: f64,
    pub is_video: bool,
    /// Its samples in a second, which for video are pictures.
    pub rate: Option<f64>,
}

/// How each track begins.
pub fn starts(file: &mut (impl Read + Seek)) -> io::Result<Vec<Start>> {
    let whole = 0..file.seek(SeekFrom::End(0))?;
    let mut starts = Vec::new();
    let Some(movie) = descend(file, whole, &[b"moov"])? else { return Ok(starts) };
    let movie_header = fields(file, &movie, &[b"mvhd"])?;
    for track in children(file, movie, b"trak")? {
        let Some(id) = after_dates(&fields(file, &track, &[b"tkhd"])?) else { continue };
        let media = fields(file, &track, &[b"mdia", b"mdhd"])?;
        let handler = fields(file, &track, &[b"mdia", b"hdlr"])?;
        let (wait, skipped) = first_edit(&fields(file, &track, &[b"edts", b"elst"])?);
        let mut table = |name| fields(file, &track, &[b"mdia", b"minf", b"stbl", name]);
        // Where pictures are stored out of order, even the first is shown later than it is decoded.
        let shown = field(&table(b"ctts")?, 12, 4).filter(|&offset| offset < 1 << 31).unwrap_or(0);
        let count = field(&table(b"stsz")?, 8, 4).unwrap_or(0);
        let width = time_bytes(&media);
        let duration = seconds(field(&media, 8 + 2 * width, width).unwrap_or(0), &media);
        starts.push(Start {
            id: id as u32,
            time: seconds(wait, &movie_header) + seconds(shown.saturating_sub(skipped), &media),
            skipped: seconds(skipped, &media),
            is_video: handler.get(8..12) == Some(b"vide"),
            rate: (count > 0 && duration > 0.0).then(|| count as f64 / duration),
        });
    }
    Ok(starts)
}

/// Whether the movie comes in fragments, whose own times [`starts`] does not read.
pub fn is_fragmented(file: &mut (impl Read + Seek)) -> io::Result<bool> {
    let whole = 0..file.seek(SeekFrom::End(0))?;
    Ok(descend(file, whole, &[b"moov", b"mvex"])?.is_some())
}

/// Whether the file ends within its first box of media data.
pub fn is_cut(file: &mut (impl Read + Seek)) -> io::Result<bool> {
    let whole = 0..file.seek(SeekFrom::End(0))?;
    Ok(children(file, whole, b"mdat")?.is_empty())
}

/// A box's times take 4 bytes in version 0, and 8 in version 1.
fn time_bytes(body: &[u8]) -> usize {
    if body.first() == Some(&1) { 8 } else { 4 }
}

/// The field that follows a header's two dates: a track's ID, or else the ticks in a second.
fn after_dates(header: &[u8]) -> Option<u64> {
    field(header, 4 + 2 * time_bytes(header), 4)
}

fn seconds(ticks: u64, header: &[u8]) -> f64 {
    after_dates(header).filter(|&scale| scale > 0).map_or(0.0, |scale| ticks as f64 / scale as f64)
}

/// The length of the empty edits that open a list, and the media time of the edit after them. An
/// empty edit has a negative time.
fn first_edit(edits: &[u8]) -> (u64, u64) {
    let (width, mut wait) = (time_bytes(edits), 0_u64);
    for edit in edits.get(8..).unwrap_or_default().chunks_exact(2 * width + 4) {
        if edit[width] < 0x80 {
            return (wait, number(&edit[width..2 * width]));
        }
        wait = wait.saturating_add(number(&edit[..width]));
    }
    (0, 0)
}

/// The first bytes of the box at `path`, or none if there is no such box.
fn fields(
    file: &mut (impl Read + Seek),
    parent: &Range<u64>,
    path: &[&[u8; 4]],
) -> io::Result<Vec<u8>> {
    descend(file, parent.clone(), path)?.map_or(Ok(Vec::new()), |body| opening(file, body))
}

fn field(bytes: &[u8], at: usize, width: usize) -> Option<u64> {
    bytes.get(at..at + width).map(number)
}

fn descend(
    file: &mut (impl Read + Seek),
    mut body: Range<u64>,
    path: &[&[u8; 4]],
) -> io::Result<Option<Range<u64>>> {
    for name in path {
        let Some(child) = children(file, body, name)?.into_iter().next() else { return Ok(None) };
        body = child;
    }
    Ok(Some(body))
}

/// The bodies of the boxes called `name` that lie in `parent`.
fn children(
    file: &mut (impl Read + Seek),
    mut parent: Range<u64>,
    name: &[u8; 4],
) -> io::Result<Vec<Range<u64>>> {
    let mut found = Vec::new();
    for _ in 0..MAX_BOXES {
        let bytes = opening(file, parent.clone())?;
        let room = parent.end - parent.start;
        let (header, size) = match (bytes.get(..4).map(number), bytes.get(8..16)) {
            (None, _) => break,
            (Some(0), _) => (8, room),
            (Some(1), Some(size)) => (16, number(size)),
            (Some(size), _) => (8, size),
        };
        if !(header..=room).contains(&size) {
            break;
        }
        if bytes.get(4..8) == Some(name) {
            found.push(parent.start + header..parent.start + size);
        }
        parent.start += size;
    }
    Ok(found)
}

/// The first bytes of `body`: enough for every field that is read here.
fn opening(file: &mut (impl Read + Seek), body: Range<u64>) -> io::Result<Vec<u8>> {
    file.seek(SeekFrom::Start(body.start))?;
    take(file, (body.end - body.start).min(128))
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| (number << 8) | u64::from(byte))
}
