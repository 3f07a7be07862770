//! The cameras that the tests share.

use filmtc_model::CodeType;
use filmtc_model::cores::head::{CountMode, PulseSource};
use filmtc_sim::Engine;
use filmtc_sim::film::{Claw, Day, Line, Movement, Shot, Tach, Verdict};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Camera {
    /// Type B on a claw that is locked to the clock.
    Crystal,
    /// Type B on a claw, with one pulse a frame.
    FramePulse,
    /// Type C on continuous film, with one pulse a frame and the head 2.3 frames past the gate.
    Magazine,
    /// Type B on a claw, with 8 pulses a frame and an index.
    IndexedTach,
    /// The same with no index.
    BareTach,
}

impl Camera {
    /// `frames` pictures at 24 fps, after eight that run by. A print is cued at picture 2.
    pub fn shot(self, mode: CountMode, frames: u32) -> Shot {
        let claw = Movement::Claw(Claw::default());
        let mut shot = match self {
            Self::Crystal => Shot::new(claw, PulseSource::Crystal, CodeType::B),
            Self::FramePulse => Shot::new(claw, PulseSource::FramePulse, CodeType::B),
            Self::Magazine => Shot::new(Movement::Continuous, PulseSource::FramePulse, CodeType::C),
            Self::IndexedTach | Self::BareTach => {
                Shot::new(claw, PulseSource::TachDirection, CodeType::B)
            }
        };
        shot.sensors.tach = shot.sensors.tach.map(|_| Tach::new(8, false));
        shot.distance = if self == Self::Magazine { 2.3 } else { 0.0 };
        (shot.count_mode, shot.frames, shot.leader) = (mode, frames, 2);
        shot
    }

    /// The recorder on `shot`, which is one of this camera's.
    pub fn mount(self, shot: &Shot) -> Day {
        let mut day = Day::new(shot).unwrap();
        if self == Self::BareTach {
            day.settings.parse("indexed", "no").unwrap();
        }
        day
    }

    pub fn day(self, mode: CountMode, frames: u32) -> Day {
        self.mount(&self.shot(mode, frames))
    }

    /// The line whose pulses are counted, and how many it has in a frame.
    pub fn pulses(self) -> (Line, f64) {
        match self {
            Self::IndexedTach | Self::BareTach => (Line::A, 8.0),
            _ => (Line::Frame, 1.0),
        }
    }
}

/// When the shaft gets to `angle`.
pub fn when(day: &Day, angle: f64) -> f64 {
    day.transport.time_of(angle).unwrap()
}

pub fn judge(day: &Day) -> Verdict {
    day.judge(&Engine::Model).unwrap()
}

/// What is wrong with the film, if a word is wrong, more than `bent` are bent, or a spot is fogged.
pub fn flaw(verdict: &Verdict, bent: usize) -> Option<String> {
    if let Some(first) = verdict.wrong.first() {
        Some(format!("{} wrong words: {first}", verdict.wrong.len()))
    } else if verdict.bent.len() > bent || (bent == 0 && verdict.rules_broken() > 0) {
        Some(format!(
            "rules are broken: {:?}, by the words of {:?}",
            verdict.report.broken(),
            verdict.bent
        ))
    } else if bent == 0 && verdict.worst_fog > 0.0 {
        Some(format!("{:.1} µs of light on standing film", 1e6 * verdict.worst_fog))
    } else {
        None
    }
}

/// The address that `picture` rightly has, as text.
pub fn address(verdict: &Verdict, picture: i64) -> Option<String> {
    verdict.right.iter().find(|word| word.0 == picture).map(|word| word.1.to_string())
}

/// Gathers the cases of a sweep that fail, so that one run shows them all.
#[derive(Default)]
pub struct Failures {
    tried: usize,
    failed: Vec<String>,
}

impl Failures {
    pub fn note(&mut self, case: impl std::fmt::Display, flaw: Option<String>) {
        self.tried += 1;
        self.failed.extend(flaw.map(|flaw| format!("{case}: {flaw}")));
    }

    #[track_caller]
    pub fn assert_none(self) {
        let Self { tried, failed } = self;
        assert!(
            tried > 0 && failed.is_empty(),
            "{} of {tried} cases fail:\n{}",
            failed.len(),
            failed.join("\n")
        );
    }
}
