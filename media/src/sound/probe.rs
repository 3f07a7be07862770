//! What ffprobe says of the tracks in a file.

use std::path::Path;

use serde_json::Value;

use super::samples::Pictures;
use crate::error::{Result, ensure, invalid};
use crate::ffmpeg::probe;

/// A playlist may name other files, but never anything on a network.
pub const OPTIONS: [&str; 4] = ["-v", "error", "-protocol_whitelist", "file"];
const ENTRIES: &str = "stream=codec_type,channels,sample_rate,start_time,avg_frame_rate:stream_disposition=attached_pic";
/// The most seconds of padding that an encoder puts before time zero.
const PADDING: f64 = 0.1;
/// The most seconds by which one track may start after another. ffmpeg holds that silence whole.
const LONGEST_WAIT: f64 = 3600.0;

pub struct Contents {
    /// The channels of each audio track.
    pub channels: Vec<usize>,
    /// That of the fastest track.
    pub sample_rate: u32,
    /// When the earliest audio track starts, in seconds by the file's clock.
    pub origin: f64,
    pub pictures: Option<Pictures>,
}

pub fn contents(path: &Path) -> Result<Contents> {
    let printed =
        probe(&[&OPTIONS[..], &["-show_entries", ENTRIES, "-of", "json"]].concat(), path)?;
    let answer: Value = serde_json::from_str(&printed).map_err(|error| invalid!("{error}"))?;
    let streams = answer["streams"].as_array().into_iter().flatten();
    let audio = streams.clone().filter(|stream| stream["codec_type"] == "audio");
    let count = |stream: &Value| stream["channels"].as_u64().map_or(0, |count| count as u16);
    let channels: Vec<usize> = audio.clone().map(|stream| count(stream).into()).collect();
    ensure!(!channels.is_empty(), "it has no audio track");

    let numbers = |key| audio.clone().filter_map(move |stream| number(&stream[key]));
    let origin = numbers("start_time").reduce(f64::min);
    let origin = origin.filter(|origin| !(-PADDING..0.0).contains(origin)).unwrap_or(0.0);
    let wait = numbers("start_time").fold(origin, f64::max) - origin;
    ensure!(wait <= LONGEST_WAIT, "its tracks start {wait:.0} seconds apart");

    // The cover of an album is no movie.
    let is_movie = |stream: &&Value| {
        stream["codec_type"] == "video" && stream["disposition"]["attached_pic"] != 1
    };
    let pictures = streams.clone().find(is_movie).map(|stream| Pictures {
        first: number(&stream["start_time"]).unwrap_or(0.0) - origin,
        rate: number(&stream["avg_frame_rate"]).filter(|&rate| rate > 0.0),
    });
    let sample_rate = numbers("sample_rate").fold(0.0, f64::max) as u32;
    Ok(Contents { channels, sample_rate, origin, pictures })
}

/// The value of text such as `0.4` or `30000/1001`.
fn number(value: &Value) -> Option<f64> {
    let text = value.as_str()?;
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?).filter(|value| value.is_finite())
}
