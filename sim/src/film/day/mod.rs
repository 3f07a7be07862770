//! A day of shooting with the whole recorder.

mod feed;
mod from_shot;
mod rig;

use filmtc_model::cores::head::{Head, MotionTable};
use filmtc_model::host::{BAUD, Settings, ValueError, recorder as map};

pub use self::feed::Feed;
use super::{Action, Sensors, ShotError, Transport};

/// A camera with a recorder on it, and a script of what is done to them.
///
/// The recorder is driven at its pins, and nothing is read from it but the light of its LED.
/// Times are in seconds from power-up.
///
/// ```
/// use filmtc_model::{CodeType, cores::head::PulseSource};
/// use filmtc_sim::Engine;
/// use filmtc_sim::film::{Action, Day, Movement, Shot};
///
/// let mut day = Day::new(&Shot::new(Movement::Continuous, PulseSource::FramePulse, CodeType::C))?;
/// day.at(0.5, Action::Run(false)).set(0.55, "time", "14:30:00:00")?.at(0.7, Action::Run(true));
/// let verdict = day.judge(&Engine::Model)?;
/// assert!(verdict.wrong.is_empty());
/// assert_eq!(verdict.right.last().unwrap().1.hours(), 14);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Day {
    /// What moves the film. With the crystal as the source, it must keep the clock's pace and
    /// phase.
    pub transport: Transport,
    /// What senses it.
    pub sensors: Sensors,
    /// The frames of film from the gate to the head; negative if the head comes first.
    pub distance: f64,
    /// The frames by which the picture start sensor comes before the gate.
    pub cue_lead: u8,
    /// The recorder's clock rate, and its settings at power-up. The film suits that exposure.
    pub settings: Settings,
    /// Its motion table at power-up.
    pub table: MotionTable,
    /// What is done, and when, in any order. All pins are low at power-up.
    pub script: Vec<(f64, Action)>,
    /// Code that comes in. No two may overlap.
    pub feeds: Vec<Feed>,
    /// How long the day lasts.
    pub seconds: f64,
}

/// The bit times of a request.
const REQUEST_BITS: f64 = 120.0;
/// From one request to the next: time for a report and the answer as well.
const EXCHANGE_BITS: f64 = 520.0;

impl Day {
    /// Adds `action` to the script.
    pub fn at(&mut self, time: f64, action: Action) -> &mut Self {
        self.script.push((time, action));
        self
    }

    /// Adds a write of the one setting called `name`, from text as `filmtc board set` takes it.
    pub fn set(&mut self, time: f64, name: &str, text: &str) -> Result<&mut Self, ValueError> {
        let mut settings = Settings::at_clock(&map::MAP, self.settings.clock_hz());
        settings.parse(name, text)?;
        self.script
            .extend(settings.changes().map(|(number, value)| (time, Action::Write(number, value))));
        Ok(self)
    }

    pub(super) fn check(&self) -> Result<(), ShotError> {
        let feeds = self.feeds.iter().flat_map(|feed| [feed.start, feed.jitter]);
        // A line of the script may be put off for ever.
        let timed = self.script.iter().all(|line| !line.0.is_nan());
        let finite = feeds.chain([self.seconds, self.distance]).all(f64::is_finite);
        if !(timed && finite && self.transport.is_possible() && self.sensors.is_possible()) {
            return Err(ShotError::Impossible);
        }
        let least_hz = self.transport.peak() * f64::from(Head::SHORTEST_FRAME);
        if f64::from(self.settings.clock_hz()) < least_hz {
            return Err(ShotError::SlowClock(least_hz.ceil() as u64));
        }
        Ok(())
    }

    /// The cycles of a bit on the serial line. A slow clock gets a slow line.
    fn bit_cycles(&self) -> u32 {
        (self.settings.clock_hz() / BAUD).max(8)
    }

    /// The script in order, with each write at the time when its request ends.
    pub(super) fn timeline(&self) -> Vec<(f64, Action)> {
        let bit = f64::from(self.bit_cycles()) / f64::from(self.settings.clock_hz());
        let mut timeline = self.script.clone();
        timeline.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut free = (REQUEST_BITS + 2.0) * bit;
        for (time, _) in timeline.iter_mut().filter(|line| matches!(line.1, Action::Write(..))) {
            *time = time.max(free);
            free = *time + EXCHANGE_BITS * bit;
        }
        timeline.sort_by(|a, b| a.0.total_cmp(&b.0));
        timeline
    }
}
