//! Changes at a core's pins that are still to come.

use std::ops::Range;

/// Changes, each with its cycle. They may be added in any order.
pub(super) struct Agenda<C>(Vec<(u64, C)>);

impl<C> Default for Agenda<C> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<C> Agenda<C> {
    pub fn add(&mut self, cycle: u64, change: C) {
        self.0.push((cycle, change));
    }

    /// Takes out the changes within `cycles`, in order. Any that is overdue comes in the first.
    pub fn due(&mut self, cycles: Range<u64>) -> Vec<(u64, C)> {
        self.0.sort_by_key(|change| change.0);
        let due = self.0.partition_point(|change| change.0 < cycles.end);
        self.0.drain(..due).map(|(cycle, change)| (cycle.max(cycles.start), change)).collect()
    }
}
