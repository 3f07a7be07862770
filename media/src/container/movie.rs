//! The tracks of a QuickTime or MP4 file, and its `tmcd` time code.

use std::ops::Range;

use super::boxes::{self, Name, after_dates, children, find, time_width};
use super::bytes::{Seekable, big};
use crate::error::{Result, ensure, invalid};
use crate::timecode::{FrameRate, Timecode};

/// The largest `moov` box that is read. A day of video needs less.
const LARGEST: u64 = 256 << 20;
const MAX_BOXES: usize = 100_000;
const MAX_TRACKS: usize = 1000;

/// Flags of a `tmcd` sample description.
pub const DROP_FRAME: u32 = 1;
pub const WRAPS_AT_MIDNIGHT: u32 = 2;
const COUNTER: u32 = 8;

/// Whether a file that starts with `bytes` is a QuickTime or MP4 file.
pub fn recognises(bytes: &[u8]) -> bool {
    matches!(bytes.get(4..8), Some(b"ftyp" | b"moov" | b"mdat" | b"wide" | b"free" | b"skip"))
}

pub struct Movie {
    /// The body of the `moov` box, and where the whole box lies.
    pub moov: Vec<u8>,
    pub place: Range<u64>,
    /// The last whole box of the file, or of its first fragment.
    pub last: Range<u64>,
    pub is_quicktime: bool,
    pub is_cut: bool,
}

impl Movie {
    pub fn read(file: &mut impl Seekable) -> Result<Self> {
        let length = file.length()?;
        let (mut moov, mut last, mut is_quicktime, mut is_cut) = (None, 0..0, true, false);
        let mut has_fragment = false;
        for _ in 0..MAX_BOXES {
            let bytes = file.bytes_at(last.end, 16)?;
            let Some((name, header, size)) = boxes::opening(&bytes, length - last.end) else {
                is_cut = matches!(bytes.get(4..8), Some(b"mdat" | b"moof"));
                break;
            };
            last = last.end..last.end + size;
            match &name {
                b"ftyp" => is_quicktime = bytes.get(8..12) == Some(b"qt  "),
                b"moov" if moov.is_none() => {
                    ensure!(size <= LARGEST, "its moov box has {size} bytes, which is too many");
                    moov = Some((file.bytes_at(last.start + header, size - header)?, last.clone()));
                }
                b"moof" => has_fragment = moov.is_some(),
                b"mdat" if has_fragment => break,
                _ => {}
            }
        }
        let (moov, place) = moov.ok_or_else(|| {
            invalid!("the movie has no moov box, as when a recording or a copy is cut short")
        })?;
        let movie = Self { moov, place, last, is_quicktime, is_cut };
        ensure!(movie.tracks().nth(MAX_TRACKS).is_none(), "it has over {MAX_TRACKS} tracks");
        Ok(movie)
    }

    pub fn tracks(&self) -> impl Iterator<Item = Track<'_>> {
        children(&self.moov).filter(|child| &child.name == b"trak").map(|child| Track(child.body))
    }

    pub fn first(&self, handler: &Name) -> Option<Track<'_>> {
        self.tracks().find(|track| track.handler() == Some(handler))
    }

    /// The track that the address belongs to: the first of pictures, or else of sound.
    pub fn lead(&self) -> Option<Track<'_>> {
        self.first(b"vide").or_else(|| self.first(b"soun"))
    }

    /// The time code track that the lead track refers to, or else the first.
    pub fn time_code(&self) -> Option<Track<'_>> {
        let id = self.lead().and_then(|lead| big(find(lead.0, &[b"tref", b"tmcd"])?, 0, 4));
        let tracks = self.tracks().filter(|track| track.description(b"tmcd").is_some());
        tracks.min_by_key(|track| track.id() != id)
    }

    /// The ticks in a second of the movie's own time.
    pub fn time_scale(&self) -> Option<u64> {
        after_dates(find(&self.moov, &[b"mvhd"])?).filter(|&scale| scale > 0)
    }

    pub fn is_fragmented(&self) -> bool {
        find(&self.moov, &[b"mvex"]).is_some()
    }

    /// For how long `track` plays. A fragmented movie does not say.
    pub fn seconds(&self, track: Track<'_>) -> Option<f64> {
        let played = track.edits().filter(|edit| edit.start.is_some());
        let (ticks, scale) = match played.map(|edit| edit.ticks as f64).sum() {
            _ if self.is_fragmented() => return None,
            0.0 => (track.durations().map(|(count, each)| count * each).sum(), track.time_scale()?),
            ticks => (ticks, self.time_scale()?),
        };
        Some(ticks / scale as f64)
    }
}

/// The body of a `trak` box.
#[derive(Clone, Copy)]
pub struct Track<'a>(pub &'a [u8]);

/// An entry of an edit list.
struct Edit {
    /// Its length, in the movie's time.
    ticks: u64,
    /// Where it starts in the track's own time; `None` for a wait.
    start: Option<u64>,
}

impl<'a> Track<'a> {
    pub fn id(self) -> Option<u64> {
        after_dates(find(self.0, &[b"tkhd"])?)
    }

    pub fn handler(self) -> Option<&'a Name> {
        find(self.0, &[b"mdia", b"hdlr"])?.get(8..)?.first_chunk()
    }

    pub fn time_scale(self) -> Option<u64> {
        after_dates(find(self.0, &[b"mdia", b"mdhd"])?).filter(|&scale| scale > 0)
    }

    fn table(self, name: &Name) -> Option<&'a [u8]> {
        find(self.0, &[b"mdia", b"minf", b"stbl", name])
    }

    /// The body of its sample description for `format`.
    pub fn description(self, format: &Name) -> Option<&'a [u8]> {
        find(self.table(b"stsd")?.get(8..)?, &[format])
    }

    fn edits(self) -> impl Iterator<Item = Edit> {
        let list = find(self.0, &[b"edts", b"elst"]);
        let width = list.map_or(4, time_width);
        entries(list, 2 * width + 4).filter_map(move |entry| {
            let start = big(entry, width, width).filter(|_| entry[width] < 0x80);
            Some(Edit { ticks: big(entry, 0, width)?, start })
        })
    }

    /// The ticks by which the first sample is shown later than it is decoded, as it is where
    /// pictures are stored out of order.
    pub fn first_delay(self) -> u64 {
        let offset = entries(self.table(b"ctts"), 8).next().and_then(|entry| big(entry, 4, 4));
        offset.filter(|&offset| offset < 1 << 31).unwrap_or(0)
    }

    /// The ticks of the movie's time that pass before its first edit that is no wait.
    pub fn wait(self) -> u64 {
        let waits = self.edits().take_while(|edit| edit.start.is_none());
        waits.fold(0, |sum, edit| sum.saturating_add(edit.ticks))
    }

    /// The ticks of its own time that its edit list passes over at the start.
    pub fn skipped(self) -> u64 {
        self.edits().find_map(|edit| edit.start).unwrap_or(0)
    }

    /// The rows of its pictures.
    pub fn height(self) -> Option<u64> {
        big(self.table(b"stsd")?, 42, 2)
    }

    pub fn chunk_offsets(self) -> impl Iterator<Item = u64> {
        let offsets = entries(self.table(b"stco"), 4).chain(entries(self.table(b"co64"), 8));
        offsets.filter_map(|entry| big(entry, 0, entry.len()))
    }

    /// Each run of samples of one length: how many they are, and how long.
    fn durations(self) -> impl Iterator<Item = (f64, f64)> {
        entries(self.table(b"stts"), 8)
            .filter_map(|entry| Some((big(entry, 0, 4)? as f64, big(entry, 4, 4)? as f64)))
    }

    /// The mean rate of the pictures that are about as long as most are. A coarse time scale
    /// makes their lengths differ a little, and a dropped picture a lot.
    pub fn fps(self) -> Option<f64> {
        let (_, usual) = self.durations().max_by(|one, other| one.0.total_cmp(&other.0))?;
        let near = self.durations().filter(|(_, each)| (each / usual - 1.0).abs() < 0.2);
        let (count, ticks) = near.fold((0.0, 0.0), |sum, it| (sum.0 + it.0, sum.1 + it.0 * it.1));
        Some(count * self.time_scale()? as f64 / ticks).filter(|fps| fps.is_normal())
    }

    /// The address at which a time code track starts to play, given its first `sample`.
    pub fn start(self, sample: &[u8]) -> Option<Timecode> {
        let description = self.description(b"tmcd")?;
        let field = |at, width| big(description, at, width);
        let flags = field(12, 4)? as u32;
        let rate = FrameRate::near(field(16, 4)? as f64 / field(20, 4)? as f64)?;
        let mut frame = i64::from(big(sample, 0, 4)? as i32);
        // Some cameras count pairs of pictures. Others write 29 here for 29.97.
        let (counted, nominal) = (field(24, 1)? as i64, i64::from(rate.nominal()));
        if counted > 0 && (counted - nominal).abs() > 1 {
            frame = frame * nominal / counted;
        }
        // Trimming a movie leaves the sample as it was, and starts the edit later.
        let trimmed = self.skipped() as f64;
        let is_in_first_sample = trimmed == 0.0 || trimmed < self.durations().next()?.1;
        let passed = trimmed / self.time_scale()? as f64 * rate.fps();
        let start = Timecode::new(frame, rate, flags & DROP_FRAME != 0);
        (is_in_first_sample && flags & COUNTER == 0).then(|| start.offset((passed + 0.01) as i64))
    }
}

/// The entries of a table that opens with a version, flags and a count.
fn entries(table: Option<&[u8]>, width: usize) -> impl Iterator<Item = &[u8]> {
    let table = table.unwrap_or_default();
    let count = big(table, 4, 4).unwrap_or(0) as usize;
    table.get(8..).unwrap_or_default().chunks_exact(width).take(count)
}
