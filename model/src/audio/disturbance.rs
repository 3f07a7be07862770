//! Tells an edge that a click or a dropout has moved from one that was recorded out of place.
//!
//! Their times cannot. But round an edge that was recorded so, the signal looks as it does round
//! any other.

use super::Reading;
use super::history::Octave;

/// An edge is looked at if the intervals on its two sides are out of proportion by one part in
/// this many.
const MISPLACED: i32 = 25;
/// It is compared with this many edges on each side, beyond its own two neighbours.
const OTHERS: usize = 8;
/// It may lie outside their range by the width of that range, and by this part of its top.
const SLACK: f32 = 0.04;

/// Whether `word` has an edge out of place, and the signal is not itself at the worst of them.
pub fn has_moved_an_edge(word: &Reading, signal: &Octave<'_>) -> bool {
    let ticks = word.ticks();
    let excess = |(before, at, after): (&i32, &i32, &i32)| {
        let (one, other) = (at.wrapping_sub(*before), after.wrapping_sub(*at));
        let (short, long) = (one.min(other), one.max(other));
        let over = long.wrapping_sub(short);
        over.min(over.wrapping_sub(short).wrapping_abs()).wrapping_sub(long / MISPLACED)
    };
    let triples = ticks.iter().zip(&ticks[1..]).zip(&ticks[2..]).map(|((a, b), c)| (a, b, c));
    let worst = triples.clone().map(excess).fold(0, i32::max);
    if worst == 0 || (word.start as i64) < signal.kept().start {
        return false;
    }
    let own = 1 + triples.map(excess).position(|excess| excess == worst).unwrap_or(0);

    let reach = ((word.end - word.start) / f64::from(4 * word.code_type.word_bits())) as i64 + 1;
    // The peak and the energy of the signal round an edge.
    let look = |number: usize| {
        let middle = word.time(ticks[number]) as i64;
        let heights = (middle + 1 - reach..=middle + reach).map(|at| signal.at(at).abs());
        [heights.clone().fold(0.0, f32::max), heights.map(|height| height * height).sum::<f32>()]
    };
    let before = own.saturating_sub(OTHERS + 2).max(1)..own.saturating_sub(2);
    let after = own + 3..(own + OTHERS + 3).min(ticks.len() - 1);
    [before, after].into_iter().filter(|side| side.len() >= OTHERS / 2).any(|side| {
        (0..2).any(|measure| {
            let others = side.clone().map(|number| look(number)[measure]);
            let (least, most) =
                (others.clone().fold(f32::MAX, f32::min), others.fold(0.0, f32::max));
            let slack = most - least + SLACK * most;
            !(least - slack..=most + slack).contains(&look(own)[measure])
        })
    })
}
