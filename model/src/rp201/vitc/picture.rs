//! What the lines of one picture say about each other.

use core::ops::RangeInclusive;

use crate::Counting;
use crate::rp201::{Block, BlockKind, Field, FilmBlock, System};

/// How many lines on each side a line is compared with: both blocks of both fields.
const REACH: usize = 11;

/// A line that was read from a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FoundLine {
    /// Its row, counted from 0 at the top.
    pub row: usize,
    /// What it holds.
    pub block: Block,
    /// Its field, where that is known.
    pub field: Option<Field>,
    /// Whether other lines contradict it.
    pub suspect: bool,
}

impl FoundLine {
    /// A line that has not been [compared](compare_lines) yet.
    pub const fn new(row: usize, block: Block) -> Self {
        Self { row, block, field: None, suspect: false }
    }
}

/// Fills in `field` and `suspect` for the lines of a picture. They, and the lines of the
/// `previous` picture, are in the order of their rows.
///
/// A production line takes the field of the nearest other line that is an even number of rows
/// away, looking up first. A line is suspect when its copies, in the other field and the second
/// block, do not bear it out by a majority, and it does not follow from its row in the previous
/// picture either.
pub fn compare_lines(lines: &mut [FoundLine], previous: &[FoundLine], system: System) {
    compare(lines, previous, system, false);
}

/// The same for video whose frame rate was changed, as by inverse telecine. A picture's fields may
/// then come from neighbouring video frames, and a frame may be missing between two pictures.
pub fn compare_rewoven_lines(lines: &mut [FoundLine], previous: &[FoundLine], system: System) {
    compare(lines, previous, system, true);
}

fn compare(lines: &mut [FoundLine], previous: &[FoundLine], system: System, rewoven: bool) {
    let near = |at: usize, count: usize| at.saturating_sub(REACH)..count.min(at + REACH + 1);
    for at in 0..lines.len() {
        let (row, near) = (lines[at].row, near(at, lines.len()));
        let nearest_first = (near.start..=at).rev().chain(at..near.end).map(|other| &lines[other]);
        lines[at].field = nearest_first
            .filter(|other| other.row % 2 == row % 2)
            .find_map(|other| other.block.field(system));
    }
    for at in 0..lines.len() {
        let line = lines[at];
        let copies =
            lines[near(at, lines.len())].iter().filter(|c| c.block.kind == line.block.kind);
        let votes: i32 = copies.map(|copy| if agree(&line, copy, rewoven) { 1 } else { -1 }).sum();
        let follows = || {
            let before = previous.binary_search_by_key(&line.row, |before| before.row);
            let step = 0..=1 + i64::from(rewoven);
            before.is_ok_and(|before| lies_within(previous[before].block, line.block, step))
        };
        lines[at].suspect = votes <= 0 && !follows();
    }
}

/// Whether two lines of one kind can both be right. The film may move on between the fields.
fn agree(a: &FoundLine, b: &FoundLine, rewoven: bool) -> bool {
    let frames = match a.field.zip(b.field) {
        Some((a, b)) if a == b => 0..=0,
        _ if rewoven => -1..=1,
        _ if a.block.kind == BlockKind::Video => 0..=0,
        Some((Field::First, _)) => 0..=1,
        Some((Field::Second, _)) => -1..=0,
        None => -1..=1,
    };
    a.block == b.block || lies_within(a.block, b.block, frames)
}

/// Whether `to` is some number in `frames` of frames after `from`, at any rate.
fn lies_within(from: Block, to: Block, frames: RangeInclusive<i64>) -> bool {
    if from.kind != to.kind {
        return false;
    }
    if from.kind == BlockKind::Film {
        let key = |block: Block| FilmBlock::from_word(block.word).ok().map(|film| film.key);
        let distance = key(from).zip(key(to)).and_then(|(from, to)| from.distance(to));
        return distance.is_some_and(|distance| frames.contains(&distance));
    }
    let (Ok(from), Ok(to)) = (from.word.address(), to.word.address()) else {
        return false;
    };
    let mut distances =
        Counting::ALL.iter().filter_map(|counting| counting.distance(from, to).ok());
    distances.any(|distance| frames.contains(&distance.into()))
}
