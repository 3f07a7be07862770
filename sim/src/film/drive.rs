//! The motors that cameras and printers have, and how one is run for a shot.

use super::transport::bisect;
use super::{Speed, Transport, Wobble};

/// What turns the shaft.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motor {
    /// It holds its speed.
    #[default]
    Steady,
    /// Clockwork. Its speed wanders by 2.5% at 3 Hz, and sags by 10% over 20 seconds.
    Spring,
    /// A hand crank. Its speed swings by 12% at 2 Hz.
    Crank,
    /// A step printer's clutch. The shaft makes each turn in half of the frame's time, and stands
    /// for the other half with a 180° claw at rest. It has no run-up, ramp or run-down.
    Step,
}

/// An even change of speed in the course of a shot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ramp {
    /// The seconds until it begins, from when picture 0 leaves the gate.
    pub after: f64,
    /// The seconds that it takes.
    pub seconds: f64,
    /// The speed that it ends at.
    pub fps: f64,
}

impl Ramp {
    /// A change to `fps` that takes `seconds`, and begins `after` seconds into the shot.
    pub const fn new(after: f64, seconds: f64, fps: f64) -> Self {
        Self { after, seconds, fps }
    }
}

/// How the motor is run for a [`Shot`](super::Shot).
///
/// ```
/// use filmtc_model::{CodeType, cores::head::PulseSource};
/// use filmtc_sim::film::{Drive, Movement, Ramp, Shot};
///
/// let mut drive = Drive::new(24.0);
/// drive.ramp = Some(Ramp::new(1.0, 1.0, 48.0));
/// let mut shot = Shot::new(Movement::Continuous, PulseSource::FramePulse, CodeType::C);
/// shot.drive(&drive);
/// // 24 frames go by before the ramp, and 36 in it.
/// let zero = shot.transport.time_of(0.0).unwrap();
/// assert!((shot.transport.film(zero + 2.0) - 60.0).abs() < 1e-6);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drive {
    /// The kind of motor.
    pub motor: Motor,
    /// Its speed, in frames a second.
    pub fps: f64,
    /// The seconds of an even run-up from rest; or zero for none.
    pub run_up: f64,
    /// The time constant, in seconds, of a run-up that [closes on](Speed::approach) the speed; or
    /// zero for none. It takes the place of `run_up`.
    pub run_up_constant: f64,
    /// A change of speed on the way. A spring sags no further once that has begun.
    pub ramp: Option<Ramp>,
    /// The seconds in which it comes to rest at the last frame; or zero to run on.
    pub run_down: f64,
}

impl Drive {
    /// A steady motor that is already running at `fps`.
    pub const fn new(fps: f64) -> Self {
        Self {
            motor: Motor::Steady,
            fps,
            run_up: 0.0,
            run_up_constant: 0.0,
            ramp: None,
            run_down: 0.0,
        }
    }

    /// Sets the motor of `transport`. Without a run-up it starts `pre_roll` frames early, and with
    /// a run-down it stops at the angle `end`.
    pub(super) fn fit(&self, transport: &mut Transport, pre_roll: f64, end: f64) {
        let &Self { motor, fps, run_up, run_up_constant, ramp, run_down } = self;
        let rest = Speed::steady(0.0);
        if motor == Motor::Step {
            // It rests just after the pull-down, and not on an edge of a tach.
            transport.start = -pre_roll - 0.4571;
            let steps = (end - transport.start).ceil() as u32;
            transport.speed = (0..=steps).fold(rest, |speed, _| speed.step(0.5 / fps, 0.5 / fps));
            return;
        }
        transport.start = if run_up > 0.0 || run_up_constant > 0.0 { 0.0 } else { -pre_roll };
        let mut speed = if run_up_constant == 0.0 {
            rest.ramp(run_up, fps)
        } else {
            rest.approach(run_up_constant, fps)
        };
        match motor {
            Motor::Spring => {
                (speed, transport.wow) = (speed.ramp(20.0, 0.9 * fps), Wobble::new(0.025, 3.0))
            }
            Motor::Crank => transport.wow = Wobble::new(0.12, 2.0),
            Motor::Steady | Motor::Step => {}
        }
        if let Some(ramp) = ramp {
            speed = speed.until(ramp.after - transport.start / fps).ramp(ramp.seconds, ramp.fps);
        }
        if run_down > 0.0 {
            let (last, turns) = (speed.last(), end - transport.start);
            let short = |time| speed.at(time).turns + speed.at(time).fps * run_down / 2.0 < turns;
            let latest = (last.time + turns / last.fps).max(run_up);
            let time = bisect(run_up, latest, 64, short);
            speed = speed.until(time).ramp(run_down, 0.0);
        }
        transport.speed = speed;
    }
}
