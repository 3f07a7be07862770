//! The ancillary time code inserter.

use super::inserter_inputs::inserter_inputs;
use super::{Raster, RasterOutputs, StreamInputs, StreamOutputs};
use crate::cores::CycleModel;
use crate::rp201::atc::{FLAG, Origin, Packet, WORDS};

inserter_inputs! {
    /// The inputs of the packet inserter. All but `video` are taken in the cycle after each
    /// timing reference.
    pub struct AtcInserterInputs {
        /// The BT.656 stream.
        video: u16 [10],
        /// Which blocks to insert: video in bit 0, film in bit 1 and production in bit 2.
        send: u8 [3],
        /// Which of them were generated locally, and not transferred from a reader.
        generated: u8 [3],
        /// The line of the video block, which the other two follow; 0 for none.
        line: u8 [5],
        /// Insert after the SAV, in the vertical ancillary space, and not after the EAV.
        vertical: bool,
    }
}

/// A packet that waits for room, or is going out.
#[derive(Clone, Copy, Debug)]
struct Job {
    words: [u16; FLAG.len() + WORDS],
    /// The position of the first word that is not known to be another packet's.
    start: u16,
    sending: bool,
}

impl Job {
    /// The word to send in place of the one `at` describes.
    fn take(&mut self, at: &RasterOutputs) -> Option<u16> {
        // The data count is a packet's sixth word. Its data and a checksum follow.
        const COUNT: u16 = 5;
        let offset = at.position.checked_sub(self.start)?;
        if offset == 0 {
            let end =
                if at.active { Raster::ACTIVE_WORDS } else { Raster::blanking_words(at.lines_625) };
            self.sending = at.video_out >> 2 != 0 && self.start + self.words.len() as u16 <= end;
        } else if offset == COUNT && !self.sending {
            self.start += 7 + (at.video_out & 0xFF);
        }
        self.words.get(usize::from(offset)).copied().filter(|_| self.sending)
    }
}

/// Model of the packet inserter.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::video::{self, AtcInserter, AtcInserterInputs, StreamInputs};
///
/// // The end of a 625/50 frame, and line 1 of the next.
/// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
/// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
/// let stream = [line(true), line(false)].concat();
///
/// let mut model = AtcInserter::new(&());
/// let mut reader = video::AtcReader::new(&());
/// let (mut inputs, mut stamped) = (AtcInserterInputs::default(), StreamInputs::default());
/// (inputs.send, inputs.line, inputs.video_time) = (0b001, 1, 0x1000_0007);
/// let read = (0..).zip(stream).find_map(|(cycle, word)| {
///     inputs.video = word;
///     stamped.video = model.step(cycle, &inputs).video_out;
///     Some(reader.step(cycle, &stamped)).filter(|outputs| outputs.valid)
/// });
/// assert_eq!(read.map(|read| read.time_bits), Some(0x1000_0007));
/// ```
#[derive(Clone, Debug, Default)]
pub struct AtcInserter {
    raster: Raster,
    job: Option<Job>,
    shown: u16,
}

impl AtcInserter {
    /// Cycles from `video` to `video_out`.
    pub const LATENCY: u64 = Raster::LATENCY + 1;
}

impl CycleModel for AtcInserter {
    type Config = ();
    type Inputs = AtcInserterInputs;
    type Outputs = StreamOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &AtcInserterInputs) -> StreamOutputs {
        let at = self.raster.step(cycle, &StreamInputs { video: inputs.video });
        if at.position == 0 {
            let block = inputs.block_on(at.line, &[inputs.line]);
            self.job = block.filter(|_| at.active == inputs.vertical).map(|block| {
                let generated = (inputs.generated >> block.kind as u8) & 1 == 1;
                let origin = if generated { Origin::Local } else { Origin::Reader };
                let words = Packet::new(block, origin, at.line).words();
                Job { words, start: Raster::REFERENCE_WORDS, sending: false }
            });
        }
        let job = self.job.as_mut().filter(|_| at.locked);
        let video_out = job.and_then(|job| job.take(&at)).unwrap_or(at.video_out);
        StreamOutputs { video_out: core::mem::replace(&mut self.shown, video_out) }
    }

    fn wake(&self, cycle: u64) -> u64 {
        cycle + 1
    }
}
