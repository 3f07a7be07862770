//! Whether eight digits are an address.

use crate::hdl::*;

/// Says, one cycle later, whether `0xHHMMSSFF` is decimal and no later than 23:59:59:29 in any
/// field (RP 136 clause 6). The six flag bits among the digits are ignored.
///
/// The limits are written as bit tests because yosys gives every `<` a carry chain.
#[derive(LogicBlock, Default)]
pub(crate) struct DigitCheck {
    pub clock: Signal<In, Clock>,
    pub digits: Signal<In, Bits<32>>,
    pub in_range: Signal<Out, Bit>,
    /// For each field, at its lowest bit: the units are above 9.
    units_over: Signal<Local, Bits<32>>,
    /// The same for tens above 5.
    tens_over: Signal<Local, Bits<32>>,
    /// The frames or seconds are out of range; and the minutes or hours. Split for timing.
    low_bad: DFF<Bit>,
    high_bad: DFF<Bit>,
}

impl Logic for DigitCheck {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, low_bad, high_bad);
        self.units_over.next = (self.digits.val() >> 3.index())
            & ((self.digits.val() >> 2.index()) | (self.digits.val() >> 1.index()));
        self.tens_over.next = (self.digits.val() >> 6.index()) & (self.digits.val() >> 5.index());
        // The fields start at bits 0, 8, 16 and 24. Frame tens of 3 are too many.
        self.low_bad.d.next = self.units_over.val().get_bit(0)
            || self.digits.val().get_bits::<2>(4).all()
            || self.units_over.val().get_bit(8)
            || self.tens_over.val().get_bit(8);
        // So are hour tens of 3, and of 2 with units above 3.
        self.high_bad.d.next = self.units_over.val().get_bit(16)
            || self.tens_over.val().get_bit(16)
            || self.units_over.val().get_bit(24)
            || (self.digits.val().get_bit(29) && self.digits.val().get_bits::<3>(26).any());
        self.in_range.next = !self.low_bad.q.val() && !self.high_bad.q.val();
    }
}
