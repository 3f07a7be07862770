//! Bytes from a serial line.

use crate::hdl::*;
use crate::width::constant;

crate::block! {
    /// Reads bytes of 8 bits, no parity and one stop bit, by sampling the middle of each bit.
    ///
    /// Only a falling edge starts a byte, so a line that stays low gives one error and then
    /// nothing.
    pub(super) struct UartReceiver {
        pub clock: Signal<In, Clock>,
        /// The line, which may be asynchronous.
        pub rx: Signal<In, Bit>,
        /// Strobe, in the cycle after a stop bit is sampled.
        pub valid: Signal<Out, Bit>,
        /// The byte.
        pub data: Signal<Out, Bits<8>>,
        /// The stop bit was low.
        pub broken: Signal<Out, Bit>,

        // Two short, for the cycle in which `sample` rises and the one in which it clears `timer`.
        half_bit: Constant<Bits<9>> = constant(period / 2 - 2),
        whole_bit: Constant<Bits<9>> = constant(period - 2),
        /// Two stages that synchronise the line, and a third that shows its edges.
        line: DFF<Bits<3>>,
        level: Signal<Local, Bit>,
        /// A byte is coming in.
        busy: DFF<Bit>,
        /// Cycles since the start edge or the last sample. It counts up from zero, because loading
        /// two different constants would give its bits different resets and split its carry chain.
        timer: DFF<Bits<9>>,
        /// Strobe: this is the middle of a bit. For timing.
        sample: DFF<Bit>,
        /// What is sampled next: 0 the start bit, 1 to 8 the data, 9 the stop bit.
        slot: DFF<Bits<4>>,
        /// The last nine samples: the data bits, and the stop bit highest.
        samples: DFF<Bits<9>>,
        /// Strobe: `samples` holds a whole byte.
        done: DFF<Bit>,
    }

    /// A receiver for bits of `period` cycles.
    pub fn new(period: u32);
}

impl Logic for UartReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, line, busy, timer, sample, slot, samples, done);

        self.line.d.next = (self.line.q.val() << 1.index()).replace_bit(0, self.rx.val());
        self.level.next = self.line.q.val().get_bit(1);
        self.timer.d.next = self.timer.q.val() + 1;
        self.sample.d.next = self.timer.q.val() == self.whole_bit.val();
        if self.slot.q.val() == 0 {
            self.sample.d.next = self.timer.q.val() == self.half_bit.val();
        }
        self.done.d.next = false;

        if !self.busy.q.val() {
            self.busy.d.next = self.line.q.val().get_bit(2) & !self.level.val();
            self.timer.d.next = 0.into();
            self.slot.d.next = 0.into();
        } else if self.sample.q.val() {
            self.timer.d.next = 0.into();
            self.slot.d.next = self.slot.q.val() + 1;
            self.samples.d.next =
                (self.samples.q.val() >> 1.index()).replace_bit(8, self.level.val());
            if self.slot.q.val() == 9 {
                self.busy.d.next = false;
                self.done.d.next = true;
            } else if (self.slot.q.val() == 0) & self.level.val() {
                // A start bit that does not last was a glitch.
                self.busy.d.next = false;
            }
        }

        self.valid.next = self.done.q.val();
        self.data.next = self.samples.q.val().get_bits::<8>(0);
        self.broken.next = !self.samples.q.val().get_bit(8);
    }
}
