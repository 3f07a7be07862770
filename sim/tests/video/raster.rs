use filmtc_gateware::video::Raster;
use filmtc_model::rp201::System;
use filmtc_sim::{Bench, Engine, Error};

use crate::stream::Stream;
use crate::{common, on_every_engine};

on_every_engine!(
    numbers_the_lines_of_both_systems,
    locks_again_with_the_next_field,
    a_field_that_follows_a_fault_at_once_is_not_trusted,
    survives_damage
);

type Fault<'a> = &'a dyn Fn(&mut [u16]);

fn bench(stream: &Stream) -> Bench<Raster> {
    let mut bench = Bench::<Raster>::new(());
    stream.play(&mut bench, |inputs| &mut inputs.video);
    bench
}

pub fn numbers_the_lines_of_both_systems(engine: &Engine) -> Result<(), Error> {
    for system in [System::Lines525, System::Lines625] {
        let last_line = if *engine == Engine::Rtl { 10 } else { 313 };
        let stream = Stream::new(system, 2, last_line).with_pictures(&mut common::rng(1));
        let trace = bench(&stream).check(engine)?;
        stream.seen(&trace, 4, |outputs| outputs.video_out).assert_is(&stream);
        for place in &stream.lines[2..] {
            let at = trace.at(place.active.start as u64 + 4);
            assert_eq!((at.locked, at.active, at.position), (true, true, 4));
            assert_eq!((u16::from(at.line), at.field_2), (place.line.min(63), place.field == 1));
            assert_eq!(at.lines_625, system == System::Lines625);
        }
        assert_eq!(trace.strobes(|outputs| outputs.field_start).len(), 2);
    }
    Ok(())
}

pub fn locks_again_with_the_next_field(engine: &Engine) -> Result<(), Error> {
    let good = Stream::new(System::Lines525, 2, 8);
    let (broken, next) = (good.line(0, 6), good.line(1, 3).blanking.start);
    let faults: [Fault<'_>; 4] = [
        &|words| words[broken.active.start - 1] ^= 0x010,
        &|words| words[broken.active.end..][..4].fill(0x040),
        &|words| words[broken.active.start + 8..][..4].copy_from_slice(&[0x3FF, 0, 0, 0x2D8]),
        &|words| words[broken.blanking.start..][..300].rotate_right(1),
    ];
    for fault in faults {
        let mut stream = good.clone();
        fault(&mut stream.words);
        let edges = bench(&stream).check(engine)?.edges(|outputs| outputs.locked);
        assert!(
            (broken.blanking.start..=broken.active.end + 4).contains(&(edges[1] as usize)),
            "{edges:?}"
        );
        assert_eq!(edges[2] as usize, next);
    }
    Ok(())
}

pub fn a_field_that_follows_a_fault_at_once_is_not_trusted(engine: &Engine) -> Result<(), Error> {
    let mut stream = Stream::new(System::Lines525, 3, 6);
    let code = stream.line(0, 6).active.start - 1;
    stream.words[code] ^= 0x010;
    let starts = bench(&stream).check(engine)?.strobes(|outputs| outputs.field_start);
    let expected = [0, 2].map(|field| stream.line(field, 4).blanking.start as u64);
    assert_eq!(Vec::from_iter(starts.iter().map(|&(cycle, _)| cycle)), expected);
    Ok(())
}

pub fn survives_damage(engine: &Engine) -> Result<(), Error> {
    let mut rng = common::rng(2);
    let mut stream = Stream::new(System::Lines625, 30, 2);
    stream.mangle(30, &mut rng);
    stream.words.extend(Stream::new(System::Lines525, 2, 5).words);
    let edges = bench(&stream).check(engine)?.edges(|outputs| outputs.locked);
    assert!(edges.len() > 4, "{edges:?}");
    Ok(())
}
