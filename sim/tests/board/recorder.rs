//! The whole recorder at its pads, set up over its serial port as a host would.

use filmtc_boards::{Board, Design, RecorderTop, RecorderTopConfig, build};
use filmtc_model::cores::recorder::{RecorderConfig, RecorderOutputs};
use filmtc_model::host::{Message, Register, Role, Settings, recorder as map};
use filmtc_model::rp135::Entry;
use filmtc_model::{Address, CodeType, Counting, FlagLayout, Flags, UserBits, Word};
use filmtc_sim::{Bench, Bitstream, Engine, Error, Trace};
use rand::Rng;

use crate::common::rng;
use crate::serial::{Line, heard, read, value, write};
use crate::words::{assert_edges, edges, reports, word};
use crate::{on_every_engine, on_the_quick_engines};

/// The slowest clock that is a whole number of serial bits, and that the head can work at.
const SLOW: u32 = 2_000_000;
/// A frame of a transport as fast as the head can follow.
pub const FRAME: u64 = 70_000;
/// The frames that the head is given to lock to it.
const RUN_UP: u64 = 10;

/// A board with its default settings, whose inputs are at rest, and a host.
pub struct Rig {
    pub bench: Bench<RecorderTop>,
    line: Line<RecorderTop>,
    settings: Settings,
    period: u32,
}

impl Rig {
    fn new(board: Board, clock_hz: u32) -> Self {
        Self::built_with(board, clock_hz, &[])
    }

    fn built_with(board: Board, clock_hz: u32, given: &[(&str, &str)]) -> Self {
        let (mut settings, period) =
            (Settings::at_clock(&map::MAP, clock_hz), (clock_hz / 1_000_000).max(8));
        given.iter().for_each(|(name, text)| settings.parse(name, text).unwrap());
        let config = RecorderConfig::at_baud(&settings, clock_hz / period).unwrap();
        let mut bench = Bench::<RecorderTop>::new(RecorderTopConfig::new(board, config));
        bench.at(0, |pads| {
            (pads.reset_n, pads.run_n, pads.frame_pulse_n) = (true, true, true);
            (pads.tach_a_n, pads.tach_b_n, pads.picture_start_n) = (true, true, true);
        });
        let line = Line::new(&mut bench, period.into(), |pads| &mut pads.rx);
        Self { bench, line, settings, period }
    }

    pub fn slow() -> Self {
        Self::new(Board::AlchitryCu, SLOW)
    }

    /// A slow board that is built to wait for an index.
    pub fn indexed() -> Self {
        Self::built_with(Board::AlchitryCu, SLOW, &[("indexed", "yes")])
    }

    /// Sends `given` from `cycle` on, or as soon after as the line is free.
    pub fn set(&mut self, cycle: u64, given: &[(&str, &str)]) {
        let before = self.settings;
        self.settings =
            Settings::read(&map::MAP, |number| Ok::<_, ()>(before.word(number))).unwrap();
        given.iter().for_each(|(name, text)| self.settings.parse(name, text).unwrap());
        self.settings.settle().unwrap();
        for (number, data) in { self.settings }.changes() {
            self.ask(cycle, write(number, data));
        }
    }

    pub fn ask(&mut self, cycle: u64, request: Message) {
        self.line.cycle = self.line.cycle.max(cycle as f64);
        self.line.ask(&mut self.bench, request);
    }

    /// Sets up a take whose LED shows the code as a level, and turns the shaft for `frames` from
    /// the cycle that it returns.
    fn roll(&mut self, given: &[(&str, &str)], frames: u64) -> u64 {
        let head = [
            ("source", "frame-pulse"),
            ("sync-speed", "no"),
            ("exposure", "600"),
            ("scene", "12A"),
        ];
        self.set(0, &[&head, given].concat());
        let (began, first) = (self.line.cycle as u64, self.line.cycle as u64 + RUN_UP * FRAME);
        let edges = (0..2 * (RUN_UP + frames)).map(|half| began + half * FRAME / 2);
        self.bench.toggle(edges, |pads| &mut pads.frame_pulse_n);
        self.bench.toggle([first - FRAME / 2], |pads| &mut pads.run_n);
        first
    }

    /// Runs with the LED's light going to the code input.
    fn run_looped(&mut self, engine: &Engine) -> Result<Trace<RecorderOutputs>, Error> {
        let light = self.bench.run(&Engine::Model)?.edges(|pads| pads.led);
        self.bench.toggle(light, |pads| &mut pads.code).check(engine)
    }

    pub fn heard(&self, trace: &Trace<RecorderOutputs>) -> Vec<Message> {
        heard(&trace.edges(|pads| pads.tx), self.period.into())
    }

    fn addresses_read(&self, trace: &Trace<RecorderOutputs>) -> Vec<String> {
        reports(&self.heard(trace))
            .iter()
            .map(|report| report.word.address().unwrap().to_string())
            .collect()
    }
}

pub fn scene() -> Entry {
    Entry::Scene("12A".parse().unwrap())
}

fn plain(address: Address) -> (Word, CodeType) {
    (Word::new(address, UserBits(0), Flags::default(), FlagLayout::Film, CodeType::C), CodeType::C)
}

/// Short enough for the rtl engine.
pub fn answers_reads_and_keeps_time(engine: &Engine) -> Result<(), Error> {
    let mut rig = Rig::slow();
    let incoming = (word("23:59:59:23".parse().unwrap(), scene(), CodeType::B), CodeType::B);
    rig.bench.toggle(edges([incoming], 100, 5000.0), |pads| &mut pads.code);
    rig.ask(0, write(map::SCENE.number, 0x0100_0021));
    rig.ask(0, read(map::ADDRESS.number));
    let trace = rig.bench.until(11_000).check(engine)?;

    let heard = rig.heard(&trace);
    assert!(
        heard.contains(&value(map::SCENE.number, 0x0100_0021))
            && heard.contains(&value(map::ADDRESS.number, 0x0100_0000))
    );
    assert_eq!(reports(&heard).iter().map(|report| report.word).collect::<Vec<_>>(), [incoming.0]);
    let ltc = trace.edges(|pads| pads.ltc);
    assert_edges(
        &ltc,
        &edges([plain("01:00:00:00".parse().unwrap())], ltc[0], f64::from(SLOW) / 24.0)[..10],
        1,
    );
    assert!(trace.edges(|pads| pads.led).is_empty());
    Ok(())
}

on_every_engine!(answers_reads_and_keeps_time);

/// The head writes both types, the reader reads them back, and the LTC output gives a word.
fn writes_and_reads_both_types(engine: &Engine, board: Board, clock_hz: u32) -> Result<(), Error> {
    let mut rig = Rig::new(board, clock_hz);
    let first = rig.roll(&[("count", "record-run"), ("start", "09:59:59:22")], 14);
    rig.bench.toggle([first + 15 * FRAME / 2, first + 17 * FRAME / 2], |pads| &mut pads.run_n);
    rig.set(first + 15 * FRAME / 2, &[("type", "b")]);
    let frame = f64::from(clock_hz) / 24.0;
    rig.bench.until(1.001f64.mul_add(frame, 100.0) as u64);
    let trace = rig.run_looped(engine)?;

    let read = reports(&rig.heard(&trace));
    let mut types: Vec<_> = read.iter().map(|report| report.code_type()).collect();
    types.dedup();
    assert_eq!(types, [CodeType::C, CodeType::B]);
    let mut addresses = Counting::Frames24.addresses("09:59:59:22".parse().unwrap()).unwrap();
    for (number, report) in read.iter().enumerate() {
        // The word that the stop cuts short keeps its address.
        let skipped = number > 0 && read[number - 1].code_type() != report.code_type();
        let address = addresses.nth(skipped.into()).unwrap();
        assert_eq!(report.word, word(address, scene(), report.code_type()), "word {number}");
    }
    let ltc = trace.edges(|pads| pads.ltc);
    assert_edges(&ltc, &edges([plain("01:00:00:00".parse().unwrap())], ltc[0], frame), 1);
    Ok(())
}

/// The LTC output carries the slate, and is jammed edge for edge to code that comes in.
pub fn jams_its_output_to_its_input(engine: &Engine) -> Result<(), Error> {
    let mut rig = Rig::slow();
    rig.set(0, &[("rate", "25"), ("jam", "continuous"), ("scene", "12A")]);
    let addresses = Counting::Frames25.addresses("17:00:00:20".parse().unwrap()).unwrap();
    let code = |frames| {
        edges(
            addresses.clone().take(frames).map(|at| (word(at, scene(), CodeType::C), CodeType::C)),
            123_456,
            80_000.0,
        )
    };
    rig.bench.toggle(code(7), |pads| &mut pads.code);
    for register in [map::JAMMED, map::IN_STEP, map::ADDRESS] {
        rig.ask(123_456 + 6 * 80_000, read(register.number));
    }
    // It runs on for three frames after the code has stopped.
    let trace = rig.bench.until(123_456 + 10 * 80_000).check(engine)?;

    let jammed = |edges: Vec<u64>| {
        edges.into_iter().filter(|&edge| edge > 123_456 + 5 * 80_000 - 10).collect::<Vec<_>>()
    };
    assert_edges(&jammed(trace.edges(|pads| pads.ltc)), &jammed(code(10)), 2);
    let expected = [
        value(map::JAMMED.number, 1),
        value(map::IN_STEP.number, 1),
        value(map::ADDRESS.number, 0x1700_0101),
    ];
    assert!(expected.iter().all(|answer| rig.heard(&trace).contains(answer)));
    Ok(())
}

/// Every register is written with anything, while every pad moves.
pub fn random_settings_and_pulses(engine: &Engine) -> Result<(), Error> {
    let (mut rig, mut rng) = (Rig::slow(), rng(6));
    let first = rig.roll(&[], 120);
    let registers: Vec<&Register> = map::MAP.registers().collect();
    let tach = (0..120 * 8).map(|step| first + 17 + step * FRAME / 8);
    rig.bench.toggle(tach.clone().step_by(2), |pads| &mut pads.tach_a_n);
    rig.bench
        .toggle(tach.skip(1).step_by(2).filter(|cycle| cycle / (30 * FRAME) % 2 == 1), |pads| {
            &mut pads.tach_b_n
        });
    for take in 0..12 {
        let cycle = first + take * 10 * FRAME + rng.gen_range(0..FRAME);
        let before = rig.settings;
        let spoiled = [(); 2].map(|()| registers[rng.gen_range(0..registers.len())]);
        for register in spoiled {
            // The head's contract leaves a distance beyond 1,279 ticks, and no tach pulses,
            // undefined.
            rig.ask(
                cycle,
                write(
                    register.number,
                    (rng.r#gen::<u32>() & 0xFFFB_FFFF) | u32::from(register.name == "tach-pulses"),
                ),
            );
        }
        for register in registers.iter().filter(|register| register.role == Role::Status) {
            rig.ask(cycle + 6 * FRAME, read(register.number));
        }
        spoiled.iter().for_each(|register| {
            rig.ask(cycle + 8 * FRAME, write(register.number, before.word(register.number)))
        });
        let cue = cycle + rng.gen_range(0..8 * FRAME);
        rig.bench.toggle(
            [cue, cue + 999],
            if take % 4 == 0 { |pads| &mut pads.reset_n } else { |pads| &mut pads.picture_start_n },
        );
    }
    let trace = rig.run_looped(engine)?;
    assert!(reports(&rig.heard(&trace)).len() > 10);
    Ok(())
}

pub fn writes_and_reads_both_types_at_a_slow_clock(engine: &Engine) -> Result<(), Error> {
    writes_and_reads_both_types(engine, Board::AlchitryCu, SLOW)
}

on_the_quick_engines!(
    writes_and_reads_both_types_at_a_slow_clock,
    jams_its_output_to_its_input,
    random_settings_and_pulses,
);

#[test]
fn noise_on_the_serial_line_changes_no_edge_of_a_take() -> Result<(), Error> {
    let (mut rig, mut rng) = (Rig::slow(), rng(7));
    rig.roll(&[], 8);
    let outputs = |rig: &Rig| {
        rig.bench
            .run(&Engine::Model)
            .map(|trace| trace.edges(|pads| (pads.led, pads.ltc, pads.lamps)))
    };
    let (quiet, end) = (outputs(&rig)?, rig.bench.cycles());
    while rig.line.cycle < (end - 10_000) as f64 {
        let cut = write(map::RUN.number, 2).bytes().take(rng.gen_range(1..12));
        rig.line.send(&mut rig.bench, cut.chain([0xFF, rng.r#gen(), rng.r#gen()]));
        rig.line.hold(&mut rig.bench, rng.r#gen(), rng.gen_range(0.1..50.0));
    }
    assert!(quiet.len() > 1000 && outputs(&rig)? == quiet);
    Ok(())
}

#[test]
fn the_led_is_dark_in_reset_and_when_run_is_off() -> Result<(), Error> {
    let mut rig = Rig::slow();
    let first = rig.roll(&[], 20);
    let at = |frames: u64| first + frames * FRAME + FRAME / 3;
    rig.bench
        .toggle([at(6), at(8)], |pads| &mut pads.reset_n)
        .toggle([at(8)], |pads| &mut pads.run_n);
    rig.set(at(10), &[("run", "on")]);
    rig.set(at(15), &[("run", "off")]);
    rig.bench.toggle([at(16)], |pads| &mut pads.run_n);
    let trace = rig.bench.run(&Engine::Model)?;
    let lit = |from: u64, to: u64| {
        trace.at(from).led
            || trace.edges(|pads| pads.led).iter().any(|edge| (from..to).contains(edge))
    };
    assert_eq!(
        [lit(0, at(6)), lit(at(6) + 5, at(10)), lit(at(10), at(15)), lit(at(15) + 2000, at(21))],
        [true, false, true, false]
    );
    Ok(())
}

#[test]
fn a_print_holds_its_reel_until_picture_start() -> Result<(), Error> {
    let mut rig = Rig::slow();
    let first = rig.roll(&[("count", "print"), ("reel", "12")], 12);
    rig.bench.toggle([first + 13 * FRAME / 2, first + 7 * FRAME], |pads| &mut pads.picture_start_n);
    let trace = rig.run_looped(&Engine::Model)?;
    let mut read = rig.addresses_read(&trace);
    assert_eq!(read[..2], ["12:00:00:00", "12:00:00:00"]);
    read.dedup();
    assert_eq!(read[..3], ["12:00:00:00", "12:00:00:01", "12:00:00:02"]);
    Ok(())
}

fn bitstream(board: Board) -> Result<(), Error> {
    let design = Design::recorder(board, &board.recorder_settings(), None).unwrap();
    let built = build(&design, 1..=4).unwrap_or_else(|error| panic!("{error}"));
    println!("{}", built.report);
    let engine = Engine::Bitstream(Bitstream::unpack(&built.bitstream, &design)?);
    writes_and_reads_both_types(&engine, board, board.clock_hz())
}

#[test]
#[ignore = "needs the iCE40 tools and Verilator"]
fn the_cu_bitstream_meets_timing_and_writes_and_reads_both_types() -> Result<(), Error> {
    bitstream(Board::AlchitryCu)
}

/// The same design on other pads, which takes as long again for each.
mod slow {
    use super::*;

    #[test]
    #[ignore = "needs the iCE40 tools and Verilator, and minutes"]
    fn the_cu_v2_bitstream_meets_timing_and_writes_and_reads_both_types() -> Result<(), Error> {
        bitstream(Board::AlchitryCuV2)
    }

    #[test]
    #[ignore = "needs the iCE40 tools and Verilator, and minutes"]
    fn the_icebreaker_bitstream_meets_timing_and_writes_and_reads_both_types() -> Result<(), Error>
    {
        bitstream(Board::IceBreaker)
    }
}
