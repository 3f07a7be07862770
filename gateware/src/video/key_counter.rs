//! The key number and pulldown counter.

use filmtc_model::cores::video as model;
use filmtc_model::rp201::FilmBlock;
use filmtc_model::{UserBits, Word};

use super::table::{Rows, Table};
use crate::hdl::*;

crate::core_block! {
    /// Counts the film data block on from field to field (RP 201 5.2).
    ///
    /// It follows the pulldown of tables 2 to 4, and the feet of every row of table 1. The feet
    /// wrap from 9999 to 0000, and the prefix stays. Steps may come in every cycle.
    ///
    /// A loaded key number that does not exist clears `legal` and stands still, while the pulldown
    /// counts on. Flags outside tables 2 to 4 stop both. It powers up with no key number.
    ///
    /// The outputs change one cycle after a step or a load.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::video::KeyCounter;
    /// use filmtc_model::cores::video::KeyCounterInputs;
    ///
    /// let mut core = KeyCounter::top(&());
    /// let mut inputs = KeyCounterInputs::default();
    /// // Foot 7890+12 of a 35 mm roll, in 2:3 pulldown.
    /// (inputs.start_time, inputs.start_user) = (0x4296_1234, 0x5678_900C);
    /// let frames = (0..12).filter_map(|cycle| {
    ///     (inputs.load, inputs.step) = (cycle == 0, true);
    ///     let outputs = core.run_cycle(&inputs);
    ///     outputs.new_frame.then_some(outputs.film_user)
    /// });
    /// // Ten fields make four frames.
    /// assert!(frames.eq([0x5678_900D, 0x5678_900E, 0x5678_900F, 0x5678_9100]));
    /// ```
    pub struct KeyCounter("key_counter", model::KeyCounter) {
        ports: model::KeyCounterInputs -> model::KeyCounterOutputs,

        fields: Table<Fields, 4, 6>,
        stocks: Table<Stocks, 6, 9>,
        /// At the lowest bit of each digit: it is above 9.
        time_over: Signal<Local, Bits<32>>,
        user_over: Signal<Local, Bits<32>>,
        emulsion: Signal<Local, Bits<8>>,
        /// The feet plus one: the 1 itself, and 6 more for each 9 that it carries through.
        increment: Signal<Local, Bits<16>>,
        next_feet: Signal<Local, Bits<16>>,

        /// From the top (table 8): pulldown and maker in 4 bits each, emulsion in 8, prefix in 16.
        time_half: DFF<Bits<32>>,
        /// Prefix in 8 bits, the feet in 16, the feet frame count in 2, and the offset in 6.
        user_half: DFF<Bits<32>>,
        /// Strobe: the last step began a film frame.
        moved: DFF<Bit>,
    }
}

/// By the pulldown nibble: it is known (bit 5), the film moves (bit 4), and the next nibble.
struct Fields;

impl Rows for Fields {
    fn row(nibble: u8) -> u16 {
        let next = model::KeyCounter::next_field(nibble);
        next.map_or(nibble, |(next, moves)| 0x20 | (u8::from(moves) << 4) | next).into()
    }
}

/// By the maker and the feet frame count: table 1 has them (bit 8), the next foot's count (bits 6
/// and 7), and the last offset.
struct Stocks;

impl Rows for Stocks {
    fn row(code: u8) -> u16 {
        // Emulsion 65 is also a letter that an ink number may have.
        let (maker, count) = (u32::from(code >> 2), u32::from(code & 3));
        let word = Word::from_halves((maker << 24) | 0x65_0000, UserBits(count << 6));
        FilmBlock::from_word(word).map_or(0, |film| {
            let frames = film.key.stock().frames();
            let next = FilmBlock { key: film.key.advance(frames.into()), ..film }.block().word;
            0x100 | (next.user_bits().0 as u16 & 0xC0) | u16::from(frames - 1)
        })
    }
}

impl Logic for KeyCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, time_half, user_half, moved);
        self.fields.address.next = self.time_half.q.val().get_bits::<4>(28);
        self.stocks.address.next = (bit_cast::<6, 4>(self.time_half.q.val().get_bits::<4>(24))
            << 2.index())
            | bit_cast::<6, 2>(self.user_half.q.val().get_bits::<2>(6));

        self.time_over.next = (self.time_half.q.val() >> 3.index())
            & ((self.time_half.q.val() >> 2.index()) | (self.time_half.q.val() >> 1.index()));
        self.user_over.next = (self.user_half.q.val() >> 3.index())
            & ((self.user_half.q.val() >> 2.index()) | (self.user_half.q.val() >> 1.index()));
        // The emulsion, prefix and feet are decimal. Maker 0 is an ink number, whose emulsion is a
        // space (32) or a capital letter (65 to 90).
        self.emulsion.next = self.time_half.q.val().get_bits::<8>(16);
        self.legal.next = self.fields.data.val().get_bit(5)
            && self.stocks.data.val().get_bit(8)
            && (self.user_half.q.val().get_bits::<6>(0) <= self.stocks.data.val().get_bits::<6>(0))
            && !(self.time_over.val() & 0x0011_1111).any()
            && !(self.user_over.val() & 0x1111_1100).any()
            && (self.time_half.q.val().get_bits::<4>(24).any()
                || (self.emulsion.val() == 0x32)
                || ((self.emulsion.val() >= 0x65) && (self.emulsion.val() <= 0x90)));

        if self.user_half.q.val().get_bits::<16>(8) == 0x9999 {
            self.increment.next = 0x6667.into();
        } else if self.user_half.q.val().get_bits::<12>(8) == 0x999 {
            self.increment.next = 0x667.into();
        } else if self.user_half.q.val().get_bits::<8>(8) == 0x99 {
            self.increment.next = 0x67.into();
        } else if self.user_half.q.val().get_bits::<4>(8) == 9 {
            self.increment.next = 7.into();
        } else {
            self.increment.next = 1.into();
        }
        self.next_feet.next = self.user_half.q.val().get_bits::<16>(8) + self.increment.val();

        self.moved.d.next = false;
        if self.load.val() {
            self.time_half.d.next = self.start_time.val();
            self.user_half.d.next = self.start_user.val();
        } else if self.step.val() {
            self.time_half.d.next = (self.time_half.q.val() & 0x0FFF_FFFF)
                | (bit_cast::<32, 4>(self.fields.data.val().get_bits::<4>(0)) << 28.index());
            self.moved.d.next = self.fields.data.val().get_bit(4);
            if self.fields.data.val().get_bit(4) && self.legal.val() {
                if self.user_half.q.val().get_bits::<6>(0)
                    == self.stocks.data.val().get_bits::<6>(0)
                {
                    self.user_half.d.next =
                        (bit_cast::<32, 8>(self.user_half.q.val().get_bits::<8>(24)) << 24.index())
                            | (bit_cast::<32, 16>(self.next_feet.val()) << 8.index())
                            | bit_cast::<32, 9>(self.stocks.data.val() & 0xC0);
                } else {
                    self.user_half.d.next =
                        (bit_cast::<32, 26>(self.user_half.q.val().get_bits::<26>(6)) << 6.index())
                            | bit_cast::<32, 6>(self.user_half.q.val().get_bits::<6>(0) + 1);
                }
            }
        }

        self.film_time.next = self.time_half.q.val();
        self.film_user.next = self.user_half.q.val();
        self.new_frame.next = self.moved.q.val();
    }
}
