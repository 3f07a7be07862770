//! Works out from a second or two of pictures how their code counts.
//!
//! Each rate is tried at each pace, and the pair under which the code jumps least is taken. What
//! the file says of itself only decides between pairs that do about equally well.

use std::collections::VecDeque;

use filmtc_model::rp201::{BlockKind, FilmBlock, System};
use filmtc_model::{Address, Counting, Rate};

use super::bob::RealRows;
use super::codes::{Lines, marks, video_address};
use super::pace::{Pace, Run};

/// What one jump in the code weighs against a rate and a pace.
const JUMP: usize = 4;
/// An address that lasts for this many pictures is standing still, and shows nothing.
const HELD: usize = 4;
/// The pictures that settle a timing that the file bears out, and one that it does not.
const ENOUGH: (usize, usize) = (8, 64);

/// What is known of a video apart from its code.
#[derive(Clone, Copy, Default)]
pub struct Hints {
    /// What the user gave.
    pub system: Option<System>,
    pub rate: Option<Rate>,
    pub fps: Option<f64>,
    pub height: usize,
    pub is_still: bool,
}

/// How a code counts.
#[derive(Clone, Copy)]
pub struct Timing {
    pub system: System,
    pub rate: Rate,
    pub pace: Pace,
    /// Whether the fields of a picture may come from different video frames.
    pub is_rewoven: bool,
    /// Present if each picture is a deinterlaced field.
    pub real_rows: Option<RealRows>,
    /// Pictures a second.
    pub fps: f64,
    pub is_system_known: bool,
    pub is_rate_known: bool,
    /// Whether more pictures would not change it.
    pub is_settled: bool,
}

/// The number of a picture, and its video addresses.
type Sample = (u64, Vec<Address>);

impl Hints {
    pub fn survey(&self, pictures: &VecDeque<Lines>, code: usize) -> Timing {
        let marked = self.system.or_else(|| marked_system(pictures, code));
        let is_pulled_down = marked != Some(System::Lines625) && has_pulldown(pictures, code);
        let (expected, is_agreed) = self.expected_count(marked, is_pulled_down);
        let real_rows = RealRows::of(pictures, code);
        let [of_fields, samples] = [real_rows, None].map(|rows| samples(pictures, code, rows));

        let is_allowed = |count: &u8| match (self.rate, self.system) {
            (Some(rate), _) => *count == rate.nominal(),
            (None, Some(system)) => [24, system.rate().nominal()].contains(count),
            (None, None) => true,
        };
        // The earlier wins a tie. 525/60 may hold 24 fps code under pulldown, but hardly 25.
        let counts = if marked == Some(System::Lines525) { [30, 24, 25] } else { [30, 25, 24] };
        let mut trials = Vec::new();
        for count in counts.into_iter().filter(is_allowed) {
            for (pace, oddity) in self.paces(count) {
                let samples = if pace == Pace::FIELDS { &of_fields } else { &samples };
                let jumps = jumps(samples, self.rate_of(count), pace);
                trials.push((oddity + usize::from(count != expected), jumps, count, pace));
            }
        }
        let best = trials.iter().min_by_key(|(oddity, jumps, ..)| oddity + JUMP * jumps);
        let &(oddity, jumps, count, pace) = best.expect("some count is allowed");
        // One second that ends early in a 25 fps file may only have lost its last frame.
        let margin = |other: u8| usize::from((count, other, expected) == (24, 25, 25));
        let is_shown = trials.iter().all(|it| it.2 == count || it.1 > jumps + margin(it.2));
        let is_rate_known = is_shown || (count == expected && is_agreed);

        let system = marked.unwrap_or(match count {
            24 => self.system_of_height().unwrap_or_default(),
            25 => System::Lines625,
            _ => System::Lines525,
        });
        let drops = samples.iter().any(|(_, addresses)| addresses[0].drop_frame());
        let rate = self.rate.unwrap_or(match self.rate_of(count) {
            Rate::Fps30 if drops => Rate::Fps29_97,
            rate => rate,
        });
        let mixed = samples.iter().filter(|(_, all)| all.iter().any(|it| *it != all[0])).count();
        let enough = if is_shown && oddity + jumps == 0 { ENOUGH.0 } else { ENOUGH.1 };
        Timing {
            system,
            rate,
            pace,
            is_rewoven: pace.is_converted() || (mixed > 1 && mixed > samples.len() * 3 / 4),
            real_rows: real_rows.filter(|_| pace == Pace::FIELDS),
            fps: self.fps.unwrap_or(rate.fps() * pace.pictures as f64 / pace.frames as f64),
            is_system_known: marked.is_some() || is_rate_known,
            is_rate_known,
            is_settled: samples.len() >= enough && (is_shown || samples.len() > 3 * ENOUGH.1 / 2),
        }
    }

    /// The pictures in a second, as a whole number. ffmpeg says 25 of any still.
    fn nominal(&self) -> Option<i64> {
        let nominal = self.fps.map(|fps| fps.round() as i64);
        nominal.filter(|&nominal| nominal > 0 && !(self.is_still && nominal == 25))
    }

    /// The system whose frames or fields are this high, with or without their vertical interval.
    fn system_of_height(&self) -> Option<System> {
        match self.height {
            240..=263 | 480..=526 => Some(System::Lines525),
            288..=313 | 576..=626 => Some(System::Lines625),
            _ => None,
        }
    }

    /// The frames that a second of code is likely to have, and whether all the signs agree.
    fn expected_count(&self, marked: Option<System>, is_pulled_down: bool) -> (u8, bool) {
        let of_fps = match self.nominal() {
            Some(24 | 48) if is_pulled_down => return (30, true),
            Some(24 | 48) => return (24, true),
            Some(25 | 50) => Some(25),
            Some(30 | 60) => Some(30),
            _ => None,
        };
        let of_system = marked.or(self.system_of_height()).map(|system| system.rate().nominal());
        match (of_system, of_fps) {
            // Pictures of any rate are scaled to 480 rows.
            (Some(30), Some(25)) if marked.is_none() => (25, false),
            (Some(count), _) => (count, of_fps.is_none_or(|of_fps| of_fps == count)),
            (None, Some(count)) => (count, true),
            (None, None) => (if self.fps == Some(25.0) { 25 } else { 30 }, false),
        }
    }

    /// The rate with `count` frames to its second that suits the file's clock.
    fn rate_of(&self, count: u8) -> Rate {
        let near = |rate: Rate| {
            let near =
                |times: f64| self.fps.is_some_and(|fps| (fps / times - rate.fps()).abs() < 0.01);
            [1.0, 1.25, 2.0, 2.5].into_iter().any(near)
        };
        match count {
            24 if near(Rate::Fps23_976) => Rate::Fps23_976,
            24 => Rate::Fps24,
            25 => Rate::Fps25,
            _ if near(Rate::Fps30) => Rate::Fps30,
            _ => Rate::Fps29_97,
        }
    }

    /// The paces that code might keep, each with how odd that would be in this file. An odd one
    /// must explain two jumps or more, so that a cut or a lost frame is not taken for it.
    fn paces(&self, count: u8) -> impl Iterator<Item = (Pace, usize)> {
        let of_file = self.nominal().map(|pictures| Pace { frames: count.into(), pictures });
        let usual =
            [(Pace::FRAMES, 1), (Pace::FIELDS, JUMP + 1), (Pace::INVERSE_TELECINE, 2 * JUMP + 1)];
        let usual = usual.into_iter().take(if count == 30 { 3 } else { 2 });
        let usual =
            usual.map(move |(pace, oddity)| match of_file.unwrap_or(Pace::FRAMES) == pace {
                true => (pace, 0),
                false => (pace, oddity),
            });
        usual.chain(of_file.map(|pace| (pace, JUMP + 2)))
    }
}

/// The pictures that have an address, without those in which it stands still.
fn samples(pictures: &VecDeque<Lines>, code: usize, real_rows: Option<RealRows>) -> Vec<Sample> {
    let addresses = |lines: &Lines| {
        let is_false = |line| real_rows.is_some_and(|rows| rows.is_false(line, lines, code));
        let real = lines.of_code(code).filter(|&line| !is_false(line));
        (lines.picture, real.filter_map(video_address).collect())
    };
    let all: Vec<Sample> =
        pictures.iter().map(addresses).filter(|it: &Sample| !it.1.is_empty()).collect();
    let stays = all.chunk_by(|a, b| a.1[0] == b.1[0]);
    stays.flat_map(|stay| if stay.len() < HELD { stay } else { &stay[..1] }).cloned().collect()
}

/// How often no address of a picture keeps pace.
fn jumps(samples: &[Sample], rate: Rate, pace: Pace) -> usize {
    let (mut run, mut jumps) = (None::<Run>, 0);
    for (picture, addresses) in samples {
        let mut addresses = addresses.iter().copied();
        let next = addresses.clone().find_map(|address| run?.then(*picture, address, rate, pace));
        let first = addresses.find(|&address| Counting::starting_at(address, rate).is_ok());
        jumps += usize::from(next.is_none() && (run.is_some() || first.is_none()));
        run = next.map(|(run, _)| run).or(first.map(|first| Run::new(*picture, first))).or(run);
    }
    jumps
}

/// The system whose field mark is what differs between lines that have one address.
fn marked_system(pictures: &VecDeque<Lines>, code: usize) -> Option<System> {
    let lines = pictures.iter().flat_map(|lines| lines.of_code(code));
    let lines = lines.filter_map(|line| Some((video_address(line)?, marks(line.block))));
    let mut votes = 0;
    for ((a, a_marks), (b, b_marks)) in lines.clone().zip(lines.skip(1)) {
        if a == b {
            votes += i32::from(a_marks[0] != b_marks[0]) - i32::from(a_marks[1] != b_marks[1]);
        }
    }
    (votes != 0).then_some(if votes > 0 { System::Lines525 } else { System::Lines625 })
}

/// Whether the film blocks have the flags of 2:3 pulldown.
fn has_pulldown(pictures: &VecDeque<Lines>, code: usize) -> bool {
    let lines = pictures.iter().flat_map(|lines| lines.of_code(code));
    let mut film = lines.filter(|line| line.block.kind == BlockKind::Film);
    film.any(|line| {
        FilmBlock::from_word(line.block.word).is_ok_and(|it| it.pulldown.letter().is_some())
    })
}
