//! Where the tracks of an MP4 or QuickTime file begin (ISO/IEC 14496-12, the edit list box).
//!
//! An AAC encoder puts about half a frame's time of padding before the sound, and the edit list
//! says to skip it. symphonia does not, which would move every address against the picture.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use crate::input::take;

/// More boxes than any real file has in one parent, fragments apart, which follow `moov`.
const MAX_BOXES: usize = 300;

/// For each track that has an edit list, its ID and the media time at which it begins.
pub fn starts(file: &mut (impl Read + Seek)) -> io::Result<Vec<(u32, u64)>> {
    let whole = 0..file.seek(SeekFrom::End(0))?;
    let mut starts = Vec::new();
    let Some(movie) = descend(file, whole, &[b"moov"])? else { return Ok(starts) };
    for track in children(file, movie, b"trak")? {
        let header = descend(file, track.clone(), &[b"tkhd"])?;
        let edits = descend(file, track, &[b"edts", b"elst"])?;
        if let Some((header, edits)) = header.zip(edits) {
            starts.extend(track_id(&opening(file, header)?).zip(start(&opening(file, edits)?)));
        }
    }
    Ok(starts)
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

fn track_id(header: &[u8]) -> Option<u32> {
    let at = 4 + 2 * time_bytes(header);
    header.get(at..at + 4).map(|id| number(id) as u32)
}

/// The media time of the first edit that is not empty. An empty one has a negative time.
fn start(edits: &[u8]) -> Option<u64> {
    let width = time_bytes(edits);
    let mut times = edits.get(8..)?.chunks_exact(2 * width + 4).map(|edit| &edit[width..2 * width]);
    times.find(|time| time[0] < 0x80).map(number)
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
    take(file, (body.end - body.start).min(64))
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| (number << 8) | u64::from(byte))
}
