//! What is kept of a recording's events, in bounded memory.

use filmtc_media::sound::Elsewhere;
use filmtc_model::Address;
use filmtc_model::check::{
    Dropout, Event, Framelines, Hold, Opening, Picture, Place, RuleReport, Run,
};
use filmtc_model::rp135::Entry;

use super::timeline::{Timeline, is_jump};
use super::warnings::{Warning, Warnings};

/// How many of each kind of event are kept.
pub const KEPT: usize = 20;

/// The first few of some items, and how many there were.
pub struct Few<T> {
    pub first: Vec<T>,
    pub count: u64,
}

impl<T> Few<T> {
    const fn new() -> Self {
        Self { first: Vec::new(), count: 0 }
    }

    fn push(&mut self, item: T) {
        self.count += 1;
        if self.first.len() < KEPT {
            self.first.push(item);
        }
    }

    pub fn left_out(&self) -> u64 {
        self.count - self.first.len() as u64
    }
}

pub struct Survey {
    pub sample_rate: u32,
    pub runs: Few<Run>,
    pub dropouts: Few<Dropout>,
    pub damaged: Few<Place>,
    pub holds: Few<Hold>,
    /// The entries of the slate that changed within a run.
    pub changes: Few<(Place, Entry)>,
    /// Where a movie's first picture is shown, and the run that gives its address.
    pub first_picture: Option<f64>,
    opening: Option<Opening>,
    /// The words lost in dropouts.
    pub missing: u64,
    /// The breaks across which the address does not follow on.
    pub jumps: u64,
    /// The run with the most words.
    pub longest: Option<Run>,
    pub timeline: Timeline,
    warnings: Warnings,
}

impl Survey {
    pub fn new(sample_rate: u32, first_picture: Option<f64>) -> Self {
        Self {
            sample_rate,
            runs: Few::new(),
            dropouts: Few::new(),
            damaged: Few::new(),
            holds: Few::new(),
            changes: Few::new(),
            first_picture,
            opening: first_picture.map(|at| Opening::new(at, sample_rate)),
            missing: 0,
            jumps: 0,
            longest: None,
            timeline: Timeline::new(sample_rate),
            warnings: Warnings::default(),
        }
    }

    pub fn add(&mut self, event: Event) {
        self.timeline.add(&event);
        self.warnings.add(&event, self.sample_rate);
        match event {
            Event::Damaged(place) => self.damaged.push(place),
            Event::Dropout(dropout) => {
                self.missing += dropout.frames;
                self.dropouts.push(dropout);
            }
            Event::Hold(hold) => self.holds.push(hold),
            Event::Slate(place, entry) => self.changes.push((place, entry)),
            Event::Run(run) => {
                if let Some(opening) = &mut self.opening {
                    opening.add(&run);
                }
                self.jumps += u64::from(run.entry.is_some_and(|entry| is_jump(entry.kind)));
                if self.longest.as_ref().is_none_or(|longest| run.words > longest.words) {
                    self.longest = Some(run.clone());
                }
                self.runs.push(run);
            }
            _ => {}
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Warning> {
        self.warnings.iter()
    }
}

/// All that is known of a recording once it has been read.
pub struct Findings {
    pub name: String,
    pub channel: usize,
    pub samples: u64,
    pub elsewhere: Vec<Elsewhere>,
    pub picture_rate: Option<f64>,
    pub time_reference: Option<u64>,
    pub framelines: Option<Framelines>,
    pub survey: Survey,
    pub report: RuleReport,
}

/// The time of sample 0 by one clock: a frame, and the part of it that has gone by.
pub type Stamp = (Address, f64);

impl Findings {
    /// The run that the address at sample 0 comes from: the first that is more than a lone word.
    pub fn opening_run(&self) -> Option<&Run> {
        let runs = &self.survey.runs.first;
        runs.iter().find(|run| run.words > 1).or(runs.first())
    }

    /// Sample 0 by the code.
    pub fn start(&self) -> Option<Stamp> {
        self.opening_run()?.address_at(0.0, self.survey.sample_rate)
    }

    /// A movie's first picture by the code.
    pub fn picture(&self) -> Option<Picture> {
        let Survey { first_picture, opening, sample_rate, .. } = &self.survey;
        opening.as_ref()?.run()?.picture_at((*first_picture)?, self.picture_rate, *sample_rate)
    }

    /// Sample 0 by the BWF time reference, and the frames by which the code is ahead of that.
    pub fn reference(&self) -> Option<(Stamp, f64)> {
        self.opening_run()?.against_reference(self.time_reference?, self.survey.sample_rate)
    }

    /// Why the check fails, if it does.
    pub fn failure(&self) -> Option<String> {
        let broken = self.report.broken().iter();
        let broken: Vec<_> =
            broken.map(|rule| format!("{} ({})", rule.clause(), rule.summary())).collect();
        if !broken.is_empty() {
            Some(format!("breaks {}", broken.join("; ")))
        } else if self.report.words() == 0 {
            Some("no time code found that can be trusted".into())
        } else {
            None
        }
    }
}
