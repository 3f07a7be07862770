//! How far the film has come, between the starts of fields.

use filmtc_model::cores::video::parts as model;
use filmtc_model::rp201::Pulldown;

use super::table::{Rows, Table};
use crate::hdl::*;
use crate::width::constant;

crate::block! {
    /// Says where the film is, in 256ths of a frame, if it moves evenly and in step with the video.
    ///
    /// As each video frame begins, its pulldown flags give the position. From there the gauge
    /// counts on at the pace of the last video frame that it could time, so a missed field changes
    /// nothing.
    ///
    /// ```text
    /// field      1   2   1   2   1   2   1   2   1   2   1
    /// shown     |A      |B          |C      |D          |A
    /// position  |0        |256      |512      |768      |0
    /// ```
    pub(super) struct FilmGauge {
        pub clock: Signal<In, Clock>,
        /// From the [`Raster`](super::Raster).
        pub field_start: Signal<In, Bit>,
        pub field_2: Signal<In, Bit>,
        /// From the [`TransferCounter`](super::TransferCounter).
        pub in_step: Signal<In, Bit>,
        pub new_frame: Signal<In, Bit>,
        /// The pulldown flags of its film block.
        pub flags: Signal<In, Bits<3>>,
        /// The number of the film frame being shown, modulo 4.
        pub shown: Signal<Out, Bits<2>>,
        /// The upper two bits number the frames as `shown` does.
        pub position: Signal<Out, Bits<10>>,
        /// `position` is right: a video frame has been timed, and one has begun in this transfer.
        pub known: Signal<Out, Bit>,

        origins: Table<Origins, 3, 10>,
        paces: Table<Paces, 3, 9>,
        longest_frame: Constant<Bits<21>> = constant(model::FilmGauge::LONGEST_FRAME),
        sum: Signal<Local, Bits<21>>,

        /// Film frames begun, modulo 4.
        frames: DFF<Bits<2>>,
        /// The start of field 1, held back until the transfer counter has settled.
        frame_start: DFF<Bits<8>>,
        /// Cycles since then, up to `longest_frame`.
        elapsed: DFF<Bits<21>>,
        /// Field 2 has begun since then, and not twice, so no field was missed.
        whole: DFF<Bit>,
        /// The cycles in the last whole video frame, or 0.
        length: DFF<Bits<21>>,
        /// The steps in this video frame. It is held because the flags change before `frame_start`.
        pace: DFF<Bits<9>>,
        /// The part of a step that is left over, in `length`ths.
        remainder: DFF<Bits<21>>,
        /// The position. It gains `pace` steps in `length` cycles.
        steps: DFF<Bits<10>>,
        /// `steps` has been set within this transfer.
        set: DFF<Bit>,
    }
}

/// By the pulldown flags.
struct Origins;

impl Rows for Origins {
    fn row(flags: u8) -> u16 {
        model::FilmGauge::origin(Pulldown::from_bits(flags))
    }
}

/// By the pulldown flags.
struct Paces;

impl Rows for Paces {
    fn row(flags: u8) -> u16 {
        model::FilmGauge::pace(Pulldown::from_bits(flags))
    }
}

impl Logic for FilmGauge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, frames, frame_start, elapsed, whole, length, pace, remainder);
        dff_setup!(self, clock, steps, set);
        self.origins.address.next = self.flags.val();
        self.paces.address.next = self.flags.val();
        self.frame_start.d.next = (self.frame_start.q.val() << 1.index())
            .replace_bit(0, self.field_start.val() && !self.field_2.val());
        if self.new_frame.val() {
            self.frames.d.next = self.frames.q.val() + 1;
        }

        self.sum.next = self.remainder.q.val() + bit_cast::<21, 9>(self.pace.q.val());
        self.remainder.d.next = self.sum.val();
        if self.sum.val() >= self.length.q.val() {
            self.remainder.d.next = self.sum.val() - self.length.q.val();
            self.steps.d.next = self.steps.q.val() + 1;
        }
        if self.elapsed.q.val() != self.longest_frame.val() {
            self.elapsed.d.next = self.elapsed.q.val() + 1;
        }
        if self.field_start.val() && self.field_2.val() {
            self.whole.d.next = !self.whole.q.val();
        }

        if self.frame_start.q.val().get_bit(7) {
            if self.whole.q.val() && (self.elapsed.q.val() != self.longest_frame.val()) {
                self.length.d.next = self.elapsed.q.val();
            }
            self.elapsed.d.next = 1.into();
            self.whole.d.next = false;
            self.pace.d.next = self.paces.data.val();
            self.remainder.d.next = 0.into();
            self.steps.d.next =
                (bit_cast::<10, 2>(self.frames.q.val()) << 8.index()) + self.origins.data.val();
            self.set.d.next = true;
        }
        if !self.in_step.val() {
            self.set.d.next = false;
        }

        self.shown.next = self.frames.q.val();
        self.position.next = self.steps.q.val();
        self.known.next = self.set.q.val() && self.length.q.val().any();
    }
}
