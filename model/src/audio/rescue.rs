//! The path for rough code: recovers the clock around a sync word, and gives the core clean
//! edges for the bits that are certain.

use core::ops::Range;

use super::bits::Bits;
use super::clock::{BOUNDARIES, Clock, Method, REACH, SAMPLE};
use super::cycle_scale::REPORT_CYCLES;
use super::framing::Core;
use super::history::{History, Octave};
use super::reading::Reading;
use super::slicer::TICKS;
use super::tone::Tone;
use crate::{CodeType, biphase, cores};

/// Half a bit at the core: short, since simulators take their time.
const HALF_CYCLES: u64 = 20;
/// Long enough after a burst of edges for the core to see a stall and report its last word.
const REST_CYCLES: u64 = 8 * HALF_CYCLES + REPORT_CYCLES;
/// A word must come this many bits near the ones of the sync word. Further off, the clock was not
/// followed far enough beyond it to tell its type.
const NEAR: usize = 4;

/// This many bits beyond the data that are no sync word suggest that the clock has slipped.
const STRAY: usize = 12;
/// The roughness of a method that suits clean code; of one that an equaliser can still mend; and
/// that of noise is 0.57.
const SMOOTH: f32 = 0.015;
const HOPELESS: f32 = 0.35;

/// A word with the times of the recovered clock, and what the core said of it.
pub type Rescued = (Reading, cores::Reading);

#[derive(Clone)]
pub struct Rescue<C> {
    core: C,
    cycle: u64,
    clock: Clock,
    /// The method that last won a contest and read a word, and its roughness then.
    favourite: Option<(Method, f32)>,
}

/// Where a word lies against a sync word.
#[derive(Clone, Copy)]
pub enum Place {
    Before,
    Around,
    After,
}

/// The word in each [`Place`].
pub type Haul = [Option<Rescued>; 3];

impl<C: Core> Rescue<C> {
    pub const fn new(core: C) -> Self {
        Self { core, cycle: 0, clock: Clock::new(), favourite: None }
    }

    /// Tries for the `wanted` word at the sync word that `tone` may be.
    pub fn read(&mut self, history: &History, tone: &Tone, wanted: Place) -> Haul {
        let signal = history.octave(tone.octave);
        let mut haul = Haul::default();
        let rivals = |roughness: f32, best: f32| roughness < 2.0 * best + SMOOTH;
        if let Some((favourite, usual)) = self.favourite {
            for method in favourite.both_phases() {
                if self.clock.follow(signal, tone, method, REACH).is_some()
                    && rivals(self.clock.roughness(), usual)
                    && self.attempt(&signal, wanted, &mut haul)
                {
                    return haul;
                }
            }
        }

        // A detector that does not suit the signal can read most of a word and get the last bit
        // wrong, so the methods go in order of merit, and the far worse ones not at all.
        let mut contest: [(f32, usize); Method::COUNT] =
            core::array::from_fn(|number| (HOPELESS, number));
        for number in 0..Method::COUNT {
            let method = Method::number(number);
            // Over the few bits of a sync word one loop does as well as the other.
            if method.steadier().is_none_or(|steadier| contest[steadier].0 != HOPELESS)
                && self.clock.follow(signal, tone, method, SAMPLE).is_some()
            {
                contest[number].0 = self.clock.roughness();
            }
        }
        contest.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (best, winner) = (contest[0].0, Method::number(contest[0].1));
        let is_worth_it = |&(roughness, number): &(f32, usize)| {
            let suits = rivals(roughness, best) && Method::number(number).is_in_phase_with(winner);
            roughness < HOPELESS && (best > SMOOTH || suits)
        };
        for (roughness, number) in contest.into_iter().filter(is_worth_it) {
            let method = Method::number(number);
            if self.clock.follow(signal, tone, method, REACH).is_some()
                && self.attempt(&signal, wanted, &mut haul)
            {
                self.favourite = Some((method, roughness));
                break;
            }
        }
        haul
    }

    /// Gives the core a burst of edges, each at so many half bits from the first. Each word comes
    /// back with the number of the edge at which the core starts it.
    pub fn burst(
        &mut self,
        halves: impl Iterator<Item = u64>,
        mut found: impl FnMut(cores::Reading, usize),
    ) {
        run(&mut self.core, &mut self.cycle, halves, &mut found);
    }

    /// Frames the clock's bits as they are, and then equalised. Says whether that read the word.
    fn attempt(&mut self, signal: &Octave<'_>, wanted: Place, haul: &mut Haul) -> bool {
        self.frame(signal, haul);
        let is_read =
            |haul: &Haul| haul[wanted as usize].as_ref().is_some_and(|(word, _)| !word.loose);
        if !is_read(haul) && self.clock.roughness() > SMOOTH {
            self.clock.equalise();
            self.clock.equalise();
            self.frame(signal, haul);
        }
        is_read(haul)
    }

    /// Gives the core the unbroken run of bits around the sync word.
    fn frame(&mut self, signal: &Octave<'_>, haul: &mut Haul) {
        let bits = Bits::decide(&self.clock, signal);
        let sync = self.clock.sync.clone();
        let count = bits.run.len();
        if count < CodeType::C.word_bits() as usize {
            return;
        }

        let edges = || biphase::edges(bits.iter()).chain([2 * count as u64]);
        let mut halves = [0; EDGES];
        let place = |(kept, half): (&mut usize, u64)| *kept = 2 * bits.run.start + half as usize;
        let edge_count = halves.iter_mut().zip(edges()).map(place).count();
        let burst =
            Burst { clock: &self.clock, levels: &bits.levels, halves: &halves[..edge_count] };
        run(&mut self.core, &mut self.cycle, edges(), &mut |found, first| {
            let Some((mut reading, span)) = burst.reading(&found, first) else { return };
            let beyond = if found.reverse {
                bits.run.end.saturating_sub(span.end)
            } else {
                span.start.saturating_sub(bits.run.start)
            };
            reading.loose = !found.bracketed && beyond >= STRAY;
            let place = match span {
                Range { end, .. } if end + NEAR < sync.start => return,
                Range { start, .. } if start >= sync.end + NEAR => return,
                Range { end, .. } if end <= sync.start => Place::Before,
                Range { start, .. } if start >= sync.end => Place::After,
                _ => Place::Around,
            };
            let kept = &mut haul[place as usize];
            if kept.as_ref().is_none_or(|(earlier, _)| earlier.loose && !reading.loose) {
                *kept = Some((reading, found));
            }
        });
    }
}

/// The most edges in a burst.
pub const EDGES: usize = 2 * BOUNDARIES;

/// Runs `core` from `cycle` on, as [`Rescue::burst`] says.
fn run(
    core: &mut impl Core,
    cycle: &mut u64,
    halves: impl Iterator<Item = u64>,
    found: &mut dyn FnMut(cores::Reading, usize),
) {
    let mut edges = [0; EDGES];
    let place = |(edge, half): (&mut u64, u64)| *edge = *cycle + (half + 1) * HALF_CYCLES;
    let count = edges.iter_mut().zip(halves).map(place).count();
    let edges = &edges[..count];
    *cycle = edges[count - 1] + REST_CYCLES;
    core.run(edges, *cycle, &mut |word| {
        found(word, edges.partition_point(|&edge| edge < word.start))
    });
}

/// The edges that were given to the core.
struct Burst<'a> {
    clock: &'a Clock,
    levels: &'a [f32; BOUNDARIES],
    /// Where each lies, in half bits from the clock's first boundary.
    halves: &'a [usize],
}

impl Burst<'_> {
    /// The word that the core found from edge `first` on, and the bits that it spans.
    fn reading(&self, found: &cores::Reading, first: usize) -> Option<(Reading, Range<usize>)> {
        let opening = *self.halves.get(first)?;
        // The core takes a block whose first bit is lost, and starts it at the one that follows.
        let late = found.code_type == CodeType::B && self.halves.get(first + 1)? - opening == 1;
        let start = (opening / 2).checked_sub(late.into())?;
        let span = start..start + found.code_type.word_bits() as usize;
        let time = |number: usize| {
            let half = (first + number).checked_sub(late.into()).and_then(|at| self.halves.get(at));
            let at = |boundary: usize| self.clock.boundaries[boundary].time;
            let time = half.map(|half| at(half / 2).midpoint(at(half.div_ceil(2))));
            time.map_or(i64::MIN / 2, |time| (time * TICKS as f64) as i64)
        };
        let mut reading =
            Reading::new(found, *self.levels.get(start + 40)?, &core::array::from_fn(time))?;
        reading.retimed = true;
        Some((reading, span))
    }
}

#[cfg(test)]
mod tests;
