//! A time code track of one sample (QuickTime File Format, "Timecode media").

use crate::container::boxes::{children, find, make};
use crate::container::movie::{DROP_FRAME, Movie, Track, WRAPS_AT_MIDNIGHT};
use crate::timecode::Timecode;

/// 1 in 16.16 fixed point.
const ONE: u32 = 1 << 16;
const IDENTITY: [u32; 9] = [ONE, 0, 0, 0, ONE, 0, 0, 0, 1 << 30];
const ENABLED_IN_MOVIE: u32 = 3;
/// The bytes of a `tmcd` sample description that come before the name of the reel.
const DESCRIPTION_BYTES: usize = 26;

pub struct TimeCodeTrack<'a> {
    pub movie: &'a Movie,
    /// The track with which it starts and ends.
    pub lead: Track<'a>,
    /// The track that it replaces, whose names and user data it keeps.
    pub old: Option<Track<'a>>,
    pub id: u32,
    pub address: Timecode,
    pub sample_at: u64,
}

impl TimeCodeTrack<'_> {
    /// The `trak` box.
    pub fn make(&self) -> Option<Vec<u8>> {
        let seconds = self.movie.seconds(self.lead)?;
        let length = (seconds * self.movie.time_scale()? as f64).round() as u64;
        let wait = self.lead.wait();
        let end = wait.checked_add(length)?;
        let is_long = end > i32::MAX as u64;
        let version = u32::from(is_long) << 24;
        let time = |ticks: u64| ticks.to_be_bytes()[if is_long { 0 } else { 4 }..].to_vec();

        let (flags, dates) = (words(&[version | ENABLED_IN_MOVIE]), time(0).repeat(2));
        let (id, matrix) = (words(&[self.id, 0]), words(&IDENTITY));
        let header = make(b"tkhd", &[&flags, &dates, &id, &time(end), &[0; 16], &matrix, &[0; 8]]);
        let edit = |ticks, start| [time(ticks), time(start), words(&[ONE])].concat();
        let mut edits = vec![edit(length, 0)];
        if wait > 0 {
            edits.insert(0, edit(wait, u64::MAX));
        }
        let edits = make(b"elst", &[&words(&[version, edits.len() as u32]), &edits.concat()]);

        let (edits, media) = (make(b"edts", &[&edits]), self.media(seconds)?);
        let mut parts = vec![&header[..], &edits, &media];
        let old = children(self.old.map_or(&[], |old| old.0));
        let others = old.filter(|child| !matches!(&child.name, b"tkhd" | b"edts" | b"mdia"));
        parts.extend(others.map(|child| child.whole));
        Some(make(b"trak", &parts))
    }

    fn media(&self, seconds: f64) -> Option<Vec<u8>> {
        const UNDETERMINED_LANGUAGE: u32 = 0x55C4 << 16;
        let rate = self.address.rate();
        let (scale, frame_ticks) = rate.ratio();
        let frames = (seconds * rate.fps() - 0.1).ceil().max(1.0) as u32;
        let ticks = frames.checked_mul(frame_ticks)?;
        let header = make(b"mdhd", &[&words(&[0, 0, 0, scale, ticks, UNDETERMINED_LANGUAGE])]);
        let handler = match self.old.and_then(|old| find(old.0, &[b"mdia", b"hdlr"])) {
            Some(old) => make(b"hdlr", &[old]),
            None if self.movie.is_quicktime => handler(b"mhlrtmcd", b"\x0fTimeCodeHandler"),
            None => handler(b"\0\0\0\0tmcd", b"TimeCodeHandler\0"),
        };
        let in_this_file = make(b"url ", &[&words(&[1])]);
        let data = make(b"dinf", &[&make(b"dref", &[&words(&[0, 1]), &in_this_file])]);
        let information = make(b"minf", &[&self.media_header(), &data, &self.samples(ticks)]);
        Some(make(b"mdia", &[&header, &handler, &information]))
    }

    fn media_header(&self) -> Vec<u8> {
        if !self.movie.is_quicktime {
            return make(b"nmhd", &[&[0; 4]]);
        }
        // Dithered copy, with a colour of mid grey.
        let drawing = make(b"gmin", &[&words(&[0, 0x0040_8000, 0x8000_8000, 0])]);
        // Black on white, at 12 points in the system's font.
        let text = make(b"tcmi", &[&words(&[0, 0, 12 << 16]), &[0; 6], &[0xFF; 6], &[0]]);
        let header = make(b"gmhd", &[&drawing, &make(b"tmcd", &[&text])]);
        [header, handler(b"dhlrurl ", b"\x0bDataHandler")].concat()
    }

    fn samples(&self, ticks: u32) -> Vec<u8> {
        let rate = self.address.rate();
        let (scale, frame_ticks) = rate.ratio();
        let flags = WRAPS_AT_MIDNIGHT | if self.address.drop_frame() { DROP_FRAME } else { 0 };
        let reel = self.old.and_then(|old| old.description(b"tmcd")?.get(DESCRIPTION_BYTES..));
        let fields = words(&[0, 1, 0, flags, scale, frame_ticks]);
        let description = make(b"tmcd", &[&fields, &[rate.nominal(), 0], reel.unwrap_or(&[0; 2])]);
        let offsets = match u32::try_from(self.sample_at) {
            Ok(at) => make(b"stco", &[&words(&[0, 1, at])]),
            Err(_) => make(b"co64", &[&words(&[0, 1]), &self.sample_at.to_be_bytes()]),
        };
        let tables = [
            make(b"stsd", &[&words(&[0, 1]), &description]),
            make(b"stts", &[&words(&[0, 1, 1, ticks])]),
            make(b"stsc", &[&words(&[0, 1, 1, 1, 1])]),
            make(b"stsz", &[&words(&[0, 4, 1])]),
            offsets,
        ];
        make(b"stbl", &[&tables.concat()])
    }
}

fn handler(kind: &[u8; 8], name: &[u8]) -> Vec<u8> {
    make(b"hdlr", &[&[0; 4], kind, &[0; 12], name])
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}
