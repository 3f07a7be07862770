//! From the pins to counted pulses.

use filmtc_gateware::head::parts::{Debouncer, Pickup, PulseCounter, PulseSelector};
use filmtc_model::cores::head::{self as model, Source};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::common::rng;
use crate::{on_every_engine, strobes, times};

on_every_engine!(debouncer, pickup, selector, counter_chosen, counter_random);

fn debouncer(engine: &Engine) -> Result<(), Error> {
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

fn pickup(engine: &Engine) -> Result<(), Error> {
    let mut bench = Bench::<Pickup>::new(());
    bench.at(0, |i| i.debounce = 30).toggle([10, 13, 50, 56, 62, 120], |i| &mut i.pin);
    bench.toggle(times(&mut rng(9), 1..25, 5000).iter().map(|cycle| cycle + 200), |i| &mut i.pin);
    // The spike at 10 and the bounce at 56 are lost.
    let edges = bench.check(engine)?.edges(|o| o.level);
    assert_eq!((&edges[..2], model::parts::Pickup::LATENCY), (&[57, 127][..], 7));
    Ok(())
}

fn selector(engine: &Engine) -> Result<(), Error> {
    let mut bench = Bench::<PulseSelector>::new(());
    bench.at(0, |i| i.source = Source::Quadrature.code());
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

fn counter_chosen(engine: &Engine) -> Result<(), Error> {
    // Four pulses a frame, ten cycles apart.
    let mut bench = Bench::<PulseCounter>::new(());
    bench.at(0, |i| (i.pulses, i.indexed) = (4, true)).until(450);
    strobes(&mut bench, (1..=40).map(|pulse| 10 * pulse), |i| &mut i.pulse);
    // The frameline is the pulse at 30, with a stray index at 85; from 155 on it has moved.
    strobes(&mut bench, [25, 65, 85, 105, 155, 195, 235], |i| &mut i.index);
    // Two pulses back, and later five.
    bench.toggle([245, 265, 295, 345], |i| &mut i.reverse);
    let trace = bench.check(engine)?;
    let cycles = |strobe: fn(&_) -> bool| -> Vec<u64> {
        trace.strobes(strobe).iter().map(|(cycle, _)| cycle - 1).collect()
    };
    assert_eq!(cycles(|o| o.home), [30, 200]);
    assert_eq!(cycles(|o| o.rewound), [340]);
    let new_film = (3..=24).chain([29]).chain(36..=40);
    assert!(cycles(|o| o.advance).into_iter().eq(new_film.map(|pulse| 10 * pulse)));
    Ok(())
}

fn counter_random(engine: &Engine) -> Result<(), Error> {
    const CYCLES: u64 = 40_000;
    let (mut bench, mut rng) = (Bench::<PulseCounter>::new(()), rng(3));
    strobes(&mut bench, times(&mut rng, 2..6, CYCLES), |i| &mut i.pulse);
    strobes(&mut bench, times(&mut rng, 2..40, CYCLES), |i| &mut i.index);
    strobes(&mut bench, times(&mut rng, 2..90, CYCLES), |i| &mut i.missed);
    strobes(&mut bench, times(&mut rng, 2..90, CYCLES), |i| &mut i.doubled);
    strobes(&mut bench, times(&mut rng, 2..3000, CYCLES), |i| &mut i.align);
    for cycle in times(&mut rng, 30..400, CYCLES) {
        bench.toggle([cycle, cycle + rng.gen_range(1..30)], |i| &mut i.reverse);
    }
    for cycle in times(&mut rng, 1..1500, CYCLES) {
        let (pulses, indexed) = ([0, 1, 2, 3, 4, 10, 254, 255][rng.gen_range(0..8)], rng.r#gen());
        bench.at(cycle, move |i| (i.pulses, i.indexed) = (pulses, indexed));
    }
    let trace = bench.check(engine)?;
    assert!(trace.strobes(|o| o.home).len() > 20 && !trace.strobes(|o| o.rewound).is_empty());
    Ok(())
}
