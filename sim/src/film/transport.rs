//! A shaft that turns once a frame, and the film that it moves.

use std::f64::consts::{PI, TAU};

use filmtc_model::track::TICKS_PER_FRAME;

use super::{ClawCurve, Speed};

/// A camera, printer or recorder movement.
///
/// The shaft's angle is in turns and the film's position in frames. At a whole number *n*, the
/// frameline that begins picture *n* is at the edge of the gate by which the film leaves.
///
/// ```
/// use filmtc_sim::film::{Claw, Movement, Speed, Transport};
///
/// let transport = Transport::new(Movement::Claw(Claw::default()), Speed::steady(24.0));
/// // The film is pulled down in the first half of a turn, and rests in the second.
/// assert!((transport.film(0.25 / 24.0) - 0.5).abs() < 1e-9);
/// assert_eq!(transport.film(0.75 / 24.0), 1.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transport {
    /// How the film follows the shaft.
    pub movement: Movement,
    /// The motor's speed.
    pub speed: Speed,
    /// A slow error in that speed.
    pub wow: Wobble,
    /// A fast one.
    pub flutter: Wobble,
    /// The shaft's angle at time zero.
    pub start: f64,
    /// A measured stroke, which moves the film in place of the one that `movement` describes.
    pub claw_curve: Option<ClawCurve>,
}

/// How the film follows the shaft.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Movement {
    /// In step with it.
    Continuous,
    /// In one stroke a turn.
    Claw(Claw),
}

/// An intermittent movement. The default is harmonic, with a 180° shutter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Claw {
    /// The degrees for which the shutter is open. The pull-down takes the rest of the turn.
    pub shutter: f64,
    /// The degrees from the shaft's zero to the start of the pull-down.
    pub delay: f64,
    /// The shape of the stroke: 0 is harmonic, 1 is cycloidal, and between them is a blend.
    pub curve: f64,
}

/// An error in speed that varies as a sine.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Wobble {
    /// Its peak, as a part of the speed.
    pub depth: f64,
    /// Its frequency in hertz.
    pub hertz: f64,
}

impl Wobble {
    /// An error of `depth` at its peak, `hertz` times a second.
    pub const fn new(depth: f64, hertz: f64) -> Self {
        Self { depth, hertz }
    }
}

impl Default for Claw {
    fn default() -> Self {
        Self { shutter: 180.0, delay: 0.0, curve: 0.0 }
    }
}

impl Claw {
    /// The part of a frame moved when `part` of the pull-down has gone by.
    pub fn travel(&self, part: f64) -> f64 {
        if part >= 1.0 {
            return 1.0;
        }
        let harmonic = (1.0 - (PI * part).cos()) / 2.0;
        if self.curve == 0.0 {
            return harmonic;
        }
        let cycloidal = part - (TAU * part).sin() / TAU;
        harmonic + self.curve * (cycloidal - harmonic)
    }

    /// The part of a turn that the pull-down takes.
    pub(super) fn pull_down(&self) -> f64 {
        1.0 - self.shutter / 360.0
    }
}

impl Movement {
    /// The film's position when the shaft is at `angle`.
    fn film(&self, angle: f64) -> f64 {
        match self {
            Self::Continuous => angle,
            Self::Claw(claw) => {
                let angle = angle - claw.delay / 360.0;
                angle.floor() + claw.travel((angle - angle.floor()) / claw.pull_down())
            }
        }
    }

    /// The film's highest speed, as a multiple of its mean.
    pub(super) fn peak(&self) -> f64 {
        match self {
            Self::Continuous => 1.0,
            Self::Claw(claw) => (PI / 2.0 + claw.curve * (2.0 - PI / 2.0)) / claw.pull_down(),
        }
    }
}

impl Transport {
    /// A transport with no wow or flutter, at angle zero.
    pub fn new(movement: Movement, speed: Speed) -> Self {
        let (wow, flutter) = Default::default();
        Self { movement, speed, wow, flutter, start: 0.0, claw_curve: None }
    }

    /// The shaft's angle `time` seconds after the start.
    pub fn shaft(&self, time: f64) -> f64 {
        let motor = self.speed.at(time);
        let wobbles = [self.wow, self.flutter].into_iter();
        let lead = |Wobble { depth, hertz }| depth * (TAU * hertz * time).sin() / (TAU * hertz);
        let lead: f64 = wobbles.filter(|wobble| wobble.depth * wobble.hertz != 0.0).map(lead).sum();
        self.start + motor.turns + motor.fps * lead
    }

    /// The film's position then.
    pub fn film(&self, time: f64) -> f64 {
        self.film_at(self.shaft(time))
    }

    fn film_at(&self, angle: f64) -> f64 {
        self.claw_curve
            .as_ref()
            .map_or_else(|| self.movement.film(angle), |curve| curve.film(angle))
    }

    /// The first angle at which the film has reached `position`.
    pub(super) fn angle(&self, position: f64) -> f64 {
        bisect(position - 2.0, position + 2.0, 48, |angle| self.film_at(angle) < position)
    }

    /// The angle at which `picture` begins to leave the gate: the film has moved by half a tick.
    pub(super) fn leaving(&self, picture: f64) -> f64 {
        self.angle(picture + 0.5 / f64::from(TICKS_PER_FRAME))
    }

    /// The shaft's highest speed either way, in turns a second.
    pub(super) fn peak(&self) -> f64 {
        self.speed.peak() * (1.0 + self.wow.depth + self.flutter.depth)
    }

    /// When the shaft, turning forward, gets to `angle`; `None` if it stops short.
    pub fn time_of(&self, angle: f64) -> Option<f64> {
        let mut times = (0..32).map(|doubling| f64::from(1_u32 << doubling));
        let after = times.find(|&time| self.shaft(time) >= angle)?;
        Some(bisect(0.0, after, 64, |time| self.shaft(time) < angle))
    }

    /// Whether every number is finite, time runs forward and a claw has time to pull down.
    pub(super) fn is_possible(&self) -> bool {
        let Self { movement, speed, wow, flutter, start, .. } = self;
        let claw = match *movement {
            Movement::Continuous => Claw::default(),
            Movement::Claw(claw) => claw,
        };
        let numbers = [*start, wow.depth, wow.hertz, flutter.depth, flutter.hertz];
        numbers.into_iter().chain([claw.shutter, claw.delay, claw.curve]).all(f64::is_finite)
            && speed.is_possible()
            && claw.pull_down() > 0.0
    }

    /// Whether the motor is running backward then.
    pub(super) fn reversing(&self, time: f64) -> bool {
        self.speed.at(time).fps < 0.0
    }

    /// Whether the motor has made its last change of speed by then, and will never run forward.
    pub(super) fn finished(&self, time: f64) -> bool {
        let last = self.speed.last();
        time >= last.time && last.fps <= 0.0
    }
}

/// The point between `before` and `after` at which `is_early` stops holding, to `halvings` bits.
pub(super) fn bisect(
    mut before: f64,
    mut after: f64,
    halvings: u32,
    is_early: impl Fn(f64) -> bool,
) -> f64 {
    for _ in 0..halvings {
        let middle = (before + after) / 2.0;
        *(if is_early(middle) { &mut before } else { &mut after }) = middle;
    }
    after
}
