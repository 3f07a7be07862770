//! The transport's lines, made synchronous and clean.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

use super::debouncer::Debouncer;
use crate::{GlitchFilter, Synchronizer};

/// Takes in one asynchronous line that may spike and bounce.
///
/// Pulses under 4 cycles are dropped. Any other edge shows 7 cycles later, and the line is then
/// ignored for `debounce` + 1 cycles.
#[derive(LogicBlock)]
#[doc(hidden)]
pub struct Pickup {
    pub clock: Signal<In, Clock>,
    pub pin: Signal<In, Bit>,
    pub debounce: Signal<In, Bits<20>>,
    pub level: Signal<Out, Bit>,
    synchronizer: Synchronizer,
    filter: GlitchFilter,
    debouncer: Debouncer,
}

impl Default for Pickup {
    fn default() -> Self {
        let (clock, pin, debounce, level, synchronizer, debouncer) = Default::default();
        let filter = GlitchFilter::new(&model::Pickup::filter());
        Self { clock, pin, debounce, level, synchronizer, filter, debouncer }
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

crate::impl_core!(Pickup, "pickup", model::Pickup, default; inputs: pin, debounce; outputs: level);
