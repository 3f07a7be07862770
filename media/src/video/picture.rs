//! What one picture of a video holds.

use std::ops::Range;
use std::time::Duration;

use filmtc_model::rp201::vitc::FoundLine;
use filmtc_model::rp201::{Block, Field, System};
use filmtc_model::{Address, Rate};

/// What one picture of a video holds. A picture is a frame, or a field where those are separate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// Its number, counted from 0.
    pub frame: u64,
    /// When it is shown, if the pictures come at a steady rate.
    pub time: Range<Duration>,
    /// The television system by which its lines were judged.
    pub system: System,
    /// The rate at which the video addresses count, which need not be that of the pictures.
    pub rate: Rate,
    /// Its video address, in the code that is followed.
    pub address: Option<Address>,
    /// Its VITC lines from the top, if it has any.
    pub lines: Vec<FoundLine>,
    /// The rows of the lines that belong to another code, in order.
    pub(crate) other_rows: Vec<usize>,
    /// The number of the video frame that it came from, and the blocks that are surely that frame's.
    pub(crate) video_frame: Option<(u64, Blocks)>,
}

pub type Blocks = Vec<(Block, Option<Field>)>;

impl Picture {
    /// The blocks of the code that is followed, each with its field if that is known. Suspect
    /// lines are left out.
    pub fn blocks(&self) -> impl Iterator<Item = (Block, Option<Field>)> + Clone {
        self.trusted().map(|line| (line.block, line.field))
    }

    pub(super) fn trusted(&self) -> impl Iterator<Item = &FoundLine> + Clone {
        let is_ours = |line: &FoundLine| self.other_rows.binary_search(&line.row).is_err();
        self.lines.iter().filter(move |line| !line.suspect && is_ours(line))
    }
}
