//! Where in the picture a BT.656 stream is.

use super::StreamInputs;
use crate::cores::CycleModel;

crate::shared_ports! {
    /// The outputs of the raster. All describe the word on `video_out`.
    pub struct RasterOutputs {
        /// The stream, 4 cycles late.
        video_out: u16 [10],
        /// Every timing reference since this field began was sound and on time.
        locked: bool,
        /// Strobe: the first word of a field, with `locked`.
        field_start: bool,
        /// This is field 2.
        field_2: bool,
        /// The line, up to 63, where it stays. It is right only with `locked`.
        line: u8 [6],
        /// The last timing reference was an SAV.
        active: bool,
        /// Words since the first of that timing reference, up to 2047.
        position: u16 [11],
        /// The last sound SAV was where 625/50 has it.
        lines_625: bool,
    }
}

/// Model of the raster.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::video::{Raster, StreamInputs};
///
/// // The end of a 625/50 frame, and line 1 of the next.
/// let code = |f, h| [0x3FF, 0, 0, u16::from(Raster::reference_code(f, true, h)) << 2];
/// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
/// let stream = [line(true), line(false)].concat();
///
/// let mut model = Raster::new(&());
/// let mut inputs = StreamInputs::default();
/// let start = (0..).zip(stream).find_map(|(cycle, word)| {
///     inputs.video = word;
///     Some(model.step(cycle, &inputs)).filter(|outputs| outputs.field_start)
/// });
/// assert_eq!(start.map(|at| (at.lines_625, at.field_2, at.line)), Some((true, false, 1)));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Raster {
    /// The words on their way, oldest first.
    coming: [u16; 3],
    /// Whether the last timing reference was sound and on time.
    steady: bool,
    shown: RasterOutputs,
}

impl Raster {
    /// Cycles from `video` to `video_out`.
    pub const LATENCY: u64 = 4;
    /// The words in a timing reference.
    pub const REFERENCE_WORDS: u16 = 4;
    /// The words from an SAV to the next EAV.
    pub const ACTIVE_WORDS: u16 = 1444;

    /// The words from an EAV to the next SAV.
    pub const fn blanking_words(lines_625: bool) -> u16 {
        if lines_625 { 284 } else { 272 }
    }

    /// The line on which a field begins: 4 and 266, or 1 and 313.
    #[doc(hidden)]
    pub const fn first_line(lines_625: bool, field_2: bool) -> u8 {
        (if lines_625 { 1 } else { 4 }) - field_2 as u8
    }

    /// The upper eight bits of the last word of a timing reference, for F, V and H.
    pub const fn reference_code(f: bool, v: bool, h: bool) -> u8 {
        let (f, v, h) = (f as u8, v as u8, h as u8);
        let protection = ((v ^ h) << 3) | ((f ^ h) << 2) | ((f ^ v) << 1) | (f ^ v ^ h);
        0x80 | (f << 6) | (v << 5) | (h << 4) | protection
    }

    fn take_reference(&mut self, code: u8) {
        let [f, v, h] = [6, 5, 4].map(|bit| (code >> bit) & 1 == 1);
        let (last, next) = (self.shown, &mut self.shown);
        let length = last.position + 1;
        let on_time = if h {
            last.active && length == Self::ACTIVE_WORDS
        } else {
            !last.active
                && f == last.field_2
                && [false, true].map(Self::blanking_words).contains(&length)
        };
        let sound = on_time && code == Self::reference_code(f, v, h);
        (next.position, next.active, next.locked) = (0, !h, last.locked && sound);
        if h && f != last.field_2 {
            (next.field_2, next.line) = (f, Self::first_line(last.lines_625, f));
            next.locked = sound && self.steady && v;
            next.field_start = next.locked;
        } else if h {
            next.line = (last.line + 1).min(63);
        } else if sound {
            next.lines_625 = length == Self::blanking_words(true);
        }
        self.steady = sound;
    }
}

impl CycleModel for Raster {
    type Config = ();
    type Inputs = StreamInputs;
    type Outputs = RasterOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, _: u64, inputs: &StreamInputs) -> RasterOutputs {
        let outputs = self.shown;
        (self.shown.video_out, self.shown.field_start) = (self.coming[0], false);
        if self.coming.map(|word| word >> 2) == [0xFF, 0, 0] {
            self.take_reference((inputs.video >> 2) as u8);
        } else {
            let longest =
                if outputs.active { Self::ACTIVE_WORDS } else { Self::blanking_words(true) };
            self.shown.position = (outputs.position + 1).min(2047);
            self.shown.locked &= self.shown.position < longest;
        }
        self.coming = [self.coming[1], self.coming[2], inputs.video];
        outputs
    }

    fn wake(&self, cycle: u64) -> u64 {
        cycle + 1
    }
}
