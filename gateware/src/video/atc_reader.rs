//! The ancillary time code reader.

use filmtc_model::cores::video as model;
use filmtc_model::rp201::atc::FLAG;

use super::atc_inserter::{OPENING_WORDS, Opening, PACKET_WORDS};
use super::table::Table;
use crate::hdl::*;
use crate::width::constant;

crate::core_block! {
    /// Reads every time code packet in a BT.656 stream, in either ancillary space (ST 12-2).
    ///
    /// `valid` or `fault` comes in the cycle after the checksum, and cannot be held back. A word of
    /// zero always starts a new search, so the reader needs no lock and recovers with the next
    /// packet. A packet whose DID, SDID or data count is damaged passes unseen.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::video::AtcReader;
    /// use filmtc_model::cores::CycleModel;
    /// use filmtc_model::cores::video::{self, AtcInserterInputs, StreamInputs};
    ///
    /// // The end of a 625/50 frame, and line 1 of the next.
    /// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
    /// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
    /// let stream = [line(true), line(false)].concat();
    ///
    /// let mut core = AtcReader::top(&());
    /// let mut inserter = video::AtcInserter::new(&());
    /// let (mut inputs, mut stamped) = (AtcInserterInputs::default(), StreamInputs::default());
    /// (inputs.send, inputs.line, inputs.video_time) = (0b001, 1, 0x1000_0007);
    /// let read = (0..).zip(stream).find_map(|(cycle, word)| {
    ///     inputs.video = word;
    ///     stamped.video = inserter.step(cycle, &inputs).video_out;
    ///     Some(core.run_cycle(&stamped)).filter(|outputs| outputs.valid)
    /// });
    /// assert_eq!(read.map(|read| read.time_bits), Some(0x1000_0007));
    /// ```
    pub struct AtcReader("atc_reader", model::AtcReader) {
        ports: model::StreamInputs -> model::AtcReaderOutputs,

        opening: Table<Opening, 3, 10>,
        /// This word can be the next of a time code packet.
        fits: Signal<Local, Bit>,
        /// It is the right checksum, and no data word was damaged.
        sound: Signal<Local, Bit>,

        /// The words of the packet that have passed.
        count: DFF<Bits<5>>,
        /// The checksum so far.
        sum: DFF<Bits<9>>,
        /// A data word has had wrong bits 8 or 9.
        bad_parity: DFF<Bit>,
        /// The half that took the last nibble, and the other. They change places with each word.
        newer: DFF<Bits<32>>,
        older: DFF<Bits<32>>,
        /// DBB1 and DBB2, gathered from bit 3 of each data word.
        distributed: DFF<Bits<16>>,
        /// Strobes: a packet has ended sound; or damaged, or cut short.
        good: DFF<Bit>,
        bad: DFF<Bit>,

        did_offset: Constant<Bits<5>> = constant(FLAG.len()),
        data_offset: Constant<Bits<5>> = constant(OPENING_WORDS),
        checksum_offset: Constant<Bits<5>> = constant(PACKET_WORDS - 1),
    }
}

impl Logic for AtcReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, sum, bad_parity, newer, older, distributed, good, bad);
        // The flag of an 8-bit stream may have anything in its two lowest bits.
        self.opening.address.next = self.count.q.val().get_bits::<3>(0);
        if self.count.q.val() < self.did_offset.val() {
            self.fits.next = self.count.q.val().any() && self.video.val().get_bits::<8>(2).all();
            self.sum.d.next = 0.into();
        } else {
            self.fits.next = (self.count.q.val() >= self.data_offset.val())
                || (self.video.val() == self.opening.data.val());
            self.sum.d.next = self.sum.q.val() + self.video.val().get_bits::<9>(0);
        }
        self.sound.next = !self.bad_parity.q.val()
            && (self.video.val().get_bits::<9>(0) == self.sum.q.val())
            && (self.video.val().get_bit(9) != self.video.val().get_bit(8));

        if self.count.q.val() < self.data_offset.val() {
            self.bad_parity.d.next = false;
        } else if self.count.q.val() != self.checksum_offset.val() {
            self.bad_parity.d.next = self.bad_parity.q.val()
                || self.video.val().get_bits::<9>(0).xor()
                || (self.video.val().get_bit(9) == self.video.val().get_bit(8));
            self.newer.d.next = (self.older.q.val() >> 4.index())
                | (bit_cast::<32, 4>(self.video.val().get_bits::<4>(4)) << 28.index());
            self.older.d.next = self.newer.q.val();
            self.distributed.d.next = (self.distributed.q.val() >> 1.index())
                .replace_bit(15, self.video.val().get_bit(3));
        }

        self.good.d.next = false;
        self.bad.d.next = false;
        self.count.d.next = 0.into();
        if !self.video.val().get_bits::<8>(2).any() {
            self.bad.d.next = self.count.q.val() >= self.data_offset.val();
            self.count.d.next = 1.into();
        } else if self.count.q.val() == self.checksum_offset.val() {
            self.good.d.next = self.sound.val();
            self.bad.d.next = !self.sound.val();
        } else if self.fits.val() {
            self.count.d.next = self.count.q.val() + 1;
        }

        self.valid.next = self.good.q.val();
        self.fault.next = self.bad.q.val();
        self.time_bits.next = self.older.q.val();
        self.user_bits.next = self.newer.q.val();
        self.dbb1.next = self.distributed.q.val().get_bits::<8>(0);
        self.dbb2.next = self.distributed.q.val().get_bits::<8>(8);
    }
}
