//! From the pins to counted pulses.

use filmtc_gateware::head::parts::{
    Backlash, Debouncer, FramelineFinder, Pickup, PulseSelector, Watchdog,
};
use filmtc_model::cores::head::{self as model, PulseSource};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::common::rng;
use crate::{on_every_engine, strobes, times};

on_every_engine!(debouncer, pickup, selector, watchdog, backlash, finder_chosen, finder_random);

pub fn debouncer(engine: &Engine) -> Result<(), Error> {
    let mut bench = Bench::<Debouncer>::new(());
    bench.at(0, |i| i.hold = 20).toggle([10, 12, 15, 16, 19, 50, 51, 58, 100, 101], |i| &mut i.raw);
    let mut rng = rng(1);
    bench.toggle(times(&mut rng, 1..30, 5000).iter().map(|cycle| cycle + 200), |i| &mut i.raw);
    for cycle in times(&mut rng, 1..200, 5000) {
        let hold = rng.gen_range(0..40);
        bench.at(cycle + 200, move |i| i.hold = hold);
    }
    // The first edge passes at once, and the spike at 100 is stretched to the hold.
    assert_eq!(bench.check(engine)?.edges(|o| o.clean)[..4], [11, 51, 101, 123]);
    Ok(())
}

pub fn pickup(engine: &Engine) -> Result<(), Error> {
    let mut bench = Bench::<Pickup>::new(());
    bench.at(0, |i| i.debounce = 30).toggle([10, 13, 50, 56, 62, 120], |i| &mut i.pin);
    bench.toggle(times(&mut rng(9), 1..25, 5000).iter().map(|cycle| cycle + 200), |i| &mut i.pin);
    // The spike at 10 and the bounce at 56 are lost.
    let edges = bench.check(engine)?.edges(|o| o.level);
    assert_eq!((&edges[..2], model::parts::Pickup::LATENCY), (&[57, 127][..], 7));
    Ok(())
}

pub fn selector(engine: &Engine) -> Result<(), Error> {
    let mut bench = Bench::<PulseSelector>::new(());
    bench.at(0, |i| i.source = PulseSource::Quadrature.code());
    // Two cycles with A leading, and then one back.
    bench.toggle([10, 30, 50, 70, 100, 120], |i| &mut i.tach_a);
    bench.toggle([20, 40, 60, 80, 90, 110], |i| &mut i.tach_b);
    let mut rng = rng(2);
    for cycle in times(&mut rng, 1..4, 6000) {
        let (lines, setting) = (rng.r#gen::<[bool; 4]>(), cycle / 250);
        bench.at(cycle + 200, move |i| {
            [i.crystal, i.frame, i.tach_a, i.tach_b] = lines;
            (i.source, i.invert_direction) = (setting as u8 % 4, setting & 4 != 0);
        });
    }
    let trace = bench.check(engine)?;
    let pulses = trace.strobes(|o| o.pulse).into_iter().map(|(cycle, o)| (cycle, o.reverse));
    assert!(pulses.take(3).eq([(11, false), (51, false), (121, true)]));
    assert_eq!(trace.edges(|o| o.reverse)[0], 91);
    Ok(())
}

pub fn watchdog(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut rng) = (Bench::<Watchdog>::new(()), rng(14));
    let mut pulses = times(&mut rng, 2..400, 30_000);
    if *engine != Engine::Rtl {
        // Intervals that reach each bit of the timer.
        pulses.extend((16..24).flat_map(|bit| [5 << bit, 6 << bit, (6 << bit) + 50]));
    }
    strobes(&mut bench, pulses.clone(), |i| &mut i.pulse);
    let trace = bench.check(engine)?;
    assert!(trace.at(0).overdue);
    for three in pulses.windows(3) {
        let deadline = three[1] + (three[1] - three[0]) * 5 / 4;
        assert!(!trace.at(three[2].min(deadline - 16).max(three[1] + 1)).overdue, "{three:?}");
        assert!(three[2] < deadline + 16 || trace.at(deadline + 16).overdue, "{three:?}");
    }
    Ok(())
}

pub fn backlash(engine: &Engine) -> Result<(), Error> {
    // Four pulses a frame, ten cycles apart. Two go back, and later five.
    let (mut bench, mut rng) = (Bench::<Backlash>::new(()), rng(15));
    bench.at(0, |i| (i.pulses, i.aligned) = (4, true));
    strobes(&mut bench, (1..=18).map(|pulse| 10 * pulse), |i| &mut i.pulse);
    bench.toggle([25, 45, 75, 125], |i| &mut i.reverse);
    let later = |cycles: Vec<u64>| cycles.into_iter().map(|cycle| cycle + 200);
    bench.toggle(later(times(&mut rng, 1..4, 20_000)), |i| &mut i.pulse);
    bench.toggle(later(times(&mut rng, 1..30, 20_000)), |i| &mut i.reverse);
    bench.toggle(later(times(&mut rng, 1..2000, 20_000)), |i| &mut i.aligned);
    for cycle in later(times(&mut rng, 1..1000, 20_000)) {
        let pulses = [0, 1, 2, 5, 10, 254][rng.gen_range(0..6)];
        bench.at(cycle, move |i| i.pulses = pulses);
    }
    let trace = bench.check(engine)?;
    let cycles = |strobe: fn(&_) -> bool| -> Vec<u64> {
        trace
            .strobes(strobe)
            .iter()
            .map(|(cycle, _)| cycle - 1)
            .take_while(|&at| at < 200)
            .collect()
    };
    assert_eq!(cycles(|o| o.advance), [10, 20, 70, 140, 150, 160, 170, 180]);
    assert_eq!(cycles(|o| o.rewound), [120]);
    Ok(())
}

pub fn finder_chosen(engine: &Engine) -> Result<(), Error> {
    // Four pulses a frame, ten cycles apart.
    let mut bench = Bench::<FramelineFinder>::new(());
    bench.at(0, |i| (i.pulses, i.indexed, i.overdue) = (4, true, true)).until(450);
    strobes(&mut bench, (1..=40).map(|pulse| 10 * pulse), |i| &mut i.pulse);
    // The frameline is the pulse at 30, with two stray indexes before 110; from 155 on it has
    // moved.
    strobes(&mut bench, [25, 65, 75, 85, 105, 155, 195, 235], |i| &mut i.index);
    // With no index, a miscount leaves it lost until `align`.
    bench.at(250, |i| i.indexed = false).strobe(285, |i| &mut i.miscount);
    let trace = bench.strobe(345, |i| &mut i.align).check(engine)?;
    let cycles = |strobe: fn(&_) -> bool| -> Vec<u64> {
        trace.strobes(strobe).iter().map(|(cycle, _)| cycle - 1).collect()
    };
    assert_eq!((cycles(|o| o.home), cycles(|o| o.lost)), (vec![30, 200, 350], vec![190, 285]));
    assert_eq!(trace.edges(|o| o.sure), [31, 81, 111, 161, 201, 286, 351]);
    assert_eq!(trace.edges(|o| o.adrift), [191, 201, 286, 346]);
    let placed = (3..=28).chain(35..=40);
    assert!(cycles(|o| o.advance).into_iter().eq(placed.map(|pulse| 10 * pulse)));
    Ok(())
}

pub fn finder_random(engine: &Engine) -> Result<(), Error> {
    const CYCLES: u64 = 40_000;
    let (mut bench, mut rng) = (Bench::<FramelineFinder>::new(()), rng(3));
    for cycle in times(&mut rng, 2..6, CYCLES) {
        let flags = [0.1, 0.1, 0.1, 0.5].map(|chance| rng.gen_bool(chance));
        bench.strobe(cycle, |i| &mut i.pulse);
        bench.at(cycle, move |i| [i.missed, i.stalled, i.doubt, i.overdue] = flags);
    }
    strobes(&mut bench, times(&mut rng, 2..30, CYCLES), |i| &mut i.index);
    strobes(&mut bench, times(&mut rng, 2..900, CYCLES), |i| &mut i.miscount);
    strobes(&mut bench, times(&mut rng, 2..900, CYCLES), |i| &mut i.align);
    bench.toggle(times(&mut rng, 1..3000, CYCLES), |i| &mut i.invert_direction);
    bench.toggle(times(&mut rng, 1..1000, CYCLES), |i| &mut i.indexed);
    for cycle in times(&mut rng, 1..700, CYCLES) {
        let (pulses, source) =
            ([0, 1, 2, 3, 4, 10, 254][rng.gen_range(0..7)], rng.gen_range(0..12));
        bench.at(cycle, move |i| if source < 4 { i.source = source } else { i.pulses = pulses });
    }
    let trace = bench.check(engine)?;
    assert!(trace.strobes(|o| o.home).len() > 20 && trace.edges(|o| o.adrift).len() > 20);
    Ok(())
}
