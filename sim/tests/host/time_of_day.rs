//! The time-of-day clock. Words are given at the core's ports, as a reader would report them.

use filmtc_gateware::clock::TimeOfDay;
use filmtc_model::cores::clock::{TimeOfDayConfig, TimeOfDayInputs as Inputs, TimeOfDayOutputs};
use filmtc_model::host::Trim;
use filmtc_model::{Address, Counting, Rate};
use filmtc_sim::{Bench, Engine, Error, Trace};
use rand::Rng;

use crate::common::rng;
use crate::{on_every_engine, on_the_quick_engines};

/// Slow enough for the rtl engine, and no whole number of cycles a tick at any rate.
pub const SLOW: u32 = 630_001;
const REAL: u32 = 100_000_000;
const DELAY: u64 = 26;

pub fn config(clock_hz: u32) -> TimeOfDayConfig {
    TimeOfDayConfig::new(clock_hz).and_then(|config| config.with_delay(DELAY)).unwrap()
}

/// A clock, and a source of code at its rate.
struct Rig {
    bench: Bench<TimeOfDay>,
    counting: Counting,
    /// The cycles in a frame of the source, and the cycle in which its frame 0 starts.
    frame: f64,
    origin: f64,
    /// The index in the day of its frame 0.
    first: i64,
}

impl Rig {
    fn new(clock_hz: u32, rate: Rate, preset: &str, jam: u8) -> Self {
        let preset: Address = preset.parse().unwrap();
        let mut bench = Bench::<TimeOfDay>::new(config(clock_hz));
        bench.at(0, move |inputs| {
            (inputs.rate, inputs.drop_frame) = (rate.code(), preset.drop_frame());
            (inputs.preset, inputs.jam) = (preset.bcd(), jam);
        });
        let (counting, frame) =
            (Counting::starting_at(preset, rate).unwrap(), f64::from(clock_hz) / rate.fps());
        Self { bench, counting, frame, origin: 0.37 * frame, first: -6 }
    }

    fn cycle(&self, frames: f64) -> u64 {
        (self.origin + frames * self.frame).round() as u64
    }

    fn address(&self, frame: i64) -> Address {
        self.counting.address(self.first + frame)
    }

    /// Reports `address` in the place of `frame`, from 0 to 23 bits after its end.
    fn report(&mut self, frame: i64, address: Address) {
        let start = self.cycle(frame as f64) as u32;
        let cycle = self.cycle(frame as f64 + 1.0 + (frame * 7 % 24) as f64 / 80.0);
        self.bench.strobe(cycle, |inputs| &mut inputs.word).at(cycle, move |inputs| {
            (inputs.word_address, inputs.word_drop_frame) = (address.bcd(), address.drop_frame());
            inputs.word_start = start;
        });
    }

    fn send(&mut self, frames: std::ops::Range<i64>) {
        frames.for_each(|frame| self.report(frame, self.address(frame)));
    }

    fn run(&mut self, engine: &Engine, frames: f64) -> Result<Trace<TimeOfDayOutputs>, Error> {
        let end = self.cycle(frames);
        self.bench.until(end).check(engine)
    }

    /// How many cycles late the clock starts the source's `frame`, which it must do once.
    fn lateness(&self, trace: &Trace<TimeOfDayOutputs>, frame: i64) -> i64 {
        let starts =
            trace.strobes(|outputs| outputs.start && outputs.address == self.address(frame).bcd());
        assert_eq!(starts.len(), 1, "starts of {}", self.address(frame));
        (starts[0].0 + DELAY) as i64 - self.cycle(frame as f64) as i64
    }
}

fn ticks(trace: &Trace<TimeOfDayOutputs>) -> Vec<u64> {
    trace.strobes(|outputs| outputs.tick).iter().map(|&(cycle, _)| cycle).collect()
}

fn addresses(trace: &Trace<TimeOfDayOutputs>) -> Vec<u32> {
    trace.strobes(|outputs| outputs.start).iter().map(|(_, outputs)| outputs.address).collect()
}

/// The spread of the ticks' distances from an even pace of `length` cycles.
fn wander(ticks: &[u64], length: f64) -> f64 {
    let errors = ticks.iter().enumerate().map(|(tick, &cycle)| cycle as f64 - tick as f64 * length);
    errors.clone().fold(f64::MIN, f64::max) - errors.fold(f64::MAX, f64::min)
}

pub fn ticks_are_exact_at_every_rate(engine: &Engine) -> Result<(), Error> {
    for &rate in &Rate::ALL[..if *engine == Engine::Rtl { 1 } else { 5 }] {
        let mut rig = Rig::new(SLOW, rate, "23:59:59:23", Inputs::JAM_OFF);
        let trace = rig.run(engine, 0.8)?;
        assert!(wander(&ticks(&trace)[1..], rig.frame / 1280.0) < 1.0, "at {rate}");
        let starts = trace.strobes(|outputs| outputs.start);
        assert_eq!([starts[0].0, starts[1].0], [ticks(&trace)[1], ticks(&trace)[1281]]);
        assert_eq!(
            addresses(&trace),
            [0x2359_5923, if rate.nominal() == 24 { 0 } else { 0x2359_5924 }]
        );
    }
    Ok(())
}

pub fn jams_once_with_the_delay_taken_out(engine: &Engine) -> Result<(), Error> {
    let mut rig = Rig::new(SLOW, Rate::Fps29_97, "10:00:00;00", Inputs::JAM_ONCE);
    rig.send(0..4);
    // The code then jumps, which a clock that has jammed once must ignore.
    (4..8).for_each(|frame| rig.report(frame, rig.address(frame + 1000)));
    let trace = rig.run(engine, 9.9)?;
    assert!((4..10).all(|frame| rig.lateness(&trace, frame).abs() <= 2));
    assert!(!trace.at(rig.cycle(3.4)).jammed && trace.at(rig.cycle(3.6)).jammed);
    assert!(trace.at(rig.cycle(4.6)).locked && !trace.at(rig.cycle(9.0)).locked);
    Ok(())
}

pub fn a_change_of_rate_or_time_never_shows_an_address_that_does_not_exist(
    engine: &Engine,
) -> Result<(), Error> {
    let mut rig = Rig::new(SLOW, Rate::Fps30, "01:00:59:26", Inputs::JAM_OFF);
    let frame = rig.frame as u64;
    rig.bench.at(frame / 2, |inputs| inputs.rate = Rate::Fps24.code());
    for (cycle, preset) in [(5 * frame / 2, 0x0200_0027), (5 * frame, 0x0300_0000)] {
        rig.bench
            .strobe(cycle, |inputs| &mut inputs.load)
            .at(cycle, move |inputs| inputs.preset = preset);
    }
    let starts = rig.run(engine, 5.5)?.strobes(|outputs| outputs.start);
    let shown: Vec<_> = starts.iter().map(|(_, at)| (at.address, at.frame_rate)).collect();
    let expected = [
        (0x0100_5926, 2),
        (0x0100_5927, 2),
        (0x0101_0000, 0),
        (0x0200_002F, 0),
        (0x0200_002F, 0),
        (0x0300_0000, 0),
    ];
    assert_eq!(shown, expected);
    Ok(())
}

pub fn random_code_and_settings(engine: &Engine) -> Result<(), Error> {
    let mut rng = rng(5);
    let mut rig = Rig::new(SLOW, Rate::Fps30, "00:00:00:00", Inputs::JAM_CONTINUOUS);
    let frames = if *engine == Engine::Rtl { 5 } else { 600 };
    for frame in 0..frames {
        rig.origin += [rng.gen_range(-3.0..3.0), rng.gen_range(-70.0..70.0)][rng.gen_range(0..2)];
        match rng.gen_range(0..if frame < 5 { 1 } else { 40 }) {
            1 => rig.origin += rng.gen_range(0.0..0.4) * rig.frame,
            2 => rig.first += rng.gen_range(-3..3),
            3 => continue,
            _ => {}
        }
        rig.send(frame..frame + 1);
        let (cycle, trim) =
            (rig.cycle(frame as f64 + rng.r#gen::<f64>()), rng.gen_range(0..1 << 13));
        let (jam, hold, rate) = (rng.gen_range(0..4), rng.gen_bool(0.3), rng.gen_range(0..8));
        rig.bench.at(cycle, move |inputs| inputs.trim = trim);
        match rng.gen_range(0..if frame < 5 { 1 } else { 30 }) {
            1..4 => rig.bench.at(cycle, move |inputs| (inputs.jam, inputs.hold) = (jam, hold)),
            4 => rig.bench.strobe(cycle, |inputs| &mut inputs.rearm),
            5 => rig.bench.strobe(cycle, |inputs| &mut inputs.load),
            6 => rig
                .bench
                .at(cycle, move |inputs| (inputs.rate, inputs.drop_frame) = (rate, hold))
                .at(cycle + 30_000, |inputs| {
                    (inputs.rate, inputs.drop_frame) = (Rate::Fps30.code(), false)
                }),
            _ => &mut rig.bench,
        };
    }
    let trace = rig.run(engine, frames as f64 + 2.0)?;
    assert!(!trace.edges(|outputs| outputs.locked).is_empty());
    // The frame writer needs 8 cycles between ticks.
    assert!(ticks(&trace).windows(2).all(|pair| pair[1] - pair[0] >= 8));
    Ok(())
}

on_every_engine!(
    ticks_are_exact_at_every_rate,
    jams_once_with_the_delay_taken_out,
    a_change_of_rate_or_time_never_shows_an_address_that_does_not_exist,
    random_code_and_settings,
);

pub fn code_is_ignored_while_jam_is_off(engine: &Engine) -> Result<(), Error> {
    let mut rig = Rig::new(SLOW, Rate::Fps25, "10:00:00:00", Inputs::JAM_OFF);
    let alone = rig.run(engine, 8.0)?;
    rig.send(0..6);
    assert_eq!(rig.run(engine, 8.0)?.changes(), alone.changes());
    Ok(())
}

pub fn it_is_in_step_within_16_ticks_until_the_code_is_gone_for_2048(
    engine: &Engine,
) -> Result<(), Error> {
    for (ticks, in_step) in [(-18.0, false), (-14.0, true), (14.0, true), (18.0, false)] {
        let mut rig = Rig::new(SLOW, Rate::Fps25, "10:00:00:00", Inputs::JAM_ONCE);
        rig.send(0..4);
        rig.origin += ticks * rig.frame / 1280.0;
        rig.send(4..9);
        let trace = rig.run(engine, 12.0)?;
        // The last word falls due in the middle of frame 9, less the delay of a tick or two.
        let locked = [2044.0, 2050.0].map(|gone| trace.at(rig.cycle(9.5 + gone / 1280.0)).locked);
        assert_eq!(locked, [in_step, false], "{ticks} ticks late");
    }
    Ok(())
}

pub fn a_small_error_is_pulled_in_within_a_frame(engine: &Engine) -> Result<(), Error> {
    for ticks in [-3.0, 3.0] {
        let mut rig = Rig::new(SLOW, Rate::Fps25, "10:00:00:00", Inputs::JAM_CONTINUOUS);
        rig.send(0..6);
        rig.origin += ticks * rig.frame / 1280.0;
        rig.send(6..9);
        let trace = rig.run(engine, 9.2)?;
        assert!(rig.lateness(&trace, 7).abs() > 50, "{ticks} ticks late");
        assert!(rig.lateness(&trace, 8).abs() <= 2, "{ticks} ticks late");
    }
    Ok(())
}

pub fn words_are_ignored_for_9_cycles_after_one_comes_or_falls_due(
    engine: &Engine,
) -> Result<(), Error> {
    // A word is heard a cycle after its strobe.
    for (falls_due, gap, jams) in
        [(false, 8, true), (false, 9, false), (true, 7, true), (true, 8, false)]
    {
        let mut rig = Rig::new(SLOW, Rate::Fps25, "10:00:00:00", Inputs::JAM_ONCE);
        rig.send(0..3);
        let due = rig.cycle(0.0) + u64::from(rig.bench.config().span(Rate::Fps25));
        let stray = gap + if falls_due { due } else { rig.cycle(1.0) };
        rig.bench.strobe(stray, |inputs| &mut inputs.word);
        rig.bench.at(stray, |inputs| inputs.word_address = 0x0500_0000);
        assert_eq!(rig.run(engine, 3.7)?.at(rig.cycle(3.6)).jammed, jams, "{falls_due}, {gap}");
    }
    Ok(())
}

pub fn the_spare_rate_codes_are_rates_too(engine: &Engine) -> Result<(), Error> {
    for (code, rate) in [(3, Rate::Fps30), (5, Rate::Fps25), (7, Rate::Fps29_97)] {
        let mut rig = Rig::new(SLOW, rate, "01:00:00:00", Inputs::JAM_OFF);
        rig.bench.at(0, move |inputs| inputs.rate = code);
        let ticks = ticks(&rig.run(engine, 0.8)?);
        assert!(ticks.len() > 1280 && wander(&ticks[1..], rig.frame / 1280.0) < 1.0, "code {code}");
    }
    Ok(())
}

pub fn drops_two_frame_numbers_at_a_minute(engine: &Engine) -> Result<(), Error> {
    let mut rig = Rig::new(SLOW, Rate::Fps29_97, "00:00:59;29", Inputs::JAM_OFF);
    assert_eq!(addresses(&rig.run(engine, 0.8)?), [0x5929, 0x1_0002]);
    Ok(())
}

on_the_quick_engines!(
    the_spare_rate_codes_are_rates_too,
    drops_two_frame_numbers_at_a_minute,
    code_is_ignored_while_jam_is_off,
    it_is_in_step_within_16_ticks_until_the_code_is_gone_for_2048,
    a_small_error_is_pulled_in_within_a_frame,
    words_are_ignored_for_9_cycles_after_one_comes_or_falls_due,
);

#[test]
fn the_trim_changes_the_rate_by_its_ppm() -> Result<(), Error> {
    for ppm in [-244.0, -0.06, 0.06, 31.4, 244.0] {
        let trim = Trim::from_ppm(ppm).unwrap();
        let mut rig = Rig::new(REAL, Rate::Fps23_976, "01:00:00:00", Inputs::JAM_OFF);
        rig.bench.at(0, move |inputs| inputs.trim = trim.port());
        let ticks = ticks(&rig.run(&Engine::Model, 48.0)?);
        // One step gains 12 cycles in these two seconds.
        assert!(
            wander(&ticks[2..], rig.frame / 1280.0 / (1.0 + trim.ppm() / 1e6)) < 2.1,
            "at {ppm}"
        );
    }
    Ok(())
}

/// A source 80 ppm slow, which jumps at frame `jump`.
fn follows_a_source(engine: &Engine, jump: i64) -> Result<(), Error> {
    let mut rig = Rig::new(REAL, Rate::Fps25, "01:00:00:00", Inputs::JAM_CONTINUOUS);
    rig.frame *= 1.000_080;
    rig.bench.at(0, |inputs| inputs.trim = Trim::from_ppm(-20.0).unwrap().port());
    rig.send(0..jump);
    let trace = rig.run(engine, jump as f64 + 1.2)?;
    // The clock is early by 80 ppm of a frame and a half, and the 60 ppm left untrimmed of one
    // more.
    assert!((4..jump).all(|frame| (-730..0).contains(&rig.lateness(&trace, frame))));
    let followed: Vec<u64> =
        ticks(&trace).into_iter().filter(|&cycle| cycle > rig.cycle(4.0)).collect();
    assert!(followed.windows(2).all(|pair| (pair[1] - pair[0]).abs_diff(3125) <= 2));

    (rig.first, rig.origin) = (500_000, rig.origin + 0.3 * rig.frame);
    rig.send(jump..jump + 3);
    let trace = rig.run(engine, jump as f64 + 4.1)?;
    assert!((-730..0).contains(&rig.lateness(&trace, jump + 4)));
    Ok(())
}

#[test]
fn follows_a_source_smoothly_and_steps_when_it_jumps() -> Result<(), Error> {
    follows_a_source(&Engine::Model, 100)
}

#[test]
#[ignore = "needs Verilator"]
fn follows_a_source_in_verilog_at_100_mhz() -> Result<(), Error> {
    follows_a_source(&Engine::Verilog, 5)
}

#[test]
fn strays_and_dropouts_leave_the_clock_running_as_it_was() -> Result<(), Error> {
    let run = |disturb: fn(&mut Rig)| {
        let mut rig = Rig::new(12_000_000, Rate::Fps25, "01:00:00:00", Inputs::JAM_CONTINUOUS);
        rig.send(0..8);
        disturb(&mut rig);
        rig.run(&Engine::Model, 40.0).map(|trace| (ticks(&trace), addresses(&trace)))
    };
    let steady = run(|rig| rig.send(8..39))?;
    let disturbances: [fn(&mut Rig); 5] = [
        |_| {},
        |rig| rig.send(25..39),
        |rig| {
            (8..39)
                .for_each(|frame| rig.report(frame, rig.address(frame + i64::from(frame % 5 == 0))))
        },
        // Two wrong words that follow one another.
        |rig| {
            (8..39).for_each(|frame| {
                rig.report(frame, rig.address(frame + if frame % 6 < 2 { 99 } else { 0 }))
            })
        },
        // The right word at the wrong time.
        |rig| {
            rig.origin += 3000.0;
            rig.send(8..9);
            rig.origin -= 3000.0;
            rig.send(9..39);
        },
    ];
    for (case, disturb) in disturbances.into_iter().enumerate() {
        assert!(run(disturb)? == steady, "case {case}");
    }
    Ok(())
}

#[test]
fn code_at_another_speed_rate_or_counting_never_jams() -> Result<(), Error> {
    let others =
        [(0.5, Counting::Frames30), (0.99, Counting::Frames30), (1.01, Counting::Frames30)];
    for (length, counting) in others.into_iter().chain([
        (2.0, Counting::Frames30),
        (1.2, Counting::Frames25),
        (1.0, Counting::DropFrame),
    ]) {
        let mut rig = Rig::new(12_000_000, Rate::Fps30, "01:00:00:00", Inputs::JAM_CONTINUOUS);
        (rig.frame, rig.counting) = (rig.frame * length, counting);
        rig.send(0..40);
        assert_eq!(
            rig.run(&Engine::Model, 42.0)?.edges(|outputs| outputs.jammed),
            [0_u64; 0],
            "{length} {counting:?}"
        );
    }
    Ok(())
}

#[test]
fn hold_puts_off_a_jam_and_rearm_asks_for_another() -> Result<(), Error> {
    let mut rig = Rig::new(12_000_000, Rate::Fps24, "01:00:00:00", Inputs::JAM_ONCE);
    rig.send(0..20);
    let (release, rearm) = (rig.cycle(8.0), rig.cycle(12.0));
    rig.bench
        .toggle([0, release], |inputs| &mut inputs.hold)
        .strobe(rearm, |inputs| &mut inputs.rearm);
    let edges = rig.run(&Engine::Model, 20.0)?.edges(|outputs| outputs.jammed);
    let frames: Vec<f64> = edges
        .iter()
        .map(|&cycle| ((cycle as f64 - rig.origin) / rig.frame * 10.0).round() / 10.0)
        .collect();
    assert_eq!(frames, [8.5, 12.0, 12.5]);
    Ok(())
}
