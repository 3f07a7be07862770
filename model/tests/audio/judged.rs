//! Good code through random damage, which the judge must not blame on the code.

use std::f64::consts::TAU;

use filmtc_model::check::{Judge, RuleReport};
use filmtc_model::rp135::Entry;
use filmtc_model::{FlagLayout, GroupFlags, Rate, Word};
use rand::Rng;

use crate::scene::{AMPLITUDE, Scene, Strip, gain, gaussian, random};
use crate::{TYPES, read};

/// Recording number `seed`, and what was done to it.
fn recording(seed: u64) -> (Scene, String) {
    let mut random = random(seed);
    let (code_type, rate) = (TYPES[seed as usize % 2], Rate::ALL[seed as usize % 5]);
    let mut strip = Strip::new(code_type, rate, 30, &mut random);
    if random.gen_bool(0.3) {
        let entries = [Entry::Scene("12A".parse().unwrap()), Entry::Take("3".parse().unwrap())];
        for (word, entry) in strip.words.iter_mut().zip(entries.iter().cycle()) {
            let (address, flags) = (word.address().unwrap(), GroupFlags::RP135.into());
            *word = Word::new(address, entry.user_bits(), flags, FlagLayout::Film, code_type);
        }
    }
    let speed = if random.gen_bool(0.7) { 1.0 } else { random.gen_range(0.6..2.0) };
    let wow = if random.gen_bool(0.8) { 0.0 } else { random.gen_range(0.0..0.03) };
    let turns = TAU * random.gen_range(0.03..1.0);
    let mut scene =
        strip.play(30.0 / speed, |time| speed * (time + wow * (turns * time).sin() / turns));
    let mut story = format!("{code_type} at {rate}, speed {speed:.2}, wow {wow:.3}");
    for _ in 0..random.gen_range(1..=4) {
        let (kind, part) = (random.gen_range(0..10), random.r#gen::<f32>());
        let between = |least: f32, most: f32| least * (most / least).powf(part);
        let (order, length) = (random.gen_range(1..=4), scene.samples.len());
        let name;
        (name, scene) = match kind {
            0 | 1 => ("noise", scene.noise(between(2.0, 40.0), &mut random)),
            2 => ("hum", scene.hum(if order > 2 { 50.0 } else { 60.0 }, 45.0 * part - 25.0)),
            3 => ("high-pass", scene.high_pass(between(20.0, 2000.0).into(), order)),
            4 => ("low-pass", scene.low_pass(between(2500.0, 16_000.0).into(), order)),
            5 => {
                let limit = AMPLITUDE * gain(-20.0 * part);
                ("clipping", scene.map(|_, sample| sample.clamp(-limit, limit)))
            }
            6 => {
                let level =
                    |time: f64| if (time * 2.3).fract() < 0.5 { 1.0 } else { gain(-24.0 * part) };
                ("gain steps", scene.map(|time, sample| sample * level(time)))
            }
            7 => {
                for _ in 0..order {
                    let (at, lost) = (random.gen_range(0..length), between(4.0, 5000.0) as usize);
                    let hiss = if random.r#gen() { 0.03 * AMPLITUDE } else { 0.0 };
                    scene.samples[at..length.min(at + lost)]
                        .fill_with(|| hiss * gaussian(&mut random));
                }
                ("dropouts", scene)
            }
            8 => {
                for _ in 0..order * order {
                    let (at, height) =
                        (random.gen_range(0..length - 8), random.gen_range(-1.0..1.0));
                    let click = &mut scene.samples[at..at + between(1.0, 8.0) as usize];
                    click.iter_mut().for_each(|sample| *sample += height);
                }
                ("clicks", scene)
            }
            _ => ("cut", scene.cut(random.gen_range(0..3000), length - random.gen_range(0..3000))),
        };
        story += &format!(", {name} {part:.2} of order {order}");
    }
    if random.gen_bool(0.2) { (scene.reversed(), story + ", reversed") } else { (scene, story) }
}

fn judge(scene: &Scene) -> RuleReport {
    let mut judge = Judge::new(None, None);
    read(&scene.samples).iter().for_each(|word| judge.word(word, |_| {}));
    judge.finish(|_| {})
}

/// Later recordings with rare damage: a faint click, a block cut in its timing bits, a step of
/// gain that flips a bit, or a filter that moves edges by the pattern of the bits.
const RARE: [u64; 13] =
    [2563, 2695, 3118, 3677, 3711, 3739, 4643, 4815, 5506, 5617, 5625, 6272, 11_024];

#[test]
fn no_good_recording_fails_for_its_damage() {
    let (mut failures, mut words) = (Vec::new(), 0);
    for seed in (0..2000).chain(RARE) {
        let (scene, story) = recording(seed);
        let report = judge(&scene);
        words += report.words();
        if report.violations() > 0 {
            failures.push(format!("{seed}: {story}: {:?}", report.broken()));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
    assert!(words > 25 * 2000, "only {words} words were judged");
}
