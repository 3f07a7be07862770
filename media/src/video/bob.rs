//! Video in which a deinterlacer has filled each field out to a picture.
//!
//! The even and the odd rows are real by turns. The others are made up, and now and then one of
//! them passes the CRC with some bits of its neighbours lost.

use std::collections::VecDeque;

use filmtc_model::rp201::vitc::FoundLine;
use filmtc_model::rp201::{BlockKind, FilmBlock};

use super::codes::Lines;

/// Which rows are real: those whose number and picture add up to an odd sum, or to an even one.
#[derive(Clone, Copy)]
pub struct RealRows {
    odd: bool,
}

impl RealRows {
    /// The rows that hold most of the video lines of `code`, if they do so by turns.
    pub fn of(pictures: &VecDeque<Lines>, code: usize) -> Option<Self> {
        let counts = pictures.iter().map(|lines| count(lines, code));
        let [even, odd] = counts.fold([0, 0], |sum, it| [sum[0] + it[0], sum[1] + it[1]]);
        (4 * even.min(odd) < 3 * even.max(odd)).then_some(Self { odd: odd > even })
    }

    /// The same from a later picture on. One that was lost in between changes the turn.
    pub fn at(self, lines: &Lines, code: usize) -> Self {
        match count(lines, code) {
            [even, odd] if (even == 0) != (odd == 0) => Self { odd: odd > 0 },
            _ => self,
        }
    }

    /// Whether `line` is made up, and contradicts the real line beside it.
    pub fn is_false(self, line: &FoundLine, lines: &Lines, code: usize) -> bool {
        let is_beside = |real: &&FoundLine| {
            real.row.abs_diff(line.row) == 1 && real.block.kind == line.block.kind
        };
        let key = |line: &FoundLine| FilmBlock::from_word(line.block.word).ok().map(|it| it.key);
        let differs = |real: &FoundLine| match line.block.kind {
            BlockKind::Film => key(real) != key(line),
            _ => real.block.word.digits() != line.block.word.digits(),
        };
        is_odd(line, lines) != self.odd && lines.of_code(code).filter(is_beside).any(differs)
    }
}

fn is_odd(line: &FoundLine, lines: &Lines) -> bool {
    (line.row as u64 + lines.picture) % 2 == 1
}

/// The video lines of a picture for which the sum is even, and odd.
fn count(lines: &Lines, code: usize) -> [usize; 2] {
    let video = lines.of_code(code).filter(|line| line.block.kind == BlockKind::Video);
    [false, true].map(|odd| video.clone().filter(|line| is_odd(line, lines) == odd).count())
}
