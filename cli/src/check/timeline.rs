//! A recording's speed, level and faults, in a fixed number of slices of time.

use std::ops::RangeInclusive;

use filmtc_model::check::{BreakKind, Event, Rule, Rules};

use super::units::dbfs;

/// Beyond this many, each two slices become one.
const MAX_SLICES: usize = 2048;
/// In samples, at first.
const FIRST_WIDTH: f64 = 64.0;

pub const fn is_jump(kind: BreakKind) -> bool {
    matches!(kind, BreakKind::Jump | BreakKind::Restart | BreakKind::Reel)
}

/// Some values of one quantity.
#[derive(Clone, Copy)]
pub struct Spread {
    pub least: f64,
    pub most: f64,
    sum: f64,
    count: f64,
}

impl Spread {
    const fn of(value: f64) -> Self {
        Self { least: value, most: value, sum: value, count: 1.0 }
    }

    pub fn mean(self) -> f64 {
        self.sum / self.count
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
            sum: self.sum + other.sum,
            count: self.count + other.count,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Slice {
    /// In frames a second, negative in reverse.
    pub speed: Option<Spread>,
    /// In dBFS.
    pub level: Option<Spread>,
    pub broken: Rules,
    pub dropout: bool,
    /// The code stops here between two runs.
    pub stop: bool,
    pub jump: bool,
    pub damaged: bool,
}

impl Slice {
    fn join(mut self, other: Self) -> Self {
        let join = |one: Option<Spread>, other| one.into_iter().chain(other).reduce(Spread::join);
        self.broken.extend(other.broken.iter());
        Self {
            speed: join(self.speed, other.speed),
            level: join(self.level, other.level),
            broken: self.broken,
            dropout: self.dropout || other.dropout,
            stop: self.stop || other.stop,
            jump: self.jump || other.jump,
            damaged: self.damaged || other.damaged,
        }
    }
}

pub struct Timeline {
    pub slices: Vec<Slice>,
    /// The samples in a slice.
    pub width: f64,
    sample_rate: f64,
}

impl Timeline {
    pub fn new(sample_rate: u32) -> Self {
        Self { slices: Vec::new(), width: FIRST_WIDTH, sample_rate: sample_rate.into() }
    }

    pub fn add(&mut self, event: &Event) {
        match event {
            Event::Word(word) => {
                let news = Slice {
                    speed: word.frame_length.map(|length| Spread::of(self.sample_rate / length)),
                    level: word.level.map(|level| Spread::of(dbfs(level))),
                    broken: word.broken,
                    ..Slice::default()
                };
                self.mark(word.position..=word.position, |slice| *slice = slice.join(news));
            }
            Event::Damaged(place) => {
                self.mark(place.position..=place.position, |slice| slice.damaged = true)
            }
            Event::Dropout(dropout) => {
                self.mark(dropout.start..=dropout.end, |slice| slice.dropout = true)
            }
            Event::Run(run) => {
                self.mark(run.start..=run.end, |slice| {
                    slice.broken =
                        slice.broken.iter().filter(|&rule| !run.waived.contains(rule)).collect();
                });
                let Some(entry) = run.entry else { return };
                if matches!(entry.kind, BreakKind::Restart | BreakKind::Pause) {
                    self.mark(entry.start..=run.start, |slice| slice.stop = true);
                }
                self.mark(run.start..=run.start, |slice| {
                    slice.jump |= is_jump(entry.kind);
                    slice.broken.extend((entry.kind == BreakKind::Jump).then_some(Rule::Sequence));
                });
            }
            _ => {}
        }
    }

    fn mark(&mut self, samples: RangeInclusive<f64>, change: impl FnMut(&mut Slice)) {
        while samples.end() / self.width >= MAX_SLICES as f64 {
            let pairs = self.slices.chunks(2);
            self.slices =
                pairs.filter_map(|pair| pair.iter().copied().reduce(Slice::join)).collect();
            self.width *= 2.0;
        }
        let [first, last] = [samples.start(), samples.end()].map(|at| (at / self.width) as usize);
        self.slices.resize(self.slices.len().max(last + 1), Slice::default());
        self.slices[first.min(last)..=last].iter_mut().for_each(change);
    }
}
