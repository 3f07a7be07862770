//! Decides which of the bits under a recovered clock were really there.
//!
//! A detector gives a direction for every boundary, in silence and in noise too. Only those that
//! stand clear of the noise, among others like them, may become edges.

use core::ops::Range;

use super::clock::{self, BOUNDARIES, Clock};
use super::detector::{self, weigh};
use super::history::Octave;

/// The boundaries that are judged together.
const WINDOW: usize = 12;
/// The least ratio of their squared mean strength to its variance. Noise alone has 1.75.
const CLARITY: f32 = 7.0;
/// The least strength of a boundary, as a part of that mean. Next to silence it has a half.
const WEAKEST: f32 = 0.3;
/// The strengths that raise no doubt. Outside them, a boundary may be a splice.
const USUAL: Range<f32> = 0.65..1.5;
/// The ratio of levels that marks a splice or a gain switch, and not chance.
const JUMP: f32 = 1.5;

/// The unbroken run of certain bits around a sync word.
pub struct Bits {
    /// The bit that follows each boundary.
    bits: [bool; BOUNDARIES],
    pub run: Range<usize>,
    /// The strength of the code at each boundary; zero where the boundary is in doubt.
    pub levels: [f32; BOUNDARIES],
}

impl Bits {
    pub fn decide(clock: &Clock, signal: &Octave<'_>) -> Self {
        let middle = clock.sync.start.midpoint(clock.sync.end);
        let mut bits =
            Self { bits: [false; BOUNDARIES], run: middle..middle, levels: levels(clock) };
        if bits.levels[middle] > 0.0 {
            let ahead = (middle + 1..clock.found.end).map(|outer| (outer - 1, outer));
            let behind = (clock.found.start..middle).rev().map(|outer| (outer + 1, outer));
            bits.run.end += bits.walk(clock, signal, ahead);
            bits.run.start -= bits.walk(clock, signal, behind);
        }
        bits
    }

    pub fn iter(&self) -> impl Iterator<Item = bool> {
        self.bits[self.run.clone()].iter().copied()
    }

    /// Goes outwards over bits, each given by its inner and outer boundary, and says how many
    /// are certain.
    fn walk(
        &mut self,
        clock: &Clock,
        signal: &Octave<'_>,
        steps: impl Iterator<Item = (usize, usize)>,
    ) -> usize {
        let strength = |at: usize| clock.boundaries.get(at).map_or(0.0, |at| at.value.abs());
        let mut count = 0;
        for (inner, outer) in steps {
            // The boundary this many steps back towards the sync word; -1 is beyond `outer`.
            let back =
                |steps: isize| outer.wrapping_add_signed(steps * (inner as isize - outer as isize));
            let level = (2..8).map(|steps| strength(back(steps))).sum::<f32>() / 6.0;
            let rises = |at: usize| clock.boundaries[at].value > 0.0;
            let by_edges = (self.levels[outer] > 0.0).then_some(rises(inner) == rises(outer));
            let usual = by_edges.is_some()
                && [outer, back(-1)].iter().all(|&at| USUAL.contains(&(strength(at) / level)));
            let by_level = if usual { None } else { last_bit(clock, signal, inner, outer, level) };
            let Some(bit) = by_level.or(by_edges) else { break };
            // A splice that spared the bit before may have turned this one over.
            let beyond = (-6..0).map(|steps| strength(back(steps))).sum::<f32>() / 6.0;
            if level.max(beyond) > JUMP * level.min(beyond)
                && last_bit(clock, signal, outer, inner, beyond) == Some(!bit)
            {
                break;
            }
            self.bits[inner.min(outer)] = bit;
            count += 1;
            if by_edges != Some(bit) {
                break;
            }
        }
        count
    }
}

/// For each boundary that holds its own in a clear window, that window's mean strength.
fn levels(clock: &Clock) -> [f32; BOUNDARIES] {
    let strengths = clock.boundaries.each_ref().map(|boundary| boundary.value.abs());
    let mut levels = [0.0; BOUNDARIES];
    let found = clock.found.clone();
    for (first, window) in found.clone().zip(strengths[found.clone()].windows(WINDOW)) {
        let mean = window.iter().sum::<f32>() / WINDOW as f32;
        let spread = window.iter().map(|strength| strength - mean).map(|off| off * off);
        if spread.sum::<f32>() * CLARITY < WINDOW as f32 * mean * mean {
            for (level, &strength) in levels[first..].iter_mut().zip(window) {
                *level = if *level == 0.0 && strength > WEAKEST * mean { mean } else { *level };
            }
        }
    }
    let leak = detector::leak(&clock.taps);
    for at in found.start + 1..found.end - 1 {
        let quieter = levels[at - 1].min(levels[at + 1]);
        if strengths[at] < leak * strengths[at - 1].max(strengths[at + 1]) {
            levels[at] = 0.0;
        } else if levels[at] == 0.0 && strengths[at] > quieter {
            // Where the level jumps, a boundary is too weak for one side and too strong for the
            // other.
            levels[at] = quieter;
        }
    }
    levels
}

/// The bit between a sure boundary and a doubtful one, from the level of its outer half.
///
/// A word's first or last edge is missing where the recording starts or stops on it, or where a
/// splice joins two halves of the same sign. The bit is whole all the same.
fn last_bit(
    clock: &Clock,
    signal: &Octave<'_>,
    sure: usize,
    other: usize,
    level: f32,
) -> Option<bool> {
    let (sure, other) = (&clock.boundaries[sure], &clock.boundaries[other]);
    let quarter = (other.time - sure.time).abs() / 4.0;
    let row = clock::row(signal, sure.time.midpoint(other.time), quarter)?;
    // In units of the level: the step into the bit, and the step back at its middle.
    let step = sure.value.abs() / level;
    let back = -weigh(&clock.taps, &row) * sure.value.signum() / level;
    match 2.0 * (step.min(1.0) - back) - 1.0 {
        _ if !(0.5..2.0).contains(&step) => None,
        0.5..2.0 => Some(false),
        -2.0..-0.5 => Some(true),
        _ => None,
    }
}

#[cfg(test)]
mod tests;
