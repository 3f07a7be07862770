//! Messages onto a serial line.

use filmtc_model::host::wire;

use crate::hdl::*;
use crate::width::constant;

use super::crc::Crc;

crate::block! {
    /// Sends answers and reports, taking their bits one at a time and adding the check.
    ///
    /// Bit times are counted from power-up. A message starts with the first one in which the line
    /// is free, an answer before a report.
    pub(super) struct Transmitter {
        pub clock: Signal<In, Clock>,
        pub answer_ready: Signal<In, Bit>,
        pub answer_bit: Signal<In, Bit>,
        pub report_ready: Signal<In, Bit>,
        pub report_bit: Signal<In, Bit>,
        /// Strobes: show the next bit of that message.
        pub answer_shift: Signal<Out, Bit>,
        pub report_shift: Signal<Out, Bit>,
        /// Strobes: that message's last stop bit is on the line.
        pub answer_sent: Signal<Out, Bit>,
        pub report_sent: Signal<Out, Bit>,
        pub tx: Signal<Out, Bit>,

        crc: Crc,
        last_cycle: Constant<Bits<9>> = constant(period - 1),
        answer_bits: Constant<Bits<9>> = constant(wire::ACCESS_BITS - 1),
        report_bits: Constant<Bits<9>> = constant(wire::REPORT_BITS - 1),
        none_left: Constant<Bits<9>> = Constant::new(!bits(wire::CHECK_BITS.into())),
        /// Cycles into the bit time.
        timer: DFF<Bits<9>>,
        /// Strobe: the next cycle starts a bit time.
        beat: DFF<Bit>,
        /// What to send next: 0 the start bit, 1 to 7 the message, 8 the mark, 9 the stop bit.
        slot: DFF<Bits<4>>,
        /// A message is going out; and it is a report, not an answer.
        busy: DFF<Bit>,
        is_report: DFF<Bit>,
        /// One less than the bits still to send before the check. It runs on below zero through the
        /// check, so its top bit selects that.
        left: DFF<Bits<9>>,
        /// The check's last bit has gone. For timing.
        finished: DFF<Bit>,
        /// This byte opens the message, so it has the mark.
        first_byte: DFF<Bit>,
        /// The next bit of the message or its check. For timing.
        next_bit: DFF<Bit>,
        /// The line, inverted so that it powers up idle.
        low: DFF<Bit>,
        /// Strobes: such a bit has gone onto the line; during an answer; during a report.
        shifted: DFF<Bit>,
        shift_answer: DFF<Bit>,
        shift_report: DFF<Bit>,
        /// Strobe: the last stop bit has gone onto the line.
        sent: DFF<Bit>,
    }

    /// A transmitter for bits of `period` cycles.
    pub fn new(period: u32);
}

impl Logic for Transmitter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, crc);
        dff_setup!(self, clock, timer, beat, slot, busy, is_report, left, first_byte, next_bit);
        dff_setup!(self, clock, low, shifted, shift_answer, shift_report, sent, finished);

        self.timer.d.next = self.timer.q.val() + 1;
        self.beat.d.next = self.timer.q.val() == self.last_cycle.val();
        if self.timer.q.val() == self.last_cycle.val() {
            self.timer.d.next = 0.into();
        }

        // Fed its own lowest bit, the check shifts out unchanged.
        if self.left.q.val().get_bit(8) {
            self.next_bit.d.next = self.crc.value.val().get_bit(0);
        } else if self.is_report.q.val() {
            self.next_bit.d.next = self.report_bit.val();
        } else {
            self.next_bit.d.next = self.answer_bit.val();
        }
        self.crc.restart.next = !self.busy.q.val();
        self.crc.shift.next = self.shifted.q.val();
        self.crc.data.next = !self.low.q.val();

        self.finished.d.next = self.left.q.val() == self.none_left.val();
        if !self.busy.q.val() {
            self.is_report.d.next = !self.answer_ready.val();
            self.first_byte.d.next = true;
            self.left.d.next = self.report_bits.val();
            if self.answer_ready.val() {
                self.left.d.next = self.answer_bits.val();
            }
        } else if self.shifted.q.val() {
            self.left.d.next = self.left.q.val() - 1;
        }

        self.shifted.d.next = false;
        self.shift_answer.d.next = false;
        self.shift_report.d.next = false;
        self.sent.d.next = false;
        if self.beat.q.val() {
            self.slot.d.next = self.slot.q.val() + 1;
            match self.slot.q.val().index() {
                0 => {
                    if self.busy.q.val() | self.answer_ready.val() | self.report_ready.val() {
                        self.busy.d.next = true;
                        self.low.d.next = true;
                    } else {
                        self.slot.d.next = 0.into();
                    }
                }
                8 => {
                    self.low.d.next = !self.first_byte.q.val();
                    self.first_byte.d.next = false;
                }
                9 => {
                    self.low.d.next = false;
                    self.slot.d.next = 0.into();
                    self.busy.d.next = !self.finished.q.val();
                    self.sent.d.next = self.finished.q.val();
                }
                _ => {
                    self.low.d.next = !self.next_bit.q.val();
                    self.shifted.d.next = true;
                    self.shift_answer.d.next = !self.is_report.q.val();
                    self.shift_report.d.next = self.is_report.q.val();
                }
            }
        }

        self.answer_shift.next = self.shift_answer.q.val();
        self.report_shift.next = self.shift_report.q.val();
        self.answer_sent.next = self.sent.q.val() & !self.is_report.q.val();
        self.report_sent.next = self.sent.q.val() & self.is_report.q.val();
        self.tx.next = !self.low.q.val();
    }
}
