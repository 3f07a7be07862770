//! The telecine's oracle: which picture is in the gate, and when its word passes the sensor.
//!
//! It knows the film, the true time and the pulldown, and nothing of the design. Each picture has
//! one address on the film, so a field may carry that of the picture that it shows, or none.

use std::ops::Range;

use filmtc_model::rp201::System;
use filmtc_model::{Address, CodeType, Counting, FlagLayout, Flags, UserBits, Word, track};

/// The address of picture 0, in frames: 14:30:00:00.
const FILM_START: i64 = 24 * 60 * (14 * 60 + 30);

/// The pictures in ten fields of 2:3 pulldown: A, B, C and D (RP 201 table 2).
const TWO_THREE: &[i64] = &[0, 0, 1, 1, 1, 2, 2, 3, 3, 3];
/// The same for film at the video's rate.
const ONE_TO_ONE: &[i64] = &[0, 0];

/// How the pictures fall on the fields of a transfer.
#[derive(Clone, Copy, Debug)]
pub struct Pulldown {
    /// The value of the `pulldown` register.
    pub name: &'static str,
    pub system: System,
    /// The picture in each field of one cycle.
    cycle: &'static [i64],
    /// The field of the cycle with which the transfer starts.
    first: i64,
}

pub const PULLDOWNS: [Pulldown; 7] = [
    Pulldown { name: "a", system: System::Lines525, cycle: TWO_THREE, first: 0 },
    Pulldown { name: "b", system: System::Lines525, cycle: TWO_THREE, first: 2 },
    Pulldown { name: "x", system: System::Lines525, cycle: TWO_THREE, first: 4 },
    Pulldown { name: "c", system: System::Lines525, cycle: TWO_THREE, first: 6 },
    Pulldown { name: "d", system: System::Lines525, cycle: TWO_THREE, first: 8 },
    Pulldown { name: "field1", system: System::Lines625, cycle: ONE_TO_ONE, first: 0 },
    Pulldown { name: "field2", system: System::Lines625, cycle: ONE_TO_ONE, first: 1 },
];

impl Pulldown {
    /// The fields and the pictures in a cycle.
    fn lengths(&self) -> (i64, i64) {
        (self.cycle.len() as i64, self.cycle[self.cycle.len() - 1] + 1)
    }

    /// The picture that the transfer's field number `field` shows.
    pub fn picture(&self, field: i64) -> i64 {
        let ((fields, pictures), field) = (self.lengths(), field + self.first);
        field.div_euclid(fields) * pictures + self.cycle[field.rem_euclid(fields) as usize]
    }

    /// When the film, which moves evenly, has come `frames` on from where picture 0 entered the
    /// gate; in fields from the start of the transfer.
    fn time(&self, frames: f64) -> f64 {
        let (fields, pictures) = self.lengths();
        frames * fields as f64 / pictures as f64 - self.first as f64
    }
}

/// The address that was exposed beside `picture`.
pub fn address(picture: i64) -> Address {
    Counting::Frames24.address(FILM_START + picture)
}

/// Film running through a telecine.
pub struct Film {
    pub pulldown: Pulldown,
    pub code_type: CodeType,
    /// For each picture from [`Film::FIRST`] on, how far into the frame before its word ends.
    pub phases: Vec<f64>,
}

impl Film {
    /// The first picture with a word, some frames before any transfer starts.
    pub const FIRST: i64 = -3;

    fn pictures(&self) -> Range<i64> {
        Self::FIRST..Self::FIRST + self.phases.len() as i64
    }

    /// When the last bit of `picture`'s word has passed the sensor, in fields.
    pub fn word_end(&self, picture: i64) -> f64 {
        self.pulldown.time((picture - 1) as f64 + self.phases[(picture - Self::FIRST) as usize])
    }

    /// When each edge passes the sensor, in fields.
    pub fn edges(&self) -> impl Iterator<Item = f64> {
        // The cells of a frame, and those of them that come after its word.
        let after = f64::from(track::first_cell(self.code_type));
        let after = after / f64::from(track::cells(self.code_type));
        let frameline = move |picture| {
            self.word_end(picture) + self.pulldown.time(after) - self.pulldown.time(0.0)
        };
        self.pictures().skip(1).flat_map(move |picture| {
            let (user_bits, flags) = (UserBits(0), Flags::default());
            let word =
                Word::new(address(picture), user_bits, flags, FlagLayout::Film, self.code_type);
            let (from, to) = (frameline(picture - 1), frameline(picture));
            track::edges(word, self.code_type).map(move |tick| {
                from + (to - from) * f64::from(tick) / f64::from(track::TICKS_PER_FRAME)
            })
        })
    }
}
