//! The synchroniser.

use filmtc_model::cores as model;

use crate::hdl::*;

/// Brings an asynchronous signal into the clock's domain through two registers.
///
/// `level` is `raw` two cycles late. A pulse shorter than a cycle may be missed.
///
/// ```
/// use filmtc_gateware::{Core, Synchronizer};
/// use filmtc_model::cores::RawLevel;
///
/// let mut core = Synchronizer::top(&());
/// let mut inputs = RawLevel::default();
/// inputs.raw = true;
/// assert_eq!([0, 1, 2].map(|_| core.run_cycle(&inputs).level), [false, false, true]);
/// ```
#[derive(LogicBlock, Default)]
pub struct Synchronizer {
    /// The clock. Its rising edge samples the inputs.
    pub clock: Signal<In, Clock>,
    /// The asynchronous signal.
    pub raw: Signal<In, Bit>,
    /// The signal, 2 cycles late.
    pub level: Signal<Out, Bit>,
    first: DFF<Bit>,
    second: DFF<Bit>,
}

impl Logic for Synchronizer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, second);
        self.first.d.next = self.raw.val();
        self.second.d.next = self.first.q.val();
        self.level.next = self.second.q.val();
    }
}

crate::impl_core!(Synchronizer, "synchronizer", model::Synchronizer, default; inputs: raw; outputs: level);
