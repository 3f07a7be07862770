//! A clip as a line of text, or as a record.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use filmtc_media::clip::{Clip, Timecode};

use super::survey::name;
use crate::records::{Field, Records};

pub const KEYS: [&str; 21] = [
    "file",
    "address",
    "source",
    "rate",
    "header_address",
    "header_rate",
    "picture_rate",
    "length",
    "seconds",
    "offset",
    "time_reference",
    "channel",
    "user_bits",
    "flags",
    "date",
    "production",
    "equipment",
    "scene",
    "take",
    "roll",
    "notes",
];

pub type ClipRecords<W> = Records<W, { KEYS.len() }>;

/// The line for `clip`, which is called `path`.
pub fn line(clip: &Clip, path: &Path) -> String {
    let shown = |text: Option<String>| text.unwrap_or_else(|| "-".into());
    let doubt = if clip.is_rate_assumed { "?" } else { "" };
    let mut line = format!(
        "{:11}  {:4}  {:>6}  {:>9}  {:8}  {}",
        shown(clip.address.map(|address| address.to_string())),
        clip.source.map_or("-", |source| source.name()),
        shown(clip.address.map(|address| format!("{}{doubt}", address.rate()))),
        shown(clip.seconds.map(|seconds| format!("{seconds:.2} s"))),
        shown(clip.user_bits.map(|bits| bits.to_string())),
        name(path),
    );
    for (entry, value) in &clip.slate {
        line += &format!("  {entry} {}", value.replace(char::is_control, " "));
    }
    if let Some(header) = clip.differing_header() {
        line += &format!("  header {header}");
    }
    line
}

pub fn record(records: &mut ClipRecords<impl Write>, clip: &Clip) -> io::Result<()> {
    let thousandths = |number: f64| (number * 1000.0).round() / 1000.0 + 0.0;
    let rate = clip.address.map(Timecode::rate);
    let notes = Some(clip.notes.join("; ")).filter(|notes| !notes.is_empty());
    let slate = |name| clip.slate.get(name).map_or(Field::Absent, |value| Field::Text(value));
    records.write([
        Field::Text(&clip.path.display()),
        text(&clip.address),
        text(&clip.source.map(|source| source.name())),
        text(&rate),
        text(&clip.header_address),
        text(&clip.header_address.map(Timecode::rate)),
        text(&clip.picture_rate),
        bare(&clip.frames()),
        bare(&clip.seconds.map(thousandths)),
        bare(&clip.address.map(|_| thousandths(clip.offset))),
        bare(&clip.time_reference),
        bare(&clip.channel),
        text(&clip.user_bits),
        slate("flags"),
        slate("date"),
        slate("production"),
        slate("equipment"),
        slate("scene"),
        slate("take"),
        slate("roll"),
        text(&notes),
    ])?;
    records.flush()
}

fn text(value: &Option<impl Display>) -> Field<'_> {
    value.as_ref().map_or(Field::Absent, |value| Field::Text(value))
}

fn bare(value: &Option<impl Display>) -> Field<'_> {
    value.as_ref().map_or(Field::Absent, |value| Field::Bare(value))
}
