//! Where the tracks of an MP4 or QuickTime file begin (ISO/IEC 14496-12, the edit list box).
//!
//! An AAC encoder puts about half a frame's time of padding before the sound, and the edit list
//! says to skip it. It may also say that a track starts late. symphonia heeds neither, which would
//! move every address against the picture.

use std::io::{self, Read, Seek};

use crate::container::movie::{Movie, Track};
use crate::error::Cause;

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

impl Start {
    /// How each track begins.
    pub(super) fn all(movie: &Movie) -> Vec<Self> {
        movie.tracks().filter_map(|track| Self::new(movie, track)).collect()
    }

    fn new(movie: &Movie, track: Track<'_>) -> Option<Self> {
        let seconds = |ticks, scale: Option<u64>| scale.map_or(0.0, |it| ticks as f64 / it as f64);
        let delay = track.first_delay().saturating_sub(track.skipped());
        Some(Self {
            id: track.id()? as u32,
            time: seconds(track.wait(), movie.time_scale()) + seconds(delay, track.time_scale()),
            skipped: seconds(track.skipped(), track.time_scale()),
            is_video: track.handler() == Some(b"vide"),
            rate: track.fps(),
        })
    }
}

/// The movie's header, or `None` if it is damaged. A decoder may yet make something of it.
pub fn movie(file: &mut (impl Read + Seek)) -> io::Result<Option<Movie>> {
    match Movie::read(file) {
        Err(Cause::Io(error)) => Err(error),
        movie => Ok(movie.ok()),
    }
}

/// How each track of the movie in `file` begins.
pub fn starts(file: &mut (impl Read + Seek)) -> io::Result<Vec<Start>> {
    Ok(movie(file)?.as_ref().map(Start::all).unwrap_or_default())
}
