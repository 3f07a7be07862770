//! From counted pulses to places on the film.

use std::f64::consts::PI;

use filmtc_gateware::head::parts::{Follower, Pacer, Placer, SpeedGauge};
use filmtc_model::cores::head::{Distance, MotionTable, MotionTableError, Stroke};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::common::rng;
use crate::{on_every_engine, strobes, times};

on_every_engine!(
    follower_chosen,
    follower_random,
    follower_coasts_and_resumes,
    follower_spaces_its_ticks,
    follower_unlocks_at_home,
    pacer,
    placer,
    speed_gauge
);

fn home(bench: &mut Bench<Follower>, cycle: u64, pulses: u8) {
    bench.at(cycle, move |i| i.pulses = pulses).strobe(cycle, |i| &mut i.home);
}

fn follower_chosen(engine: &Engine) -> Result<(), Error> {
    // A turn of 16 pulses takes 80,000 cycles. Pulse 9 is missed, and there is one after pulse 18.
    let mut bench = Bench::<Follower>::new(());
    home(&mut bench, 5000, 16);
    let pulses = (0..=28).filter(|&pulse| pulse != 9).map(|pulse| 5000 * (pulse + 1));
    strobes(&mut bench, pulses.chain([97_000]), |i| &mut i.pulse);
    bench.at(0, |i| i.mark = 25 * 512).at(40_000, |i| i.mark = 43 * 512).until(165_000);
    let trace = bench.check(engine)?;

    let pulse = |cycle: u64| (cycle as f64 / 5000.0 - 1.0) as u64;
    let pulses = |strobe: fn(&_) -> bool| -> Vec<u64> {
        trace.strobes(strobe).iter().map(|&(cycle, _)| pulse(cycle)).collect()
    };
    assert_eq!((pulses(|o| o.missed), pulses(|o| o.doubled)), (vec![10], vec![19]));
    let locks: Vec<u64> = trace.edges(|o| o.locked).into_iter().map(pulse).collect();
    assert_eq!(locks, [3, 9, 12, 18, 21, 29]);
    // The marks lie at 6.25 and 10.75 pulses; after both faults, a turn later is still a turn.
    let ticks = trace.strobes(|o| o.tick);
    assert_eq!(ticks.len(), 3);
    for ((cycle, _), expected) in ticks.into_iter().zip([36_250, 58_750, 138_750]) {
        assert!(cycle.abs_diff(expected) < 20, "{cycle} for {expected}");
    }
    Ok(())
}

fn follower_random(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut rng) = (Bench::<Follower>::new(()), rng(4));
    let mut cycle = 20;
    bench.strobe(5, |i| &mut i.pulse);
    for (pulses, count) in [(254, 150), (128, 60), (100, 50), (33, 25), (1, 4), (0, 3), (200, 40)] {
        home(&mut bench, cycle, pulses);
        let mut interval = rng.gen_range(66_000.0..80_000.0) / f64::from(pulses).max(1.0);
        if pulses == 0 || pulses == 200 {
            interval = 7.0;
        }
        // Marks that the shaft is about to reach, some of them too close to the last.
        let turn = interval * f64::from(pulses);
        for after in times(&mut rng, 1..12, (interval as u64 * count).min(30_000)) {
            let mark = (after as f64 / turn * 32_768.0) as u16 % 32_760 + rng.gen_range(0..8);
            bench.at(cycle + after, move |i| i.mark = mark);
        }
        for _ in 0..count {
            bench.strobe(cycle, |i| &mut i.pulse);
            let stretch = match rng.gen_range(0..24) {
                _ if pulses == 1 => 1.0,
                0 => 2.0,
                1 => rng.gen_range(0.3..3.0),
                2 => {
                    let extra = cycle + 2 + rng.gen_range(0..interval as u64 - 4);
                    bench.strobe(extra, |i| &mut i.pulse);
                    1.0
                }
                _ => 1.0 + rng.gen_range(-0.01..0.01),
            };
            cycle += ((interval * stretch) as u64).max(2);
        }
    }
    let trace = bench.until(cycle + 2000).check(engine)?;
    assert!(trace.strobes(|o| o.tick).len() > 100 && trace.edges(|o| o.locked).len() > 20);
    assert!(!trace.strobes(|o| o.lost).is_empty());
    Ok(())
}

fn follower_coasts_and_resumes(engine: &Engine) -> Result<(), Error> {
    // Two and a half intervals are 321.3 steps, so step 321 is the last. The late pulse leaves
    // nothing owed, and so gives only the step that comes with any new speed.
    for (mark, before, after) in [(321, 1, 0), (322, 0, 1), (323, 0, 0)] {
        let mut bench = Bench::<Follower>::new(());
        home(&mut bench, 10, 255);
        strobes(&mut bench, [10, 1000], |i| &mut i.pulse);
        let ticks =
            bench.at(0, move |i| i.mark = mark).until(1500).check(engine)?.strobes(|o| o.tick);
        let early = ticks.iter().filter(|&&(cycle, _)| cycle < 1000).count();
        assert_eq!((early, ticks.len() - early), (before, after), "step {mark}");
    }
    Ok(())
}

fn follower_spaces_its_ticks(engine: &Engine) -> Result<(), Error> {
    // A step takes two cycles, and the mark hovers round the one that is being made.
    let (mut bench, mut rng) = (Bench::<Follower>::new(()), rng(11));
    home(&mut bench, 0, 16);
    bench.strobe(0, |i| &mut i.pulse);
    for cycle in 20..4000 {
        let mark = cycle / 2 - rng.gen_range(2..7);
        bench.at(cycle.into(), move |i| i.mark = mark);
    }
    let ticks = bench.check(engine)?.strobes(|o| o.tick);
    assert_eq!(ticks.windows(2).map(|pair| pair[1].0 - pair[0].0).min(), Some(8));
    Ok(())
}

fn follower_unlocks_at_home(engine: &Engine) -> Result<(), Error> {
    // Pulse 12 is on time, but says that the angle was wrong. Two more lock again.
    let mut bench = Bench::<Follower>::new(());
    home(&mut bench, 300, 255);
    home(&mut bench, 12 * 300, 255);
    strobes(&mut bench, (1..=15).map(|pulse| 300 * pulse), |i| &mut i.pulse);
    let locks = bench.check(engine)?.edges(|o| o.locked);
    assert_eq!(Vec::from_iter(locks[1..].iter().map(|cycle| cycle / 300)), [12, 14]);
    Ok(())
}

fn pacer(engine: &Engine) -> Result<(), Error> {
    let table = MotionTable::default();
    let (mut bench, mut rng) = (Bench::<Pacer>::new(table.clone()), rng(5));
    strobes(&mut bench, (1..=4 * 1280).map(|tick| 8 * tick), |i| &mut i.tick);
    bench.at(8 * 1280, |i| i.use_table = true);
    for cycle in times(&mut rng, 2..20, 16 * 1280).into_iter().map(|cycle| cycle + 16 * 1280) {
        // Often the very entry that is being read.
        let near = (cycle / 8 + rng.gen_range(0..3)) as u16 % 1280;
        let index = if rng.r#gen() { near } else { rng.gen_range(0..2048) };
        let (entry, use_table) = (rng.r#gen(), rng.gen_bool(0.9));
        bench.strobe(cycle, |i| &mut i.table_write).at(cycle, move |i| {
            (i.table_index, i.table_entry, i.use_table) = (index, entry, use_table);
        });
    }
    let trace = bench.check(engine)?;
    for (tick, entry) in (0..).zip(table.entries()) {
        let (even, paced) = (trace.at(8 * tick + 7), trace.at(8 * (1280 + tick) + 7));
        assert!((f64::from(even.mark) - (tick as f64 + 0.5) * 25.6).abs() < 1.0);
        assert_eq!((u64::from(paced.position), paced.mark), (tick, entry & 0x7FFF));
        assert_eq!(paced.still, tick > 0 && !(11..=1270).contains(&tick));
    }
    Ok(())
}

fn placer(engine: &Engine) -> Result<(), Error> {
    let mut bench = Bench::<Placer>::new(());
    for tick in 0..3 * 1280 {
        bench.at(10 + 8 * tick, move |i| i.position = tick as u16 % 1280);
        bench.strobe(10 + 8 * tick, |i| &mut i.tick);
    }
    bench.at(0, |i| i.fraction = 300).at(8 * 1280, |i| i.type_b = true);
    let trace = bench.at(16 * 1280, |i| i.fraction = 0).check(engine)?;
    let cycles = |strobe: fn(&_) -> bool| -> Vec<u64> {
        trace.strobes(strobe).iter().map(|(cycle, _)| cycle - 10).collect()
    };
    assert_eq!(cycles(|o| o.gate), [0, 1280, 2560].map(|tick| 8 * tick + 1));
    assert_eq!(cycles(|o| o.frameline), [300, 1580, 2560].map(|tick| 8 * tick + 2));
    assert_eq!(cycles(|o| o.word)[1..], [324, 1580, 2560].map(|tick| 8 * tick + 3));
    assert_eq!(trace.edges(|o| o.gap), [1580, 1660, 2560, 2640].map(|tick| 8 * tick + 13));
    Ok(())
}

fn speed_gauge(engine: &Engine) -> Result<(), Error> {
    // The clock ticks in every cycle from cycle 1, so cycle n + 1 has counted n.
    let mut bench = Bench::<SpeedGauge>::new(());
    bench.at(0, |i| i.sync_speed = true).at(1, |i| i.clock_tick = true);
    bench.at(5000, |i| i.sync_speed = false).strobe(70_000, |i| &mut i.gate).until(70_100);
    let trace = bench.check(engine)?;
    assert_eq!(trace.edges(|o| o.fit), [1264 + 2, 1296 + 2, 5001]);
    assert_eq!(trace.edges(|o| o.stopped), [4096 + 2, 5001, 49_152 + 2, 70_002]);
    Ok(())
}

#[test]
fn the_default_table_is_half_a_cosine() {
    for (tick, entry) in MotionTable::default().entries().iter().enumerate() {
        let turn = (1.0 - 2.0 * (tick as f64 + 0.5) / 1280.0).acos() / PI / 2.0;
        assert!((f64::from(entry & 0x7FFF) - turn * 32_768.0).abs() <= 0.51, "tick {tick}");
    }
}

#[test]
fn tables_that_the_head_cannot_follow_are_refused() {
    let harmonic = |degrees, delay| {
        let mut stroke = Stroke::default();
        (stroke.degrees, stroke.delay) = (degrees, delay);
        MotionTable::harmonic(stroke).map(drop)
    };
    assert_eq!((harmonic(90.0, -30.0), harmonic(360.0, 360.0)), (Ok(()), Ok(())));
    assert!(matches!(harmonic(80.0, 0.0), Err(MotionTableError::TooFast { .. })));
    for (degrees, delay) in [(0.0, 0.0), (361.0, 0.0), (f64::NAN, 0.0), (180.0, f64::NAN)] {
        assert_eq!(harmonic(degrees, delay), Err(MotionTableError::Stroke));
    }
    let mut entries = *MotionTable::default().entries();
    entries.swap(100, 101);
    assert_eq!(MotionTable::from_entries(entries), Err(MotionTableError::Order));
}

#[test]
fn distances_split_into_frames_and_ticks() {
    let split = |frames| Distance::from_frames(frames).map(|d| (d.whole(), d.fraction())).ok();
    assert_eq!(split(20.5), Some((20, 640)));
    assert_eq!(split(-0.001), Some((-1, 1279)));
    assert_eq!((split(-128.0), split(127.999)), (Some((-128, 0)), Some((127, 1279))));
    assert_eq!([-128.001, 127.9999, f64::NAN, f64::INFINITY].map(split), [None; 4]);
}
