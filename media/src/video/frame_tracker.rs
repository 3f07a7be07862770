//! Follows one code through the pictures, and finds the video frame that each came from.

use std::time::Duration;

use filmtc_model::rp201::vitc::{FoundLine, compare_lines, compare_rewoven_lines};
use filmtc_model::rp201::{BlockKind, Field};
use filmtc_model::{Address, Counting};

use super::bob::RealRows;
use super::codes::{Lines, marks, video_address};
use super::doubt::Doubt;
use super::pace::{Pace, Run};
use super::picture::{Blocks, Picture};
use super::survey::Timing;

/// A jump of up to this many frames is no cut. Code at 24 that is taken for 30 skips six.
const SLIP: u64 = 7;

#[derive(Default)]
pub struct FrameTracker {
    /// The lines of the last picture, and of the one before.
    previous: [Vec<FoundLine>; 2],
    real_rows: Option<RealRows>,
    run: Option<Run>,
    /// The number of the video frame in the run's latest picture, and whether it began there.
    frame: u64,
    is_frame_new: bool,
    /// The timing of the latest picture that had an address.
    timing: Option<Timing>,
    has_rate_changed: bool,
    is_field_doubtful: bool,
    slips: u64,
    misfits: u64,
}

impl FrameTracker {
    /// Judges the next picture. If a `code` is named, the lines of others are left out.
    pub fn follow(&mut self, lines: Lines, code: Option<usize>, timing: &Timing) -> Picture {
        let (number, followed) = (lines.picture, code.unwrap_or(0));
        let time = |picture: u64| Duration::from_secs_f64(picture as f64 / timing.fps);
        let mut picture = Picture {
            frame: number,
            time: time(number)..time(number + 1),
            system: timing.system,
            rate: timing.rate,
            address: None,
            lines: Vec::with_capacity(lines.found.len()),
            other_rows: Vec::new(),
            video_frame: None,
        };
        let previous = &self.previous[usize::from(timing.pace == Pace::FIELDS)];
        let compare = if timing.is_rewoven { compare_rewoven_lines } else { compare_lines };
        let last = lines.codes.iter().max().copied().unwrap_or(0);
        self.real_rows =
            timing.real_rows.map(|first| self.real_rows.unwrap_or(first).at(&lines, followed));
        for its in (0..=last).filter(|&its| code.is_none_or(|code| code == its)) {
            let start = picture.lines.len();
            let real_rows = self.real_rows.filter(|_| its == followed);
            let is_false =
                |line: &&FoundLine| real_rows.is_some_and(|rows| rows.is_false(line, &lines, its));
            picture.lines.extend(lines.of_code(its).filter(|line| !is_false(line)));
            compare(&mut picture.lines[start..], previous, timing.system);
            for mut line in lines.of_code(its).filter(is_false).copied() {
                (line.field, line.suspect) = (line.block.field(timing.system), true);
                picture.lines.push(line);
            }
            if its != followed {
                picture.other_rows.extend(lines.of_code(its).map(|line| line.row));
            }
        }
        picture.lines.sort_by_key(|line| line.row);
        picture.other_rows.sort_unstable();
        self.previous.swap(0, 1);
        self.previous[0] = lines.found;

        match self.choose(&picture, timing) {
            Some((line, address)) => {
                picture.address = Some(address);
                picture.video_frame = Some((self.frame, blocks_with(line, &picture, timing.pace)));
                if !timing.is_rewoven {
                    // A deinterlacer makes up the other field, and its blend can seem to count on.
                    for line in
                        picture.lines.iter_mut().filter(|it| !picture.other_rows.contains(&it.row))
                    {
                        line.suspect |= video_address(line).is_some_and(|its| its != address);
                    }
                }
            }
            None if timing.pace == Pace::FRAMES && picture.trusted().next().is_some() => {
                let frame = self.run.map_or(number, |run| self.frame + number - run.picture);
                let others = picture.blocks().filter(|(block, _)| block.kind != BlockKind::Video);
                picture.video_frame = Some((frame, others.collect()));
            }
            None => {}
        }
        picture
    }

    /// Finds the video line that speaks for a picture, and moves on to its frame.
    fn choose(&mut self, picture: &Picture, timing: &Timing) -> Option<(FoundLine, Address)> {
        let (&Timing { rate, pace, .. }, number) = (timing, picture.frame);
        let lines = picture.trusted().filter_map(|line| Some((*line, video_address(line)?)));
        let [by_525, by_625] = marks(lines.clone().next()?.0.block);
        self.is_field_doubtful |= !timing.is_system_known && by_525 != by_625;
        self.has_rate_changed |= self.timing.replace(*timing).is_some_and(|it| it.rate != rate);

        let is_second =
            pace == Pace::FIELDS && self.is_frame_new && self.run?.picture + 1 == number;
        let is_due = |(line, _): &(FoundLine, _)| line.field == Some(Field::from_flag(is_second));
        let lines = lines.filter(|&(_, address)| Counting::starting_at(address, rate).is_ok());
        let mut lines = lines.clone().filter(is_due).chain(lines.filter(|line| !is_due(line)));
        let in_pace =
            lines.clone().find_map(|it| Some((it, self.run?.then(number, it.1, rate, pace)?)));
        let (chosen, (run, frames)) = match (in_pace, lines.next()) {
            (Some(in_pace), _) => in_pace,
            (None, Some((line, address))) => {
                let frames = pace.frames_in(number - self.run.map_or(0, |run| run.picture));
                let distance = self.run.and_then(|run| run.distance(address, rate));
                self.slips +=
                    u64::from(distance.is_some_and(|it| it.abs_diff(frames as i64) <= SLIP));
                ((line, address), (Run::new(number, address), frames))
            }
            (None, None) => {
                self.misfits += 1;
                return None;
            }
        };
        self.is_frame_new =
            (frames > 0 || self.run.is_none()) && chosen.0.field == Some(Field::First);
        (self.run, self.frame) = (Some(run), self.frame + frames);
        Some(chosen)
    }

    pub fn doubts(&self) -> impl Iterator<Item = Doubt> {
        self.timing.into_iter().flat_map(|Timing { system, rate, pace, is_rate_known, .. }| {
            let doubts = [
                (self.is_field_doubtful, Doubt::System(system)),
                (!is_rate_known || self.has_rate_changed, Doubt::Rate(rate)),
                (pace.is_converted(), Doubt::Converted(rate)),
                (self.slips > 0, Doubt::Slips(self.slips)),
                (self.misfits > 0, Doubt::Misfits { pictures: self.misfits, rate }),
            ];
            doubts.into_iter().filter_map(|(holds, doubt)| holds.then_some(doubt))
        })
    }
}

/// The blocks of the same video frame as the line `video`. They are from its own field, for the
/// other may be of another frame, or made up. That one only stands in, in a whole frame.
fn blocks_with(video: FoundLine, picture: &Picture, pace: Pace) -> Blocks {
    let address = video_address(&video);
    let is_whole = pace == Pace::FRAMES
        && picture.trusted().filter_map(video_address).all(|it| Some(it) == address);
    let mut blocks = vec![(video.block, video.field)];
    for kind in [BlockKind::Film, BlockKind::Production] {
        let lines = picture.blocks().filter(|(block, _)| block.kind == kind);
        let count = blocks.len();
        blocks.extend(lines.clone().filter(|&(_, field)| field == video.field));
        if blocks.len() == count {
            blocks.extend(lines.filter(|_| is_whole));
        }
    }
    blocks
}
