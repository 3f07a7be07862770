//! A model that is stepped only when it asks gives what one stepped in every cycle does.

use std::any::type_name;
use std::collections::BTreeMap;
use std::ops::Range;

use filmtc_model::cores::link::parts::uart_levels;
use filmtc_model::cores::{self, CycleModel, Ports, head, host, video};
use filmtc_model::host::{Access, Message, Register, Settings, recorder};
use filmtc_model::{CodeType, Word, track};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The inputs from each cycle on.
type Changes<I> = BTreeMap<u64, I>;

/// The cycles for which a model runs on after its last input.
const REST: u64 = 2000;

/// Returns for how many of the [`REST`] cycles the model asked to be stepped.
fn steps_at_rest<M: CycleModel>(config: &M::Config, changes: &Changes<M::Inputs>) -> u64 {
    let (mut sleeper, mut plodder, name) = (M::new(config), M::new(config), type_name::<M>());
    let (mut inputs, mut held) = Default::default();
    let (last, mut wake, mut steps) = (changes.keys().last().copied().unwrap_or(0), 0, 0);
    for cycle in 0..=last + REST {
        let before = inputs;
        inputs = changes.get(&cycle).map_or(before, |inputs| inputs.observed());
        if cycle == wake || inputs != before {
            held = sleeper.step(cycle, &inputs).observed();
            wake = sleeper.wake(cycle);
            steps += u64::from(cycle > last);
        }
        assert_eq!(held, plodder.step(cycle, &inputs).observed(), "{name} in cycle {cycle}");
        assert!(wake.min(plodder.wake(cycle)) > cycle, "{name} looks back from cycle {cycle}");
    }
    steps
}

fn assert_sleeps<M: CycleModel>(config: &M::Config, changes: &Changes<M::Inputs>) {
    let steps = steps_at_rest::<M>(config, changes);
    assert!(steps < REST / 2, "{} takes {steps} steps at rest", type_name::<M>());
}

/// One port after another changes, `gaps` apart, and at last all are zero. Each strobe is high for
/// one of `lengths`.
fn noise<I: Ports>(count: usize, gaps: Range<u64>, lengths: Range<u64>) -> Changes<I> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (mut changes, mut inputs, mut cycle) = (Changes::new(), I::default(), 0);
    for _ in 0..count {
        let port = rng.gen_range(0..I::TABLE.len());
        if I::TABLE[port].doc.starts_with("Strobe") {
            inputs.set(port, 1);
            changes.insert(cycle, inputs);
            inputs.set(port, 0);
            cycle += rng.gen_range(lengths.clone());
        } else {
            let small = rng.gen_range(-4_i64..8) as u64;
            inputs.set(port, if I::TABLE[port].width > 8 { small % 16 } else { small });
        }
        changes.insert(cycle, inputs);
        cycle += rng.gen_range(gaps.clone());
    }
    changes.insert(cycle, I::default());
    changes
}

/// For a core that can take an event in every cycle.
fn crowded<M: CycleModel>(config: &M::Config) {
    assert_sleeps::<M>(config, &noise(20_000, 0..4, 1..6));
}

/// For a core whose events must keep apart.
fn spaced<M: CycleModel>(config: &M::Config) {
    assert_sleeps::<M>(config, &noise(1500, 16..32, 1..2));
}

/// A host writes each of `words` in turn, with bits of 8 cycles.
fn writes<I: Ports>(words: &[(Register, u32)], rx: fn(&mut I) -> &mut bool) -> Changes<I> {
    let levels = words.iter().flat_map(|&(register, value)| {
        let request = Message::Write(Access { register: register.number, tag: 0, value });
        [true; 20].into_iter().chain(request.bytes().flat_map(uart_levels))
    });
    let inputs = |level| {
        let mut inputs = I::default();
        *rx(&mut inputs) = level;
        inputs
    };
    (0..).step_by(8).zip(levels.map(inputs)).collect()
}

#[test]
fn the_head_and_its_parts_wake_in_time() {
    use head::parts::*;
    crowded::<Debouncer>(&());
    crowded::<Pickup>(&());
    crowded::<PulseSelector>(&());
    crowded::<Watchdog>(&());
    crowded::<Backlash>(&());
    crowded::<PulseJudge>(&());
    crowded::<FramelineFinder>(&());
    crowded::<ShaftTracker>(&());
    crowded::<TickMarker>(&Default::default());
    crowded::<Placer>(&());
    crowded::<SpeedGauge>(&());
    crowded::<SettingLatch>(&());
    crowded::<Take>(&());
    crowded::<Lamp>(&());
    spaced::<head::Head>(&Default::default());
}

/// Every port is as `steady` has it, and each of the `held` ones is high in its cycles.
fn holding<I: Ports>(steady: I, held: &[(&str, Range<u64>)]) -> Changes<I> {
    let inputs = |cycle| {
        let mut inputs = steady;
        for (name, cycles) in held {
            let port = I::TABLE.iter().position(|port| port.name == *name).unwrap();
            inputs.set(port, cycles.contains(&cycle).into());
        }
        (cycle, inputs)
    };
    (0..100).map(inputs).collect()
}

#[test]
fn a_strobe_counts_in_every_cycle_that_it_is_held_for() {
    let mut filming = head::parts::TakeInputs::default();
    (filming.run, filming.moving, filming.fit, filming.distance) = (true, true, true, -3_i8 as u8);
    let held = [("gate", 10..11), ("frameline", 20..21), ("spare", 30..35)];
    assert_sleeps::<head::parts::Take>(&(), &holding(filming, &held));
    let held = [("field_start", 10..11), ("restart", 50..52)];
    assert_sleeps::<video::TransferCounter>(&(), &holding(Default::default(), &held));
}

#[test]
fn the_writing_cores_wake_in_time() {
    let config = cores::WriterConfig::new(1_000_000).unwrap();
    crowded::<cores::parts::BiphaseEncoder>(&());
    crowded::<cores::BitClock>(&config);
    spaced::<cores::parts::Sequencer>(&());
    spaced::<cores::parts::WordBuilder>(&());
    spaced::<cores::AddressCounter>(&());
    spaced::<cores::FrameWriter>(&());
    spaced::<cores::Writer>(&config);
    let mut running = cores::WriterInputs::default();
    running.run = true;
    assert_sleeps::<cores::Writer>(&config, &[(0, running), (50_000, running)].into());
}

#[test]
fn the_reader_wakes_in_time() {
    let mut inputs = cores::ReaderInputs::default();
    let edges = track::edges(Word(0), CodeType::B).map(|tick| {
        inputs.code ^= true;
        (4 * u64::from(tick), inputs)
    });
    assert_sleeps::<cores::Reader>(&cores::ReaderConfig::new(1_000_000).unwrap(), &edges.collect());
}

#[test]
fn the_hosts_cores_wake_in_time() {
    let settings = Settings::at_clock(&recorder::MAP, 8_000_000);
    let config = host::RecorderConfig::new(&settings).unwrap();
    let words = [(recorder::TIME, 0x0200_0100), (recorder::START, 1), (recorder::ALIGN, 1)];
    assert_sleeps::<host::Recorder>(&config, &writes(&words, |inputs| &mut inputs.rx));
    assert_sleeps::<host::Link>(config.link(), &writes(&words, |inputs| &mut inputs.rx));
    assert_sleeps::<host::Beacon>(config.link(), &noise(5000, 0..4, 1..6));
    crowded::<host::Slate>(&());
    spaced::<host::parts::Setting>(&host::parts::SettingConfig::new(&settings, &recorder::RATE, 0));
    spaced::<host::TimeOfDay>(config.time_of_day());
}

#[test]
fn the_transfers_counters_wake_in_time() {
    crowded::<video::KeyCounter>(&());
    spaced::<video::ProductionBuilder>(&());
    spaced::<video::TransferCounter>(&());
}

#[test]
fn a_model_that_takes_a_stream_asks_for_every_cycle() {
    let steps = [
        steps_at_rest::<video::Raster>(&(), &Changes::new()),
        steps_at_rest::<video::VitcInserter>(&(), &Changes::new()),
        steps_at_rest::<video::VitcReader>(&(), &Changes::new()),
        steps_at_rest::<video::AtcInserter>(&(), &Changes::new()),
        steps_at_rest::<video::AtcReader>(&(), &Changes::new()),
        steps_at_rest::<video::Telecine>(&Default::default(), &Changes::new()),
    ];
    assert_eq!(steps, [REST; 6]);
}
