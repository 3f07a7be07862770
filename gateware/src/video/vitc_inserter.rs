//! The three-line VITC inserter.

use filmtc_model::cores::video as model;
use filmtc_model::rp201::BlockKind;
use filmtc_model::rp201::vitc::{BLACK, EDGE, Line, WHITE, crc_inversion};

use super::Raster;
use super::block_picker::BlockPicker;
use super::table::{Rows, Table};
use crate::hdl::*;
use crate::width::constant;

/// A bit lasts 7.5 luma samples.
pub(super) const BIT_CYCLES: usize = 15;
/// A group has the sync pair in slots 0 and 1, time bits in 2 to 5, and user bits in 6 to 9.
pub(super) const SLOTS: usize = 10;
/// The last group holds the CRC.
pub(super) const GROUPS: usize = Line::BITS / SLOTS;

crate::core_block! {
    /// Writes the video, film and production lines into a BT.656 stream (RP 201 clause 7, ST 266).
    ///
    /// The active part of each chosen line is replaced, with the CRC of its kind. Every other word
    /// passes unchanged. All take 5 cycles.
    ///
    /// A line's block is taken in the cycle after the last word of its SAV, and sent as it is: the
    /// field flags are the caller's. Where the two blocks of lines overlap, the first wins. Nothing
    /// stops a line number that lies in the picture.
    ///
    /// Nothing is inserted while the [`Raster`] is not locked, and a timing reference is never
    /// overwritten. A line that loses lock part way is left without its CRC.
    ///
    /// Every input but `video` is taken with the block.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::video::VitcInserter;
    /// use filmtc_model::cores::CycleModel;
    /// use filmtc_model::cores::video::{self, StreamInputs, VitcInserterInputs};
    ///
    /// // The end of a 625/50 frame, and line 1 of the next.
    /// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
    /// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
    /// let stream = [line(true), line(false)].concat();
    ///
    /// let mut core = VitcInserter::top(&());
    /// let mut reader = video::VitcReader::new(&());
    /// let (mut inputs, mut stamped) = (VitcInserterInputs::default(), StreamInputs::default());
    /// (inputs.send, inputs.line, inputs.video_time) = (0b001, 1, 0x1000_0007);
    /// let read = (0..).zip(stream).find_map(|(cycle, word)| {
    ///     inputs.video = word;
    ///     stamped.video = core.run_cycle(&inputs).video_out;
    ///     Some(reader.step(cycle, &stamped)).filter(|outputs| outputs.valid)
    /// });
    /// assert_eq!(read.map(|read| read.time_bits), Some(0x1000_0007));
    /// ```
    pub struct VitcInserter("vitc_inserter", model::VitcInserter) {
        ports: model::VitcInserterInputs -> model::StreamOutputs,

        raster: Raster,
        picker: BlockPicker,
        presets: Table<CrcPresets, 2, 8>,
        levels: Table<Levels, 6, 10>,
        next_bit: Signal<Local, Bit>,
        /// The place of a data bit in its nibble.
        place: Signal<Local, Bits<2>>,

        /// This is the active part of a line that has a block.
        sending: DFF<Bit>,
        /// Cycles into the bit.
        phase: DFF<Bits<4>>,
        /// The next bit is number `slot` of group `group`.
        slot: DFF<Bits<4>>,
        group: DFF<Bits<4>>,
        /// The last bit, above this one.
        pair: DFF<Bits<2>>,
        /// The parity of the eight columns, that of the next bit lowest.
        crc: DFF<Bits<8>>,
        /// The outgoing word, registered for timing.
        result: DFF<Bits<10>>,

        last_phase: Constant<Bits<4>> = constant(BIT_CYCLES - 1),
        last_time_slot: Constant<Bits<4>> = constant(5),
        last_slot: Constant<Bits<4>> = constant(SLOTS - 1),
        crc_group: Constant<Bits<4>> = constant(GROUPS - 1),
        /// Where `group` stays for the rest of the line.
        end_group: Constant<Bits<4>> = constant(GROUPS),
        reference_words: Constant<Bits<11>> = constant(model::Raster::REFERENCE_WORDS),
        neutral_chroma: Constant<Bits<10>> = constant(model::VitcInserter::NEUTRAL),
    }
}

/// By the kind of block. Starting a column at 1 inverts its CRC bit, and bit 82 is in column 2.
struct CrcPresets;

impl Rows for CrcPresets {
    fn row(kind: u8) -> u16 {
        BlockKind::ALL
            .get(usize::from(kind))
            .map_or(0, |&kind| crc_inversion(kind).rotate_left(2).into())
    }
}

/// By the last bit, this bit, and the phase.
struct Levels;

impl Rows for Levels {
    fn row(address: u8) -> u16 {
        match (address >> 4, EDGE.get(usize::from(address & 15))) {
            (0b01, Some(&rising)) => rising,
            (0b10, Some(&rising)) => BLACK + WHITE - rising,
            (0b01 | 0b11, _) => WHITE,
            _ => BLACK,
        }
    }
}

impl Logic for VitcInserter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, raster, picker);
        dff_setup!(self, clock, sending, phase, slot, group, pair, crc, result);
        self.raster.video.next = self.video.val();
        self.picker.now.next = self.raster.line.val();
        self.picker.line.next = self.line.val();
        self.picker.second_line.next = self.second_line.val();
        self.picker.send.next = self.send.val();
        self.picker.video_time.next = self.video_time.val();
        self.picker.video_user.next = self.video_user.val();
        self.picker.film_time.next = self.film_time.val();
        self.picker.film_user.next = self.film_user.val();
        self.picker.production_time.next = self.production_time.val();
        self.picker.production_user.next = self.production_user.val();
        self.picker.load.next = self.raster.position.val() == 0;
        self.picker.shift.next = false;
        self.presets.address.next = self.picker.kind.val();

        // The nibbles start at slots 2 and 6, after the sync pair.
        self.place.next = self.slot.q.val().get_bits::<2>(0) ^ 2;
        if self.group.q.val() == self.end_group.val() {
            self.next_bit.next = false;
        } else if self.slot.q.val() < 2 {
            self.next_bit.next = self.slot.q.val() == 0;
        } else if self.group.q.val() == self.crc_group.val() {
            self.next_bit.next = self.crc.q.val().get_bit(0);
        } else {
            self.next_bit.next = self.picker.nibble.val().get_bit(self.place.val().index());
        }

        // The first edge starts with luma sample 25, which is word 55. Its bit is taken in word 54.
        if self.raster.position.val() < 54 {
            self.phase.d.next = self.last_phase.val();
            self.slot.d.next = 0.into();
            self.group.d.next = 0.into();
            self.pair.d.next = 0.into();
        } else if self.phase.q.val() == self.last_phase.val() {
            self.phase.d.next = 0.into();
            self.pair.d.next = (self.pair.q.val() << 1.index()).replace_bit(0, self.next_bit.val());
            self.crc.d.next = (self.crc.q.val() >> 1.index())
                .replace_bit(7, self.crc.q.val().get_bit(0) ^ self.next_bit.val());
            self.picker.shift.next = (self.slot.q.val() == self.last_time_slot.val())
                || (self.slot.q.val() == self.last_slot.val());
            if self.slot.q.val() == self.last_slot.val() {
                self.slot.d.next = 0.into();
                self.group.d.next = self.group.q.val() + 1;
            } else if self.group.q.val() != self.end_group.val() {
                self.slot.d.next = self.slot.q.val() + 1;
            }
        } else {
            self.phase.d.next = self.phase.q.val() + 1;
        }
        if self.raster.position.val() == 0 {
            self.sending.d.next = self.raster.active.val() && self.picker.chosen.val();
            self.crc.d.next = self.presets.data.val();
        }

        self.levels.address.next = (bit_cast::<6, 2>(self.pair.q.val()) << 4.index())
            | bit_cast::<6, 4>(self.phase.q.val());
        if !self.sending.q.val()
            || !self.raster.locked.val()
            || (self.raster.position.val() < self.reference_words.val())
        {
            self.result.d.next = self.raster.video_out.val();
        } else if self.raster.position.val().get_bit(0) {
            self.result.d.next = self.levels.data.val();
        } else {
            self.result.d.next = self.neutral_chroma.val();
        }
        self.video_out.next = self.result.q.val();
    }
}
