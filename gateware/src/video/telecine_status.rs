//! The status registers of the telecine encoder.

use filmtc_model::cores::video::registers as map;

use super::table::{Rows, Table};
use crate::hdl::*;
use crate::width::constant;

crate::block! {
    /// Gives the word that `number` names one cycle later, or zero if it is no status register.
    pub(super) struct TelecineStatus {
        pub clock: Signal<In, Clock>,
        pub number: Signal<In, Bits<7>>,
        pub locked: Signal<In, Bit>,
        pub lines_625: Signal<In, Bit>,
        pub running: Signal<In, Bit>,
        pub slipped: Signal<In, Bit>,
        pub mismatched: Signal<In, Bit>,
        pub send: Signal<In, Bits<3>>,
        pub video_time: Signal<In, Bits<32>>,
        pub film_time: Signal<In, Bits<32>>,
        pub film_user: Signal<In, Bits<32>>,
        pub production_time: Signal<In, Bits<32>>,
        pub value: Signal<Out, Bits<32>>,

        named: Table<Words, 7, 6>,
        /// The value of the register that was named. For timing.
        word: DFF<Bits<32>>,
        no_address: Constant<Bits<32>> = constant(map::NO_ADDRESS),
    }
}

/// By a register's number: one bit for each status word, in the order below. The key has two.
struct Words;

impl Rows for Words {
    fn row(number: u8) -> u16 {
        let registers =
            [map::VIDEO, map::STATE, map::VIDEO_ADDRESS, map::FILM_KEY, map::PRODUCTION_ADDRESS];
        let place =
            registers.iter().flat_map(|register| register.numbers()).position(|own| own == number);
        place.map_or(0, |place| 1 << place)
    }
}

impl Logic for TelecineStatus {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, word);
        self.named.address.next = self.number.val();
        self.word.d.next = 0.into();
        // The video and the state are numbered as the map lists their choices.
        if self.named.data.val().get_bit(0) && self.locked.val() {
            self.word.d.next = 1.into();
            if self.lines_625.val() {
                self.word.d.next = 2.into();
            }
        }
        if self.named.data.val().get_bit(1) && self.running.val() {
            if self.mismatched.val() {
                self.word.d.next = 3.into();
            } else if self.slipped.val() {
                self.word.d.next = 2.into();
            } else {
                self.word.d.next = 1.into();
            }
        }
        if self.named.data.val().get_bit(2) {
            self.word.d.next = self.no_address.val();
            if self.send.val().get_bit(0) {
                self.word.d.next = self.video_time.val();
            }
        }
        if self.named.data.val().get_bit(3) && self.send.val().get_bit(1) {
            self.word.d.next = self.film_user.val();
        }
        if self.named.data.val().get_bit(4) && self.send.val().get_bit(1) {
            // The top nibble is the pulldown, which is no part of the key number.
            self.word.d.next = self.film_time.val() & 0x0FFF_FFFF;
        }
        if self.named.data.val().get_bit(5) {
            self.word.d.next = self.no_address.val();
            if self.send.val().get_bit(2) {
                self.word.d.next = self.production_time.val();
            }
        }
        self.value.next = self.word.q.val();
    }
}
