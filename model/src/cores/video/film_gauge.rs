//! How far the film has come, between the starts of fields.

use super::{KeyCounter, RasterOutputs, TransferOutputs};
use crate::cores::Delay;
use crate::rp201::Pulldown;

/// Where the film is, in 256ths of a frame. The upper two of its ten bits number the frames.
pub(super) type Position = u16;

/// Model of the telecine's film gauge. It must be stepped in every cycle.
#[derive(Clone, Debug, Default)]
pub struct FilmGauge {
    /// The number of the film frame being shown, modulo 4.
    shown: u16,
    /// The start of field 1, held back until the transfer counter has settled.
    frame_start: Delay<bool, 8>,
    /// When that last came.
    since: u64,
    /// The starts of field 2 that have followed.
    second_fields: u32,
    /// The cycles in a video frame, once one has been timed.
    length: Option<u64>,
    /// The pulldown and the position at `since`, if that was within this transfer.
    origin: Option<(Pulldown, Position)>,
}

impl FilmGauge {
    /// The steps in a film frame.
    pub const FRAME: u16 = 256;
    /// More cycles than a video frame of either system has, and fewer than two have.
    pub const LONGEST_FRAME: u32 = 1_200_000;

    /// The steps that the film moves in a video frame: four fifths of a frame with 2:3 pulldown.
    pub const fn pace(flags: Pulldown) -> u16 {
        if flags.letter().is_some() { (4 * Self::FRAME).div_ceil(5) } else { Self::FRAME }
    }

    /// The position as a video frame with these flags begins, if it shows film frame 0.
    ///
    /// The film moves evenly, and is at a frameline when an A frame begins. So a B frame is shown
    /// a fifth of a frame before the film gets there.
    pub const fn origin(flags: Pulldown) -> u16 {
        let tenths: u16 = match flags {
            Pulldown::BB => 38,
            Pulldown::BC => 6,
            Pulldown::CD => 4,
            Pulldown::DD => 2,
            Pulldown::FIELD_2_DOMINANT => 5,
            _ => 0,
        };
        (tenths * Self::FRAME + 5) / 10
    }

    /// The number of the film frame being shown, modulo 4.
    pub(super) fn shown(&self) -> u16 {
        self.shown
    }

    /// The position in `cycle`, if it is known.
    pub(super) fn position(&self, cycle: u64) -> Option<Position> {
        let (flags, origin) = self.origin?;
        let moved = (cycle - self.since - 1) * u64::from(Self::pace(flags)) / self.length?;
        Some(((u64::from(origin) + moved) % u64::from(4 * Self::FRAME)) as Position)
    }

    /// Ends `cycle`.
    pub(super) fn step(&mut self, cycle: u64, at: &RasterOutputs, count: &TransferOutputs) {
        if self.frame_start.step(cycle, at.field_start && !at.field_2) {
            let length = cycle - self.since;
            if self.second_fields % 2 == 1 && length < Self::LONGEST_FRAME.into() {
                self.length = Some(length);
            }
            let flags = Pulldown::from_bits((count.film_time >> KeyCounter::PULLDOWN_SHIFT) as u8);
            self.origin = Some((flags, self.shown * Self::FRAME + Self::origin(flags)));
            (self.since, self.second_fields) = (cycle, 0);
        }
        self.second_fields += u32::from(at.field_start && at.field_2);
        self.origin = self.origin.filter(|_| count.in_step);
        self.shown = (self.shown + u16::from(count.new_frame)) % 4;
    }
}
