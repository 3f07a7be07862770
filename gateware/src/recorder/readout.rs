//! Status registers.

use filmtc_model::host::Register;

use crate::hdl::*;
use crate::width::constant;

crate::block! {
    /// Shows `value` if `number` named this register in the cycle before, and otherwise zero.
    pub(super) struct Readout<const W: usize> {
        pub clock: Signal<In, Clock>,
        pub number: Signal<In, Bits<7>>,
        pub value: Signal<In, Bits<W>>,
        pub status: Signal<Out, Bits<32>>,
        own_number: Constant<Bits<7>> = constant(register.number),
        /// `number` was this register's, a cycle ago. For timing.
        named: DFF<Bit>,
    }

    pub fn new(register: &Register) {
        assert_eq!(W, register.width as usize, "the width of {}", register.name);
    }
}

impl<const W: usize> Logic for Readout<W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, named);
        self.named.d.next = self.number.val() == self.own_number.val();
        self.status.next = 0.into();
        if self.named.q.val() {
            self.status.next = bit_cast::<32, W>(self.value.val());
        }
    }
}

crate::block! {
    /// A [`Readout`] of how many strobes there have been. It counts them 2 cycles late, and wraps.
    pub(super) struct Tally<const W: usize> {
        pub clock: Signal<In, Clock>,
        pub number: Signal<In, Bits<7>>,
        pub strobe: Signal<In, Bit>,
        pub status: Signal<Out, Bits<32>>,
        /// `strobe`, a cycle late. For timing.
        seen: DFF<Bit>,
        /// The strobes since power-up, modulo 2^`W`.
        count: DFF<Bits<W>>,
        readout: Readout<W> = Readout::new(register),
    }

    pub fn new(register: &Register);
}

impl<const W: usize> Logic for Tally<W> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, readout);
        dff_setup!(self, clock, seen, count);
        self.seen.d.next = self.strobe.val();
        if self.seen.q.val() {
            self.count.d.next = self.count.q.val() + 1;
        }
        self.readout.number.next = self.number.val();
        self.readout.value.next = self.count.q.val();
        self.status.next = self.readout.status.val();
    }
}
