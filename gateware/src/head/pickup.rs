//! The transport's lines, made synchronous and clean.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

use super::debouncer::Debouncer;
use crate::{GlitchFilter, Synchronizer};

crate::core_block! {
    /// Takes in one asynchronous line that may spike and bounce.
    ///
    /// Pulses under 4 cycles are dropped. Any other edge shows 7 cycles later, and the line is then
    /// ignored for `debounce` + 1 cycles.
    #[doc(hidden)]
    pub struct Pickup("pickup", model::Pickup) {
        ports: model::PickupInputs -> model::PickupOutputs,

        synchronizer: Synchronizer,
        filter: GlitchFilter = GlitchFilter::new(&model::Pickup::filter()),
        debouncer: Debouncer,
    }
}

impl Logic for Pickup {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, synchronizer, filter, debouncer);
        self.synchronizer.raw.next = self.pin.val();
        self.filter.raw.next = self.synchronizer.level.val();
        self.debouncer.raw.next = self.filter.level.val();
        self.debouncer.hold.next = self.debounce.val();
        self.level.next = self.debouncer.clean.val();
    }
}
