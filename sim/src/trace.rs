//! The values of a set of ports over time.

use filmtc_model::cores::Ports;

/// The cycles in which a set of ports changes, with the new values. All are zero before the
/// first change.
///
/// ```
/// use filmtc_model::cores::ReaderInputs;
/// use filmtc_sim::Trace;
///
/// let (low, mut high) = (ReaderInputs::default(), ReaderInputs::default());
/// high.code = true;
/// let trace: Trace<_> = [(0, low), (5, high), (7, high), (9, low)].into_iter().collect();
/// assert_eq!(trace.edges(|inputs| inputs.code), [5, 9]);
/// assert!(trace.at(8).code);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace<P> {
    changes: Vec<(u64, P)>,
}

impl<P: Ports> Trace<P> {
    /// The changes, earliest first.
    pub fn changes(&self) -> &[(u64, P)] {
        &self.changes
    }

    /// The values in `cycle`.
    pub fn at(&self, cycle: u64) -> P {
        let past = self.changes.partition_point(|&(at, _)| at <= cycle);
        past.checked_sub(1).map_or_else(P::default, |last| self.changes[last].1)
    }

    /// The cycles in which the value that `port` picks changes.
    pub fn edges<T: PartialEq>(&self, port: impl Fn(&P) -> T) -> Vec<u64> {
        let mut last = port(&P::default());
        let changed = |&(cycle, ports): &(u64, P)| {
            let before = std::mem::replace(&mut last, port(&ports));
            (before != last).then_some(cycle)
        };
        self.changes.iter().filter_map(changed).collect()
    }

    /// The changes in which the strobe that `strobe` picks is high.
    pub fn strobes(&self, strobe: impl Fn(&P) -> bool) -> Vec<(u64, P)> {
        self.changes.iter().filter(|(_, ports)| strobe(ports)).copied().collect()
    }

    /// The first cycle in which the traces differ, and the number of the first port that does.
    pub(crate) fn first_difference(&self, other: &Self) -> Option<(u64, usize)> {
        let same = self.changes.iter().zip(&other.changes).take_while(|(a, b)| a == b).count();
        let cycle = [self, other]
            .iter()
            .filter_map(|trace| trace.changes.get(same))
            .map(|&(cycle, _)| cycle)
            .min()?;
        let (ours, theirs) = (self.at(cycle), other.at(cycle));
        (0..P::TABLE.len())
            .find(|&port| ours.get(port) != theirs.get(port))
            .map(|port| (cycle, port))
    }
}

impl<P: Ports> FromIterator<(u64, P)> for Trace<P> {
    /// Collects values in cycle order. The last one for a cycle counts, and repeats are dropped.
    fn from_iter<I: IntoIterator<Item = (u64, P)>>(values: I) -> Self {
        let mut changes: Vec<(u64, P)> = Vec::new();
        for (cycle, ports) in values {
            changes.pop_if(|(last, _)| *last == cycle);
            if ports != changes.last().map_or_else(P::default, |&(_, last)| last) {
                changes.push((cycle, ports));
            }
        }
        Self { changes }
    }
}
