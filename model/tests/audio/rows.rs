//! The kinds of damage in the table of docs/reference/front-end.md.

use std::f64::consts::{PI, TAU};

use filmtc_model::{CodeType, Rate};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::scene::{AMPLITUDE, Scene, Strip, gain, gaussian, render};

pub struct Row {
    pub name: &'static str,
    /// The percentage of whole words that must be read.
    pub need: usize,
    pub play: fn(&Strip, &mut ChaCha8Rng) -> Scene,
}

const fn row(name: &'static str, need: usize, play: fn(&Strip, &mut ChaCha8Rng) -> Scene) -> Row {
    Row { name, need, play }
}

pub const ROWS: &[Row] = &[
    row("clean", 100, |strip, _| plain(strip)),
    row("clean, in reverse", 100, |strip, _| strip.at_speed(-1.0)),
    row("-60 dBFS in 16 bits, dithered", 99, |strip, random| {
        let steps = 32_768.0 * gain(-60.0) / AMPLITUDE;
        let mut dither = || random.r#gen::<f32>() - random.r#gen::<f32>();
        plain(strip).map(|_, sample| (sample * steps + dither()).round() / 32_768.0)
    }),
    row("float, 30 dB above full scale", 99, |strip, _| plain(strip).map(|_, x| x * 126.0)),
    row("clipped by 30 dB", 99, |strip, _| {
        plain(strip).high_pass(200.0, 1).map(|_, x| (x * 126.0).clamp(-1.0, 1.0))
    }),
    row("-50 dBFS on an offset of 0.5", 99, |strip, _| plain(strip).map(|_, x| x / 80.0 + 0.5)),
    row("30 dB swings, 3 a second", 99, |strip, _| {
        plain(strip).map(|time, x| x * gain(15.0 * (TAU * 3.0 * time).sin() as f32 - 15.0))
    }),
    row("30 dB steps, 7 a second", 99, |strip, _| {
        plain(strip).map(|time, x| if (time * 3.47).fract() < 0.5 { x } else { x * gain(-30.0) })
    }),
    row("50 Hz hum 20 dB above", 99, |strip, _| plain(strip).hum(50.0, 20.0)),
    row("60 Hz hum 20 dB above, with harmonics", 99, |strip, _| {
        plain(strip).hum(60.0, 20.0).hum(120.0, 8.0).hum(180.0, 6.0)
    }),
    row("white noise 6 dB below", 99, |strip, random| plain(strip).noise(6.0, random)),
    row("white noise 3 dB below", 80, |strip, random| plain(strip).noise(3.0, random)),
    row("white noise as loud as the code", 0, |strip, random| plain(strip).noise(0.0, random)),
    row("hum 20 dB above and noise 6 dB below", 99, |strip, random| {
        plain(strip).hum(60.0, 20.0).noise(6.0, random)
    }),
    row("high-pass at 2 kHz, 1 pole", 99, |strip, _| plain(strip).high_pass(2000.0, 1)),
    row("high-pass at 2 kHz, 2 poles", 99, |strip, _| plain(strip).high_pass(2000.0, 2)),
    row("high-pass at 2 kHz, 4 poles", 99, |strip, _| plain(strip).high_pass(2000.0, 4)),
    row("high-pass at 2 kHz, 2 poles, in reverse", 99, |strip, _| {
        plain(strip).high_pass(2000.0, 2).reversed()
    }),
    row("high-pass at 2 kHz, 4 poles, linear phase", 99, |strip, _| {
        plain(strip).high_pass(2000.0, 2).reversed().high_pass(2000.0, 2).reversed()
    }),
    row("high-pass at 2 kHz and noise 15 dB below", 99, |strip, random| {
        plain(strip).high_pass(2000.0, 2).noise(15.0, random)
    }),
    row("spikes and noise 24 dB below", 99, |strip, random| {
        plain(strip).high_pass(12_000.0, 1).noise(24.0, random)
    }),
    row("low-pass at 2.5 kHz, 1 pole", 99, |strip, _| plain(strip).low_pass(2500.0, 1)),
    row("low-pass at 2.5 kHz, 2 poles", 99, |strip, _| plain(strip).low_pass(2500.0, 2)),
    row("low-pass at 2.5 kHz, 4 poles", 99, |strip, _| plain(strip).low_pass(2500.0, 4)),
    row("low-pass at 2.5 kHz, 8 poles", 0, |strip, _| plain(strip).low_pass(2500.0, 8)),
    row("low-pass at 2.5 kHz and noise 15 dB below", 99, |strip, random| {
        plain(strip).low_pass(2500.0, 2).noise(15.0, random)
    }),
    row("telephone band, 300 to 3400 Hz", 99, |strip, _| {
        plain(strip).high_pass(300.0, 2).low_pass(3400.0, 4)
    }),
    row("mark and space 30% apart", 99, |strip, _| {
        retimed(strip, |edge| 0.15 * (edge % 2) as f64 * 2.0)
    }),
    row("edges jittered by 15% of half a bit", 99, |strip, random| {
        retimed(strip, |_| random.gen_range(-0.15..0.15))
    }),
    row("1/30 speed", 99, |strip, _| first(strip, 8).at_speed(1.0 / 30.0)),
    row("1/30 speed, coupled at 20 Hz", 99, |strip, random| {
        first(strip, 8).at_speed(1.0 / 30.0).high_pass(20.0, 1).noise(40.0, random)
    }),
    row("1/10 speed in reverse, noise 6 dB below", 99, |strip, random| {
        first(strip, 8).at_speed(-0.1).noise(6.0, random)
    }),
    row("4 times speed", 99, |strip, _| strip.at_speed(4.0)),
    row("4 times speed in reverse", 99, |strip, _| strip.at_speed(-4.0)),
    row("4 times speed, edges on whole samples", 99, |strip, _| {
        strip.at_speed(4.0).map(|_, x| AMPLITUDE.copysign(x))
    }),
    row("shuttling from 1/30 to 4 times, both ways", 99, |strip, _| shuttle(strip)),
    row("shuttling, noise 12 dB below", 95, |strip, random| shuttle(strip).noise(12.0, random)),
    row("turning round at full speed", 99, |strip, _| {
        let frames = strip.words.len() as f64;
        strip.play(frames, |time| frames / 2.0 + ((time % 14.6) - 7.3).abs() + time / 50.0)
    }),
    row("flutter of 10% at 30 Hz, noise 10 dB below", 95, |strip, random| {
        let flutter = |time: f64| time + 0.1 * (TAU * 1.25 * time).sin() / (TAU * 1.25);
        strip.play(strip.words.len() as f64, flutter).noise(10.0, random)
    }),
    row("dropouts to silence", 100, |strip, random| dropouts(plain(strip), 0.0, random)),
    row("dropouts to hiss", 100, |strip, random| dropouts(plain(strip), 0.03, random)),
    row("splices", 100, |strip, random| spliced(strip, &[strip.code_type], false, random)),
    row("splices on the frameline", 100, |strip, random| {
        spliced(strip, &[strip.code_type], true, random)
    }),
    row("type B meeting type C", 100, |strip, random| {
        spliced(strip, &[CodeType::B, CodeType::C], random.r#gen(), random)
    }),
];

fn plain(strip: &Strip) -> Scene {
    strip.at_speed(1.0)
}

/// One in `part` of the strip, for the slow speeds that make long recordings.
fn first(strip: &Strip, part: usize) -> Strip {
    Strip { words: strip.words[..strip.words.len() / part].to_vec(), ..strip.clone() }
}

/// The strip with each edge late by `delay(number)` half bits.
fn retimed(strip: &Strip, mut delay: impl FnMut(usize) -> f64) -> Scene {
    let scene = plain(strip);
    let half =
        strip.samples_per_frame() / f64::from(2 * filmtc_model::track::cells(strip.code_type));
    let crossings =
        scene.samples.windows(2).enumerate().filter(|(_, pair)| (pair[0] > 0.0) != (pair[1] > 0.0));
    let times = crossings.map(|(at, pair)| at as f64 + f64::from(pair[0] / (pair[0] - pair[1])));
    let moved = times.enumerate().map(|(number, time)| time + half * delay(number));
    Scene { samples: render(moved, scene.samples.len()), ..scene }
}

/// To and fro over the strip, slowing to a stop at each end.
fn shuttle(strip: &Strip) -> Scene {
    let reach = strip.words.len() as f64 / 2.0 - 0.6;
    strip.play(PI * reach, |time| reach + 0.6 - reach * (4.0 * time / reach + 0.2).cos())
}

/// Every few words, from a few samples to a few words are lost.
fn dropouts(scene: Scene, hiss: f32, random: &mut impl Rng) -> Scene {
    let (mut result, length) = (Scene::default(), scene.samples.len());
    while result.samples.len() < length {
        let from = result.samples.len();
        result = result.then(scene.cut(from, length.min(from + random.gen_range(5000..16_000))));
        let lost = Scene::silence(2_f32.powf(random.gen_range(2.0..12.5)) as usize);
        result = result.then(lost.map(|_, _| hiss * AMPLITUDE * gaussian(random)));
    }
    result
}

/// Short pieces of other strips, of either polarity and at levels up to 12 dB apart.
fn spliced(strip: &Strip, types: &[CodeType], on_framelines: bool, random: &mut impl Rng) -> Scene {
    let pieces = types.iter().cycle().take(strip.words.len() / 6).map(|&code_type| {
        let piece = Strip::new(code_type, strip.rate, 8, random);
        let mut place = |frame: f64| {
            let within = if on_framelines { 0.0 } else { random.r#gen() };
            ((frame + within) * piece.samples_per_frame()).ceil() as usize
        };
        let scene = plain(&piece).cut(place(1.0), place(6.0));
        let level = gain(random.gen_range(-12.0..0.0)) * if random.r#gen() { 1.0 } else { -1.0 };
        scene.map(|_, sample| sample * level)
    });
    pieces.fold(Scene::default(), Scene::then)
}

/// The rates that each row is tried at: the longest bits, the shortest, and drop frame.
pub const RATES: [Rate; 3] = [Rate::Fps24, Rate::Fps25, Rate::Fps29_97];
