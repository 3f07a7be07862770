//! A range of numbers, tested by table.

use std::ops::Range;

use crate::hdl::*;

crate::block! {
    /// Says whether a small number lay in a fixed range, a cycle ago.
    ///
    /// A table of the 64 answers takes two or three cells, where two comparisons take two carry
    /// chains.
    pub(super) struct Window {
        pub clock: Signal<In, Clock>,
        pub value: Signal<In, Bits<6>>,
        pub holds: Signal<Out, Bit>,
        answers: Constant<Bits<64>> = Constant::new(answers.to_bits()),
        /// The bit of `answers` that `value` picked. For timing.
        answer: DFF<Bit>,
    }

    /// A window on `range`. Negative numbers stand for their two's complement.
    pub fn new(range: Range<i32>) {
        let answers: u64 = range.map(|number| 1 << number.rem_euclid(64)).sum();
    }
}

impl Logic for Window {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, answer);
        self.answer.d.next = self.answers.val().get_bit(self.value.val().index());
        self.holds.next = self.answer.q.val();
    }
}
