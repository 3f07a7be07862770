//! The three-line VITC reader.

use filmtc_model::cores::video as model;
use filmtc_model::rp201::BlockKind;
use filmtc_model::rp201::vitc::{BLACK, crc_inversion};

use super::Raster;
use super::table::{Rows, Table};
use super::vitc_inserter::{BIT_CYCLES, GROUPS, SLOTS};
use crate::hdl::*;
use crate::width::constant;

crate::core_block! {
    /// Reads VITC from any line up to 22 of a BT.656 stream, and tells the blocks apart by their
    /// CRCs.
    ///
    /// It averages two luma samples and slices them half-way between black and the line's peak so
    /// far. Each falling edge restarts the 15-cycle bit timer, and the sync pairs give one at least
    /// every ten bits. So it takes any start that leaves the whole word in the line, a bit rate 2%
    /// off and half the level.
    ///
    /// `valid` comes about 6 cycles after the middle of bit 89, and cannot be held back. Nothing is
    /// read while the [`Raster`] is not locked. A spike before the first bit, or a black level
    /// above 8-bit 48, loses the line. The CRC misses two wrong bits that are a multiple of eight
    /// apart.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::video::VitcReader;
    /// use filmtc_model::cores::CycleModel;
    /// use filmtc_model::cores::video::{self, StreamInputs, VitcInserterInputs};
    ///
    /// // The end of a 625/50 frame, and line 1 of the next.
    /// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
    /// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
    /// let stream = [line(true), line(false)].concat();
    ///
    /// let mut core = VitcReader::top(&());
    /// let mut inserter = video::VitcInserter::new(&());
    /// let (mut inputs, mut stamped) = (VitcInserterInputs::default(), StreamInputs::default());
    /// (inputs.send, inputs.line, inputs.video_time) = (0b001, 1, 0x1000_0007);
    /// let read = (0..).zip(stream).find_map(|(cycle, word)| {
    ///     inputs.video = word;
    ///     stamped.video = inserter.step(cycle, &inputs).video_out;
    ///     Some(core.run_cycle(&stamped)).filter(|outputs| outputs.valid)
    /// });
    /// assert_eq!(read.map(|read| read.time_bits), Some(0x1000_0007));
    /// ```
    pub struct VitcReader("vitc_reader", model::VitcReader) {
        ports: model::StreamInputs -> model::VitcReaderOutputs,

        raster: Raster,
        kinds: Table<Kinds, 8, 2>,
        luma: Signal<Local, Bits<9>>,
        /// Twice the average of two samples; and twice the level half-way from black to the peak.
        pair: Signal<Local, Bits<9>>,
        threshold: Signal<Local, Bits<9>>,
        falls: Signal<Local, Bit>,

        /// The line's highest luma sample so far. Levels are 8-bit.
        peak: DFF<Bits<9>>,
        /// The sample before this one.
        last_luma: DFF<Bits<9>>,
        /// The sliced level.
        high: DFF<Bit>,
        /// Cycles into the bit.
        phase: DFF<Bits<4>>,
        /// A word has begun, and its sync pairs have been right so far.
        reading: DFF<Bit>,
        /// The next bit is number `slot` of group `group`.
        slot: DFF<Bits<4>>,
        group: DFF<Bits<4>>,
        /// The parity of the eight columns, that of the next bit lowest.
        columns: DFF<Bits<8>>,
        /// The data bits, shifted in from the top.
        time_half: DFF<Bits<32>>,
        user_half: DFF<Bits<32>>,
        /// Strobe: bit 89 has been taken.
        done: DFF<Bit>,
        /// The raster's line and field, delayed to go with `done`.
        on_line: DFF<Bits<5>>,
        in_field_2: DFF<Bit>,

        black: Constant<Bits<9>> = constant(BLACK >> 2),
        least_peak: Constant<Bits<9>> = constant(model::VitcReader::LEAST_PEAK),
        middle_phase: Constant<Bits<4>> = constant(BIT_CYCLES / 2),
        last_phase: Constant<Bits<4>> = constant(BIT_CYCLES - 1),
        first_user_slot: Constant<Bits<4>> = constant(6),
        last_slot: Constant<Bits<4>> = constant(SLOTS - 1),
        crc_group: Constant<Bits<4>> = constant(GROUPS - 1),
        last_line: Constant<Bits<6>> = constant(model::VitcReader::LAST_LINE),
        reference_words: Constant<Bits<11>> = constant(model::Raster::REFERENCE_WORDS),
    }
}

/// By the columns of a whole line, which are odd where the CRC is inverted. 3 is none.
struct Kinds;

impl Rows for Kinds {
    fn row(columns: u8) -> u16 {
        BlockKind::ALL.iter().take_while(|&&kind| crc_inversion(kind) != columns).count() as u16
    }
}

impl Logic for VitcReader {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, raster);
        dff_setup!(self, clock, peak, last_luma, high, phase, reading, slot, group, columns);
        dff_setup!(self, clock, time_half, user_half, done, on_line, in_field_2);
        self.raster.video.next = self.video.val();

        // The slicer. Luma is in the odd words.
        self.luma.next = bit_cast::<9, 8>(self.raster.video_out.val().get_bits::<8>(2));
        self.pair.next = self.luma.val() + self.last_luma.q.val();
        self.threshold.next = self.peak.q.val() + self.black.val();
        self.falls.next = false;
        if self.raster.position.val().get_bit(0) {
            self.high.d.next = self.pair.val() > self.threshold.val();
            self.falls.next = self.high.q.val() && (self.pair.val() <= self.threshold.val());
            self.last_luma.d.next = self.luma.val();
            if self.luma.val() > self.peak.q.val() {
                self.peak.d.next = self.luma.val();
            }
        }

        self.phase.d.next = self.phase.q.val() + 1;
        if self.falls.val() || (self.phase.q.val() == self.last_phase.val()) {
            self.phase.d.next = 0.into();
        }
        self.done.d.next = false;
        if !self.reading.q.val() {
            // An edge now would end bit 0, which is a 1 and so makes its column odd.
            self.reading.d.next = self.falls.val();
            self.slot.d.next = 1.into();
            self.group.d.next = 0.into();
            self.columns.d.next = 0x80.into();
        } else if (self.phase.q.val() == self.middle_phase.val()) && !self.falls.val() {
            self.columns.d.next = (self.columns.q.val() >> 1.index())
                .replace_bit(7, self.columns.q.val().get_bit(0) ^ self.high.q.val());
            if self.slot.q.val() < 2 {
                // The sync pair is a 1, then a 0.
                self.reading.d.next = self.high.q.val() != self.slot.q.val().get_bit(0);
            } else if self.group.q.val() == self.crc_group.val() {
                self.reading.d.next = self.slot.q.val() != self.last_slot.val();
                self.done.d.next = self.slot.q.val() == self.last_slot.val();
            } else if self.slot.q.val() < self.first_user_slot.val() {
                self.time_half.d.next =
                    (self.time_half.q.val() >> 1.index()).replace_bit(31, self.high.q.val());
            } else {
                self.user_half.d.next =
                    (self.user_half.q.val() >> 1.index()).replace_bit(31, self.high.q.val());
            }
            self.slot.d.next = self.slot.q.val() + 1;
            if self.slot.q.val() == self.last_slot.val() {
                self.slot.d.next = 0.into();
                self.group.d.next = self.group.q.val() + 1;
            }
        }

        if !self.raster.locked.val()
            || !self.raster.active.val()
            || (self.raster.line.val() > self.last_line.val())
            || (self.raster.position.val() < self.reference_words.val())
        {
            self.peak.d.next = self.least_peak.val();
            self.last_luma.d.next = self.black.val();
            self.high.d.next = false;
            self.reading.d.next = false;
            self.done.d.next = false;
        }
        self.on_line.d.next = self.raster.line.val().get_bits::<5>(0);
        self.in_field_2.d.next = self.raster.field_2.val();

        self.kinds.address.next = self.columns.q.val();
        self.valid.next = self.done.q.val() && (self.kinds.data.val() != 3);
        self.block.next = self.kinds.data.val();
        self.line.next = self.on_line.q.val();
        self.field_2.next = self.in_field_2.q.val();
        self.time_bits.next = self.time_half.q.val();
        self.user_bits.next = self.user_half.q.val();
    }
}
