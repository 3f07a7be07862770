//! The wires between a transport, the gateware and the film.

use filmtc_gateware::{head::Head, host::Slate};
use filmtc_model::cores::head::{CountMode, HeadInputs, HeadOutputs, Source};
use filmtc_model::cores::host::{SlateInputs, SlateOutputs};
use filmtc_model::track::TICKS_PER_FRAME;

use super::emulsion::Emulsion;
use super::sensors::Wiring;
use super::shot::Setup;
use super::{Line, Shot, Track};
use crate::{Engine, Error, Simulator, Trace};

const TICKS: u64 = TICKS_PER_FRAME as u64;
/// The ticks by which a clock that the transport is not locked to leads it at the start.
const FREE_PHASE: u64 = 473;

/// What a [`Shot`] leaves.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Footage {
    /// The developed film.
    pub track: Track,
    /// How many takes the head began.
    pub takes: u32,
    /// How many pulses it reported missed.
    pub missed: u32,
    /// How many it reported doubled.
    pub doubled: u32,
    /// How many flashes it cut short.
    pub clipped: u64,
    /// Its inputs, for as long as [`Shot::traced`] asks.
    pub inputs: Trace<HeadInputs>,
    /// Its outputs, for as long.
    pub outputs: Trace<HeadOutputs>,
}

#[derive(Clone, Copy)]
enum Change {
    Toggle(Line),
    Run(bool),
    Cue,
    /// The clock's tick of this number begins, or the last one ends.
    Tick(Option<u64>),
    UserBits(u32),
}

pub(super) struct Rig<'a> {
    shot: &'a Shot,
    setup: &'a Setup,
    head: Box<dyn Simulator<HeadInputs, HeadOutputs>>,
    slate: Option<Box<dyn Simulator<SlateInputs, SlateOutputs>>>,
    wiring: Wiring<'a>,
    /// The number in the day of the clock's first frame, and of the preset.
    origin: i64,
    next_tick: u64,
    cued: bool,
    cycle: u64,
    inputs: HeadInputs,
    changes: Vec<(u64, Change)>,
}

type Changes<P> = Vec<(u64, P)>;

impl<'a> Rig<'a> {
    pub fn new(
        shot: &'a Shot,
        setup: &'a Setup,
        engine: &Engine,
        origin: i64,
    ) -> Result<Self, Error> {
        let mut inputs = setup.settings;
        inputs.start_address = setup.counting.address(origin).bcd();
        inputs.clock_address = inputs.start_address;
        let mut rig = Self {
            shot,
            setup,
            head: engine.start::<Head>(&setup.config)?,
            slate: (!shot.slate.is_empty()).then(|| engine.start::<Slate>(&())).transpose()?,
            wiring: Wiring::new(&shot.transport, &shot.sensors),
            origin,
            next_tick: if shot.source == Source::Crystal { 0 } else { FREE_PHASE },
            cued: shot.count_mode != CountMode::Print,
            cycle: 0,
            inputs,
            changes: vec![(0, Change::Run(true))],
        };
        for pause in &shot.pauses {
            let (off, on) = (rig.cycle_at(pause.start), rig.cycle_at(pause.end));
            rig.changes.extend([(off, Change::Run(false)), (on, Change::Run(true))]);
        }
        Ok(rig)
    }

    /// Runs until the head reads its address, and returns how far on the origin must be for picture
    /// 0 to get the address that the origin has now.
    pub fn rehearse(mut self) -> Result<i64, Error> {
        while self.shot.count_mode != CountMode::Print && !self.over() {
            let (inputs, outputs) = self.advance()?;
            let by_clock = self.shot.count_mode == CountMode::TimeOfDay;
            let mut reading =
                outputs.iter().filter(|(_, o)| if by_clock { o.recording } else { o.word });
            let Some(&(cycle, _)) = reading.next() else { continue };
            if !by_clock {
                return Ok(self.picture_at_head(cycle));
            }
            let later = inputs.iter().filter(|(at, i)| *at > cycle && i.clock_start).count() as u64;
            let clock_frame = (self.next_tick - 1) / TICKS - later;
            let picture = (self.shot.transport.film(self.time(cycle)) + 0.25).floor();
            return Ok(picture as i64 - clock_frame as i64);
        }
        Ok(0)
    }

    pub fn run(mut self, mut progress: impl FnMut(u32)) -> Result<Footage, Error> {
        let flash = self.time(self.setup.settings.exposure.into());
        let mut emulsion = Emulsion::new(flash * TICKS as f64, self.position(0));
        let mut footage = Footage::default();
        let (mut all_inputs, mut all_outputs) = (Vec::new(), Vec::new());
        let (mut before, mut lit_from) = (HeadOutputs::default(), 0);
        while !self.over() {
            let traced = self.time(self.cycle) < self.shot.traced;
            let (inputs, outputs) = self.advance()?;
            for &(cycle, now) in &outputs {
                if now.led && !before.led {
                    lit_from = cycle;
                } else if before.led && !now.led {
                    self.expose(&mut emulsion, lit_from, cycle);
                }
                footage.takes += u32::from(now.recording && !before.recording);
                footage.missed += u32::from(now.missed);
                footage.doubled += u32::from(now.doubled);
                footage.clipped += u64::from(now.clipped);
                before = now;
            }
            if traced {
                all_inputs.extend(inputs);
                all_outputs.extend(outputs);
            }
            progress(self.position(self.cycle) as u32);
        }
        if before.led {
            self.expose(&mut emulsion, lit_from, self.cycle);
        }
        let (inputs, outputs) =
            (all_inputs.into_iter().collect(), all_outputs.into_iter().collect());
        Ok(Footage { track: emulsion.finish(), inputs, outputs, ..footage })
    }

    /// Shines from one cycle to another, in parts short enough for the film's speed to be even.
    fn expose(&self, emulsion: &mut Emulsion, from: u64, to: u64) {
        let longest = self.cycle_at(1e-4).max(1);
        for start in (from..to).step_by(longest as usize) {
            let end = to.min(start + longest);
            emulsion.expose(self.position(start), self.position(end), self.time(end - start));
        }
    }

    fn over(&self) -> bool {
        // After a stop the head gets half a second more, in which to fog the film if it would.
        self.position(self.cycle) > f64::from(self.shot.frames) + 0.25
            || self.shot.transport.finished(self.time(self.cycle) - 0.5)
    }

    /// Runs for a small part of a frame.
    fn advance(&mut self) -> Result<(Changes<HeadInputs>, Changes<HeadOutputs>), Error> {
        let until = self.cycle + self.cycle_at(0.125 / self.shot.transport.speed.peak().max(10.0));
        self.plan(until);
        self.changes.sort_by_key(|change| change.0);
        let due = self.changes.partition_point(|change| change.0 < until);
        let changes: Vec<_> = self.changes.drain(..due).collect();
        let inputs: Vec<_> = changes
            .into_iter()
            .map(|(cycle, change)| (cycle.max(self.cycle), self.apply(change)))
            .collect();
        let outputs = self.head.run(&inputs, until)?;
        self.turn_slate(&outputs, until)?;
        self.cycle = until;
        Ok((inputs, outputs))
    }

    /// Notes what the sensors and the clock do before `until`.
    fn plan(&mut self, until: u64) {
        for (time, line) in self.wiring.toggles(self.time(until)) {
            self.changes.push((self.cycle_at(time), Change::Toggle(line)));
        }
        let (frames, seconds) = self.shot.rate.ratio();
        let first = if self.shot.source == Source::Crystal { 0 } else { FREE_PHASE };
        loop {
            let elapsed = u128::from(self.next_tick - first) * u128::from(seconds);
            let cycle =
                elapsed * u128::from(self.shot.clock_hz) / u128::from(u64::from(frames) * TICKS);
            let Some(cycle) = u64::try_from(cycle).ok().filter(|&cycle| cycle < until) else {
                break;
            };
            self.changes.push((cycle, Change::Tick(Some(self.next_tick))));
            self.changes.push((cycle + 1, Change::Tick(None)));
            self.next_tick += 1;
        }
        let picture_start = f64::from(self.shot.leader) - f64::from(self.setup.cue_lead);
        if !self.cued
            && self.cycle > 0
            && self.shot.transport.shaft(self.time(self.cycle)) > picture_start - 0.375
        {
            self.cued = true;
            self.changes.push((self.cycle, Change::Cue));
        }
    }

    fn apply(&mut self, change: Change) -> HeadInputs {
        let inputs = &mut self.inputs;
        match change {
            Change::Toggle(Line::Frame) => inputs.frame_pulse ^= true,
            Change::Toggle(Line::A) => inputs.tach_a ^= true,
            Change::Toggle(Line::B) => inputs.tach_b ^= true,
            Change::Run(on) => inputs.run = on,
            Change::Cue => inputs.picture_start = true,
            Change::UserBits(bits) => inputs.user_bits = bits,
            Change::Tick(tick) => {
                inputs.clock_tick = tick.is_some();
                inputs.clock_start = tick.is_some_and(|tick| tick % TICKS == 0);
                if let Some(tick) = tick.filter(|_| inputs.clock_start) {
                    let frame = self.origin + (tick / TICKS) as i64;
                    inputs.clock_address = self.setup.counting.address(frame).bcd();
                }
            }
        }
        *inputs
    }

    /// The slate core runs beside the head. Its answer is passed on at `until`, long before the
    /// next word needs it.
    fn turn_slate(&mut self, outputs: &[(u64, HeadOutputs)], until: u64) -> Result<(), Error> {
        let mut inputs = SlateInputs::from(&self.shot.slate);
        let mut changes = vec![(self.cycle, inputs)];
        for &(cycle, head) in outputs {
            let advance = head.word && self.picture_at_head(cycle) >= 0;
            if std::mem::replace(&mut inputs.advance, advance) != advance {
                changes.push((cycle, inputs));
            }
        }
        if let Some(slate) = &mut self.slate
            && let Some((_, last)) = slate.run(&changes, until)?.last()
        {
            self.changes.push((until, Change::UserBits(last.user_bits)));
        }
        Ok(())
    }

    /// The picture whose word begins about `cycle`.
    fn picture_at_head(&self, cycle: u64) -> i64 {
        self.position(cycle).round() as i64
    }

    /// The film at the head.
    fn position(&self, cycle: u64) -> f64 {
        self.shot.transport.film(self.time(cycle)) - self.shot.distance
    }

    fn time(&self, cycle: u64) -> f64 {
        cycle as f64 / f64::from(self.shot.clock_hz)
    }

    fn cycle_at(&self, time: f64) -> u64 {
        (time * f64::from(self.shot.clock_hz)) as u64
    }
}
