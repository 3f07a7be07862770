//! A day of shooting with the whole recorder.

mod feed;
mod rig;

use filmtc_model::Address;
use filmtc_model::cores::head::{Head, HeadInputs, MotionTable};
use filmtc_model::cores::host::SlateInputs;
use filmtc_model::host::{BAUD, Format, Register, Settings, ValueError, recorder as map};

pub use self::feed::Feed;
use super::{Oracle, Sensors, Shot, ShotError, Track, Transport, Verdict};
use crate::Engine;

/// A camera with a recorder on it, and a script of what is done to them.
///
/// The recorder is driven at its pins, and nothing is read from it but the light of its LED.
/// Times are in seconds from power-up.
///
/// ```
/// use filmtc_model::{CodeType, cores::head::Source};
/// use filmtc_sim::Engine;
/// use filmtc_sim::film::{Action, Day, Movement, Shot};
///
/// let mut day = Day::new(&Shot::new(Movement::Continuous, Source::FramePulse, CodeType::C))?;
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

/// Something that is done to the recorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// The `run` pin takes this level.
    Run(bool),
    /// The `reset` pin does.
    Reset(bool),
    /// The `picture_start` pin does.
    PictureStart(bool),
    /// The register of this number gets this value over the serial line. The request is sent so as
    /// to end at the time given, or as soon after as the line is free.
    Write(u8, u32),
}

/// The bit times of a request.
const REQUEST_BITS: f64 = 120.0;
/// From one request to the next: time for a report and the answer as well.
const EXCHANGE_BITS: f64 = 520.0;

impl Day {
    /// The transport of `shot`, with a recorder that is set up as its head would be.
    ///
    /// The clock powers up at the shot's `start`, which is also the start address and, by its hour,
    /// the reel. The script has the shot's switch and cue, and the day ends as the shot would.
    pub fn new(shot: &Shot) -> Result<Self, ShotError> {
        Self::set_to(shot, shot.start)
    }

    pub(super) fn set_to(shot: &Shot, start: Address) -> Result<Self, ShotError> {
        let setup = shot.setup()?;
        let last = shot.transport.angle(f64::from(shot.frames) + shot.distance + 0.05);
        Ok(Self {
            transport: shot.transport.clone(),
            sensors: shot.sensors.clone(),
            distance: shot.distance,
            cue_lead: setup.cue_lead,
            settings: settings(shot, &setup.settings, start),
            script: shot.script(&setup),
            table: setup.config.table,
            feeds: Vec::new(),
            seconds: shot.transport.time_of(last).unwrap_or(shot.transport.speed.last().time + 0.5),
        })
    }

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

    /// Runs the recorder on `engine`, and develops the film.
    pub fn shoot(&self, engine: &Engine) -> Result<Track, ShotError> {
        self.check()?;
        rig::run(self, engine)
    }

    /// Shoots the day, and puts the film before its oracle.
    pub fn judge(&self, engine: &Engine) -> Result<Verdict, ShotError> {
        Ok(Oracle::new(self)?.judge(&self.shoot(engine)?))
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

/// The registers that give the recorder's head the settings `head`.
fn settings(shot: &Shot, head: &HeadInputs, start: Address) -> Settings {
    let slate = SlateInputs::from(&shot.slate);
    let address = Format::from_address(start) as u32;
    let values: [(Register, u32); _] = [
        (map::RATE, u32::from(head.rate) | (u32::from(head.drop_frame) << 3)),
        (map::TYPE, head.type_b.into()),
        (map::COUNT, head.count_mode.into()),
        (map::TIME, address),
        (map::START, address),
        (map::REEL, address >> 24),
        (map::FLAGS, slate.flags),
        (map::DATE, slate.date),
        (map::PRODUCTION, slate.production),
        (map::EQUIPMENT, slate.equipment),
        (map::SCENE, slate.scene),
        (map::TAKE, slate.take),
        (map::ROLL, slate.roll),
        (map::USER_BITS, head.user_bits),
        (map::SOURCE, head.source.into()),
        (map::TACH_PULSES, head.tach_pulses.max(1).into()),
        (map::INDEXED, head.indexed.into()),
        (map::DEBOUNCE, head.debounce),
        (map::TRANSPORT, head.use_table.into()),
        (map::DISTANCE, u32::from(head.distance) | (u32::from(head.fraction) << 8)),
        (map::EXPOSURE, head.exposure.into()),
        (map::SYNC_SPEED, head.sync_speed.into()),
    ];
    let mut settings = Settings::at_clock(&map::MAP, shot.clock_hz);
    values.iter().for_each(|(register, value)| settings.set(register, (*value).into()));
    settings
}
