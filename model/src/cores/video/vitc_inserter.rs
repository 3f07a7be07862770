//! The three-line VITC inserter.

use super::inserter_inputs::inserter_inputs;
use super::{Raster, StreamInputs, StreamOutputs};
use crate::cores::CycleModel;
use crate::rp201::vitc::Line;

inserter_inputs! {
    /// The inputs of the VITC inserter. All but `video` are taken in the cycle after each SAV.
    pub struct VitcInserterInputs {
        /// The BT.656 stream.
        video: u16 [10],
        /// Which blocks to insert: video in bit 0, film in bit 1 and production in bit 2.
        send: u8 [3],
        /// The line of the video block, which the other two follow; 0 for none.
        line: u8 [5],
        /// The same for the second block of lines.
        second_line: u8 [5],
    }
}

/// Model of the VITC inserter.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::video::{self, StreamInputs, VitcInserter, VitcInserterInputs};
///
/// // The end of a 625/50 frame, and line 1 of the next.
/// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
/// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
/// let stream = [line(true), line(false)].concat();
///
/// let mut model = VitcInserter::new(&());
/// let mut reader = video::VitcReader::new(&());
/// let (mut inputs, mut stamped) = (VitcInserterInputs::default(), StreamInputs::default());
/// (inputs.send, inputs.line, inputs.video_time) = (0b001, 1, 0x1000_0007);
/// let read = (0..).zip(stream).find_map(|(cycle, word)| {
///     inputs.video = word;
///     stamped.video = model.step(cycle, &inputs).video_out;
///     Some(reader.step(cycle, &stamped)).filter(|outputs| outputs.valid)
/// });
/// assert_eq!(read.map(|read| read.time_bits), Some(0x1000_0007));
/// ```
#[derive(Clone, Debug, Default)]
pub struct VitcInserter {
    raster: Raster,
    sending: Option<Line>,
    shown: u16,
}

impl VitcInserter {
    /// Cycles from `video` to `video_out`.
    pub const LATENCY: u64 = Raster::LATENCY + 1;
    /// The level of chroma with no colour.
    #[doc(hidden)]
    pub const NEUTRAL: u16 = 0x200;
}

impl CycleModel for VitcInserter {
    type Config = ();
    type Inputs = VitcInserterInputs;
    type Outputs = StreamOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &VitcInserterInputs) -> StreamOutputs {
        let at = self.raster.step(cycle, &StreamInputs { video: inputs.video });
        if at.position == 0 {
            let block = inputs.block_on(at.line, &[inputs.line, inputs.second_line]);
            self.sending = block.filter(|_| at.active).map(Line::new);
        }
        let index = at.position.checked_sub(Raster::REFERENCE_WORDS).filter(|_| at.locked);
        let video_out = match self.sending.zip(index) {
            Some((_, index)) if index % 2 == 0 => Self::NEUTRAL,
            Some((line, index)) => line.luma(usize::from(index / 2)),
            None => at.video_out,
        };
        StreamOutputs { video_out: core::mem::replace(&mut self.shown, video_out) }
    }

    fn wake(&self, cycle: u64) -> u64 {
        cycle + 1
    }
}
