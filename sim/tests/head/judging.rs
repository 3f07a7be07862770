//! From the pulses that a sensor gives to those that the film passed.

use filmtc_gateware::head::parts::PulseJudge;
use filmtc_model::cores::head::parts::JudgeOutputs;
use filmtc_sim::{Bench, Engine, Error, Trace};
use rand::Rng;

use crate::common::rng;
use crate::{on_every_engine, strobes, times};

on_every_engine!(judge_chosen, judge_random);
crate::on_the_quick_engines!(a_run_up_too_slow_to_measure_keeps_its_count);

/// A running transport with the finest tach, which gives these pulses.
fn bench(cycles: impl IntoIterator<Item = u64>) -> Bench<PulseJudge> {
    let mut bench = Bench::<PulseJudge>::new(());
    bench.at(0, |i| (i.pulses, i.run) = (254, true));
    strobes(&mut bench, cycles, |i| &mut i.pulse);
    let end = bench.cycles() + 30;
    bench.until(end);
    bench
}

/// Pulses at a steady speed, and then at `times`, which are in intervals from the last of those.
fn after_steady(interval: f64, times: &[f64]) -> Bench<PulseJudge> {
    let times = [-4.0, -3.0, -2.0, -1.0, 0.0].iter().chain(times);
    bench(times.map(|time| ((time + 4.1) * interval) as u64))
}

fn count(trace: &Trace<JudgeOutputs>, strobe: fn(&JudgeOutputs) -> bool) -> usize {
    trace.strobes(strobe).len()
}

/// Pulses, and how many of them are counted, missed and doubled; or `None` if the count is lost.
const CASES: &[(&[f64], Option<[usize; 3]>)] = &[
    (&[2.0, 3.0], Some([3, 1, 0])),
    (&[3.0, 4.0], Some([4, 2, 0])),
    (&[4.0, 5.0], Some([5, 3, 0])),
    (&[2.0, 4.0, 5.0], Some([5, 2, 0])),
    (&[2.0, 3.0, 5.0, 6.0], Some([6, 2, 0])),
    (&[0.1, 1.0, 2.0], Some([2, 0, 1])),
    (&[0.4, 0.6, 1.0, 1.5, 2.0, 3.0], Some([3, 0, 3])),
    (&[0.8, 1.0, 2.0], Some([2, 0, 1])),
    (&[0.9, 1.0, 2.0, 3.0, 4.0], Some([4, 0, 1])),
    // A spark stands in for the pulse that is missed.
    (&[1.4, 2.0, 3.0], Some([3, 0, 0])),
    // One is missed while each interval is 4% shorter than the last.
    (&[1.88, 2.77, 3.62, 4.44], Some([5, 1, 0])),
    // Real changes of speed: away, and three ways to a stop and off again.
    (&[0.8, 1.45, 2.0, 2.5], Some([4, 0, 0])),
    (&[1.2, 2.8, 6.5, 26.0, 29.0, 30.3, 31.3], Some([7, 0, 0])),
    (&[1.3, 3.2, 8.5, 10.6, 12.0, 13.1], Some([6, 0, 0])),
    (&[34.0, 36.0, 37.4], Some([3, 0, 0])),
    // Four missed, or a short stop. Half the speed, or every other missed. Twice, or sparks.
    (&[5.0, 6.0], None),
    (&[1.3, 6.0, 7.0], None),
    (&[34.0, 35.0], None),
    (&[2.0, 4.0, 6.1], None),
    (&[0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.1], None),
    // The pulses come back off the grid; and on it, but at another speed.
    (&[2.5, 3.5], None),
    (&[1.8, 2.7, 3.3], None),
];

pub fn judge_chosen(engine: &Engine) -> Result<(), Error> {
    for &(times, expected) in CASES {
        let trace = after_steady(600.0, times).check(engine)?;
        let counts = [
            count(&trace, |o| o.advance) - 5,
            count(&trace, |o| o.missed),
            count(&trace, |o| o.doubled),
        ];
        assert_eq!((count(&trace, |o| o.lost) == 0).then_some(counts), expected, "{times:?}");
        assert!(expected.is_none() || !trace.changes().last().unwrap().1.doubt, "{times:?}");
    }
    Ok(())
}

#[test]
fn a_silence_is_excused_by_the_switch_or_in_a_print() {
    let lost = |silence: f64, print: bool, off: &[u64]| {
        let mut bench = after_steady(600.0, &[silence, silence + 1.0]);
        bench.at(0, move |i| i.print = print).toggle(off.to_vec(), |i| &mut i.run);
        count(&bench.run(&Engine::Model).unwrap(), |o| o.lost) > 0
    };
    assert_eq!([lost(10.0, true, &[]), lost(10.0, true, &[3000, 4000])], [true, false]);
    assert_eq!([lost(40.0, true, &[]), lost(40.0, false, &[])], [false, true]);
    assert_eq!([lost(40.0, false, &[3000, 4000]), lost(10.0, false, &[1000])], [false, true]);
}

#[test]
fn a_step_printer_may_stop_dead_after_each_frame() {
    for (step, lost) in [(6, true), (7, false), (8, false), (9, false), (10, true)] {
        let pulses = (0..3 * step).map(|pulse| 10_000 * (1 + pulse + 9 * (pulse / step)));
        let trace = bench(pulses).at(0, |i| i.pulses = 8).run(&Engine::Model).unwrap();
        assert_eq!(count(&trace, |o| o.lost) > 0, lost, "{step} pulses of 8");
    }
}

#[test]
fn film_that_is_wound_by_hand_keeps_its_count() {
    let mut bench = after_steady(600.0, &[50.0, 53.0, 60.0, 60.5, 62.0, 62.2, 70.0, 71.0, 73.0]);
    let trace = bench.at(3000, |i| i.run = false).run(&Engine::Model).unwrap();
    assert_eq!((count(&trace, |o| o.advance), count(&trace, |o| o.lost || o.doubt)), (14, 0));
}

pub fn a_run_up_too_slow_to_measure_keeps_its_count(engine: &Engine) -> Result<(), Error> {
    // 254 pulses a frame at 100 MHz, from rest to 24 fps in a second.
    let pulses = (0..40).map(|pulse| 100 + (1e8 * (f64::from(pulse) / 3048.0).sqrt()) as u64);
    let trace = bench(pulses).check(engine)?;
    assert_eq!((count(&trace, |o| o.advance), count(&trace, |o| o.lost || o.doubt)), (40, 0));
    Ok(())
}

#[test]
fn the_trend_is_the_part_by_which_an_interval_is_shorter() {
    for (interval, expected) in [(0.95, 25), (1.1, -52)] {
        let mut bench = after_steady(1e6, &[interval]);
        let trace = bench.at(0, |i| i.pulses = 1).run(&Engine::Model).unwrap();
        let last = trace.changes().last().unwrap().1;
        assert_eq!((last.timed, (last.trend << 1) as i8 >> 1), (true, expected));
        assert!((f64::from(last.turn) - interval * 5e5).abs() < 3.0);
    }
}

pub fn judge_random(engine: &Engine) -> Result<(), Error> {
    let cycles = if *engine == Engine::Rtl { 150_000 } else { 12_000_000 };
    let (mut rng, mut pulses, mut interval) = (rng(12), vec![10], 400.0_f64);
    while let Some(&last) = pulses.last().filter(|&&last| last < cycles) {
        interval = (interval * rng.gen_range(0.97..1.03)).clamp(280.0, 600.0);
        let stretch = match rng.gen_range(0..60) {
            0..=2 => f64::from(rng.gen_range(2..6)),
            3..=9 => rng.gen_range(0.0..2.0),
            10 => rng.gen_range(2.0..40.0),
            11..=13 => {
                pulses.push(last + 2 + rng.gen_range(0..interval as u64 - 4));
                1.0
            }
            _ => 1.0,
        };
        pulses.push(last + ((interval * stretch) as u64).max(2));
    }
    let mut bench = bench(pulses);
    bench.toggle(times(&mut rng, 1..40_000, cycles), |i| &mut i.run);
    bench.toggle(times(&mut rng, 1..30_000, cycles), |i| &mut i.print);
    strobes(&mut bench, times(&mut rng, 2..60_000, cycles), |i| &mut i.forget);
    for cycle in times(&mut rng, 1..100_000, cycles) {
        let pulses = if rng.gen_bool(0.1) { 1 } else { rng.gen_range(230..=255) };
        bench.at(cycle, move |i| i.pulses = pulses);
    }
    let trace = bench.check(engine)?;
    assert!(count(&trace, |o| o.missed) > 5 && count(&trace, |o| o.lost) > 2);
    Ok(())
}

/// The film knows how many pulses it has passed. Whenever the judge is content it must agree,
/// unless it has said that it cannot. Four faults can mimic a real change of speed, so three are
/// tried.
#[test]
fn three_faults_are_put_right_or_owned_up_to() {
    const PULSES: usize = 28;
    let (mut rng, mut right, mut few) = (rng(13), 0, 0);
    for _ in 0..20_000 {
        // Each interval differs from the last by up to 4%, in a ramp or a wobble.
        let (change, period) = (rng.gen_range(-0.04..0.04), rng.gen_range(8.0..200.0));
        let (steady, turn) = (rng.gen_bool(0.5), rng.gen_range(0.0..1.0));
        let mut interval = 40_000.0;
        let film: Vec<f64> = (0..PULSES)
            .scan(0.0, |time, pulse| {
                let wobble = (std::f64::consts::TAU * (turn + pulse as f64 / period)).cos();
                interval *= if steady { 1.0 } else { 1.0 + change * wobble };
                *time += interval;
                Some(*time)
            })
            .collect();
        let (mut given, faults) = (film.clone(), rng.gen_range(1..=3));
        for _ in 0..faults {
            let pulse = rng.gen_range(8..12);
            if rng.r#gen() {
                given.retain(|&time| time != film[pulse]);
            } else {
                given.push(rng.gen_range(film[pulse - 1]..film[pulse]));
            }
        }
        let mut cycles: Vec<u64> = given.iter().map(|&time| time as u64).collect();
        cycles.sort_unstable();
        cycles.dedup_by(|next, last| *next < *last + 2);
        let mut bench = bench(cycles);
        let trace = bench.at(0, |i| i.pulses = 32).run(&Engine::Model).unwrap();

        let owned_up = trace.strobes(|o| o.lost).first().map_or(u64::MAX, |lost| lost.0);
        for (counted, (cycle, outputs)) in (1..).zip(trace.strobes(|o| o.advance)) {
            // A spark near a pulse may stand in for it.
            let passed =
                1 + film.windows(2).filter(|two| two[0] + two[1] < 2.0 * cycle as f64).count();
            let content = outputs.timed && trace.at(cycle - 1).sound && cycle < owned_up;
            assert!(!content || counted == passed, "{counted} for {passed}: {given:?} of {film:?}");
        }
        few += usize::from(steady && faults <= 2);
        right += usize::from(steady && faults <= 2 && owned_up == u64::MAX);
    }
    assert!(right as f64 > 0.97 * few as f64, "{right} of {few} are put right");
}
