//! Tracks as samples, and what the judge makes of those.

use std::f64::consts::PI;

use filmtc_model::Dialect;
use filmtc_model::audio::Reader;
use filmtc_model::check::{Dropout, Event, Framelines, Judge, RuleReport, Run};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::film::Film;

pub const SAMPLE_RATE: u32 = 48_000;

#[derive(Clone)]
pub struct Sound(pub Vec<f32>);

pub struct Heard {
    pub report: RuleReport,
    pub runs: Vec<Run>,
    pub dropouts: Vec<Dropout>,
}

impl Film {
    /// Played steadily at 24 fps, with sample 0 at the first frameline.
    pub fn sound(&self) -> Sound {
        self.played(|frames| 2000.0 * frames)
    }

    /// Played so that each position comes at the sample that `time` gives.
    pub fn played(&self, time: impl Fn(f64) -> f64) -> Sound {
        self.sampled(time, |after| (after / 4.0).clamp(-0.5, 0.5) * PI).map(f32::sin)
    }

    /// The same with hard steps, so that each edge moves to the nearest half sample.
    pub fn stepped(&self, time: impl Fn(f64) -> f64) -> Sound {
        self.sampled(time, f64::signum)
    }

    fn sampled(&self, time: impl Fn(f64) -> f64, flank: fn(f64) -> f64) -> Sound {
        let edges: Vec<f64> = self.edges().into_iter().map(&time).collect();
        let mut nearest = 0;
        let samples = (0..time(self.0.len() as f64) as usize + 100).map(|sample| {
            let at = sample as f64;
            while edges.get(nearest + 1).is_some_and(|next| next - at < at - edges[nearest]) {
                nearest += 1;
            }
            (flank(at - edges[nearest]) * if nearest % 2 == 0 { 1.0 } else { -1.0 }) as f32
        });
        Sound(samples.collect())
    }

    /// Played through a harmonic claw that is at rest for half of each frame, four times slower
    /// than life so that the middle of the pull-down can be sampled.
    pub fn clawed(&self) -> Sound {
        self.played(|at| 8000.0 * (at.floor() + (1.0 - 2.0 * at.fract()).acos() / (2.0 * PI)))
    }
}

impl Sound {
    pub fn map(self, change: impl FnMut(f32) -> f32) -> Self {
        Self(self.0.into_iter().map(change).collect())
    }

    /// With nearly Gaussian noise this many dB below the code.
    pub fn noisy(self, below: f32, seed: u64) -> Self {
        let (mut random, level) = (ChaCha8Rng::seed_from_u64(seed), 10_f32.powf(-below / 20.0));
        self.map(|sample| {
            sample + level * (0..12).map(|_| random.gen_range(-0.5..0.5)).sum::<f32>()
        })
    }

    pub fn low_passed(self, hertz: f32) -> Self {
        let (step, mut state) =
            (1.0 - (-std::f32::consts::TAU * hertz / SAMPLE_RATE as f32).exp(), 0.0);
        self.map(|sample| {
            state += step * (sample - state);
            state
        })
    }

    pub fn high_passed(self, hertz: f32) -> Self {
        let mut low = self.clone().low_passed(hertz).0.into_iter();
        self.map(|sample| sample - low.next().unwrap())
    }

    pub fn reversed(mut self) -> Self {
        self.0.reverse();
        self
    }

    pub fn judge(&self) -> Heard {
        self.judge_with(None, None)
    }

    pub fn judge_with(&self, framelines: Option<Framelines>, dialect: Option<Dialect>) -> Heard {
        let (mut reader, mut judge) = (Box::new(Reader::new()), Judge::new(framelines, dialect));
        let (mut runs, mut dropouts) = (Vec::new(), Vec::new());
        let mut tell = |event| match event {
            Event::Run(run) => runs.push(run),
            Event::Dropout(dropout) => dropouts.push(dropout),
            _ => {}
        };
        reader.push(&self.0, |word| judge.word(word, &mut tell));
        reader.finish(|word| judge.word(word, &mut tell));
        Heard { report: judge.finish(&mut tell), runs, dropouts }
    }
}
