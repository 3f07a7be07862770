//! Where the front end hands over to the gateware.

use crate::cores::{self, EdgeReader, ReaderConfig};

/// The gateware's reader, run by its model or by a simulator.
///
/// [`EdgeReader`] is the model, and what [`Reader::new`](super::Reader::new) uses.
#[doc(hidden)]
pub trait Core {
    /// Turns the `code` input over in each cycle of `edges`, and runs up to cycle `until`.
    ///
    /// It gives `found` every word that the core reports before `until`, and may give later
    /// ones early. Cycles rise from call to call, and edges are never closer than the
    /// configuration's shortest pulse.
    fn run(&mut self, edges: &[u64], until: u64, found: &mut dyn FnMut(cores::Reading));
}

impl Core for EdgeReader {
    fn run(&mut self, edges: &[u64], until: u64, found: &mut dyn FnMut(cores::Reading)) {
        self.edges(edges, &mut *found);
        self.wait(until).into_iter().for_each(found);
    }
}

/// A core with timers for the slowest bits at the fastest pace. The clock rate means nothing else.
pub fn config() -> ReaderConfig {
    ReaderConfig::new(8_000_000).expect("the rate is in range")
}
