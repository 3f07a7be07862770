//! Where in the picture a BT.656 stream is.

use filmtc_model::cores::video as model;

use super::table::{Rows, Table};
use crate::hdl::*;
use crate::width::constant;

crate::core_block! {
    /// Follows the timing references of a 525/60 or 625/50 stream, and says where each word lies.
    ///
    /// ```text
    /// video      3FF 000 000 XYZ  a   b   c   d   e
    /// video_out                  3FF 000 000 XYZ  a
    /// position                    0   1   2   3   4     `line`, `active` and `locked` change at 0
    /// ```
    ///
    /// The delay lets a core that overwrites words see a timing reference coming, even a misplaced
    /// one. Lines are counted from each change of F, so the number of them in a field is not
    /// checked.
    ///
    /// `locked` falls with a reference that is early, late or missing, or whose protection bits
    /// fail. It rises with the first field that begins after a sound line, so within a field.
    ///
    /// Every output describes the word on `video_out`.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::video::Raster;
    /// use filmtc_model::cores::video::{self, StreamInputs};
    ///
    /// // The end of a 625/50 frame, and line 1 of the next.
    /// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
    /// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
    /// let stream = [line(true), line(false)].concat();
    ///
    /// let mut core = Raster::top(&());
    /// let mut inputs = StreamInputs::default();
    /// let start = stream.into_iter().find_map(|word| {
    ///     inputs.video = word;
    ///     Some(core.run_cycle(&inputs)).filter(|outputs| outputs.field_start)
    /// });
    /// assert_eq!(start.map(|at| (at.lines_625, at.field_2, at.line)), Some((true, false, 1)));
    /// ```
    pub struct Raster("raster", model::Raster) {
        ports: model::StreamInputs -> model::RasterOutputs,

        /// The last four words, newest first.
        words: [DFF<Bits<10>>; 4],
        codes: Table<ReferenceCodes, 3, 8>,
        first_lines: Table<FirstLines, 2, 6>,
        /// `video` is the last word of a timing reference.
        reference: Signal<Local, Bit>,
        field_changes: Signal<Local, Bit>,
        /// This word is the last before an EAV should come, or before the SAV of 625/50.
        due: Signal<Local, Bit>,
        on_time: Signal<Local, Bit>,
        /// The reference is on time, and its protection bits hold.
        sound: Signal<Local, Bit>,

        /// The last reference was sound.
        steady: DFF<Bit>,
        /// So was each since a field began, and none is overdue.
        in_lock: DFF<Bit>,
        /// Strobe: a field has begun, in lock.
        starting: DFF<Bit>,
        /// F, as the last EAV had it.
        second: DFF<Bit>,
        /// The line, as numbered in field 1. It stops at 63.
        lines: DFF<Bits<6>>,
        /// The last reference was an SAV.
        after_sav: DFF<Bit>,
        /// Words since the first of that reference. It stops at 2047.
        count: DFF<Bits<11>>,
        /// The last sound SAV came after the longer blanking of 625/50.
        long_lines: DFF<Bit>,

        /// The value of `count` just before each reference is due.
        active_end: Constant<Bits<11>> = constant(model::Raster::ACTIVE_WORDS - 1),
        blanking_end_625: Constant<Bits<11>> = constant(model::Raster::blanking_words(true) - 1),
        blanking_end_525: Constant<Bits<11>> = constant(model::Raster::blanking_words(false) - 1),
    }
}

/// By F, V and H.
struct ReferenceCodes;

impl Rows for ReferenceCodes {
    fn row(flags: u8) -> u16 {
        model::Raster::reference_code(flags & 4 != 0, flags & 2 != 0, flags & 1 != 0).into()
    }
}

/// By 625/50 and F.
struct FirstLines;

impl Rows for FirstLines {
    fn row(flags: u8) -> u16 {
        model::Raster::first_line(flags & 2 != 0, flags & 1 != 0).into()
    }
}

impl Logic for Raster {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steady, in_lock, starting, second, lines, after_sav);
        dff_setup!(self, clock, count, long_lines);
        for i in 0..4 {
            self.words[i].clock.next = self.clock.val();
        }
        self.words[0].d.next = self.video.val();
        self.words[1].d.next = self.words[0].q.val();
        self.words[2].d.next = self.words[1].q.val();
        self.words[3].d.next = self.words[2].q.val();

        // In the last word, F is bit 8, V is bit 7 and H is bit 6.
        self.reference.next = self.words[2].q.val().get_bits::<8>(2).all()
            && !self.words[1].q.val().get_bits::<8>(2).any()
            && !self.words[0].q.val().get_bits::<8>(2).any();
        self.codes.address.next = self.video.val().get_bits::<3>(6);
        self.first_lines.address.next =
            self.video.val().get_bits::<2>(8).replace_bit(1, self.long_lines.q.val());
        self.field_changes.next = self.video.val().get_bit(8) != self.second.q.val();

        if self.after_sav.q.val() {
            self.due.next = self.count.q.val() == self.active_end.val();
            self.on_time.next = self.video.val().get_bit(6) && self.due.val();
        } else {
            self.due.next = self.count.q.val() == self.blanking_end_625.val();
            self.on_time.next = !self.video.val().get_bit(6)
                && !self.field_changes.val()
                && (self.due.val() || (self.count.q.val() == self.blanking_end_525.val()));
        }
        self.sound.next =
            self.on_time.val() && (self.video.val().get_bits::<8>(2) == self.codes.data.val());

        self.starting.d.next = false;
        if self.reference.val() {
            self.count.d.next = 0.into();
            self.after_sav.d.next = !self.video.val().get_bit(6);
            self.steady.d.next = self.sound.val();
            self.in_lock.d.next = self.in_lock.q.val() && self.sound.val();
            if self.video.val().get_bit(6) {
                if self.field_changes.val() {
                    self.second.d.next = self.video.val().get_bit(8);
                    self.lines.d.next = self.first_lines.data.val();
                    self.in_lock.d.next =
                        self.sound.val() && self.steady.q.val() && self.video.val().get_bit(7);
                    self.starting.d.next =
                        self.sound.val() && self.steady.q.val() && self.video.val().get_bit(7);
                } else if !self.lines.q.val().all() {
                    self.lines.d.next = self.lines.q.val() + 1;
                }
            } else if self.sound.val() {
                self.long_lines.d.next = self.due.val();
            }
        } else {
            if !self.count.q.val().all() {
                self.count.d.next = self.count.q.val() + 1;
            }
            if self.due.val() {
                self.in_lock.d.next = false;
            }
        }

        self.video_out.next = self.words[3].q.val();
        self.locked.next = self.in_lock.q.val();
        self.field_start.next = self.starting.q.val();
        self.field_2.next = self.second.q.val();
        self.line.next = self.lines.q.val();
        self.active.next = self.after_sav.q.val();
        self.position.next = self.count.q.val();
        self.lines_625.next = self.long_lines.q.val();
    }
}
