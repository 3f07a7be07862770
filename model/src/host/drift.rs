//! Measures a board's oscillator against the code that it reads.

use super::WordReport;
use crate::{Address, CodeType, Counting, Rate};

/// Fits a straight line to the times at which words start.
///
/// Only forward type C words count, and only those whose address and time agree with an earlier
/// word's, so a stray word is left out. A jump in the code starts a new run, and the runs share
/// one slope.
///
/// ```
/// use filmtc_model::host::{Drift, WordReport};
/// use filmtc_model::{CodeType, Counting, Rate, Word};
///
/// // A frame should take 480,000 cycles, but this oscillator is 25 ppm fast.
/// let mut drift = Drift::new(12_000_000, Rate::Fps25);
/// for frame in 0..50 {
///     let address = Counting::Frames25.address(frame.into());
///     let word = Word::new(address, Default::default(), Default::default(), Default::default(), CodeType::C);
///     drift.push(&WordReport { word, start: frame * 480_012, ..WordReport::default() });
/// }
/// assert_eq!(drift.measurement().map(|found| found.trim_ppm.round()), Some(-25.0));
/// ```
#[derive(Clone, Debug)]
pub struct Drift {
    rate: Rate,
    /// The cycles in a frame, if the oscillator is right.
    frame: f64,
    /// The last word of the run, and the last word that did not join it.
    last: Option<Stamp>,
    stray: Option<Stamp>,
    run: Run,
    /// The sums of the runs that have ended.
    ended: Sums,
}

/// What [`Drift`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The trim, in parts in a million, that would make the clock keep pace with the code.
    pub trim_ppm: f64,
    /// The square of its standard error, taking the words' jitter as random.
    pub variance: f64,
    /// The frame-to-frame steps that it rests on.
    pub steps: u32,
}

#[derive(Clone, Copy, Debug)]
struct Stamp {
    address: Address,
    start: u32,
}

/// A run of words as points: x is frames, and y is cycles late.
#[derive(Clone, Copy, Debug, Default)]
struct Run {
    point: (f64, f64),
    mean: (f64, f64),
    sums: Sums,
}

/// Products of the distances from each run's mean.
#[derive(Clone, Copy, Debug, Default)]
struct Sums {
    xx: f64,
    xy: f64,
    yy: f64,
    steps: u32,
}

/// The longest dropout that a run bridges, in frames. The cycle count must not wrap in one.
const LONGEST_STEP: i32 = 120;
/// How far off speed the code may be. It admits 23.976 fps at 24, which the result then shows.
const SPEED_TOLERANCE: f64 = 0.002;
/// How far a word may stray from its place, in frames.
const JITTER: f64 = 0.003;

impl Drift {
    /// For code at `rate`, read by a board whose clock is said to be `clock_hz`.
    pub fn new(clock_hz: u32, rate: Rate) -> Self {
        let frame = f64::from(clock_hz) / rate.fps();
        Self { rate, frame, last: None, stray: None, run: Run::default(), ended: Sums::default() }
    }

    /// Takes the next word.
    pub fn push(&mut self, report: &WordReport) {
        let (Ok(address), CodeType::C, false) =
            (report.word.address(), report.code_type(), report.reverse())
        else {
            return;
        };
        let stamp = Stamp { address, start: report.start };
        if let Some(step) = self.last.and_then(|last| self.step(last, stamp)) {
            self.run.add(step);
        } else if let Some(step) = self.stray.and_then(|stray| self.step(stray, stamp)) {
            self.ended = self.ended.and(core::mem::take(&mut self.run).sums);
            self.run.add(step);
        } else {
            self.stray = Some(stamp);
            return;
        }
        (self.last, self.stray) = (Some(stamp), None);
    }

    /// The result so far; `None` until some words have followed one another at this rate.
    pub fn measurement(&self) -> Option<Measurement> {
        let Sums { xx, xy, yy, steps } = self.ended.and(self.run.sums);
        (steps >= 3).then(|| {
            let (slope, scale) = (xy / xx, 1e6 / self.frame);
            let scatter = (yy - slope * xy).max(0.0) / f64::from(steps - 1);
            let trim_ppm = -1e6 * slope / (self.frame + slope);
            Measurement { trim_ppm, variance: scatter / xx * scale * scale, steps }
        })
    }

    /// The frames from one word to another and the cycles that it is late by, if they agree.
    fn step(&self, from: Stamp, to: Stamp) -> Option<(f64, f64)> {
        let counting = Counting::starting_at(from.address, self.rate).ok()?;
        let frames = counting.distance(from.address, to.address).ok()?;
        let span = f64::from(frames);
        let late = f64::from(to.start.wrapping_sub(from.start)) - span * self.frame;
        let agree = late.abs() <= (span * SPEED_TOLERANCE + JITTER) * self.frame;
        (agree && (1..=LONGEST_STEP).contains(&frames)).then_some((span, late))
    }
}

impl Run {
    /// Welford's update. A run begins with one point, at the origin.
    fn add(&mut self, (frames, late): (f64, f64)) {
        let Self { point, mean, sums } = self;
        *point = (point.0 + frames, point.1 + late);
        sums.steps += 1;
        let (dx, dy, points) = (point.0 - mean.0, point.1 - mean.1, f64::from(sums.steps + 1));
        *mean = (mean.0 + dx / points, mean.1 + dy / points);
        sums.xx += dx * (point.0 - mean.0);
        sums.xy += dx * (point.1 - mean.1);
        sums.yy += dy * (point.1 - mean.1);
    }
}

impl Sums {
    fn and(self, other: Self) -> Self {
        let Self { xx, xy, yy, steps } = other;
        Self { xx: self.xx + xx, xy: self.xy + xy, yy: self.yy + yy, steps: self.steps + steps }
    }
}
