//! The reader as a stream: block sizes, delay, and samples that are no sound.

use filmtc_model::Rate;
use filmtc_model::audio::Reader;
use rand::Rng;

use crate::scene::{Scene, Strip, random};
use crate::{TYPES, read, read_blocks, words};

#[test]
fn the_words_do_not_depend_on_the_block_size() {
    let mut random = random(9);
    let [c, b] = TYPES.map(|code_type| Strip::new(code_type, Rate::Fps25, 8, &mut random));
    let scene = (c.at_speed(1.0).then(b.at_speed(-2.0).noise(8.0, &mut random)))
        .then(c.at_speed(-0.3).hum(50.0, 10.0))
        .then(b.at_speed(1.0));
    let whole = read(&scene.samples);
    assert_eq!(whole.len(), 32);
    for size in [1, 7, 511, 512, 513, 20_000] {
        assert_eq!(read_blocks(scene.samples.chunks(size)), whole, "{size}");
    }
    let mut rest = &scene.samples[..];
    let ragged = std::iter::from_fn(|| {
        let size = random.gen_range(0..1500).min(rest.len());
        rest.split_off(..size).filter(|block| !block.is_empty() || !rest.is_empty())
    });
    assert_eq!(read_blocks(ragged), whole);
}

#[test]
fn words_come_out_while_the_stream_runs() {
    let strip = Strip::new(TYPES[0], Rate::Fps24, 12, &mut random(10));
    let (mut reader, mut count) = (Box::new(Reader::new()), 0);
    reader.push(&strip.at_speed(1.0).samples, |_| count += 1);
    assert_eq!(count, 8);
    let samples = strip.at_speed(1.0).samples.len();
    assert_eq!(format!("{reader:?}"), format!("Reader {{ samples: {samples}, .. }}"));
    reader.push(&[0.0; 50_000], |_| count += 1);
    assert_eq!(count, 12);
    reader.finish(|_| count += 1);
    reader.push(&strip.at_speed(1.0).samples, |_| count += 1);
    reader.finish(|_| count += 1);
    assert_eq!(count, 12);
}

#[test]
fn wild_samples_cost_only_their_own_words() {
    let mut random = random(11);
    for wild in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, 1e11] {
        let strip = Strip::new(TYPES[0], Rate::Fps24, 12, &mut random);
        let mut scene = strip.at_speed(1.0).noise(if wild > 0.0 { 8.0 } else { 60.0 }, &mut random);
        scene.samples[8_900..9_100].fill(wild);
        let mut expected = strip.words.clone();
        expected.remove(4);
        assert_eq!(words(&read(&scene.samples)), expected, "{wild}");
    }
}

#[test]
fn any_bit_patterns_are_survived() {
    let mut random = random(12);
    let junk = Scene::silence(100_000).map(|_, _| f32::from_bits(random.r#gen()));
    let strip = Strip::new(TYPES[1], Rate::Fps30, 6, &mut random);
    let scene = junk.then(Scene::silence(300)).then(strip.at_speed(1.0));
    assert_eq!(words(&read(&scene.samples)), strip.words);
}
