use filmtc_gateware::video::{AtcReader, VitcReader};
use filmtc_model::rp201::atc::Packet;
use filmtc_model::rp201::vitc::Line;
use filmtc_model::rp201::{Block, BlockKind, System};
use filmtc_model::{UserBits, Word};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::stream::{Stream, grey};
use crate::{common, on_every_engine};

on_every_engine!(
    vitc_is_read_from_worn_lines,
    vitc_is_sliced_halfway_from_black_to_its_peak,
    pictures_and_bad_lines_give_nothing,
    packets_are_read_or_faulted
);

/// A line that starts up to three bits early or one late, up to 2% off, weak and noisy.
fn worn(line: Line, rng: &mut impl Rng) -> Vec<u16> {
    let (start, length, swing) =
        (rng.gen_range(3.5..31.0), rng.gen_range(7.35..7.65), rng.gen_range(352..=704));
    let bit = |time: f64| time >= start && line.bit(((time - start) / length) as usize);
    grey((0..720).map(|sample| {
        let high =
            [-1.0, 0.0, 1.0].into_iter().filter(|tap| bit(f64::from(sample) + tap)).count() as u16;
        64 + swing * high / 3 + rng.gen_range(0..=100) - 50
    }))
}

fn vitc_lines(stream: &Stream, engine: &Engine) -> Result<Vec<(u8, bool, Block)>, Error> {
    let mut bench = Bench::<VitcReader>::new(());
    stream.play(&mut bench, |inputs| &mut inputs.video);
    let found =
        bench.check(engine)?.strobes(|outputs| outputs.valid).into_iter().map(|(_, read)| {
            let word = Word::from_halves(read.time_bits, UserBits(read.user_bits));
            (read.line, read.field_2, Block { kind: BlockKind::ALL[usize::from(read.block)], word })
        });
    Ok(found.collect())
}

pub fn vitc_is_read_from_worn_lines(engine: &Engine) -> Result<(), Error> {
    let mut rng = common::rng(6);
    for system in [System::Lines525, System::Lines625] {
        let mut stream = Stream::new(system, if *engine == Engine::Rtl { 2 } else { 20 }, 23);
        let mut expected = Vec::new();
        for place in &stream.lines.clone()[2..] {
            let block =
                Block { kind: BlockKind::ALL[rng.gen_range(0..3)], word: Word(rng.r#gen()) };
            let line = Line::new(block);
            let words =
                if place.line == 14 { grey(line.waveform(720)) } else { worn(line, &mut rng) };
            stream.put(place.active.start, &words);
            expected.extend((place.line <= 22).then_some((
                place.line as u8,
                place.field % 2 == 1,
                block,
            )));
        }
        assert_eq!(vitc_lines(&stream, engine)?, expected);
    }
    Ok(())
}

pub fn vitc_is_sliced_halfway_from_black_to_its_peak(engine: &Engine) -> Result<(), Error> {
    let block = Block { kind: BlockKind::Video, word: Word(0x0123_4567_89AB_CDEF) };
    let mut stream = Stream::new(System::Lines625, 1, 3);
    // Halfway from 16 to 192 is 104. Line 3 has a pulse that ends just before its first bit.
    for (line, zero, pulse) in [(1, 104, 0..0), (2, 105, 0..0), (3, 16, 8..17)] {
        let luma = |sample: usize| match sample.checked_sub(19).map(|sample| 2 * sample / 15) {
            Some(bit @ ..90) if Line::new(block).bit(bit) => 192,
            Some(..90) => zero,
            _ if pulse.contains(&sample) => 192,
            _ => 16,
        };
        stream.put(stream.line(0, line).active.start, &grey((0..720).map(|at| 4 * luma(at))));
    }
    assert_eq!(vitc_lines(&stream, engine)?, [(1, false, block), (3, false, block)]);
    Ok(())
}

pub fn pictures_and_bad_lines_give_nothing(engine: &Engine) -> Result<(), Error> {
    let mut rng = common::rng(7);
    let fields = if *engine == Engine::Rtl { 2 } else { 20 };
    let mut stream = Stream::new(System::Lines625, fields, 20).with_pictures(&mut rng);
    for place in stream.lines.clone().iter().step_by(2) {
        let Line(bits) = Line::new(Block { kind: BlockKind::Film, word: Word(rng.r#gen()) });
        stream
            .put(place.active.start, &grey(Line(bits ^ (1 << rng.gen_range(0..90))).waveform(720)));
    }
    stream.mangle(fields as usize / 2, &mut rng);
    assert_eq!(vitc_lines(&stream, engine)?, []);
    Ok(())
}

pub fn packets_are_read_or_faulted(engine: &Engine) -> Result<(), Error> {
    let mut rng = common::rng(8);
    let mut stream = Stream { words: Vec::new(), lines: Vec::new() };
    let (mut good, mut faults) = (Vec::new(), 0);
    for _ in 0..1_000 {
        let packet = Packet { word: Word(rng.r#gen()), dbb1: rng.r#gen(), dbb2: rng.r#gen() };
        let (mut words, at) = (packet.words().to_vec(), rng.gen_range(1..23));
        match rng.gen_range(0..4) {
            0 => words[at] ^= 1 << rng.gen_range(2..9),
            1 => words.truncate(at),
            _ => good.push((stream.words.len() as u64 + 23, packet)),
        }
        faults += usize::from(words != packet.words() && at >= 6);
        // Equipment that keeps 8 bits leaves the two lowest of the flag to chance.
        words[0] |= rng.gen_range(0..4);
        stream.words.extend(words);
    }
    // A packet without the first word of its flag is none.
    stream.words.extend([0, 0x200].iter().chain(&Packet::default().words()[1..]));
    let mut bench = Bench::<AtcReader>::new(());
    stream.play(&mut bench, |inputs| &mut inputs.video);
    let trace = bench.check(engine)?;
    let found = trace.strobes(|outputs| outputs.valid).into_iter().map(|(cycle, read)| {
        let word = Word::from_halves(read.time_bits, UserBits(read.user_bits));
        (cycle, Packet { word, dbb1: read.dbb1, dbb2: read.dbb2 })
    });
    assert_eq!(Vec::from_iter(found), good);
    assert_eq!(trace.strobes(|outputs| outputs.fault).len(), faults);
    Ok(())
}
