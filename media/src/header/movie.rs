//! What the header of a QuickTime or MP4 file says.

use super::facts::{Facts, Pictures, Start};
use crate::container::bytes::Seekable;
use crate::container::movie::Movie;
use crate::error::Result;

pub fn facts(file: &mut impl Seekable) -> Result<Facts> {
    let movie = Movie::read(file)?;
    let pictures = movie
        .first(b"vide")
        .map(|track| Pictures { fps: track.fps(), height: track.height().unwrap_or(0) });
    let track = movie.time_code();
    let sample = track.and_then(|track| track.chunk_offsets().next());
    let sample = sample.map(|at| file.bytes_at(at, 4)).transpose()?;
    Ok(Facts {
        start: track.zip(sample).and_then(|(track, it)| track.start(&it)).map(Start::Frame),
        pictures,
        has_sound: movie.first(b"soun").is_some(),
        seconds: movie.lead().and_then(|track| movie.seconds(track)),
        is_cut: movie.is_cut,
        ..Facts::default()
    })
}
