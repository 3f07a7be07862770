//! From places on the film to light.

use filmtc_gateware::head::parts::{Lamp, SettingLatch, Take};
use filmtc_model::cores::head::CountMode;
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::common::rng;
use crate::{Pin, on_every_engine, strobes, times};

on_every_engine!(lamp, setting_latch, take_chosen, take_random);

/// Inverts `pin` for a few cycles, about once in `every`.
fn blinks<C: filmtc_gateware::Core>(bench: &mut Bench<C>, seed: u64, every: u64, pin: Pin<C>) {
    let mut rng = rng(seed);
    for cycle in times(&mut rng, 20..2 * every, bench.cycles() - 20) {
        bench.toggle([cycle, cycle + rng.gen_range(1..20)], pin);
    }
}

fn lamp(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut rng) = (Bench::<Lamp>::new(()), rng(6));
    bench.at(0, |i| (i.run, i.forward, i.locked, i.writing) = (true, true, true, true));
    bench.at(0, |i| (i.level, i.exposure) = (true, 7)).strobe(3, |i| &mut i.tick);
    for cycle in times(&mut rng, 2..20, 20_000).into_iter().map(|cycle| cycle + 20) {
        let (level, first, exposure) = (rng.r#gen(), rng.gen_bool(0.2), rng.gen_range(0..16));
        bench.at(cycle, move |i| (i.level, i.first, i.exposure) = (level, first, exposure));
        bench.strobe(cycle, |i| &mut i.tick);
    }
    let pins: [Pin<Lamp>; 5] = [
        |i| &mut i.run,
        |i| &mut i.forward,
        |i| &mut i.locked,
        |i| &mut i.still,
        |i| &mut i.writing,
    ];
    for (seed, pin) in (0..).zip(pins) {
        blinks(&mut bench, seed, 300, pin);
    }
    bench.at(20_100, |i| (i.first, i.exposure) = (true, 65_535)).strobe(20_100, |i| &mut i.tick);
    let (trace, inputs) = (bench.until(86_000).check(engine)?, bench.inputs());

    let edges = trace.edges(|o| o.led);
    assert_eq!((&edges[..2], &edges[edges.len() - 2..]), (&[5, 12][..], &[20_102, 85_637][..]));
    for cycle in (1..20_100).filter(|&cycle| trace.at(cycle).led) {
        let i = inputs.at(cycle - 1);
        assert!(i.run && i.forward && i.locked && i.writing && !i.still, "cycle {cycle}");
    }
    assert!(!trace.strobes(|o| o.clipped).is_empty());
    Ok(())
}

fn setting_latch(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut rng) = (Bench::<SettingLatch>::new(()), rng(7));
    bench.at(2, |i| i.type_b = true).at(4, |i| i.hold = true).at(6, |i| i.rate = 2);
    bench.at(9, |i| i.hold = false);
    for cycle in times(&mut rng, 1..4, 3000) {
        let (which, value) = (rng.gen_range(0..7), rng.r#gen::<u16>());
        bench.at(cycle + 20, move |i| filmtc_model::cores::Ports::set(i, which, value.into()));
    }
    let trace = bench.check(engine)?;
    assert_eq!((trace.edges(|o| o.held_type_b)[0], trace.edges(|o| o.held_rate)[0]), (3, 10));
    assert_eq!(trace.edges(|o| o.recount)[..2], [10, 11]);
    Ok(())
}

/// Frames of 100 cycles from cycle 100, with the head half a frame past a frameline.
fn frames(bench: &mut Bench<Take>, count: u64) {
    bench.at(0, |i| (i.run, i.moving, i.fit) = (true, true, true));
    for frame in (1..=count).map(|frame| 100 * frame) {
        bench.strobe(frame, |i| &mut i.gate).strobe(frame + 50, |i| &mut i.frameline);
        bench.strobe(frame + 52, |i| &mut i.word);
        strobes(bench, (0..10).map(|spare| frame + 5 + 10 * spare), |i| &mut i.spare);
    }
}

fn take_chosen(engine: &Engine) -> Result<(), Error> {
    // For each of six frames at the head: its address, counted from the one that was loaded.
    let (blank, word) = (None, Some);
    let cases = [
        (CountMode::TimeOfDay, 0, [blank, word(1), word(2), word(3), word(4), word(5)]),
        (CountMode::TimeOfDay, 2, [blank, blank, blank, word(1), word(2), word(3)]),
        (CountMode::TimeOfDay, -3, [blank, word(4), word(5), word(6), word(7), word(8)]),
        (CountMode::RecordRun, -3, [0, 1, 2, 3, 4, 5].map(word)),
        // Picture start leaves the gate with the second frame, and takes two to reach the head.
        (CountMode::Print, 2, [0, 0, 0, 0, 1, 2].map(word)),
        (CountMode::Print, -1, [blank; 6]),
    ];
    for (mode, distance, expected) in cases {
        let mut bench = Bench::<Take>::new(());
        frames(&mut bench, 6);
        bench.at(0, move |i| (i.count_mode, i.distance) = (mode.code(), distance as u8));
        bench.at(170, |i| i.picture_start = true);
        let (mut address, mut found) = (i32::MIN, [blank; 6]);
        for (cycle, outputs) in bench.check(engine)?.strobes(|o| o.start) {
            address = if outputs.load { 0 } else { address + 1 };
            if outputs.begun {
                found[cycle as usize / 100 - 1] = word(address);
            }
        }
        assert_eq!(found, expected, "{mode:?} at {distance}");
    }
    Ok(())
}

fn take_random(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut rng) = (Bench::<Take>::new(()), rng(8));
    frames(&mut bench, 900);
    let pins: [(u64, Pin<Take>); 8] = [
        (2000, |i| &mut i.run),
        (4000, |i| &mut i.miscount),
        (4000, |i| &mut i.preset),
        (700, |i| &mut i.picture_start),
        (200, |i| &mut i.moving),
        (60, |i| &mut i.fit),
        (3000, |i| &mut i.stopped),
        (30, |i| &mut i.gap),
    ];
    for (seed, (every, pin)) in (10..).zip(pins) {
        blinks(&mut bench, seed, every, pin);
    }
    for cycle in times(&mut rng, 500..3000, 90_000) {
        let (mode, distance) = (rng.gen_range(0..4), rng.gen_range(-14_i8..6) as u8);
        bench.at(cycle, move |i| (i.count_mode, i.distance) = (mode, distance));
        bench.strobe(cycle, |i| &mut i.preset);
    }
    let trace = bench.check(engine)?;
    assert!(trace.strobes(|o| o.begun).len() > 200 && trace.edges(|o| o.recording).len() > 50);
    Ok(())
}
