//! The check at the end of a message.

use filmtc_model::host::wire;

use crate::hdl::*;
use crate::width::constant;

crate::block! {
    /// The message check, a bit at a time. `value` answers `restart` or `shift` in the next cycle.
    pub(super) struct Crc {
        pub clock: Signal<In, Clock>,
        /// Start again from all ones. This wins over `shift`.
        pub restart: Signal<In, Bit>,
        /// Strobe: take `data`.
        pub shift: Signal<In, Bit>,
        pub data: Signal<In, Bit>,
        pub value: Signal<Out, Bits<32>>,

        polynomial: Constant<Bits<32>> = constant(wire::POLYNOMIAL),
        /// The remainder of the bits so far.
        state: DFF<Bits<32>>,
    }
}

impl Logic for Crc {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state);

        if self.restart.val() {
            self.state.d.next = 0xFFFF_FFFF_u32.to_bits();
        } else if self.shift.val() {
            self.state.d.next = self.state.q.val() >> 1.index();
            if self.state.q.val().get_bit(0) ^ self.data.val() {
                self.state.d.next = (self.state.q.val() >> 1.index()) ^ self.polynomial.val();
            }
        }
        self.value.next = self.state.q.val();
    }
}
