//! The synchroniser.

use filmtc_model::cores as model;

use crate::hdl::*;

crate::core_block! {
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
    pub struct Synchronizer("synchronizer", model::Synchronizer) {
        ports: model::RawLevel -> model::CleanLevel,

        /// It may go metastable, so only `second` reads it, after a cycle in which to settle.
        first: DFF<Bit>,
        second: DFF<Bit>,
    }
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
