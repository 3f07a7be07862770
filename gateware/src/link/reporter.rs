//! Holds a word from the reader until the line is free.

use filmtc_model::host::{VERSION, wire};

use crate::hdl::*;
use crate::width::constant;

crate::block! {
    /// Counts the reader's words, and keeps one at a time as a report.
    pub(super) struct Reporter {
        pub clock: Signal<In, Clock>,
        /// Strobe: a word, with the four fields below.
        pub report: Signal<In, Bit>,
        pub time_bits: Signal<In, Bits<32>>,
        pub user_bits: Signal<In, Bits<32>>,
        pub start: Signal<In, Bits<32>>,
        pub detail: Signal<In, Bits<15>>,
        /// Strobes: show the next bit; and the report has gone.
        pub shift: Signal<In, Bit>,
        pub sent: Signal<In, Bit>,
        /// A report waits, with its next bit on `serial`.
        pub ready: Signal<Out, Bit>,
        pub serial: Signal<Out, Bit>,
        pub words: Signal<Out, Bits<32>>,
        pub lost: Signal<Out, Bits<32>>,

        header: Constant<Bits<22>> = constant(wire::header(VERSION, wire::REPORT)),
        /// Words since power-up; and those of them that came while a report waited.
        word_count: DFF<Bits<32>>,
        lost_count: DFF<Bits<32>>,
        /// A report is waiting, or going out.
        full: DFF<Bit>,
        /// The report: one shift register, first bits first. Its head is `header`, then `detail`.
        held_head: DFF<Bits<22>>,
        held_time: DFF<Bits<32>>,
        held_user: DFF<Bits<32>>,
        held_start: DFF<Bits<32>>,
        held_count: DFF<Bits<32>>,
    }
}

impl Logic for Reporter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, word_count, lost_count, full);
        dff_setup!(self, clock, held_head, held_time, held_user, held_start, held_count);

        if self.report.val() {
            self.word_count.d.next = self.word_count.q.val() + 1;
            if self.full.q.val() {
                self.lost_count.d.next = self.lost_count.q.val() + 1;
            }
        }

        // Loading in every cycle while empty keeps the strobe out of 150 enables.
        if !self.full.q.val() {
            self.full.d.next = self.report.val();
            self.held_head.d.next =
                (bit_cast::<22, 15>(self.detail.val()) << 7.index()) | self.header.val();
            self.held_time.d.next = self.time_bits.val();
            self.held_user.d.next = self.user_bits.val();
            self.held_start.d.next = self.start.val();
            self.held_count.d.next = self.word_count.q.val();
        } else if self.shift.val() {
            self.held_head.d.next = (self.held_head.q.val() >> 1.index())
                .replace_bit(21, self.held_time.q.val().get_bit(0));
            self.held_time.d.next = (self.held_time.q.val() >> 1.index())
                .replace_bit(31, self.held_user.q.val().get_bit(0));
            self.held_user.d.next = (self.held_user.q.val() >> 1.index())
                .replace_bit(31, self.held_start.q.val().get_bit(0));
            self.held_start.d.next = (self.held_start.q.val() >> 1.index())
                .replace_bit(31, self.held_count.q.val().get_bit(0));
            self.held_count.d.next = self.held_count.q.val() >> 1.index();
        }
        if self.sent.val() {
            self.full.d.next = false;
        }

        self.ready.next = self.full.q.val();
        self.serial.next = self.held_head.q.val().get_bit(0);
        self.words.next = self.word_count.q.val();
        self.lost.next = self.lost_count.q.val();
    }
}
