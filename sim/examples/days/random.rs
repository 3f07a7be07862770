//! A day of shooting, picked by a seed: takes, jams, jitter, ramps and bursts of pulse faults.
//!
//! `docs/reference/shoot.md` says which faults are left out, and why.

use filmtc_model::cores::head::{CountMode, PulseSource};
use filmtc_model::host::recorder as map;
use filmtc_model::{Address, CodeType, Counting, Rate};
use filmtc_sim::film::{
    Action, Claw, Day, Fault, Feed, Line, Movement, Shot, Speed, Tach, Transport, Wobble,
};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The fastest that the film is run, in frames a second.
const TOP_SPEED: f64 = 50.0;

/// Takes with about `frames` pictures in all, on a recorder whose clock is 4 MHz or more.
pub fn day(seed: u64, frames: u32, clock_hz: u32) -> Day {
    let mut crew = Crew::new(seed, clock_hz);
    while crew.frames < f64::from(frames) {
        crew.prepare();
        crew.take((f64::from(frames) - crew.frames).max(30.0));
    }
    crew.wrap()
}

struct Crew {
    rng: ChaCha8Rng,
    day: Day,
    source: PulseSource,
    indexed: bool,
    rate: Rate,
    counting: Counting,
    mode: CountMode,
    /// The motor's speed so far, which reaches to `now`.
    speed: Speed,
    now: f64,
    /// The pictures shot so far.
    frames: f64,
    /// When the last code to jam from ends.
    fed_until: f64,
}

impl Crew {
    fn new(seed: u64, clock_hz: u32) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let source = [
            PulseSource::FramePulse,
            PulseSource::TachDirection,
            PulseSource::Crystal,
            PulseSource::FramePulse,
            PulseSource::Quadrature,
        ][seed as usize % 5];
        let claw = rng.gen_bool(0.6);
        let code_type = if claw || rng.gen_bool(0.2) { CodeType::B } else { CodeType::C };
        let mut shot = Shot::new(
            if claw { Movement::Claw(Claw::default()) } else { Movement::Continuous },
            source,
            code_type,
        );
        let (rate, counting) = pick(
            &mut rng,
            &[
                (Rate::Fps24, Counting::Frames24),
                (Rate::Fps23_976, Counting::Frames24),
                (Rate::Fps25, Counting::Frames25),
                (Rate::Fps29_97, Counting::DropFrame),
                (Rate::Fps30, Counting::Frames30),
            ],
        );
        let mode = pick(
            &mut rng,
            &[
                CountMode::TimeOfDay,
                CountMode::TimeOfDay,
                CountMode::RecordRun,
                CountMode::RecordRun,
                CountMode::Print,
            ],
        );
        (shot.rate, shot.start, shot.count_mode, shot.clock_hz) =
            (rate, address(&mut rng, counting), mode, clock_hz);
        shot.sensors.tach = shot
            .sensors
            .tach
            .map(|tach| Tach::new(pick(&mut rng, &[4, 8, 10, 24]), tach.quadrature));
        let part = if claw { 0.0 } else { rng.gen_range(0.0..1.0) };
        shot.distance = part + pick(&mut rng, &[0.0, 0.0, 1.0, 3.0, -2.0, -5.0]);
        shot.sync_speed = rng.gen_bool(0.2);
        (shot.sensors.jitter, shot.sensors.bounce) =
            pick(&mut rng, &[(0.0, 0.0), (2e-6, 0.0), (5e-6, 3e-5)]);
        shot.sensors.seed = seed;
        shot.roll(TOP_SPEED, 0.0, 0.0);
        let mut day = Day::new(&shot).expect("the camera can be built");

        let indexed = source.is_tach() && rng.gen_bool(0.6);
        day.settings.set(&map::INDEXED, indexed.into());
        day.settings.set(&map::REEL, 1);
        day.script.clear();
        // The film is threaded at a frameline, as a tach with no index needs.
        day.transport.start = 0.0;
        let speed = Speed::steady(if source == PulseSource::Crystal { rate.fps() } else { 0.0 });
        if source != PulseSource::Crystal {
            let wobbles = [(0.0, 1.0), (0.0005, 1.3), (0.0005, 1.3), (0.002, 0.7), (0.025, 3.0)];
            let (depth, hertz) = pick(&mut rng, &wobbles[..if shot.sync_speed { 4 } else { 5 }]);
            day.transport.wow = Wobble::new(depth, hertz);
        }
        Self {
            rng,
            day,
            source,
            indexed,
            rate,
            counting,
            mode,
            speed,
            now: 0.0,
            frames: 0.0,
            fed_until: 0.0,
        }
    }

    fn set(&mut self, time: f64, name: &str, text: &str) {
        self.day.set(time, name, text).expect("the value is in range");
    }

    fn run_on(&mut self, seconds: f64) {
        self.speed = self.speed.clone().hold(seconds);
        self.now += seconds;
    }

    fn ramp(&mut self, seconds: f64, fps: f64) {
        self.speed = self.speed.clone().ramp(seconds, fps);
        self.now += seconds;
    }

    fn transport(&self) -> Transport {
        let mut transport = self.day.transport.clone();
        transport.speed = self.speed.clone();
        transport
    }

    /// What is done between takes.
    fn prepare(&mut self) {
        let pause = self.rng.gen_range(0.02..0.2);
        let now = self.now + self.rng.gen_range(0.0..pause);
        self.run_on(pause);
        match self.rng.gen_range(0..10) {
            0 => {
                let modes = match self.day.cue_lead {
                    // A print needs its sensor before the head, and the distance set from there.
                    0 if self.day.distance >= 1.0 => 0..3,
                    0 => 0..2,
                    _ => 2..3,
                };
                let mode = self.rng.gen_range(modes);
                self.mode = CountMode::ALL[mode];
                self.set(now, "count", ["time-of-day", "record-run", "print"][mode]);
            }
            1 | 2 => self.write_address(now),
            3 | 4 if now > self.fed_until => self.jam(now),
            _ => {}
        }
    }

    fn write_address(&mut self, time: f64) {
        let (name, text) = match self.rng.gen_range(0..5) {
            0 => ("reel", self.rng.gen_range(1..24).to_string()),
            1 | 2 => ("time", address(&mut self.rng, self.counting).to_string()),
            _ => ("start", address(&mut self.rng, self.counting).to_string()),
        };
        self.set(time, name, &text);
    }

    /// Plays code in, which may run on into the take.
    fn jam(&mut self, time: f64) {
        let jam = pick(&mut self.rng, &["once", "continuous"]);
        self.set(time, "jam", jam);
        let fps = self.rate.fps();
        // A transport that is locked to the clock is locked to this code too.
        let start =
            if self.source == PulseSource::Crystal { (time * fps).ceil() / fps } else { time };
        let mut feed = Feed::new(
            start,
            address(&mut self.rng, self.counting),
            self.rate,
            self.rng.gen_range(2..60),
        );
        feed.jitter = pick(&mut self.rng, &[0.0, 5e-6, 3e-5]);
        self.fed_until = start + f64::from(feed.words + 3) / fps;
        self.day.feeds.push(feed);
        let wait = self.rng.gen_range(0.0..9.0) / fps;
        self.run_on(wait);
    }

    /// One take of up to `most` pictures.
    fn take(&mut self, most: f64) {
        let (began, angle) = (self.now, self.transport().shaft(self.now));
        let sensed = self.source != PulseSource::Crystal;
        let free = sensed && self.day.settings.get(&map::SYNC_SPEED) == 0;
        let mut fps = if free && self.rng.gen_bool(0.4) {
            self.rng.gen_range(16.0..48.0)
        } else {
            self.rate.fps()
        };
        self.day.at(began, Action::Run(true));
        if sensed && self.rng.gen_bool(0.5) {
            let constant = self.rng.gen_range(0.04..0.2);
            self.speed = self.speed.clone().approach(constant, fps);
            self.now += 10.0 * constant;
        } else if sensed {
            let seconds = self.rng.gen_range(0.15..0.8);
            self.ramp(seconds, fps);
        }
        let at_speed = began + (self.now - began).min(0.8) + 6.0 / fps;
        let length = self.rng.gen_range(20.0..=most.min(400.0));
        while self.transport().shaft(self.now) < angle + length {
            let seconds: f64 = self.rng.gen_range(0.3..2.0);
            if free && self.rng.gen_bool(0.15) {
                // No steeper than from 24 to 48 fps in a second.
                fps = (fps * 2_f64.powf(seconds.min(1.0) * self.rng.gen_range(-0.8..0.8)))
                    .clamp(16.0, 48.0);
                self.ramp(seconds, fps);
            } else {
                self.run_on(seconds);
            }
        }
        self.run_on(8.0 / fps);
        self.cue(at_speed);
        self.meddle(began, at_speed, (length / 60.0).ceil() as u32);

        let run_down = if sensed { self.rng.gen_range(0.15..0.6) } else { 0.0 };
        // The switch is thrown before the motor stops, or now and then is left on.
        if !sensed || self.mode == CountMode::Print || self.rng.gen_bool(0.8) {
            let off = self.now + self.rng.gen_range(-0.05..0.0);
            self.day.at(off, Action::Run(false));
        }
        self.frames += self.transport().shaft(self.now) - angle;
        if sensed {
            self.ramp(run_down, 0.0);
        }
    }

    /// Cues picture start in a print, while a picture is in the gate.
    fn cue(&mut self, after: f64) {
        let transport = self.transport();
        if let Some(time) = transport
            .time_of(transport.shaft(after).ceil() + 1.7)
            .filter(|_| self.mode == CountMode::Print)
        {
            self.day
                .at(time, Action::PictureStart(true))
                .at(time + 0.005, Action::PictureStart(false));
        }
    }

    /// Up to `chances` things that go wrong or are done in the take that is running.
    fn meddle(&mut self, began: f64, at_speed: f64, chances: u32) {
        let blind = self.mode == CountMode::Print || (self.source.is_tach() && !self.indexed);
        let last = self.now - 0.3;
        for _ in 0..if at_speed < last { chances } else { 0 } {
            let time = self.rng.gen_range(if blind { at_speed } else { began }..last);
            let back = time + pick(&mut self.rng, &[1e-5, 0.01, 0.1]);
            match self.rng.gen_range(0..12) {
                0..4 if self.source != PulseSource::Crystal => self.burst(time),
                4 => _ = self.day.at(time, Action::Run(false)).at(back, Action::Run(true)),
                5 => _ = self.day.at(time, Action::Reset(true)).at(back, Action::Reset(false)),
                6 => self.write_address(time),
                7 => self.set(time, "scene", "12A"),
                _ => {}
            }
        }
    }

    /// Sparks, and up to three missed pulses, within a few intervals of one another.
    fn burst(&mut self, time: f64) {
        let transport = self.transport();
        let tach = self.day.sensors.tach.filter(|_| !self.indexed || self.rng.gen_bool(0.8));
        let (line, pulses) =
            tach.map_or((Line::Frame, 1.0), |tach| (Line::A, f64::from(tach.pulses)));
        let angle = transport.shaft(time);
        let (missed, sparks) =
            pick(&mut self.rng, &[(1, 0), (2, 0), (3, 0), (0, 1), (0, 2), (0, 5), (1, 1), (2, 2)]);
        for number in 0..missed + sparks {
            let fault = if number < missed { Fault::Missed } else { Fault::Spike };
            let later = transport.time_of(angle + self.rng.gen_range(0.0..3.0) / pulses);
            self.day.sensors.faults.extend(later.map(|time| fault(line, time)));
        }
    }

    fn wrap(mut self) -> Day {
        (self.day.transport, self.day.seconds) = (self.transport(), self.now + 0.1);
        self.day
    }
}

fn pick<T: Copy>(rng: &mut ChaCha8Rng, choices: &[T]) -> T {
    *choices.choose(rng).expect("there is a choice")
}

/// Any address, and often one shortly before a minute, an hour or midnight.
fn address(rng: &mut ChaCha8Rng, counting: Counting) -> Address {
    let day = i64::from(counting.frames_per_day());
    let round = pick(rng, &[1, day / 1440, day / 24, day]);
    counting.address(rng.gen_range(0..day) / round * round - rng.gen_range(0..100))
}
