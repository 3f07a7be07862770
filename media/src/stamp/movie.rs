//! Gives a QuickTime or MP4 file a time code track.
//!
//! The track's one sample and a new `moov` box go after the last box, and the old `moov` box
//! becomes free space. So no picture or sound moves, and every offset in the file stays true.

use super::patch::Patch;
use super::track::TimeCodeTrack;
use crate::container::boxes::{Atom, children, find, make, time_width};
use crate::container::bytes::{Seekable, big};
use crate::container::movie::{Movie, Track};
use crate::error::{Result, ensure, invalid};
use crate::timecode::Timecode;

pub fn patches(file: &mut impl Seekable, address: Timecode) -> Result<Vec<Patch>> {
    let movie = Movie::read(file)?;
    ensure!(
        !movie.is_fragmented(),
        "it is a fragmented MP4 file: make a plain one of it first, as `ffmpeg -c copy` does"
    );
    let Movie { place, last, .. } = &movie;
    // A last `moov` box can simply be replaced.
    let end = if place == last { place.start } else { last.end };
    ensure!(
        !movie.is_cut && movie.tracks().flat_map(Track::chunk_offsets).all(|at| at <= end),
        "it is cut short, or its pictures and sound lie outside its boxes"
    );
    let moov = moov(&movie, address, end + 8)
        .ok_or_else(|| invalid!("its moov box is damaged, or it has no pictures or sound"))?;
    let bytes = [make(b"mdat", &[&address.frame().to_be_bytes()]), moov].concat();
    let mut patches = vec![Patch { range: end..last.end, bytes }];
    if place != last {
        let room = vec![0; (place.end - place.start - 8) as usize];
        patches.push(Patch::over(place.start, &make(b"free", &[&room])));
        // A size of 0 means the rest of the file.
        if file.bytes_at(last.start, 4)? == [0; 4] {
            let size = u32::try_from(last.end - last.start)
                .map_err(|_| invalid!("its last box is over 4 GB, and has no stated size"))?;
            patches.push(Patch::over(last.start, &size.to_be_bytes()));
        }
    }
    Ok(patches)
}

/// The new `moov` box, for a time code sample that lies at `sample_at`.
fn moov(movie: &Movie, address: Timecode, sample_at: u64) -> Option<Vec<u8>> {
    let (lead, old) = (movie.lead()?, movie.time_code());
    let highest = movie.tracks().filter_map(Track::id).max()?;
    let id = u32::try_from(old.map_or(Some(highest + 1), Track::id)?).ok()?;
    let new = TimeCodeTrack { movie, lead, old, id, address, sample_at }.make()?;
    let last = movie.tracks().last()?;
    let body = rewrite(&movie.moov, |child| {
        let is = |track: Track<'_>| std::ptr::eq(track.0, child.body);
        let mut bytes = match &child.name {
            b"mvhd" => with_next_id(child.body, id.checked_add(1)?)?,
            _ if is(lead) => with_reference(lead, id)?,
            _ if old.is_some_and(is) => new.clone(),
            _ => kept(child),
        };
        if old.is_none() && is(last) {
            bytes.extend(&new);
        }
        Some(bytes)
    })?;
    Some(make(b"moov", &[&body]))
}

/// `parent` with each box replaced by what `change` makes of it, unless it is damaged.
fn rewrite(parent: &[u8], change: impl FnMut(Atom<'_>) -> Option<Vec<u8>>) -> Option<Vec<u8>> {
    let rest = &parent[children(parent).map(|child| child.whole.len()).sum::<usize>()..];
    let mut body = children(parent).map(change).collect::<Option<Vec<_>>>()?.concat();
    body.extend(rest);
    // QuickTime may end a list with four zeros.
    (rest.len() < 8).then_some(body)
}

/// A box as it was, but with its size stated, since another may now follow it.
fn kept(child: Atom<'_>) -> Vec<u8> {
    make(&child.name, &[child.body])
}

fn with_next_id(header: &[u8], next: u32) -> Option<Vec<u8>> {
    let at = 84 + 3 * time_width(header);
    let next = next.max(big(header, at, 4)? as u32);
    Some(make(b"mvhd", &[&header[..at], &next.to_be_bytes(), &header[at + 4..]]))
}

/// `track`, with the time code track `id` as the first that it refers to.
fn with_reference(track: Track<'_>, id: u32) -> Option<Vec<u8>> {
    let (old, id) = (find(track.0, &[b"tref"]).unwrap_or_default(), id.to_be_bytes());
    let ids = find(old, &[b"tmcd"]).unwrap_or_default().chunks_exact(4);
    let ids: Vec<&[u8]> = [&id[..]].into_iter().chain(ids.filter(|other| *other != id)).collect();
    let others = rewrite(old, |it| Some(if &it.name == b"tmcd" { Vec::new() } else { kept(it) }))?;
    let references = make(b"tref", &[&make(b"tmcd", &ids), &others]);
    let body = rewrite(track.0, |child| {
        Some(match &child.name {
            b"tref" => Vec::new(),
            b"mdia" => [&references[..], &kept(child)].concat(),
            _ => kept(child),
        })
    })?;
    Some(make(b"trak", &[&body]))
}
