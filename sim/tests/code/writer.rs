//! The whole writer, against the ideal times of the standard's edges.

use filmtc_gateware::Writer;
use filmtc_model::cores::{self, ReaderConfig, WriterConfig, WriterInputs};
use filmtc_model::{
    Address, CodeType, Counting, Dialect, Flags, GroupFlags, Rate, UserBits, Word, track,
};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::common::rng;
use crate::on_every_engine;
use crate::signal::{Signal, random_address};

on_every_engine!(
    every_edge_is_within_a_cycle_across_changes_of_type_and_rate,
    a_frame_starts_nine_cycles_after_its_pulse,
    a_pulse_in_the_first_tick_is_bounce,
    every_word_is_readable_however_late_the_pulse,
    a_bad_address_or_flag_value_leaves_the_film_blank,
    agrees_with_the_model_on_random_inputs,
);

/// A prime, so that no tick is a whole number of cycles.
pub const SCALED_HZ: u32 = 331_999;

fn bench(clock_hz: u32) -> Bench<Writer> {
    Bench::new(WriterConfig::new(clock_hz).unwrap())
}

/// What one frame is to be.
#[derive(Clone, Copy)]
struct Frame {
    code_type: CodeType,
    rate: Rate,
    address: Address,
    load: bool,
    user_bits: UserBits,
    flags: Flags,
    dialect: Dialect,
}

impl Frame {
    fn plain(code_type: CodeType, rate: Rate, address: Address) -> Self {
        Self {
            code_type,
            rate,
            address,
            load: false,
            user_bits: UserBits(0x8765_4321),
            flags: Flags::default(),
            dialect: Dialect::Rp136,
        }
    }

    fn word(self) -> Word {
        Word::new(
            self.address,
            self.user_bits,
            self.flags,
            self.dialect.layout(self.rate),
            self.code_type,
        )
    }

    fn set(self, inputs: &mut WriterInputs) {
        inputs.type_b = self.code_type == CodeType::B;
        (inputs.rate, inputs.drop_frame) = (self.rate.code(), self.address.drop_frame());
        (inputs.load, inputs.address) = (self.load, self.address.bcd());
        (inputs.user_bits, inputs.color_frame) = (self.user_bits.0, self.flags.color_frame);
        (inputs.group_flags, inputs.st12) =
            (self.flags.groups.bits(), self.dialect == Dialect::St12);
    }
}

/// Runs `frames` free, and asserts that each edge is less than a cycle from its exact time.
fn assert_exact(clock_hz: u32, frames: &[Frame], engine: &Engine) -> Result<(), Error> {
    // Times are in 1/SCALE of a cycle, which makes every tick a whole number.
    const SCALE: u128 = 120_000 * 1280;
    let mut bench = bench(clock_hz);
    bench.at(0, |inputs| inputs.run = true);
    let (mut ideal, mut frameline, mut middle) = (Vec::new(), 7 * SCALE, 0);
    for &frame in frames {
        // Settings change in the middle of the frame before, which must not disturb that one.
        bench.at(middle, move |inputs| frame.set(inputs));
        let (count, seconds) = frame.rate.ratio();
        let tick = u128::from(clock_hz) * u128::from(seconds) * 120_000 / u128::from(count);
        ideal.extend(
            track::edges(frame.word(), frame.code_type)
                .map(|edge| frameline + u128::from(edge) * tick),
        );
        middle = ((frameline + 640 * tick) / SCALE) as u64;
        frameline += 1280 * tick;
    }
    bench
        .at(middle, |inputs| inputs.run = false)
        .until((frameline / SCALE) as u64 + u64::from(clock_hz / 100));

    let outputs = bench.check(engine)?;
    let edges = outputs.edges(|outputs| outputs.code);
    assert_eq!(
        edges.len(),
        ideal.len() + 2,
        "a closing pulse follows the last word, and then nothing"
    );
    for (&edge, ideal) in edges.iter().zip(ideal) {
        assert!(
            (u128::from(edge) * SCALE).abs_diff(ideal) < SCALE,
            "the edge in cycle {edge} is a cycle or more out"
        );
    }
    let addresses: Vec<u32> =
        outputs.strobes(|outputs| outputs.frame).iter().map(|(_, ports)| ports.current).collect();
    assert_eq!(addresses, frames.iter().map(|frame| frame.address.bcd()).collect::<Vec<_>>());
    Ok(())
}

/// Two frames of each type at each rate, the second counted from the first.
fn mixed_frames(seed: u64) -> Vec<Frame> {
    let (mut rng, mut frames) = (rng(seed), Vec::new());
    for code_type in [CodeType::B, CodeType::C] {
        for &rate in Rate::ALL {
            let counting = Counting::new(rate, rate == Rate::Fps29_97).unwrap();
            let first = Frame {
                load: true,
                user_bits: UserBits(rng.r#gen()),
                flags: Flags { color_frame: rng.r#gen(), groups: GroupFlags::RP135 },
                ..Frame::plain(code_type, rate, random_address(&mut rng, counting))
            };
            let address = counting.next(first.address).unwrap();
            frames.extend([
                first,
                Frame {
                    address,
                    load: false,
                    dialect: Dialect::St12,
                    flags: GroupFlags::CHARACTERS.into(),
                    ..first
                },
            ]);
        }
    }
    frames
}

pub fn every_edge_is_within_a_cycle_across_changes_of_type_and_rate(
    engine: &Engine,
) -> Result<(), Error> {
    assert_exact(SCALED_HZ, &mixed_frames(1), engine)
}

#[test]
fn the_model_is_exact_at_any_clock() -> Result<(), Error> {
    let mut rng = rng(2);
    let random = (0..40).map(|_| rng.gen_range(307_200..200_000_000));
    let mut clocks =
        [307_200, 12_000_000, 27_000_000, 100_000_000, u32::MAX].into_iter().chain(random);
    clocks.try_for_each(|clock_hz| {
        assert_exact(clock_hz, &mixed_frames(clock_hz.into()), &Engine::Model)
    })
}

#[test]
fn the_model_does_not_drift_at_the_1001_rates() -> Result<(), Error> {
    for (rate, counting) in
        [(Rate::Fps23_976, Counting::Frames24), (Rate::Fps29_97, Counting::DropFrame)]
    {
        let frames: Vec<_> = (-1500..1500)
            .map(|index| Frame::plain(CodeType::C, rate, counting.address(index)))
            .collect();
        assert_exact(100_000_000, &frames, &Engine::Model)?;
    }
    Ok(())
}

#[test]
#[ignore = "needs Verilator"]
fn verilog_is_exact_at_100_mhz() -> Result<(), Error> {
    assert_exact(100_000_000, &mixed_frames(3), &Engine::Verilog)
}

#[test]
fn a_clock_too_slow_is_refused() {
    let error = WriterConfig::new(307_199).unwrap_err().to_string();
    assert!(error.contains("too low") && error.contains("307200"), "{error}");
    assert!(ReaderConfig::new(100_000).is_err());
}

/// Pulses `frame_pulse` at each of `pulses`, and returns the bench.
fn following(code_type: CodeType, pulses: &[u64]) -> Bench<Writer> {
    let first = Frame::plain(code_type, Rate::Fps24, Counting::Frames24.address(0));
    let mut bench = bench(SCALED_HZ);
    bench.at(0, move |inputs| {
        first.set(inputs);
        (inputs.run, inputs.follow) = (true, true);
    });
    // Each pulse bounces once.
    bench.toggle(
        pulses.iter().flat_map(|&pulse| [pulse, pulse + 2, pulse + 4, pulse + 500]),
        |inputs| &mut inputs.frame_pulse,
    );
    bench.until(pulses[pulses.len() - 1] + 16_000);
    bench
}

fn assert_all_readable(code_type: CodeType, edges: Vec<u64>, count: i64) -> Result<(), Error> {
    let mut signal = Signal::new(0.0);
    signal.hold(edges[edges.len() - 1] as f64 + 2000.0);
    signal.edges = edges;
    let read = signal.read(ReaderConfig::new(SCALED_HZ).unwrap(), &Engine::Model)?;
    let frame = |index| Frame::plain(code_type, Rate::Fps24, Counting::Frames24.address(index));
    assert_eq!(
        read.iter().map(|reading| (reading.word, reading.code_type)).collect::<Vec<_>>(),
        (0..count).map(|index| (frame(index).word(), code_type)).collect::<Vec<_>>()
    );
    Ok(())
}

/// A frame at 24 fps, to the cycle below.
const FRAME: u64 = SCALED_HZ as u64 / 24;

pub fn a_frame_starts_nine_cycles_after_its_pulse(engine: &Engine) -> Result<(), Error> {
    // On time, 5% early and 20% late.
    let pulses = [50, 50 + FRAME, 50 + FRAME * 195 / 100, 50 + FRAME * 315 / 100];
    let outputs = following(CodeType::B, &pulses).check(engine)?;
    let starts: Vec<u64> =
        outputs.strobes(|outputs| outputs.frame).iter().map(|&(cycle, _)| cycle).collect();
    assert_eq!(starts, pulses.map(|pulse| pulse + 9));
    assert_eq!(cores::Writer::PULSE_LATENCY, 9);
    let edges = outputs.edges(|outputs| outputs.code);
    assert!(starts.iter().all(|start| edges.contains(start)));
    assert_all_readable(CodeType::B, edges, 4)
}

pub fn every_word_is_readable_however_late_the_pulse(engine: &Engine) -> Result<(), Error> {
    // A tick is 10.8 cycles: from two ticks early, through the closing pulse, to well after it.
    let lateness = (0..80).step_by(if *engine == Engine::Rtl { 8 } else { 1 });
    let pulses: Vec<u64> = lateness
        .scan(0, |pulse, late| Some(std::mem::replace(pulse, *pulse + FRAME - 21 + late)))
        .collect();
    let edges = following(CodeType::C, &pulses).check(engine)?.edges(|outputs| outputs.code);
    // At this clock the closing pulse is near the glitch filter's length, so slow it all down.
    assert_all_readable(
        CodeType::C,
        edges.iter().map(|edge| edge * 20).collect(),
        pulses.len() as i64,
    )
}

pub fn a_bad_address_or_flag_value_leaves_the_film_blank(engine: &Engine) -> Result<(), Error> {
    // Load, address, flags, and whether the frame is refused.
    let frames = [
        (true, 0x0100_0024, 0, true),
        (false, 0, 0, true),
        (true, 0x0100_0023, 0, false),
        (false, 0, 5, true),
        (false, 0, 4, false),
    ];
    let mut bench = bench(SCALED_HZ);
    for (number, (load, address, group_flags, _)) in (0..).zip(frames) {
        bench.at(number * FRAME, move |inputs| {
            (inputs.run, inputs.load, inputs.address, inputs.group_flags) =
                (true, load, address, group_flags);
        });
    }
    let outputs = bench.until(5 * FRAME).check(engine)?;
    let edges = outputs.edges(|outputs| outputs.code);
    let starts = outputs.strobes(|outputs| outputs.frame);
    for ((start, ports), (.., refused)) in starts.iter().zip(frames) {
        assert_eq!(ports.refused, refused);
        assert_eq!(edges.iter().any(|edge| (*start..start + FRAME).contains(edge)), !refused);
    }
    assert_eq!(starts[4].1.current, 0x0100_0101);
    Ok(())
}

pub fn a_pulse_in_the_first_tick_is_bounce(engine: &Engine) -> Result<(), Error> {
    let mut bench = bench(SCALED_HZ);
    bench.at(0, |inputs| (inputs.run, inputs.follow) = (true, true)).until(2200);
    let pairs = (4..20).flat_map(|gap| [0, 2, gap, gap + 2].map(|cycles| 100 * gap + cycles));
    bench.toggle(pairs, |inputs| &mut inputs.frame_pulse);
    let frames = bench.check(engine)?.strobes(|outputs| outputs.frame);
    // A tick is 10.8 cycles, and the first begins a cycle or two after the pulse is seen.
    for (gaps, count) in [(4..=10, 1), (14..=19, 2)] {
        for gap in gaps {
            assert_eq!(
                frames.iter().filter(|(cycle, _)| cycle / 100 == gap).count(),
                count,
                "{gap}"
            );
        }
    }
    Ok(())
}

pub fn agrees_with_the_model_on_random_inputs(engine: &Engine) -> Result<(), Error> {
    let (mut rng, mut bench) = (rng(4), bench(SCALED_HZ));
    let mut cycle = 0;
    for _ in 0..if *engine == Engine::Rtl { 200 } else { 20_000 } {
        // Bursts of changes, aimed at the ends of the frames that the last burst started.
        let frame = (f64::from(SCALED_HZ) / Rate::ALL[rng.gen_range(0..5)].fps()) as u64;
        cycle +=
            if rng.gen_bool(0.1) { frame - rng.gen_range(0..60) } else { rng.gen_range(1..12) };
        let mut next = WriterInputs::default();
        (next.run, next.follow, next.frame_pulse) =
            (rng.gen_bool(0.8), rng.gen_bool(0.4), rng.r#gen());
        (next.type_b, next.rate, next.drop_frame) = (rng.r#gen(), rng.gen_range(0..8), rng.r#gen());
        (next.load, next.address) =
            (rng.gen_bool(0.3), random_address(&mut rng, Counting::Frames25).bcd());
        (next.user_bits, next.color_frame, next.st12) = (rng.r#gen(), rng.r#gen(), rng.r#gen());
        next.group_flags = if rng.gen_bool(0.3) { rng.gen_range(0..8) } else { 4 };
        bench.at(cycle, move |inputs| *inputs = next);
    }
    assert!(bench.check(engine)?.strobes(|outputs| outputs.frame).len() > 20);
    Ok(())
}
