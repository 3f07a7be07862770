//! From words read on film to production blocks.

use filmtc_model::Word;
use filmtc_model::cores::video as model;

use super::slate_entry::SlateEntry;
use crate::AddressCounter;
use crate::hdl::*;
use crate::width::constant;

crate::core_block! {
    /// Makes the production block for each word read from film, as
    /// [`FilmCode`](filmtc_model::rp201::FilmCode) does (RP 201 clause 6).
    ///
    /// It remembers the RP 135 date and equipment for as long as each word follows the last.
    /// `ready` comes 5 cycles after `valid`, unless the address does not exist at the word's rate.
    /// Words closer than 9 cycles are undefined.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::video::ProductionBuilder;
    /// use filmtc_model::cores::video::ProductionInputs;
    ///
    /// let mut core = ProductionBuilder::top(&());
    /// let mut inputs = ProductionInputs::default();
    /// (inputs.time_bits, inputs.rate) = (0x1430_0024, 2);
    /// let block = (0..6).find_map(|cycle| {
    ///     inputs.valid = cycle == 0;
    ///     Some(core.run_cycle(&inputs)).filter(|outputs| outputs.ready)
    /// });
    /// // The top two bits say 25 fps.
    /// assert_eq!(block.map(|block| block.production_time), Some(0x9430_0024));
    /// ```
    pub struct ProductionBuilder("production_builder", model::ProductionBuilder) {
        ports: model::ProductionInputs -> model::ProductionOutputs,

        /// Checks each address, then counts on to the one that should follow.
        counter: AddressCounter,
        entry: SlateEntry,
        /// The rate of the word that is arriving, or else of the last.
        rate_now: Signal<Local, Bits<2>>,
        /// Strobe: the word's address exists at its rate.
        accepted: Signal<Local, Bit>,

        /// The last word and its rate, held to make the block. Time bit 6 is the drop frame flag.
        word_time: DFF<Bits<32>>,
        word_user: DFF<Bits<32>>,
        word_rate: DFF<Bits<2>>,
        /// The counter has yet to say whether its address exists.
        checking: DFF<Bit>,
        /// The last word was accepted, so the counter holds the next address.
        expecting: DFF<Bit>,
        /// This run of words has given a date; and that date.
        dated: DFF<Bit>,
        date: DFF<Bits<16>>,
        /// The equipment that this run of words has named, or 0.
        camera: DFF<Bits<16>>,
        /// `accepted` a cycle later, when the date and the camera include this word's.
        done: DFF<Bit>,

        digit_bits: Constant<Bits<32>> = constant(Word(u64::MAX).digits()),
    }
}

impl Logic for ProductionBuilder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, counter);
        dff_setup!(self, clock, word_time, word_user, word_rate, checking, expecting);
        dff_setup!(self, clock, dated, date, camera, done);
        self.counter.address.next = self.time_bits.val() & self.digit_bits.val();
        self.counter.load.next = self.valid.val();
        self.counter.drop_frame.next = self.word_time.q.val().get_bit(6);
        self.rate_now.next = self.word_rate.q.val();
        if self.valid.val() {
            self.counter.drop_frame.next = self.time_bits.val().get_bit(6);
            self.rate_now.next = self.rate.val();
            self.word_time.d.next = self.time_bits.val();
            self.word_user.d.next = self.user_bits.val();
            self.word_rate.d.next = self.rate.val();
            self.checking.d.next = true;
            self.expecting.d.next = false;
            if !self.expecting.q.val()
                || ((self.time_bits.val() & self.digit_bits.val()) != self.counter.current.val())
            {
                self.dated.d.next = false;
                self.camera.d.next = 0.into();
            }
        }
        // PFR1 means 30 frame numbers a second, and PFR2 alone 25.
        self.counter.rate.next = bit_cast::<3, 1>(self.rate_now.val().get_bits::<1>(1))
            .replace_bit(1, self.rate_now.val().get_bit(0));

        self.accepted.next = self.checking.q.val()
            && self.counter.ready.val()
            && self.counter.legal.val()
            && (self.word_rate.q.val().get_bit(0) || !self.word_time.q.val().get_bit(6));
        self.counter.step.next = self.valid.val() || self.accepted.val();
        self.done.d.next = self.accepted.val();
        if self.counter.ready.val() {
            self.checking.d.next = false;
        }
        self.entry.user_bits.next = self.word_user.q.val();
        if self.accepted.val() {
            self.expecting.d.next = true;
            // RP 135 sets bit 59 of the word and clears bit 43: time bits 31 and 23.
            if self.word_time.q.val().get_bit(31) && !self.word_time.q.val().get_bit(23) {
                if self.entry.is_date.val() {
                    self.dated.d.next = true;
                    self.date.d.next = self.entry.date.val();
                }
                if self.entry.is_equipment.val() {
                    self.camera.d.next = self.entry.camera.val();
                }
            }
        }

        // The digits and the drop frame flag stay. UBF1 is bit 15, and the rate the top two.
        self.ready.next = self.done.q.val();
        self.production_time.next = (self.word_time.q.val() & 0x3F7F_7F7F)
            .replace_bit(15, self.dated.q.val())
            | (bit_cast::<32, 2>(self.word_rate.q.val()) << 30.index());
        self.production_user.next = self.word_user.q.val();
        if self.dated.q.val() {
            self.production_user.next = (bit_cast::<32, 16>(self.date.q.val()) << 16.index())
                | bit_cast::<32, 16>(self.camera.q.val());
        }
    }
}
