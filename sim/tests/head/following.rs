//! From counted pulses to places on the film.

use std::f64::consts::PI;

use filmtc_gateware::head::parts::{Placer, ShaftTracker, SpeedGauge, TickMarker};
use filmtc_model::cores::head::{Distance, MotionTable, MotionTableError, Stroke};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::common::rng;
use crate::{on_every_engine, on_the_quick_engines, strobes, times};

on_every_engine!(
    tracker_chosen,
    tracker_random,
    tracker_spaces_its_ticks,
    marker,
    placer,
    speed_gauge
);
on_the_quick_engines!(tracker_starts_afresh, tracker_random_at_rest);

/// A pulse at `cycle`, as the judge would pass it on after intervals of `before` and `last` cycles.
fn pulse(bench: &mut Bench<ShaftTracker>, cycle: u64, pulses: u8, [before, last]: [u64; 2]) {
    let trend = (512.0 * (1.0 - last as f64 / before as f64)).floor();
    let timed = (-64.0..64.0).contains(&trend);
    bench.strobe(cycle, |i| &mut i.pulse).at(cycle, move |i| {
        (i.pulses, i.turn) = (pulses, u32::from(pulses) * (last as u32 / 2).saturating_sub(2));
        (i.sound, i.timed, i.trend) =
            (timed, timed, if timed { trend as i8 as u8 & 127 } else { 0 });
    });
}

/// Pulses from `home` on, with these intervals after it. Returns their cycles.
fn turn(bench: &mut Bench<ShaftTracker>, home: u64, pulses: u8, intervals: &[u64]) -> Vec<u64> {
    bench.strobe(home, |i| &mut i.home).at(home, |i| i.aligned = true);
    let (mut cycles, mut last) = (vec![home], intervals[0]);
    pulse(bench, home, pulses, [last; 2]);
    for &interval in intervals {
        cycles.push(cycles[cycles.len() - 1] + interval);
        pulse(
            bench,
            cycles[cycles.len() - 1],
            pulses,
            [std::mem::replace(&mut last, interval), interval],
        );
    }
    cycles
}

pub fn tracker_chosen(engine: &Engine) -> Result<(), Error> {
    // A turn of 16 pulses takes 80,000 cycles. Pulse 9 is a tenth late, and pulse 10 on time.
    let (mut bench, mut intervals) = (Bench::<ShaftTracker>::new(()), [5000; 28]);
    (intervals[8], intervals[9]) = (5500, 4500);
    turn(&mut bench, 5000, 16, &intervals);
    bench.toggle([97_000, 101_000], |i| &mut i.doubt);
    bench.at(0, |i| i.mark = 25 * 512).at(40_000, |i| i.mark = 57 * 512).until(165_000);
    let trace = bench.check(engine)?;

    let pulse = |cycle: u64| (cycle as f64 / 5000.0 - 1.0) as u64;
    let locks: Vec<u64> = trace.edges(|o| o.locked).into_iter().map(pulse).collect();
    assert_eq!(locks, [2, 9, 13, 18, 21, 29]);
    // The marks lie at 6.25 and 14.25 pulses; after the upset, a turn later is still a turn.
    let ticks = trace.strobes(|o| o.tick);
    assert_eq!(ticks.len(), 2);
    for ((cycle, _), expected) in ticks.into_iter().zip([36_250, 76_250]) {
        assert!(cycle.abs_diff(expected) < 20, "{cycle} for {expected}");
    }
    // With no more pulses, the shaft stops just past the one that it expected.
    assert!(trace.at(165_000 - 1).ahead && !trace.at(147_000).ahead);
    Ok(())
}

pub fn tracker_starts_afresh(engine: &Engine) -> Result<(), Error> {
    // Each interval is 4% shorter than the last, from the fourth on.
    let intervals: Vec<u64> = (0..10).map(|n| (2e5 * 0.96_f64.powi(0.max(n - 3))) as u64).collect();
    let mut bench = Bench::<ShaftTracker>::new(());
    let pulses = turn(&mut bench, 100, 1, &intervals);
    bench.at(0, |i| (i.mark, i.still) = (2000, true));
    // In the last frame, the film moves from the start.
    bench.at(pulses[10] + 20, |i| i.still = false).until(pulses[10] + 20_000);
    let trace = bench.check(engine)?;

    // The sudden change is held against it for four pulses, and no longer.
    let locks = trace.edges(|o| o.locked).into_iter();
    assert!(locks.map(|cycle| pulses.partition_point(|&pulse| pulse < cycle) - 1).eq([2, 5, 9]));
    let ticks = trace.strobes(|o| o.tick);
    assert_eq!(ticks.len(), 11);
    for (frame, faster) in [(3, 0.0), (7, 0.04), (9, 0.04), (10, 0.04 + 1.0 / 32.0)] {
        let expected = 2000.0 / 32_768.0 * intervals[frame - 1] as f64 / (1.0 + faster);
        let found = (ticks[frame].0 - pulses[frame]) as f64;
        assert!((found / expected - 1.0).abs() < 0.003, "frame {frame}: {found} for {expected}");
    }
    Ok(())
}

/// Intervals that wander about `usual` by up to `wander`, and now and then jump.
fn wandering(rng: &mut impl Rng, usual: f64, wander: f64, count: usize) -> Vec<u64> {
    let mut interval = usual;
    let mut next = || {
        interval =
            (interval * (1.0 + rng.gen_range(-wander..wander))).clamp(0.8 * usual, 1.3 * usual);
        let jump = if rng.gen_bool(0.08) { rng.gen_range(0.02..2.5) } else { 1.0 };
        ((interval * jump) as u64).max(7)
    };
    (0..count).map(|_| next()).collect()
}

pub fn tracker_random(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut rng) = (Bench::<ShaftTracker>::new(()), rng(4));
    let (mut cycle, scale) = (20, if *engine == Engine::Rtl { 1 } else { 12 });
    bench.strobe(5, |i| &mut i.pulse);
    for (pulses, count) in [(254, 150), (128, 60), (100, 50), (33, 25), (3, 2), (0, 3), (200, 40)] {
        let usual = if matches!(pulses, 0 | 200) { 8.0 } else { 85_000.0 / f64::from(pulses) };
        let intervals =
            wandering(&mut rng, usual, 0.02 + f64::from(pulses) / 2000.0, scale * count);
        // Marks that the shaft is about to reach, some of them too close to the last.
        let first_turn = (intervals[0] * u64::from(pulses)) as f64;
        for after in times(&mut rng, 1..12, intervals.iter().sum::<u64>().min(10_000)) {
            let mark = (after as f64 / first_turn * 32_768.0) as u16 % 32_760 + rng.gen_range(0..8);
            bench.at(cycle + after, move |i| i.mark = mark);
        }
        cycle = turn(&mut bench, cycle, pulses, &intervals).pop().unwrap() + 7;
        bench.at(cycle - rng.gen_range(1..3 * usual as u64), |i| i.aligned = false);
    }
    bench.toggle(times(&mut rng, 1..60_000, cycle), |i| &mut i.type_b);
    strobes(&mut bench, times(&mut rng, 2..90_000, cycle), |i| &mut i.doubt);
    strobes(&mut bench, times(&mut rng, 2..90_000, cycle), |i| &mut i.overdue);
    let trace = bench.until(cycle + 2000).check(engine)?;
    assert!(trace.strobes(|o| o.tick).len() > 100 && trace.edges(|o| o.locked).len() > 20);
    assert!(!trace.strobes(|o| o.lost).is_empty());
    Ok(())
}

pub fn tracker_random_at_rest(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut rng) = (Bench::<ShaftTracker>::new(()), rng(16));
    let intervals: Vec<u64> = [0.005, 0.015, 0.03, 0.09]
        .into_iter()
        .flat_map(|wander| wandering(&mut rng, 90_000.0, wander, 90))
        .collect();
    let pulses = turn(&mut bench, 10, 1, &intervals);
    for pair in pulses.windows(2) {
        let [moves, rests] = [0.0..0.2, 0.4..1.05]
            .map(|part| pair[0] + (rng.gen_range(part) * (pair[1] - pair[0]) as f64) as u64);
        let marks = [rng.gen_range(6000..12_000), rng.gen_range(0..32_768) >> rng.gen_range(0..6)];
        bench.at(moves, move |i| (i.still, i.mark) = (false, marks[0]));
        bench.at(rests, move |i| (i.still, i.mark) = (true, marks[1]));
    }
    bench.toggle(times(&mut rng, 1..600_000, pulses[360]), |i| &mut i.type_b);
    let doubts = times(&mut rng, 200_000..6_000_000, pulses[360]);
    bench.toggle(doubts.into_iter().flat_map(|cycle| [cycle, cycle + 100_000]), |i| &mut i.doubt);
    assert!(bench.check(engine)?.edges(|o| o.locked).len() > 30);
    Ok(())
}

pub fn tracker_spaces_its_ticks(engine: &Engine) -> Result<(), Error> {
    // A step takes two cycles, and the mark hovers round the one that is being made.
    let (mut bench, mut rng) = (Bench::<ShaftTracker>::new(()), rng(11));
    bench
        .at(0, |i| (i.pulses, i.aligned) = (16, true))
        .strobe(0, |i| &mut i.pulse)
        .strobe(0, |i| &mut i.home);
    for cycle in 20..4000 {
        let mark = cycle / 2 - rng.gen_range(2..7);
        bench.at(cycle.into(), move |i| i.mark = mark);
    }
    let ticks = bench.check(engine)?.strobes(|o| o.tick);
    assert_eq!(ticks.windows(2).map(|pair| pair[1].0 - pair[0].0).min(), Some(8));
    Ok(())
}

pub fn marker(engine: &Engine) -> Result<(), Error> {
    let table = MotionTable::default();
    let (mut bench, mut rng) = (Bench::<TickMarker>::new(table.clone()), rng(5));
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

pub fn placer(engine: &Engine) -> Result<(), Error> {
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

pub fn speed_gauge(engine: &Engine) -> Result<(), Error> {
    // The clock ticks in every cycle from cycle 1, so cycle n + 1 has counted n.
    let mut bench = Bench::<SpeedGauge>::new(());
    bench.at(0, |i| i.sync_speed = true).at(1, |i| i.clock_tick = true);
    bench.at(5000, |i| i.sync_speed = false).strobe(70_000, |i| &mut i.gate);
    bench.at(70_050, |i| i.sync_speed = true).until(71_400);
    let trace = bench.check(engine)?;
    assert_eq!(trace.edges(|o| o.fit), [1264 + 2, 1296 + 2, 5001, 70_051, 71_264 + 2, 71_296 + 2]);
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
