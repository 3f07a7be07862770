//! Finds the VITC lines in each picture of a video.

use filmtc_model::Counting;
use filmtc_model::rp201::vitc::{FoundLine, Slicer, compare_lines};
use filmtc_model::rp201::{Block, BlockKind, Field, System};

use super::frames::{Frames, RawSize};
use crate::error::Error;
use crate::input::Input;

/// The rows that are always searched: the whole vertical interval of both fields.
const TOP_ROWS: usize = 48;
/// The rows that are searched after each line found, for the rest of its two blocks.
const FURTHER_ROWS: usize = 16;

/// What one picture of a video holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// Its number, counted from 0.
    pub frame: u64,
    /// The television system by which its lines were judged.
    pub system: System,
    /// Its VITC lines from the top, if it has any.
    pub lines: Vec<FoundLine>,
}

impl Picture {
    /// The blocks of the lines that are not suspect, each with its field if that is known.
    pub fn blocks(&self) -> impl Iterator<Item = (Block, Option<Field>)> + Clone {
        self.lines.iter().filter(|line| !line.suspect).map(|line| (line.block, line.field))
    }
}

/// An iterator over the pictures of a video. It ends after an error.
pub struct VitcReader {
    frames: Frames,
    system: System,
    is_system_given: bool,
    slicer: Box<Slicer>,
    samples: Vec<u8>,
    previous: Vec<FoundLine>,
    ended: bool,
    damage: Option<String>,
}

impl VitcReader {
    /// Opens `input` and reads its header. A name such as `lines-720x32.gray` says that it is raw.
    ///
    /// # Errors
    /// If it cannot be read or decoded, or its pictures are too narrow for VITC or too large.
    pub fn open(input: impl Into<Input>) -> Result<Self, Error> {
        Frames::open(input.into(), None, true).map(Self::new)
    }

    /// Opens 8-bit grey pictures that have no header.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn open_raw(input: impl Into<Input>, width: u32, height: u32) -> Result<Self, Error> {
        Frames::open(input.into(), Some(RawSize(width, height)), true).map(Self::new)
    }

    fn new(frames: Frames) -> Self {
        let system = match frames.header.height {
            576 | 608 | 625 => System::Lines625,
            _ => frames.header.system().unwrap_or_default(),
        };
        let (is_system_given, slicer, samples, previous, ended, damage) = Default::default();
        Self { frames, system, is_system_given, slicer, samples, previous, ended, damage }
    }

    /// Names the system. Otherwise it is told from the height, the frame rate and the code.
    #[must_use]
    pub fn with_system(self, system: System) -> Self {
        Self { system, is_system_given: true, ..self }
    }

    /// About how many pictures there are. It may run ffprobe to find out.
    pub fn length(&self) -> Option<u64> {
        self.frames.length()
    }

    /// Whether the pictures come from a pipe or from ffmpeg, perhaps as slowly as they are made.
    pub fn is_live(&self) -> bool {
        self.frames.is_live()
    }

    /// At the end: how the video is cut short or damaged, if it is.
    pub fn damage(&self) -> Option<&str> {
        self.damage.as_deref()
    }

    /// Reads the next picture from the top until its lines are found.
    fn read(&mut self) -> Result<Option<Picture>, Error> {
        let Some(frame) = self.frames.next_frame()? else {
            self.damage = self.frames.finish()?;
            return Ok(None);
        };
        let mut lines = Vec::new();
        let luma = self.frames.header.luma();
        for row in 0..luma.rows {
            let passed = |last: &FoundLine| row >= TOP_ROWS && row > last.row + FURTHER_ROWS;
            if lines.last().is_some_and(passed)
                || !self.frames.read(luma.row_bytes, &mut self.samples)?
            {
                break;
            }
            // Down among the picture, a line has to make sense to be taken for one.
            let block = self.frames.header.slice(&mut self.slicer, &self.samples);
            let block = block.filter(|block| row < TOP_ROWS || block.check(None).is_ok());
            lines.extend(block.map(|block| FoundLine::new(row, block)));
        }
        if !self.is_system_given && counts_thirty(&lines) {
            self.system = System::Lines525;
        }
        compare_lines(&mut lines, &self.previous, self.system);
        self.previous.clone_from(&lines);
        Ok(Some(Picture { frame, system: self.system, lines }))
    }
}

impl Iterator for VitcReader {
    type Item = Result<Picture, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let picture = if self.ended { None } else { self.read().transpose() };
        self.ended = !matches!(picture, Some(Ok(_)));
        picture
    }
}

/// Whether every video address in the picture is one that 625/50 does not have.
fn counts_thirty(lines: &[FoundLine]) -> bool {
    let video = lines.iter().filter(|line| line.block.kind == BlockKind::Video);
    let mut addresses = video.filter_map(|line| line.block.word.address().ok()).peekable();
    let in_625 = |address| Counting::Frames25.index(address).is_ok();
    addresses.peek().is_some() && !addresses.any(in_625)
}
