//! The film head: each of its cores on every engine, and the whole against simulated film.

#[path = "../common/mod.rs"]
mod common;

mod engines;
mod film;
mod following;
mod injected_faults;
#[path = "../common/injector.rs"]
mod injector;
mod judging;
mod pulses;
mod recording;

use filmtc_gateware::{Core, Inputs};
use filmtc_sim::Bench;
use rand::Rng;

/// Picks one input of core `C`.
type Pin<C> = fn(&mut Inputs<C>) -> &mut bool;

/// The cycles up to `until`, a random number in `gaps` apart.
fn times(rng: &mut impl Rng, gaps: std::ops::Range<u64>, until: u64) -> Vec<u64> {
    let next = |&cycle: &u64| Some(cycle + rng.gen_range(gaps.clone()));
    std::iter::successors(Some(0), next).skip(1).take_while(|&cycle| cycle < until).collect()
}

/// Strobes `pin` in each of `cycles`, which must not touch.
fn strobes<C: Core>(bench: &mut Bench<C>, cycles: impl IntoIterator<Item = u64>, pin: Pin<C>) {
    for cycle in cycles {
        bench.strobe(cycle, pin);
    }
}
