//! When each picture passed the gate and the head.

use std::ops::{Range, RangeInclusive};

use filmtc_model::cores::head::PulseSource;

use super::diary::Diary;
use crate::film::{Day, Transport};

/// The part of a turn by which a head may be wrong about when a frameline passes the gate.
const SLACK: f64 = 0.05;

/// When the film went forward past a point: first, and last if it ran back in between.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pass {
    pub first: f64,
    pub last: f64,
}

/// The passes of one angle of the shaft, turn by turn.
#[derive(Clone, Debug)]
struct Mark {
    angle: f64,
    first_turn: i64,
    passes: Vec<Pass>,
}

impl Mark {
    fn new(angle: f64, start: f64) -> Self {
        Self { angle, first_turn: (start - angle).floor() as i64 + 1, passes: Vec::new() }
    }

    /// The shaft turns evenly through `angles` in `times`.
    fn turn(&mut self, angles: Range<f64>, times: Range<f64>) {
        let turns = |angle: f64| (angle - self.angle).floor() as i64;
        for turn in (turns(angles.start) + 1).max(self.first_turn)..=turns(angles.end) {
            let part = (turn as f64 + self.angle - angles.start) / (angles.end - angles.start);
            let time = times.start + part * (times.end - times.start);
            match self.passes.get_mut((turn - self.first_turn) as usize) {
                Some(pass) => pass.last = time,
                None => self.passes.push(Pass { first: time, last: time }),
            }
        }
    }

    fn get(&self, turn: i64) -> Option<Pass> {
        self.passes.get(usize::try_from(turn.checked_sub(self.first_turn)?).ok()?).copied()
    }

    fn turns(&self) -> Range<i64> {
        self.first_turn..self.first_turn + self.passes.len() as i64
    }
}

/// The film's way through the camera.
#[derive(Clone, Debug)]
pub(super) struct Journey {
    transport: Transport,
    /// The earliest and the latest angle at which picture 0 can be said to leave the gate.
    leaving: [f64; 2],
    /// The earliest and the latest at which the clock may be read for a picture that does.
    gate: [Mark; 2],
    /// The middle of a picture is under the head.
    head: Mark,
    pub distance: f64,
    cue_lead: u8,
    /// The times for which the film is a frame or more behind the furthest that it has been.
    pub run_back: Vec<Range<f64>>,
    /// The speed or the pulses are so unsteady that a head may leave any frame blank.
    rough: bool,
}

impl Journey {
    pub fn new(day: &Day, diary: &Diary) -> Self {
        let Day { transport, sensors, distance, cue_lead, .. } = day;
        let leaves = transport.leaving(0.0);
        // The first pulse of a tach comes half an interval after the frameline.
        let tach = sensors.tach.filter(|_| diary.source().is_tach());
        let pulse = tach.map_or(0.0, |tach| 0.5 / f64::from(tach.pulses.max(1)));
        let known = leaves.max(if tach.is_some_and(|tach| tach.on_film) {
            transport.angle(pulse)
        } else {
            pulse
        });
        let leaving = [leaves - SLACK, known + SLACK];
        let gate = match diary.source() {
            // The clock's framelines are the shaft's, and a frame has one address from end to end.
            PulseSource::Crystal => [leaves.floor() + 0.5; 2],
            _ => leaving,
        };
        let mark = |angle| Mark::new(angle, transport.shaft(0.0));
        let mut journey = Self {
            transport: transport.clone(),
            leaving,
            gate: gate.map(mark),
            head: mark(transport.angle(distance + 0.5)),
            distance: *distance,
            cue_lead: *cue_lead,
            run_back: Vec::new(),
            rough: transport.wow.depth + transport.flutter.depth > 0.005 || sensors.jitter > 2e-5,
        };
        journey.follow(day.seconds);
        journey
    }

    fn follow(&mut self, seconds: f64) {
        let step = 0.05 / self.transport.peak().max(10.0);
        let mut angle = self.transport.shaft(0.0);
        let mut furthest = angle;
        for number in 0..(seconds / step).ceil() as u64 {
            let times = number as f64 * step..(number + 1) as f64 * step;
            let from = std::mem::replace(&mut angle, self.transport.shaft(times.end));
            for mark in self.gate.iter_mut().chain([&mut self.head]) {
                mark.turn(from..angle, times.clone());
            }
            furthest = furthest.max(angle);
            match self.run_back.last_mut() {
                _ if furthest - angle < 1.0 - SLACK => {}
                Some(back) if back.end == times.start => back.end = times.end,
                _ => self.run_back.push(times),
            }
        }
    }

    /// The pictures whose middles passed the head.
    pub fn pictures(&self) -> Range<i64> {
        self.head.turns()
    }

    pub fn head(&self, picture: i64) -> Option<Pass> {
        self.head.get(picture)
    }

    /// The times at which `picture` can be said to leave the gate, on its first pass and its last.
    pub fn gate(&self, picture: i64) -> Vec<Range<f64>> {
        let Some(late) = self.gate[1].get(picture) else { return Vec::new() };
        let early = self.gate[0].get(picture).unwrap_or(Pass { first: 0.0, last: 0.0 });
        vec![early.first..late.first, early.last.min(late.last)..late.last]
    }

    /// Each whole turn of the shaft, by the picture that leaves the gate in it, with its times.
    pub fn turns(&self) -> impl Iterator<Item = (i64, Range<f64>)> {
        self.gate[1].turns().filter_map(|picture| Some((picture, self.turn(picture)?)))
    }

    fn turn(&self, picture: i64) -> Option<Range<f64>> {
        Some(self.gate[1].get(picture)?.first..self.gate[1].get(picture + 1)?.first)
    }

    /// How many times as long as the one before it the turn of `picture` takes.
    pub fn slowing(&self, picture: i64) -> Option<f64> {
        let (before, turn) = (self.turn(picture - 1)?, self.turn(picture)?);
        Some((turn.end - turn.start) / (before.end - before.start))
    }

    /// Whether the speed is steady in the turn of `picture`, the next, and the few before it.
    pub fn is_steady(&self, picture: i64) -> bool {
        let even = |picture| self.slowing(picture).is_none_or(|ratio| (ratio - 1.0).abs() < 0.002);
        !self.rough && (picture - 4..=picture + 1).all(even)
    }

    /// The pictures that can be said to be at the picture start sensor at `time`.
    pub fn at_sensor(&self, time: f64) -> RangeInclusive<i64> {
        let shaft = self.transport.shaft(time) + f64::from(self.cue_lead);
        let [early, late] = self.leaving;
        (shaft - late).ceil() as i64..=(shaft - early).ceil() as i64
    }
}
