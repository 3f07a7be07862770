//! Carries out requests.

use filmtc_model::cores::link::LinkConfig;
use filmtc_model::host::{VERSION, wire};

use crate::hdl::*;
use crate::width::constant;

crate::block! {
    /// Decides whether a request is allowed, makes its write, and holds the answer for the line.
    pub(super) struct Server {
        pub clock: Signal<In, Clock>,
        /// Strobe: a sound message. `head` and `value` hold for 8 cycles.
        pub request: Signal<In, Bit>,
        /// Version and kind in 7 bits, the register in 7, and the tag in 6.
        pub head: Signal<In, Bits<20>>,
        pub value: Signal<In, Bits<32>>,
        /// What to OR with the stored word, 6 cycles after `number` changes.
        pub live: Signal<In, Bits<32>>,
        /// Strobes: show the next bit; and the answer has gone.
        pub shift: Signal<In, Bit>,
        pub sent: Signal<In, Bit>,
        pub number: Signal<Out, Bits<7>>,
        pub write: Signal<Out, Bit>,
        /// An answer waits, with its next bit on `serial`.
        pub ready: Signal<Out, Bit>,
        pub serial: Signal<Out, Bit>,

        read_header: Constant<Bits<7>> = header(wire::READ),
        write_header: Constant<Bits<7>> = header(wire::WRITE),
        value_header: Constant<Bits<7>> = header(wire::VALUE),
        refused_header: Constant<Bits<7>> = header(wire::REFUSED),
        writable: Constant<Bits<128>> = Constant::new(config.writable().to_bits()),
        /// Each register's last written value, or its value at power-up.
        stored: RAM<Bits<32>, 7> = config.words().iter().map(|word| word.to_bits()).into(),
        /// A one that walks up from the cycle in which `number` changes. Bit 3 starts the write,
        /// and bit 6 takes the answer.
        steps: DFF<Bits<7>>,
        /// The register of the last request that was taken.
        named: DFF<Bits<7>>,
        /// It is writable; the request is a read; it is a write that is allowed. For timing.
        may_write: DFF<Bit>,
        is_read: DFF<Bit>,
        is_write: DFF<Bit>,
        /// Strobe: that write is made.
        writing: DFF<Bit>,
        header: Signal<Local, Bits<7>>,
        /// An answer is waiting, or going out.
        full: DFF<Bit>,
        /// The answer: one shift register, first bits first. It echoes the register and the tag.
        answer_head: DFF<Bits<20>>,
        answer_value: DFF<Bits<32>>,
    }

    pub fn new(config: &LinkConfig) {
        let header = |kind| constant(wire::header(VERSION, kind));
    }
}

impl Logic for Server {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, named, may_write, is_read, is_write, writing);
        dff_setup!(self, clock, full, answer_head, answer_value);

        // Bit 6 is set in what a board sends, so a line looped back starts nothing.
        self.steps.d.next = self.steps.q.val() << 1.index();
        if self.request.val() & !self.head.val().get_bit(6) & !self.full.q.val() {
            self.steps.d.next = 1.into();
            self.named.d.next = self.head.val().get_bits::<7>(7);
        }
        self.may_write.d.next = self.writable.val().get_bit(self.named.q.val().index());
        self.is_read.d.next = self.head.val().get_bits::<7>(0) == self.read_header.val();
        self.is_write.d.next =
            (self.head.val().get_bits::<7>(0) == self.write_header.val()) & self.may_write.q.val();
        self.writing.d.next = self.steps.q.val().get_bit(3) & self.is_write.q.val();

        // Reading another word during a write spares the logic that a collision would need.
        self.stored.read_clock.next = self.clock.val();
        self.stored.read_address.next = self.named.q.val();
        if self.writing.q.val() {
            self.stored.read_address.next = self.named.q.val() ^ 1;
        }
        self.stored.write_clock.next = self.clock.val();
        self.stored.write_address.next = self.named.q.val();
        self.stored.write_data.next = self.value.val();
        self.stored.write_enable.next = self.writing.q.val();

        self.header.next = self.refused_header.val();
        if self.is_read.q.val() | self.is_write.q.val() {
            self.header.next = self.value_header.val();
        }
        if !self.full.q.val() {
            self.full.d.next = self.steps.q.val().get_bit(6);
            self.answer_head.d.next = (bit_cast::<20, 13>(self.head.val().get_bits::<13>(7))
                << 7.index())
                | bit_cast::<20, 7>(self.header.val());
            self.answer_value.d.next = self.stored.read_data.val() | self.live.val();
        } else if self.shift.val() {
            self.answer_head.d.next = (self.answer_head.q.val() >> 1.index())
                .replace_bit(19, self.answer_value.q.val().get_bit(0));
            self.answer_value.d.next = self.answer_value.q.val() >> 1.index();
        }
        if self.sent.val() {
            self.full.d.next = false;
        }

        self.number.next = self.named.q.val();
        self.write.next = self.writing.q.val();
        self.ready.next = self.full.q.val();
        self.serial.next = self.answer_head.q.val().get_bit(0);
    }
}
