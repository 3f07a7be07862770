//! Carries a confirmed run of VITC back to the first picture.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use filmtc_model::rp135::Slate;
use filmtc_model::rp201::BlockKind;
use filmtc_model::{Address, Counting, Rate, UserBits};

use super::code::Code;
use crate::error::Error;
use crate::header::Pictures;
use crate::timecode::{FrameRate, Timecode};
use crate::video::VitcReader;

/// The pictures that must count on for a run to be believed, if there are so many.
const FEWEST: usize = 4;
/// The pictures that are read once one has code. At any rate, they take in the end of a second.
const ENOUGH: u64 = 64;
/// The pictures that are searched for a first line. Those taller than any television system with
/// VITC take long to decode, and hold it only if they were enlarged.
const PATIENCE: u64 = 300;
const PATIENCE_IF_TALL: u64 = 3;
const TALLEST: u64 = 640;

/// What one row of a picture holds.
struct Line {
    picture: u64,
    address: Address,
    user_bits: UserBits,
}

/// With `whole`, it looks to the end for the first line.
pub fn watch(
    path: &Path,
    pictures: Pictures,
    whole: bool,
    notes: &mut Vec<String>,
) -> Result<Option<Code>, Error> {
    let mut last = match pictures.height {
        _ if whole => u64::MAX,
        ..=TALLEST => PATIENCE,
        _ => PATIENCE_IF_TALL,
    };
    let mut rows: BTreeMap<usize, Vec<Line>> = BTreeMap::new();
    let mut fewest = 0;
    for picture in VitcReader::open(path)? {
        let picture = picture?;
        fewest = FEWEST.min(fewest + 1);
        for line in picture.lines.iter().filter(|it| it.block.kind == BlockKind::Video) {
            // In a dub each code makes the other suspect, so a row is judged only by its own run.
            let Ok(address) = line.block.word.address() else { continue };
            if rows.is_empty() {
                last = picture.frame + ENOUGH;
            }
            let user_bits = line.block.word.user_bits();
            let lines = rows.entry(line.row).or_default();
            lines.push(Line { picture: picture.frame, address, user_bits });
        }
        if picture.frame >= last {
            break;
        }
    }
    // A still has no rate, but its height may tell its television system.
    let system = match pictures.height {
        480..=525 => Some(Rate::Fps29_97.into()),
        576..=625 => Some(Rate::Fps25.into()),
        _ => None,
    };
    let rate = pictures.fps.map_or(system, FrameRate::near);
    if fewest == 1 && rate.is_none() {
        return Ok(None);
    }
    let mut codes = rows.values().filter_map(|lines| code(lines, rate, fewest));
    let Some(top) = codes.next() else { return Ok(None) };
    if let Some(other) = codes.find(|other| (other.frames - top.frames).abs() > 1.0) {
        let (address, _) = Timecode::at(other.frames, true, other.rate, other.drop_frame);
        notes.push(format!("a lower line has a second VITC, from {address}, which is not used"));
    }
    Ok(Some(top))
}

/// Tries each counting, both keeping time with the pictures and a frame to a picture, and takes the
/// one that explains the earliest and longest run. Of equals, that nearest the pictures' rate wins.
fn code(lines: &[Line], pictures: Option<FrameRate>, fewest: usize) -> Option<Code> {
    let mut fits = Vec::new();
    for &counting in Counting::ALL {
        let nominal = counting.frames_per_second();
        let theirs = pictures.map_or(nominal, FrameRate::nominal);
        for step in [f64::from(nominal) / f64::from(theirs), 1.0] {
            let Some((first, count, frames)) = first_run(lines, counting, step, fewest) else {
                continue;
            };
            let rank = (first, Reverse(count), !theirs.is_multiple_of(nominal));
            fits.push((rank, counting, frames));
        }
    }
    let ((first, ..), counting, frames) = fits.into_iter().min_by_key(|fit| fit.0)?;
    let nominal = counting.frames_per_second();
    let related = pictures.filter(|rate| rate.nominal().is_multiple_of(nominal));
    let usual = if nominal == 30 { Rate::Fps29_97 } else { Rate::Fps24 };
    Some(Code {
        frames,
        rate: related.unwrap_or(usual.into()).with_nominal(nominal),
        drop_frame: counting.drop_frame(),
        user_bits: lines[first].user_bits,
        slate: Slate::default(),
        sound: None,
    })
}

/// The first run whose addresses advance by `step` frames a picture: its first line, how many it
/// has, and the frames from midnight to picture 0.
fn first_run(
    lines: &[Line],
    counting: Counting,
    step: f64,
    fewest: usize,
) -> Option<(usize, usize, f64)> {
    (0..lines.len()).find_map(|first| {
        let origin = lines[first].address;
        // Each line puts picture 0 within one frame, and all of a run must agree.
        let (mut earliest, mut latest, mut count) = (f64::MIN, f64::MAX, 0);
        for line in &lines[first..] {
            let Ok(ahead) = counting.distance(origin, line.address) else { break };
            let start = f64::from(ahead) - line.picture as f64 * step;
            if start.max(earliest) > start.min(latest) + 0.999 {
                break;
            }
            (earliest, latest, count) = (start.max(earliest), start.min(latest), count + 1);
        }
        let has_moved = lines[first..][..count].last()?.address != origin;
        let frames = f64::from(counting.index(origin).ok()?) + earliest;
        (count >= fewest && (has_moved || fewest == 1)).then_some((first, count, frames))
    })
}
