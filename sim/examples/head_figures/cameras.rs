//! Cameras with one pulse a frame and no crystal, writing type B on a claw with `sync-speed` off.

use filmtc_model::CodeType;
use filmtc_model::cores::head::PulseSource;
use filmtc_sim::Engine;
use filmtc_sim::film::{Claw, Day, Drive, Motor, Movement, Ramp, Shot, ShotError, Verdict};

pub struct Camera {
    pub name: &'static str,
    pub frames: u32,
    /// How it differs from a steady 24 fps.
    drive: fn(&mut Drive),
}

pub const ALL: [Camera; 4] = [
    Camera {
        name: "Spring motor: wanders 2.5% at 3 Hz, and sags 10% in 20 s",
        frames: 480,
        drive: |drive| drive.motor = Motor::Spring,
    },
    // The ramp begins as picture 12 leaves the gate, and ends 36 pictures later.
    Camera {
        name: "Ramp from 24 to 48 fps in a second, with half a second on each side",
        frames: 72,
        drive: |drive| drive.ramp = Some(Ramp::new(0.5, 1.0, 48.0)),
    },
    Camera {
        name: "Three seconds from rest, with a time constant of 0.2 s",
        frames: 67,
        drive: |drive| drive.run_up_constant = 0.2,
    },
    Camera {
        name: "Hand crank: swings 12% at 2 Hz",
        frames: 96,
        drive: |drive| drive.motor = Motor::Crank,
    },
];

impl Camera {
    /// The oracle's verdict on what the whole recorder writes.
    pub fn judge(&self) -> Result<Verdict, ShotError> {
        let mut shot =
            Shot::new(Movement::Claw(Claw::default()), PulseSource::FramePulse, CodeType::B);
        let mut drive = Drive::new(24.0);
        (self.drive)(&mut drive);
        shot.frames = self.frames;
        shot.drive(&drive);
        Day::new(&shot)?.judge(&Engine::Model)
    }

    /// The part of the pictures that have a right word.
    pub fn cover(&self, verdict: &Verdict) -> f64 {
        verdict.covered(0..self.frames.into()) as f64 / f64::from(self.frames)
    }
}
