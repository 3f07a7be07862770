//! The flags that describe the transport.

use std::path::PathBuf;

use anyhow::{Context, Result};
use filmtc_model::cores::head::PulseSource;
use filmtc_sim::film::{Claw, Drive, Motor, Movement, Ramp, Shot, Wobble};

use super::values::{SENSED, curve, number, only_with, wobble};
use crate::curve_file;
use crate::failure::WrongCall;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum TransportArg {
    /// Intermittent, as at a camera's gate
    Claw,
    /// Steady, as in a magazine, printer or recorder
    Continuous,
    /// A claw with --motor spring
    #[value(hide = true)]
    Spring,
    /// A claw with --motor crank
    #[value(alias = "hand-crank", hide = true)]
    Crank,
    /// A claw with --motor step
    #[value(alias = "step-printer", hide = true)]
    Step,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum MotorArg {
    /// Holds its speed
    Steady,
    /// Clockwork: wanders by 2.5% at 3 Hz, and sags by 10% in 20 seconds
    Spring,
    /// A hand crank: swings by 12% at 2 Hz
    #[value(alias = "hand-crank")]
    Crank,
    /// A step printer: turns for half of each frame's time, and stands for the other half
    #[value(alias = "step-printer")]
    Step,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Transport", allow_negative_numbers = true)]
pub struct TransportArgs {
    /// How the film moves past the head
    #[arg(long, value_enum, ignore_case = true, default_value = "continuous")]
    transport: TransportArg,
    /// The claw's shutter angle; the pull-down takes the rest of the turn [default: 180]
    #[arg(long, alias = "shutter-angle", value_name = "DEGREES", value_parser = number(0.0..=270.0, "°"))]
    shutter: Option<f64>,
    /// The claw's motion: harmonic, cycloidal, or a blend from 0 to 1 [default: harmonic]
    #[arg(long, value_parser = curve)]
    curve: Option<f64>,
    /// From the frame pulse to the start of the claw's stroke [default: 0]
    #[arg(long, value_name = "DEGREES", value_parser = number(-90.0..=270.0, "°"))]
    claw_delay: Option<f64>,
    /// Move the claw by a measured stroke, a CSV file with the header "degrees,travel". The head is
    /// told nothing of it
    #[arg(long, value_name = "CURVE.csv", conflicts_with_all = ["curve", "claw_delay"])]
    claw_curve: Option<PathBuf>,
    /// What turns the shaft [default: steady]
    #[arg(long, value_enum, ignore_case = true)]
    motor: Option<MotorArg>,
    /// Frames a second, from 1 to 150 [default: --rate]
    #[arg(long, value_name = "FPS", value_parser = number(1.0..=150.0, "fps"))]
    speed: Option<f64>,
    /// Start from rest, and take this long to reach speed
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = number(0.0..=60.0, "s"))]
    run_up: f64,
    /// Start from rest, and close on the speed with this time constant, as a motor does
    #[arg(long, aliases = ["run-up-tau", "time-constant"], value_name = "SECONDS", default_value = "0", conflicts_with = "run_up", value_parser = number(0.0..=10.0, "s"))]
    run_up_constant: f64,
    /// Change speed evenly in the course of the shot, to this many frames a second
    #[arg(long, alias = "ramp", value_name = "FPS", value_parser = number(1.0..=150.0, "fps"))]
    ramp_to: Option<f64>,
    /// How long that takes [default: 1]
    #[arg(long, alias = "ramp-seconds", value_name = "SECONDS", value_parser = number(0.0..=600.0, "s"))]
    ramp_time: Option<f64>,
    /// When it begins, from the first frame [default: 0.5]
    #[arg(long, alias = "ramp-at", value_name = "SECONDS", value_parser = number(0.0..=1e5, "s"))]
    ramp_after: Option<f64>,
    /// Take this long to come to rest at the last frame
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = number(0.0..=60.0, "s"))]
    run_down: f64,
    /// Peak slow error in speed, at 1.3 Hz unless another is given
    #[arg(long, value_name = "PERCENT[@HZ]", default_value = "0", value_parser = wobble(1.3))]
    wow: Wobble,
    /// Peak fast error in speed, at 11 Hz unless another is given
    #[arg(long, value_name = "PERCENT[@HZ]", default_value = "0", value_parser = wobble(11.0))]
    flutter: Wobble,
}

impl TransportArgs {
    pub fn has_claw(&self) -> bool {
        self.transport != TransportArg::Continuous
    }

    pub fn shutter(&self) -> f64 {
        self.shutter.unwrap_or(Claw::default().shutter)
    }

    pub fn movement(&self) -> Movement {
        let mut claw = Claw::default();
        claw.shutter = self.shutter();
        claw.curve = self.curve.unwrap_or(claw.curve);
        claw.delay = self.claw_delay.unwrap_or(claw.delay);
        if self.has_claw() { Movement::Claw(claw) } else { Movement::Continuous }
    }

    /// Sets the transport going. The shot's head and length must be set already.
    pub fn apply(&self, shot: &mut Shot) -> Result<()> {
        let mut drive = Drive::new(self.speed.unwrap_or(shot.rate.fps()));
        drive.motor = self.motor()?;
        (drive.run_up, drive.run_up_constant) = (self.run_up, self.run_up_constant);
        drive.run_down = self.run_down;
        let (after, seconds) = (self.ramp_after.unwrap_or(0.5), self.ramp_time.unwrap_or(1.0));
        drive.ramp = self.ramp_to.map(|fps| Ramp::new(after, seconds, fps));
        self.refuse_idle_flags(drive.motor, shot.source)?;
        if self.ramp_after.is_some() && after * drive.fps >= f64::from(shot.frames) {
            return Err(WrongCall(format!("--ramp-after {after}: the shot ends before it")).into());
        }
        (shot.transport.wow, shot.transport.flutter) = (self.wow, self.flutter);
        shot.drive(&drive);
        if let Some(path) = &self.claw_curve {
            let cause = || format!("--claw-curve: cannot use {}", path.display());
            shot.transport.claw_curve = Some(curve_file::read(path).with_context(cause)?);
        }
        Ok(())
    }

    fn motor(&self) -> Result<Motor, WrongCall> {
        let implied = match self.transport {
            TransportArg::Claw | TransportArg::Continuous => None,
            TransportArg::Spring => Some(MotorArg::Spring),
            TransportArg::Crank => Some(MotorArg::Crank),
            TransportArg::Step => Some(MotorArg::Step),
        };
        let other = self.motor.is_some() && self.motor != implied;
        only_with("--transport claw or continuous", implied.is_none(), &[("--motor", other)])?;
        Ok(match self.motor.or(implied) {
            None | Some(MotorArg::Steady) => Motor::Steady,
            Some(MotorArg::Spring) => Motor::Spring,
            Some(MotorArg::Crank) => Motor::Crank,
            Some(MotorArg::Step) => Motor::Step,
        })
    }

    fn refuse_idle_flags(&self, motor: Motor, source: PulseSource) -> Result<(), WrongCall> {
        let claw = [
            ("--shutter", self.shutter.is_some()),
            ("--curve", self.curve.is_some()),
            ("--claw-delay", self.claw_delay.is_some()),
            ("--claw-curve", self.claw_curve.is_some()),
        ];
        only_with("--transport claw", self.has_claw(), &claw)?;
        let ramp = [
            ("--ramp-time", self.ramp_time.is_some()),
            ("--ramp-after", self.ramp_after.is_some()),
        ];
        only_with("--ramp-to", self.ramp_to.is_some(), &ramp)?;
        only_with("--motor steady", motor == Motor::Steady, &[("--wow", self.wow.depth > 0.0)])?;
        let changes = [
            ("--run-up", self.run_up > 0.0),
            ("--run-up-constant", self.run_up_constant > 0.0),
            ("--ramp-to", self.ramp_to.is_some()),
            ("--run-down", self.run_down > 0.0),
        ];
        only_with("a motor that runs, not a step printer", motor != Motor::Step, &changes)?;
        let named_by = if self.motor.is_some() { "--motor" } else { "this --transport" };
        let paces = [("--speed", self.speed.is_some()), (named_by, motor != Motor::Steady)];
        only_with(SENSED, source != PulseSource::Crystal, &[&paces[..], &changes].concat())
    }
}
