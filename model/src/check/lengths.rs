//! The lengths of a word's bits (RP 136 4.1.5, 4.2.6), and how far they can be trusted.
//!
//! The edge in the middle of a one belongs half way, whatever the bit's length. How far it
//! strays therefore measures the noise, and a wrong length cannot pass for noise.

use super::specimen::{Precision, Specimen};
use super::{Framelines, Margin, excess, floor};
use crate::CodeType;

/// The most that adjacent bits may differ (4.2.6).
const TOLERANCE: f64 = 0.05;
/// How far the difference of two bits may be out, over the worst difference of two half bits.
/// The two have the same spread, but the worst of the second is taken from fewer.
const NOISE_FACTOR: f64 = 3.0;
/// In samples: what interpolation adds to the error, and what hard steps between samples can.
const INTERPOLATION: f64 = 0.05;
const HARD_STEPS: f64 = 2.0;
/// The pairs of bits that one or two wrong lengths can spoil.
const FEW: usize = 4;
/// In samples: how far out a word's first or last edge can be, as it may border on silence.
pub(super) const OUTER_ERROR: f64 = 3.0;
/// A word whose speed changes by more than this came through a claw, or a start or stop.
const STEADY: f64 = 0.15;
const MAX_BITS: usize = CodeType::B.word_bits() as usize;

pub(super) struct Lengths {
    bits: [f64; MAX_BITS],
    count: usize,
    /// The worst difference between the halves of a one that a change of speed does not explain.
    pub jitter: f64,
    /// If the edges lie whole samples apart, how far from that any two neighbours are.
    off_grid: Option<f64>,
    exact: bool,
}

impl Lengths {
    pub fn of(word: &Specimen<'_>) -> Self {
        let count = word.code_type.word_bits() as usize;
        let frame = word.word.frame(word.code_type);
        let (mut bits, mut skews) = ([0.0; MAX_BITS], [0.0; MAX_BITS]);
        let mut edges = word.edges;
        for at in 0..count {
            let one = (frame >> if word.reverse { count - 1 - at } else { at }) as usize & 1;
            bits[at] = edges[1 + one] - edges[0];
            skews[at] = if one == 1 { (edges[2] - edges[1]) - (edges[1] - edges[0]) } else { 0.0 };
            edges = &edges[1 + one..];
        }
        let exact = word.precision == Precision::Exact;
        let stray = |at: usize| {
            let from_speed = (bits[at + 1] - bits[at - 1]) / 8.0;
            skews[at].abs().min((skews[at] - from_speed).abs())
        };
        let jitter = if exact { 0.0 } else { (1..count - 1).map(stray).fold(0.0, f64::max) };
        let intervals =
            word.edges[1..word.edges.len() - 1].windows(2).map(|pair| pair[1] - pair[0]);
        let off_grid =
            intervals.map(|length| (length - floor(length + 0.5)).abs()).fold(0.0, f64::max);
        // Hard steps make the halves of a one differ by a sample at most.
        let on_grid = !exact && off_grid < (3.0 * jitter).clamp(0.02, 0.25) && jitter < 1.5;
        Self { bits, count, jitter, off_grid: on_grid.then_some(off_grid), exact }
    }

    /// Whether the word ran at one speed, so that its times stand for lengths.
    pub fn is_steady(&self) -> bool {
        let bytes = self.bits[..self.count].chunks(8).map(|byte| byte.iter().sum::<f64>());
        excess(bytes.clone().fold(f64::INFINITY, f64::min), bytes.fold(0.0, f64::max)) < STEADY
    }

    /// Whether a bit is so unlike its neighbour that the word may have been misread.
    pub fn is_ragged(&self) -> bool {
        self.bits[..self.count].windows(2).any(|pair| excess(pair[0], pair[1]) > 0.25)
    }

    /// The margin of each bit against the next. `jitter` is the worst of this word and those
    /// before it.
    pub fn margins(
        &self,
        jitter: f64,
        film: Option<Framelines>,
    ) -> impl Iterator<Item = (usize, Margin)> + Clone {
        let noise = if self.exact { 0.0 } else { NOISE_FACTOR * jitter + INTERPOLATION };
        let steps = self.off_grid.map(|off| HARD_STEPS + 2.0 * off + INTERPOLATION);
        // They leave two bits a sample apart at most. Where many differ by more, a filter is at work.
        let pairs = self.bits[..self.count].windows(2);
        let is_filtered =
            steps.is_some() && pairs.filter(|pair| (pair[0] - pair[1]).abs() > 1.5).count() > FEW;
        let steps = steps.map(|steps| if is_filtered { steps.max(noise) } else { steps });
        let compare = move |one: f64, other: f64, outer: bool| {
            let (least, difference) = (one.min(other).max(1e-9), (one - other).abs());
            // Hard steps may hide in the halves of ones, and then show only here.
            let error = steps
                .map_or(noise, |steps| if difference > 0.5 { steps } else { noise.min(steps) });
            let error = error + if outer { OUTER_ERROR } else { 0.0 };
            Margin::new(TOLERANCE - difference / least, error / least + 1e-6)
        };
        let moving = film.is_none() && !self.is_steady();
        let nominal = film.filter(|_| self.count != MAX_BITS).map(|film| film.pitch() / 80.0);

        self.bits[..self.count].windows(2).enumerate().filter_map(move |(at, pair)| {
            let outer = !self.exact && self.is_outer(at);
            let mut margin = compare(pair[0], pair[1], outer);
            if moving {
                margin.doubt += TOLERANCE + 2.0 * self.trend(at);
            }
            if let Some(nominal) = nominal {
                margin = pair
                    .iter()
                    .fold(margin, |margin, &bit| margin.or_worse(compare(bit, nominal, outer)));
            }
            (!outer || margin.is_broken()).then_some((at, margin))
        })
    }

    const fn is_outer(&self, at: usize) -> bool {
        at == 0 || at + 2 == self.count
    }

    /// Whether bit `at` differs from the next only because an edge is out of place: the bits
    /// beyond it lie where they would have lain anyway.
    pub fn is_displaced(&self, at: usize) -> bool {
        const CONTEXT: usize = 6;
        let bits = &self.bits[..self.count];
        let (first, end) = (at.saturating_sub(1), (at + 3).min(self.count));
        let (before, after) =
            (bits[..first].iter().rev().take(CONTEXT), bits[end..].iter().take(CONTEXT));
        let around = before.chain(after);
        let usual = around.clone().sum::<f64>() / around.count() as f64;
        let slip: f64 = bits[first..end].iter().map(|bit| bit - usual).sum();
        self.is_outer(at) || slip.abs() < 0.6 * (bits[at] - bits[at + 1]).abs()
    }

    /// The median change from bit to bit around bit `at`. A transport has mass, so what it does
    /// shows in several bits together.
    fn trend(&self, at: usize) -> f64 {
        const WIDTH: usize = 5;
        let first = at.saturating_sub(WIDTH / 2).min(self.count - 1 - WIDTH);
        let mut changes: [f64; WIDTH] = core::array::from_fn(|step| {
            let (one, other) = (self.bits[first + step], self.bits[first + step + 1]);
            (other - one) / one.min(other)
        });
        changes.sort_unstable_by(f64::total_cmp);
        changes[WIDTH / 2].abs()
    }
}
