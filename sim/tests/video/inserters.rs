use filmtc_gateware::video::{AtcInserter, VitcInserter};
use filmtc_gateware::{Core, Inputs};
use filmtc_model::Word;
use filmtc_model::cores::CycleModel;
use filmtc_model::cores::video::{self, StreamOutputs};
use filmtc_model::rp201::atc::{Origin, Packet};
use filmtc_model::rp201::vitc::Line;
use filmtc_model::rp201::{Block, BlockKind, System};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::stream::{Stream, grey};
use crate::{common, on_every_engine};

on_every_engine!(
    vitc_replaces_its_lines_alone,
    packets_follow_those_that_are_there,
    vitc_spares_the_references_of_a_damaged_stream,
    packets_spare_the_references_of_a_damaged_stream,
);

/// Gives either inserter three random blocks from `cycle` on, and returns them.
macro_rules! random_blocks {
    ($bench:expr, $cycle:expr, $rng:expr) => {{
        let blocks = BlockKind::ALL.map(|kind| Block { kind, word: Word($rng.r#gen()) });
        let [video, film, production] =
            blocks.map(|Block { word, .. }| (word.time_bits(), word.user_bits().0));
        $bench.at($cycle as u64, move |inputs| {
            (inputs.video_time, inputs.video_user) = video;
            (inputs.film_time, inputs.film_user) = film;
            (inputs.production_time, inputs.production_user) = production;
        });
        blocks
    }};
}

pub fn vitc_replaces_its_lines_alone(engine: &Engine) -> Result<(), Error> {
    let mut rng = common::rng(3);
    for (system, second_line, send) in [(System::Lines525, 17, 0b111), (System::Lines625, 0, 0b101)]
    {
        let stream = Stream::new(system, 2, 20).with_pictures(&mut rng);
        let (mut bench, mut expected) = (Bench::<VitcInserter>::new(()), stream.clone());
        stream.play(&mut bench, |inputs| &mut inputs.video);
        bench.at(0, move |inputs| {
            (inputs.line, inputs.second_line, inputs.send) = (14, second_line, send)
        });
        for place in &stream.lines[2..] {
            // The blocks are right for just the cycle in which they are taken.
            let blocks = random_blocks!(bench, place.active.start, rng);
            random_blocks!(bench, place.active.start + 1, rng);
            let kind = match (place.line, second_line) {
                (14..=16, _) | (17..=19, 17) => usize::from(place.line - 14) % 3,
                _ => continue,
            };
            if (send >> kind) & 1 == 1 {
                expected.put(place.active.start, &grey(Line::new(blocks[kind]).waveform(720)));
            }
        }
        stream
            .seen(&bench.check(engine)?, video::VitcInserter::LATENCY, |outputs| outputs.video_out)
            .assert_is(&expected);
    }
    Ok(())
}

/// Packets of some other kind that take up `length` words, which is 0, or 7 or more.
fn other_packets(mut length: usize) -> Vec<u16> {
    let mut words = Vec::new();
    while length > 0 {
        let data = if length > 200 { 100 } else { length - 7 };
        // Equipment that keeps 8 bits leaves the two lowest of the flag to chance.
        words.extend([length as u16 % 4, 0x3FF, 0x3FF, 0x2FF, 0x101, 0x200 | data as u16]);
        words.extend(vec![0x200; data + 1]);
        length -= data + 7;
    }
    words
}

pub fn packets_follow_those_that_are_there(engine: &Engine) -> Result<(), Error> {
    let mut rng = common::rng(4);
    for (system, vertical) in
        [(System::Lines525, false), (System::Lines625, false), (System::Lines525, true)]
    {
        let mut stream = Stream::new(system, 2, 8);
        let mut expected = stream.clone();
        let mut bench = Bench::<AtcInserter>::new(());
        bench.at(0, move |inputs| {
            (inputs.line, inputs.vertical, inputs.send, inputs.generated) = (5, vertical, 7, 0b011);
        });
        for (number, (field, kind)) in
            (0..2).flat_map(|field| (0..3).map(move |kind| (field, kind))).enumerate()
        {
            let place = stream.line(field, 5 + kind as u16);
            let space = if vertical { place.active } else { place.blanking };
            let taken = [0, 7, 40, space.len() - 23, space.len() - 22, space.len()][number];
            stream.put(space.start, &other_packets(taken));
            expected.put(space.start, &other_packets(taken));
            let block = random_blocks!(bench, space.start, rng)[kind];
            random_blocks!(bench, space.start + 1, rng);
            if taken + 23 <= space.len() {
                let origin = if kind == 2 { Origin::Reader } else { Origin::Local };
                expected
                    .put(space.start + taken, &Packet::new(block, origin, 5 + kind as u8).words());
            }
        }
        stream.play(&mut bench, |inputs| &mut inputs.video);
        stream
            .seen(&bench.check(engine)?, video::AtcInserter::LATENCY, |outputs| outputs.video_out)
            .assert_is(&expected);
    }
    Ok(())
}

/// Plays a damaged stream into an inserter, which `change` sets afresh from time to time.
fn spares_the_references<C: Core<Model: CycleModel<Config = (), Outputs = StreamOutputs>>>(
    engine: &Engine,
    port: fn(&mut Inputs<C>) -> &mut u16,
    change: fn(&mut Bench<C>, u64, &mut ChaCha8Rng),
) -> Result<(), Error> {
    let (mut rng, mut bench) = (common::rng(5), Bench::<C>::new(()));
    let fields = if *engine == Engine::Rtl { 12 } else { 200 };
    let mut stream = Stream::new(System::Lines625, fields, 3);
    stream.mangle(fields as usize, &mut rng);
    stream.play(&mut bench, port);
    for cycle in (0..stream.words.len() as u64).step_by(1_111) {
        change(&mut bench, cycle, &mut rng);
    }
    let seen = stream.seen(&bench.check(engine)?, 5, |outputs| outputs.video_out);
    assert_ne!(seen.words, stream.words);
    let pairs = stream.words.windows(4).zip(seen.words.windows(4));
    assert!(pairs.filter(|(words, _)| words.starts_with(&[0x3FF, 0, 0])).all(|(a, b)| a == b));
    Ok(())
}

pub fn vitc_spares_the_references_of_a_damaged_stream(engine: &Engine) -> Result<(), Error> {
    spares_the_references::<VitcInserter>(
        engine,
        |inputs| &mut inputs.video,
        |bench, cycle, rng| {
            let set = (rng.gen_range(0..4), rng.gen_range(0..4), rng.gen_range(3..8));
            random_blocks!(bench, cycle, rng);
            bench.at(cycle, move |inputs| (inputs.line, inputs.second_line, inputs.send) = set);
        },
    )
}

pub fn packets_spare_the_references_of_a_damaged_stream(engine: &Engine) -> Result<(), Error> {
    spares_the_references::<AtcInserter>(
        engine,
        |inputs| &mut inputs.video,
        |bench, cycle, rng| {
            let set = (rng.gen_range(0..4), rng.gen_range(3..8), rng.gen_range(0..8), rng.r#gen());
            random_blocks!(bench, cycle, rng);
            bench.at(cycle, move |inputs| {
                (inputs.line, inputs.send, inputs.generated, inputs.vertical) = set
            });
        },
    )
}
