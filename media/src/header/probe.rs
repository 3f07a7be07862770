//! Asks ffprobe about the pictures and sound of any other file.

use std::path::Path;

use serde_json::Value;

use super::facts::{Facts, Pictures};
use crate::error::{Cause, Result, ensure, invalid};
use crate::ffmpeg::probe;

const ENTRIES: &str = "format=format_name,duration:stream_disposition=attached_pic:\
    stream_tags=DURATION:stream=codec_type,height,avg_frame_rate,r_frame_rate,start_time,duration";
const UNKNOWN: &str = "it is no kind of sound or video that filmtc or ffmpeg knows";

pub fn facts(path: &Path) -> Result<Facts> {
    let options =
        ["-v", "error", "-protocol_whitelist", "file", "-show_entries", ENTRIES, "-of", "json"];
    let printed = probe(&options, path).map_err(|cause| match cause {
        Cause::Invalid(_) => invalid!("{UNKNOWN}"),
        cause => cause,
    })?;
    let answer: Value = serde_json::from_str(&printed).map_err(|error| invalid!("{error}"))?;
    let first = |kind: &str| {
        let mut streams = answer["streams"].as_array()?.iter();
        streams.find(|it| it["codec_type"] == kind && it["disposition"]["attached_pic"] != 1)
    };
    let (video, audio) = (first("video"), first("audio"));
    // ffmpeg takes text for a movie of a terminal that shows it.
    ensure!(answer["format"]["format_name"] != "tty", "{UNKNOWN}");
    let lead = video.or(audio).ok_or_else(|| invalid!("it has neither pictures nor sound"))?;
    let pictures = video.map(|video| Pictures {
        fps: ratio(&video["avg_frame_rate"]).or_else(|| ratio(&video["r_frame_rate"])),
        height: video["height"].as_u64().unwrap_or(0),
    });
    // Matroska gives only the time at which a track ends.
    let end = seconds(&lead["tags"]["DURATION"]);
    let seconds = seconds(&lead["duration"])
        .or_else(|| Some(end? - seconds(&lead["start_time"]).unwrap_or(0.0)))
        .or_else(|| seconds(&answer["format"]["duration"]));
    Ok(Facts { pictures, has_sound: audio.is_some(), seconds, ..Facts::default() })
}

/// Reads `30000/1001`.
fn ratio(text: &Value) -> Option<f64> {
    let (above, below) = text.as_str()?.split_once('/')?;
    Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?).filter(|ratio| ratio.is_normal())
}

/// Reads `61.5` or `00:01:01.5`.
fn seconds(text: &Value) -> Option<f64> {
    let mut parts = text.as_str()?.split(':');
    let sum = parts.try_fold(0.0, |sum, part| Some(60.0 * sum + part.parse::<f64>().ok()?));
    sum.filter(|sum| sum.is_finite())
}
