//! Tries each mutant against the tests that reach it, the most promising first.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;

use crate::mutant::Mutant;
use crate::suite::{Ending, Test, Trace};
use crate::weave::Switch;

/// A test that takes no more than these seconds runs even when the budget is spent.
pub const QUICK: f64 = 0.02;

/// What became of a mutant.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The named test failed.
    Caught(String),
    /// The named test did not end.
    Hung(String),
    /// So many tests passed, of so many that reach it.
    Survived(usize, usize),
    Unviable,
    /// It needs a build of its own: only the compiler runs it, or it cannot stand behind a switch.
    Untried,
}

/// Calls `work` for every item on `jobs` threads, each with a scratch folder of its own.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    folder: &Path,
    work: impl Fn(&T, &Path) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let worker = |job: usize| loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        let Some(item) = items.get(index) else { break };
        let result = work(item, &folder.join(format!("scratch-{job}")));
        results.lock().expect("no worker panics").push((index, result));
    };
    std::thread::scope(|scope| (0..jobs).for_each(|job| drop(scope.spawn(move || worker(job)))));
    let mut results = results.into_inner().expect("no worker panics");
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

pub struct Hunt<'a> {
    pub tests: Vec<(&'a Test, &'a Trace)>,
    /// The most test time that one mutant gets, in seconds.
    pub budget: f64,
    /// For a place in the source and a test, how many mutants it caught there of how many tried.
    pub scores: Mutex<HashMap<(String, usize), (f64, f64)>>,
}

impl Hunt<'_> {
    /// Tests the mutant at `position` of `switch`. `favourite` goes first, whatever it costs.
    pub fn try_mutant(
        &self,
        mutant: &Mutant,
        (switch, position): (&Switch, usize),
        favourite: Option<&String>,
        scratch: &Path,
    ) -> Result<Outcome> {
        let places = [mutant.file.clone(), format!("{} {}", mutant.file, mutant.function)];
        let reaches = |&index: &usize| self.tests[index].1.reached.contains(&switch.id());
        let favoured = |index: usize| Some(&self.tests[index].0.name) == favourite;
        let mut order: Vec<(f64, usize)> = (0..self.tests.len())
            .filter(reaches)
            .map(|index| (if favoured(index) { 0.0 } else { self.cost(index, &places) }, index))
            .collect();
        order.sort_by(|one, other| one.0.total_cmp(&other.0));
        if order.is_empty() && switch.site.constant {
            return Ok(Outcome::Untried);
        }

        let (mut left, mut passed) = (self.budget, 0);
        for &(_, index) in &order {
            let (test, trace) = self.tests[index];
            if trace.seconds > left.max(QUICK) && passed > 0 {
                continue;
            }
            let ending = test.run(&format!("{}:{position}", switch.id()), trace, scratch)?;
            let mut scores = self.scores.lock().expect("no worker panics");
            for place in &places {
                let (caught, tried) = scores.entry((place.clone(), index)).or_default();
                *caught += f64::from(ending != Ending::Passed);
                *tried += 1.0;
            }
            match ending {
                Ending::Failed => return Ok(Outcome::Caught(test.name.clone())),
                Ending::Hung => return Ok(Outcome::Hung(test.name.clone())),
                Ending::Passed => (left, passed) = (left - trace.seconds, passed + 1),
            }
        }
        Ok(Outcome::Survived(passed, order.len()))
    }

    /// The seconds that a test is expected to take for each mutant that it catches. Its record in
    /// the file is the first guess at its record in the function.
    fn cost(&self, test: usize, places: &[String]) -> f64 {
        let scores = self.scores.lock().expect("no worker panics");
        let chance = places.iter().fold(0.3, |guess, place| {
            let (caught, tried) = scores.get(&(place.clone(), test)).copied().unwrap_or_default();
            (caught + guess) / (tried + 1.0)
        });
        self.tests[test].1.seconds / chance
    }
}
