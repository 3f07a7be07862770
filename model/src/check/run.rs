//! Runs of continuous code, and their speed.

use super::countings::Countings;
use super::{Rules, floor};
use crate::rp135::Slate;
use crate::{Address, CodeType, Counting, Rate};

/// Half of the hundredth of a frame to which times are given.
const ROUNDING: f64 = 0.005;

/// Words of one type and direction whose addresses keep pace with the film.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// What parts it from the run before.
    pub entry: Option<Break>,
    /// The address of the earliest word.
    pub first: Address,
    /// The address of the latest.
    pub last: Address,
    /// Where the earliest word starts.
    pub start: f64,
    /// Where the latest ends.
    pub end: f64,
    /// Type B or C.
    pub code_type: CodeType,
    /// The code runs backward.
    pub reverse: bool,
    /// How many words it has.
    pub words: u64,
    /// How many were lost in dropouts.
    pub missing: u64,
    /// How many repeat the address of picture start, as a print's leader does (clause 8).
    pub leader: u64,
    /// The mean length of a frame. A lone block has none.
    pub frame_length: Option<f64>,
    /// The lengths of the shortest and the longest frame.
    pub frame_lengths: Option<(f64, f64)>,
    /// The least and the greatest peak amplitude.
    pub levels: Option<(f32, f32)>,
    /// The rules that it departs from and is excused, as ST 12-1 code is the phase bit.
    pub waived: Rules,
    /// The first value of each RP 135 entry that it carries.
    pub slate: Slate,
    /// Where its first hold stops the address from keeping pace.
    pub(super) first_repeat: Option<f64>,
    pub(super) countings: Countings,
    /// The middle of the earliest word's frame.
    pub(super) anchor: f64,
}

/// Where one run gives way to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Break {
    /// What happened.
    pub kind: BreakKind,
    /// The last address before it.
    pub from: Address,
    /// Where that word ends.
    pub start: f64,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BreakKind {
    /// The address jumped while the code ran on, which breaks [`Rule::Sequence`](super::Rule).
    Jump,
    /// The code stopped, and came back with another address, as at a new take.
    Restart,
    /// The code stopped, and came back with the next address.
    Pause,
    /// The address jumped to the leader of another reel.
    Reel,
    /// The code changed direction.
    Turn,
    /// Type B met type C.
    TypeChange,
}

impl BreakKind {
    /// A name for programs, such as `type_change`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Jump => "jump",
            Self::Restart => "restart",
            Self::Pause => "pause",
            Self::Reel => "reel",
            Self::Turn => "turn",
            Self::TypeChange => "type_change",
        }
    }
}

/// A run's speed against the recording's clock.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pace {
    /// Frames a second, as measured.
    pub fps: f64,
    /// The nearest rate at which frames are numbered as the run numbers them.
    pub rate: Rate,
    /// The parts in a million by which the code is faster than `rate`.
    pub drift_ppm: f64,
    /// No frame is more than 2% from the mean length.
    pub steady: bool,
}

/// The time code of one picture of a movie.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    /// The address whose frame, or half of a pair, starts nearest to the picture. At a higher
    /// multiple of the code's rate, it is that of the frame that the picture lies in.
    pub address: Address,
    /// At twice the code's rate, each pair of pictures has one address (ST 12-1). This is then
    /// 1 for the first of the pair and 2 for the second.
    pub of_pair: Option<u8>,
    /// The code's frames by which the picture starts later than that, to a hundredth.
    pub offset: f64,
}

impl Run {
    /// The length of its words up to its first hold, without its dropouts or a leader.
    pub fn counted(&self) -> f64 {
        let end = self.first_repeat.unwrap_or(self.end);
        let leader = self.leader as f64 * self.frame_length.unwrap_or(0.0);
        (end - self.start - leader).max(0.0) * self.words as f64
            / (self.words + self.missing) as f64
    }

    /// The speed, if positions are samples at `sample_rate`.
    pub fn pace(&self, sample_rate: u32) -> Option<Pace> {
        let length = self.frame_length?;
        let fps = f64::from(sample_rate) / length;
        let drift = |rate: &Rate| fps / rate.fps() - 1.0;
        let rates = Rate::ALL.iter().copied().filter(|rate| self.may_count(rate.nominal()));
        let rate = rates.min_by(|one, other| drift(one).abs().total_cmp(&drift(other).abs()))?;
        let (least, most) = self.frame_lengths.unwrap_or((length, length));
        let steady = least >= 0.98 * length && most <= 1.02 * length;
        Some(Pace { fps, rate, drift_ppm: 1e6 * drift(&rate), steady })
    }

    /// The frame at `position` if the run is carried on to there at its mean speed, and the part
    /// of that frame that has gone by, to a hundredth. A run whose speed varies is carried no
    /// further than the frame beside its first, and no run is carried into a hold or beyond one.
    pub fn address_at(&self, position: f64, sample_rate: u32) -> Option<(Address, f64)> {
        let (counting, frames) = self.frames_at(position, sample_rate)?;
        Some(stamp(counting, frames))
    }

    /// The time code of the picture that is shown from `position`, in a movie that has
    /// `picture_rate` of them in a second. It is known where [`address_at`](Self::address_at) is.
    pub fn picture_at(
        &self,
        position: f64,
        picture_rate: Option<f64>,
        sample_rate: u32,
    ) -> Option<Picture> {
        let (counting, frames) = self.frames_at(position, sample_rate)?;
        let fps = self.pace(sample_rate)?.fps;
        let ratio = picture_rate.map_or(1.0, |rate| rate / fps);
        let multiple = floor(ratio + 0.5).max(1.0);
        let multiple = if (ratio / multiple - 1.0).abs() < 0.01 { multiple } else { 1.0 };
        let paired = multiple == 2.0;
        // Half way between two, the earlier is taken, whatever the error of measurement.
        let nearest = floor(frames * multiple + 0.5 - ROUNDING) / multiple;
        let nearest = if paired { nearest } else { floor(nearest) };
        Some(Picture {
            address: counting.address(floor(nearest) as i64),
            of_pair: paired.then_some(1 + u8::from(nearest > floor(nearest))),
            offset: floor(100.0 * (frames - nearest) + 0.5) / 100.0,
        })
    }

    /// The frame, and the part of it, that a BWF time reference of `samples` since midnight
    /// names at the run's rate; and the frames by which the code at sample 0 is ahead of that.
    pub fn against_reference(
        &self,
        samples: u64,
        sample_rate: u32,
    ) -> Option<((Address, f64), f64)> {
        let (counting, code) = self.frames_at(0.0, sample_rate)?;
        let reference =
            samples as f64 * self.pace(sample_rate)?.rate.fps() / f64::from(sample_rate);
        let day = f64::from(counting.frames_per_day());
        let ahead = code - reference;
        Some((stamp(counting, reference), ahead - day * floor(ahead / day + 0.5)))
    }

    /// The run's counting, and the frames from midnight to `position`.
    fn frames_at(&self, position: f64, sample_rate: u32) -> Option<(Counting, f64)> {
        let pace = self.pace(sample_rate)?;
        let counting = Counting::starting_at(self.first, pace.rate).ok()?;
        let ahead = (position - self.anchor) / self.frame_length?;
        let frames = 0.5 + if self.reverse { -ahead } else { ahead };
        let held = if self.reverse || self.leader == 0 {
            0.0
        } else {
            floor(frames + ROUNDING).min(self.leader as f64)
        };
        let first = f64::from(counting.index(self.first).ok()?);
        let is_held = self.first_repeat.is_some_and(|repeat| position >= repeat);
        (!is_held && (pace.steady || ahead.abs() < 2.0))
            .then_some((counting, first + frames - held))
    }

    /// Whether the addresses allow a second of this many frames.
    pub(super) fn may_count(&self, frames: u8) -> bool {
        self.countings.iter().any(|counting| counting.frames_per_second() == frames)
    }
}

/// The frame that lies `frames` after midnight, and the part of it that has gone by.
fn stamp(counting: Counting, frames: f64) -> (Address, f64) {
    let rounded = frames + ROUNDING;
    let whole = floor(rounded);
    (counting.address(whole as i64), floor(100.0 * (rounded - whole)).min(99.0) / 100.0)
}
