//! Shoots film, and puts it before its oracle.

use filmtc_model::cores::head::{CountMode, PulseSource};
use filmtc_model::track::TICKS_PER_FRAME;

use super::rig::{FREE_PHASE, Rig};
use super::shot::Setup;
use super::{Day, Footage, Oracle, Shot, ShotError, Verdict};
use crate::Engine;

impl Shot {
    /// Runs the head on `engine`, and develops the film. `progress` is told of each frame.
    pub fn shoot(&self, engine: &Engine, progress: impl FnMut(u32)) -> Result<Footage, ShotError> {
        let setup = self.setup()?;
        // The head cannot know which picture is number 0. A rehearsal finds the one at which it
        // first reads its address, so that the clock or the preset can be set to suit.
        let start = i64::from(setup.counting.index(self.start)?);
        let lead = Rig::new(self, &setup, &Engine::Model, 0)?.rehearse()?;
        let footage = Rig::new(self, &setup, engine, start + lead)?.run(progress)?;
        let oracle = self.oracle_with(&setup, &footage)?;
        Ok(Footage { verdict: oracle.judge(&footage.track), ..footage })
    }

    /// The oracle of the shot that left `footage`. Of that, it is told only what the clock and the
    /// start address were set to, and how long the shot ran.
    pub fn oracle(&self, footage: &Footage) -> Result<Oracle, ShotError> {
        self.oracle_with(&self.setup()?, footage)
    }

    fn oracle_with(&self, setup: &Setup, footage: &Footage) -> Result<Oracle, ShotError> {
        let mut day = Day::set_to(self, setup, footage.set_to);
        day.seconds = footage.seconds;
        let ticks = if self.source == PulseSource::Crystal { 0 } else { FREE_PHASE };
        let lead = ticks as f64 / f64::from(TICKS_PER_FRAME);
        let reel = (self.count_mode == CountMode::Print).then_some(footage.set_to);
        Oracle::with(&day, lead, reel)
    }
}

impl Day {
    /// Shoots the day, and puts the film before its oracle.
    pub fn judge(&self, engine: &Engine) -> Result<Verdict, ShotError> {
        Ok(Oracle::new(self)?.judge(&self.shoot(engine)?))
    }
}
