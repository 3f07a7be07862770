//! Messages from a serial line.

use filmtc_model::cores::link::LinkConfig;
use filmtc_model::host::wire;

use crate::hdl::*;
use crate::width::constant;

use super::crc::Crc;
use super::uart::UartReceiver;

crate::block! {
    /// Finds the 12-byte messages whose check holds.
    ///
    /// A marked byte starts a message, and a broken byte or a long silence ends it unfinished. The
    /// bits of each byte go one a cycle through the check and into the fields, which then hold
    /// until another byte has come.
    pub(super) struct Receiver {
        pub clock: Signal<In, Clock>,
        pub rx: Signal<In, Bit>,
        /// Strobe, 11 cycles after the last stop bit is sampled.
        pub valid: Signal<Out, Bit>,
        /// Version, kind, register and tag.
        pub head: Signal<Out, Bits<20>>,
        pub value: Signal<Out, Bits<32>>,

        uart: UartReceiver = UartReceiver::new(config.period()),
        crc: Crc,
        patience: Constant<Bits<22>> = constant(config.patience() - 2),
        last_field_bit: Constant<Bits<7>> = constant(wire::ACCESS_BITS - 1),
        message_bits: Constant<Bits<7>> = constant(wire::ACCESS_BITS + wire::CHECK_BITS),
        /// Cycles since the last byte.
        silence: DFF<Bits<22>>,
        /// That is too many. For timing.
        late: DFF<Bit>,
        /// A message has started, and nothing has spoiled or finished it.
        open: DFF<Bit>,
        /// What is left of the byte, and a one for each of those bits.
        group: DFF<Bits<7>>,
        left: DFF<Bits<7>>,
        /// Bits taken since the message started.
        count: DFF<Bits<7>>,
        /// The next bit belongs to the fields, and not to the check.
        in_fields: DFF<Bit>,
        /// `head` and `value`: one shift register, which the bits enter at the top of `value`.
        fields_low: DFF<Bits<20>>,
        fields_high: DFF<Bits<32>>,
        /// The message has all its bits; and its check holds. For timing.
        ended: DFF<Bit>,
        sound: DFF<Bit>,
        /// Strobe: both are so, and nothing spoiled it.
        found: DFF<Bit>,
    }

    pub fn new(config: &LinkConfig);
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, uart, crc);
        dff_setup!(self, clock, silence, late, open, group, left, count, in_fields);
        dff_setup!(self, clock, fields_low, fields_high, ended, sound, found);
        self.uart.rx.next = self.rx.val();

        self.crc.restart.next = false;
        self.crc.shift.next = self.left.q.val().get_bit(0);
        self.crc.data.next = self.group.q.val().get_bit(0);
        self.group.d.next = self.group.q.val() >> 1.index();
        self.left.d.next = self.left.q.val() >> 1.index();
        if self.left.q.val().get_bit(0) {
            self.count.d.next = self.count.q.val() + 1;
            if self.count.q.val() == self.last_field_bit.val() {
                self.in_fields.d.next = false;
            }
            if self.in_fields.q.val() {
                self.fields_high.d.next = (self.fields_high.q.val() >> 1.index())
                    .replace_bit(31, self.group.q.val().get_bit(0));
                self.fields_low.d.next = (self.fields_low.q.val() >> 1.index())
                    .replace_bit(19, self.fields_high.q.val().get_bit(0));
            }
        }

        // A message that ends in its own check leaves zero.
        self.ended.d.next = self.count.q.val() == self.message_bits.val();
        self.sound.d.next = self.crc.value.val() == 0;
        self.found.d.next = self.open.q.val() & self.ended.q.val() & self.sound.q.val();

        self.silence.d.next = self.silence.q.val() + 1;
        self.late.d.next = self.silence.q.val() == self.patience.val();
        if self.uart.valid.val() {
            self.silence.d.next = 0.into();
            self.late.d.next = false;
            self.group.d.next = self.uart.data.val().get_bits::<7>(0);
            self.left.d.next = 0x7F.into();
            // The top bit is the mark.
            if self.uart.data.val().get_bit(7) {
                self.crc.restart.next = true;
                self.count.d.next = 0.into();
                self.ended.d.next = false;
                self.in_fields.d.next = true;
                self.open.d.next = true;
            }
            if self.uart.broken.val() {
                self.open.d.next = false;
            }
        } else if self.late.q.val() | self.ended.q.val() {
            self.open.d.next = false;
        }

        self.valid.next = self.found.q.val();
        self.head.next = self.fields_low.q.val();
        self.value.next = self.fields_high.q.val();
    }
}
