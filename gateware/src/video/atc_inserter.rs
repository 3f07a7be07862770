//! The ancillary time code inserter.

use filmtc_model::cores::video as model;
use filmtc_model::rp201::BlockKind;
use filmtc_model::rp201::atc::{FLAG, HEADER, Origin, WORDS};

use super::Raster;
use super::block_picker::BlockPicker;
use super::table::{Rows, Table};
use crate::hdl::*;
use crate::width::constant;

/// The words of a packet before its data.
pub(super) const OPENING_WORDS: usize = FLAG.len() + HEADER.len();
/// The words of a time code packet, from its flag to its checksum.
pub(super) const PACKET_WORDS: usize = FLAG.len() + WORDS;

crate::core_block! {
    /// Adds a time code packet to each of three lines of a BT.656 stream (RP 201 clause 8,
    /// ST 12-2).
    ///
    /// The packet follows any that the space already holds, such as embedded audio, and takes the
    /// place of 23 words of blanking. If they do not fit, it is left out. Every other word passes
    /// unchanged, older time code packets included. All take 5 cycles.
    ///
    /// A line's block is taken in the cycle after the last word of the timing reference. DBB2 holds
    /// the line's number. The vertical space of a line is also where VITC goes, so the two cannot
    /// share it.
    ///
    /// Nothing is inserted while the [`Raster`] is not locked, and a timing reference is never
    /// overwritten.
    ///
    /// Every input but `video` is taken with the block.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::video::AtcInserter;
    /// use filmtc_model::cores::CycleModel;
    /// use filmtc_model::cores::video::{self, AtcInserterInputs, StreamInputs};
    ///
    /// // The end of a 625/50 frame, and line 1 of the next.
    /// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
    /// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
    /// let stream = [line(true), line(false)].concat();
    ///
    /// let mut core = AtcInserter::top(&());
    /// let mut reader = video::AtcReader::new(&());
    /// let (mut inputs, mut stamped) = (AtcInserterInputs::default(), StreamInputs::default());
    /// (inputs.send, inputs.line, inputs.video_time) = (0b001, 1, 0x1000_0007);
    /// let read = (0..).zip(stream).find_map(|(cycle, word)| {
    ///     inputs.video = word;
    ///     stamped.video = core.run_cycle(&inputs).video_out;
    ///     Some(reader.step(cycle, &stamped)).filter(|outputs| outputs.valid)
    /// });
    /// assert_eq!(read.map(|read| read.time_bits), Some(0x1000_0007));
    /// ```
    pub struct AtcInserter("atc_inserter", model::AtcInserter) {
        ports: model::AtcInserterInputs -> model::StreamOutputs,

        raster: Raster,
        picker: BlockPicker,
        codes: Table<Dbb1Codes, 3, 8>,
        opening: Table<Opening, 3, 10>,
        /// `generated`, wide enough for any kind.
        origins: Signal<Local, Bits<4>>,
        /// Words since `start`. It wraps while that lies ahead.
        offset: Signal<Local, Bits<12>>,
        /// A packet at `start` would end before the next timing reference.
        room: Signal<Local, Bit>,
        /// This word's place is in the new packet.
        ours: Signal<Local, Bit>,
        /// A data word without its parity.
        data: Signal<Local, Bits<10>>,
        /// The packet's word at `offset`.
        word: Signal<Local, Bits<10>>,

        /// This space is to have a packet.
        wanted: DFF<Bit>,
        /// The position of the packet that is passing, or of the first word after the last.
        start: DFF<Bits<12>>,
        /// `start` was free and had room, so the packet there is the new one.
        sending: DFF<Bit>,
        /// The bits of DBB1 and DBB2 that are still to go, one in each data word.
        distributed: DFF<Bits<16>>,
        /// The checksum so far.
        sum: DFF<Bits<9>>,
        /// The outgoing word, registered for timing.
        result: DFF<Bits<10>>,

        first_start: Constant<Bits<12>> = constant(model::Raster::REFERENCE_WORDS),
        last_start_active: Constant<Bits<12>> = last_start(model::Raster::ACTIVE_WORDS),
        last_start_625: Constant<Bits<12>> = last_start(model::Raster::blanking_words(true)),
        last_start_525: Constant<Bits<12>> = last_start(model::Raster::blanking_words(false)),
        did_offset: Constant<Bits<12>> = constant(FLAG.len()),
        count_offset: Constant<Bits<12>> = constant(OPENING_WORDS - 1),
        data_offset: Constant<Bits<12>> = constant(OPENING_WORDS),
        checksum_offset: Constant<Bits<12>> = constant(PACKET_WORDS - 1),
        packet_words: Constant<Bits<12>> = constant(PACKET_WORDS),
        /// The words of any packet that its data count leaves out.
        overhead: Constant<Bits<12>> = constant(OPENING_WORDS + 1),
    }
}

/// The last position at which a packet fits in a space of so many words.
fn last_start(space: u16) -> Constant<Bits<12>> {
    constant(usize::from(space) - PACKET_WORDS)
}

/// By whether the block was generated locally, and its kind (table 11).
struct Dbb1Codes;

impl Rows for Dbb1Codes {
    fn row(address: u8) -> u16 {
        let origin = if address & 4 == 0 { Origin::Reader } else { Origin::Local };
        BlockKind::ALL.get(usize::from(address & 3)).map_or(0, |&kind| origin.dbb1(kind).into())
    }
}

/// The first six words.
pub(super) struct Opening;

impl Rows for Opening {
    fn row(offset: u8) -> u16 {
        [FLAG, HEADER].as_flattened().get(usize::from(offset)).copied().unwrap_or(0)
    }
}

impl Logic for AtcInserter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, raster, picker);
        dff_setup!(self, clock, wanted, start, sending, distributed, sum, result);
        self.raster.video.next = self.video.val();
        self.picker.now.next = self.raster.line.val();
        self.picker.line.next = self.line.val();
        self.picker.second_line.next = 0.into();
        self.picker.send.next = self.send.val();
        self.picker.video_time.next = self.video_time.val();
        self.picker.video_user.next = self.video_user.val();
        self.picker.film_time.next = self.film_time.val();
        self.picker.film_user.next = self.film_user.val();
        self.picker.production_time.next = self.production_time.val();
        self.picker.production_user.next = self.production_user.val();
        self.picker.load.next = self.raster.position.val() == 0;
        self.picker.shift.next = false;
        self.origins.next = bit_cast::<4, 3>(self.generated.val());
        self.codes.address.next = bit_cast::<3, 2>(self.picker.kind.val())
            .replace_bit(2, self.origins.val().get_bit(self.picker.kind.val().index()));

        if self.raster.active.val() {
            self.room.next = self.start.q.val() <= self.last_start_active.val();
        } else if self.raster.lines_625.val() {
            self.room.next = self.start.q.val() <= self.last_start_625.val();
        } else {
            self.room.next = self.start.q.val() <= self.last_start_525.val();
        }
        // Only a packet's flag has a word of zero, so any other word is free space.
        self.offset.next = bit_cast::<12, 11>(self.raster.position.val()) - self.start.q.val();
        self.ours.next = self.sending.q.val() && (self.offset.val() < self.packet_words.val());
        if self.offset.val() == 0 {
            self.ours.next = self.room.val() && self.raster.video_out.val().get_bits::<8>(2).any();
            self.sending.d.next = self.ours.val();
        } else if (self.offset.val() == self.count_offset.val())
            && !self.sending.q.val()
            && self.raster.locked.val()
        {
            self.start.d.next = self.start.q.val()
                + bit_cast::<12, 8>(self.raster.video_out.val().get_bits::<8>(0))
                + self.overhead.val();
        }

        self.opening.address.next = self.offset.val().get_bits::<3>(0);
        self.data.next = (bit_cast::<10, 4>(self.picker.nibble.val()) << 4.index())
            .replace_bit(3, self.distributed.q.val().get_bit(0));
        // Bit 8 is the checksum's top bit, or makes a data word even. Bit 9 is its inverse.
        if self.offset.val() < self.data_offset.val() {
            self.word.next = self.opening.data.val();
        } else if self.offset.val() == self.checksum_offset.val() {
            self.word.next = bit_cast::<10, 9>(self.sum.q.val());
            if !self.sum.q.val().get_bit(8) {
                self.word.next = bit_cast::<10, 9>(self.sum.q.val()) | 0x200;
            }
        } else if self.data.val().xor() {
            self.word.next = self.data.val() | 0x100;
        } else {
            self.word.next = self.data.val() | 0x200;
        }
        if self.ours.val() && (self.offset.val() >= self.did_offset.val()) {
            self.sum.d.next = self.sum.q.val() + self.word.val().get_bits::<9>(0);
        }
        if self.ours.val() && (self.offset.val() >= self.data_offset.val()) {
            self.picker.shift.next = true;
            self.distributed.d.next = self.distributed.q.val() >> 1.index();
        }

        self.result.d.next = self.raster.video_out.val();
        if self.raster.position.val() == 0 {
            self.wanted.d.next =
                self.picker.chosen.val() && (self.raster.active.val() == self.vertical.val());
            self.start.d.next = self.first_start.val();
            self.sending.d.next = false;
            self.sum.d.next = 0.into();
            self.distributed.d.next = bit_cast::<16, 8>(self.codes.data.val())
                | (bit_cast::<16, 5>(self.raster.line.val().get_bits::<5>(0)) << 8.index());
        } else if self.wanted.q.val() && self.ours.val() && self.raster.locked.val() {
            self.result.d.next = self.word.val();
        }
        self.video_out.next = self.result.q.val();
    }
}
