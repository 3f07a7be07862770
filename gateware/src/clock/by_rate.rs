//! A constant for each frame rate.

use filmtc_model::Rate;

use crate::hdl::*;

use crate::width::constant;

crate::block! {
    /// Looks up the constant for `rate`, one cycle late.
    pub(super) struct ByRate<const N: usize> {
        pub clock: Signal<In, Clock>,
        pub rate: Signal<In, Bits<3>>,
        pub value: Signal<Out, Bits<N>>,
        table: [Constant<Bits<N>>; 8] =
            std::array::from_fn(|code| constant(value(Rate::from_code(code as u8)))),
        /// The entry that `rate` picked. For timing.
        found: DFF<Bits<N>>,
    }

    pub fn new(value: impl Fn(Rate) -> u32);
}

impl<const N: usize> Logic for ByRate<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, found);
        for code in 0..8 {
            if self.rate.val().index() == code {
                self.found.d.next = self.table[code].val();
            }
        }
        self.value.next = self.found.q.val();
    }
}
