//! The wires between a day's camera, its host, the recorder and the film.

use filmtc_gateware::recorder::Recorder;
use filmtc_model::cores::link::parts::uart_levels;
use filmtc_model::cores::recorder::{RecorderConfig, RecorderInputs};
use filmtc_model::host::{Access, Message, recorder as map};

use super::{Day, REQUEST_BITS};
use crate::Engine;
use crate::film::agenda::Agenda;
use crate::film::sensors::Wiring;
use crate::film::stock::{Oscillator, Stock};
use crate::film::{Action, Line, ShotError, Track};

/// The seconds for which the recorder is run at a time.
const STRIDE: f64 = 0.02;

type Pin = fn(&mut RecorderInputs) -> &mut bool;

/// A pin, and its new level; or `None` to invert it.
type Change = (Pin, Option<bool>);

impl Day {
    /// Runs the recorder on `engine`, and develops the film.
    pub fn shoot(&self, engine: &Engine) -> Result<Track, ShotError> {
        self.check()?;
        run(self, engine)
    }
}

fn run(day: &Day, engine: &Engine) -> Result<Track, ShotError> {
    let oscillator = Oscillator(day.settings.clock_hz());
    let config = RecorderConfig::at_baud(&day.settings, oscillator.0 / day.bit_cycles())?;
    let mut recorder = engine.start::<Recorder>(&config.with_table(day.table.clone()))?;
    let exposure = day.settings.get(&map::EXPOSURE) as u16;
    let mut stock = Stock::new(&day.transport, day.distance, oscillator, exposure);
    let mut wiring = Wiring::new(&day.transport, &day.sensors);
    let mut script = scripted(day, oscillator);
    let feeds = day.feeds.iter().map(|feed| Ok(feed.edges(day.sensors.seed)?.peekable()));
    let mut feeds = feeds.collect::<Result<Vec<_>, ShotError>>()?;

    let (mut pins, mut agenda) = (RecorderInputs::default(), Agenda::<Change>::default());
    let (end, stride) = (oscillator.cycle(day.seconds), oscillator.cycle(STRIDE));
    for from in (0..end).step_by(stride as usize) {
        let until = end.min(from + stride);
        let horizon = oscillator.time(until);
        while let Some((cycle, change)) = script.pop_if(|next| next.0 < until) {
            agenda.add(cycle, change);
        }
        for (time, line) in wiring.toggles(horizon) {
            agenda.add(oscillator.cycle(time), (sensor_pin(line), None));
        }
        for feed in &mut feeds {
            while let Some(time) = feed.next_if(|&time| time < horizon) {
                agenda.add(oscillator.cycle(time), (|pins| &mut pins.code, None));
            }
        }
        let apply = |(cycle, (pin, level)): (u64, Change)| {
            let pin = pin(&mut pins);
            *pin = level.unwrap_or(!*pin);
            (cycle, pins)
        };
        let inputs: Vec<_> = agenda.due(from..until).into_iter().map(apply).collect();
        for (cycle, outputs) in recorder.run(&inputs, until)? {
            stock.light(cycle, outputs.led);
        }
    }
    Ok(stock.develop(end))
}

fn sensor_pin(line: Line) -> Pin {
    match line {
        Line::Frame => |pins| &mut pins.frame_pulse,
        Line::A => |pins| &mut pins.tach_a,
        Line::B => |pins| &mut pins.tach_b,
    }
}

/// What the script does at the pins, the last change first.
fn scripted(day: &Day, oscillator: Oscillator) -> Vec<(u64, Change)> {
    let rx: Pin = |pins| &mut pins.rx;
    let mut changes = vec![(0, (rx, Some(true)))];
    for (time, action) in day.timeline() {
        let cycle = oscillator.cycle(time);
        let mut set = |cycle, pin: Pin, level| changes.push((cycle, (pin, Some(level))));
        match action {
            Action::Run(level) => set(cycle, |pins| &mut pins.run, level),
            Action::Reset(level) => set(cycle, |pins| &mut pins.reset, level),
            Action::PictureStart(level) => set(cycle, |pins| &mut pins.picture_start, level),
            Action::Write(register, value) => {
                let request = Message::Write(Access { register, tag: 0, value });
                let bit = u64::from(day.bit_cycles());
                let first = cycle.saturating_sub(REQUEST_BITS as u64 * bit);
                for (number, level) in (0..).zip(request.bytes().flat_map(uart_levels)) {
                    set(first.saturating_add(number * bit), rx, level);
                }
            }
        }
    }
    changes.sort_by_key(|change| change.0);
    changes.reverse();
    changes
}
