//! Which of a recording's runs gives the time at its start.

use super::Run;
use crate::Address;

/// The seconds for which a run must count on to be believed whatever else there is. Stale code at
/// the start of a clip is shorter.
const CONFIRMED: f64 = 1.5;

/// Chooses the run that gives the time at which a clip starts, such as at its first picture.
///
/// That is the run that is playing then, or else the next. But a camera's first frames may hold old
/// code from a buffer. So a run of under 1.5 seconds gives way to the first that is longer than
/// that, or to one that is longer than all before it together.
#[derive(Clone, Debug)]
pub struct Opening {
    position: f64,
    /// The samples that confirm a run.
    enough: f64,
    chosen: Option<Run>,
    /// The first address and the samples of the runs that reach `position`.
    first: Option<Address>,
    counted: f64,
    stale: Option<Address>,
    later: Option<Address>,
}

impl Opening {
    /// For a clip that starts at the sample `position`.
    pub fn new(position: f64, sample_rate: u32) -> Self {
        let enough = CONFIRMED * f64::from(sample_rate);
        Self { position, enough, chosen: None, first: None, counted: 0.0, stale: None, later: None }
    }

    /// Takes the next run. A lone word counts only if there is nothing else.
    pub fn add(&mut self, run: &Run) {
        if run.words < 2 {
            self.chosen.get_or_insert_with(|| run.clone());
            return;
        }
        // Runs of as many words differ by less than this.
        let outweighs = run.counted() >= self.enough.min(1.01 * self.counted);
        if self.playing().is_none() || (outweighs && !self.is_settled()) {
            (self.chosen, self.stale, self.later) = (Some(run.clone()), self.first, None);
        } else {
            self.later.get_or_insert(run.first);
        }
        if self.reaches(run) {
            self.first.get_or_insert(run.first);
            self.counted += run.counted();
        }
    }

    /// The run that has been chosen so far.
    pub fn run(&self) -> Option<&Run> {
        self.chosen.as_ref()
    }

    /// The same, unless it is a lone word or ends before the clip starts.
    pub fn playing(&self) -> Option<&Run> {
        self.run().filter(|run| self.reaches(run))
    }

    /// Whether that run is too long to be stale.
    pub fn is_confirmed(&self) -> bool {
        self.run().is_some_and(|run| run.counted() >= self.enough)
    }

    /// Whether no later run can take its place.
    pub fn is_settled(&self) -> bool {
        self.is_confirmed() && self.playing().is_some()
    }

    /// The first address of the code that was passed over as stale.
    pub fn stale(&self) -> Option<Address> {
        self.stale
    }

    /// The first address of the run after the chosen one.
    pub fn later(&self) -> Option<Address> {
        self.later
    }

    fn reaches(&self, run: &Run) -> bool {
        run.words > 1 && run.end > self.position + 1.0
    }
}
