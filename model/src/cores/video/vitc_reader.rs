//! The three-line VITC reader.

use super::{Raster, StreamInputs};
use crate::cores::CycleModel;
use crate::rp201::Block;
use crate::rp201::vitc::{BLACK, Line};

crate::shared_ports! {
    /// The outputs of the VITC reader.
    pub struct VitcReaderOutputs {
        /// Strobe: a line has been read, and its CRC is one of the three.
        valid: bool,
        /// Which: 0 for video, 1 for film and 2 for production.
        block: u8 [2] if valid,
        /// The line that it was on.
        line: u8 [5] if valid,
        /// That line was in field 2.
        field_2: bool if valid,
        /// The time bits.
        time_bits: u32 [32] if valid,
        /// The user bits.
        user_bits: u32 [32] if valid,
    }
}

/// The reading of one line. Levels are 8-bit.
#[derive(Clone, Copy, Debug)]
struct Scan {
    peak: u16,
    last_sample: u16,
    high: bool,
    /// The cycle of the last falling edge.
    fell: u64,
    /// The bits so far, and how many; `None` until an edge could be that of a sync pair.
    bits: Option<(u128, usize)>,
}

impl Scan {
    const START: Self = Self {
        peak: VitcReader::LEAST_PEAK as u16,
        last_sample: BLACK >> 2,
        high: false,
        fell: 0,
        bits: None,
    };

    /// Takes a cycle, in which there may be a luma sample, and returns the block that it ends.
    fn take(&mut self, cycle: u64, luma: Option<u16>) -> Option<Block> {
        let level = self.high;
        if let Some(sample) = luma {
            self.high = sample + self.last_sample > self.peak + (BLACK >> 2);
            (self.peak, self.last_sample) = (self.peak.max(sample), sample);
        }
        if level && !self.high {
            self.fell = cycle;
            self.bits.get_or_insert((1, 1));
        }
        // A bit lasts 15 cycles.
        let (bits, count) = self.bits.take_if(|_| (cycle - self.fell) % 15 == 8)?;
        let bits = bits | (u128::from(level) << count);
        if count + 1 == Line::BITS {
            return Line(bits).block();
        }
        let in_sync = count % 10 >= 2 || level == (count % 10 == 0);
        self.bits = in_sync.then_some((bits, count + 1));
        None
    }
}

/// Model of the VITC reader.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::video::{self, StreamInputs, VitcInserterInputs, VitcReader};
///
/// // The end of a 625/50 frame, and line 1 of the next.
/// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
/// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
/// let stream = [line(true), line(false)].concat();
///
/// let mut model = VitcReader::new(&());
/// let mut inserter = video::VitcInserter::new(&());
/// let (mut inputs, mut stamped) = (VitcInserterInputs::default(), StreamInputs::default());
/// (inputs.send, inputs.line, inputs.video_time) = (0b001, 1, 0x1000_0007);
/// let read = (0..).zip(stream).find_map(|(cycle, word)| {
///     inputs.video = word;
///     stamped.video = inserter.step(cycle, &inputs).video_out;
///     Some(model.step(cycle, &stamped)).filter(|outputs| outputs.valid)
/// });
/// assert_eq!(read.map(|read| read.time_bits), Some(0x1000_0007));
/// ```
#[derive(Clone, Debug)]
pub struct VitcReader {
    raster: Raster,
    scan: Scan,
    shown: VitcReaderOutputs,
}

impl VitcReader {
    /// The last line that is read: the end of the vertical interval in 625/50.
    #[doc(hidden)]
    pub const LAST_LINE: u8 = 22;
    /// The 8-bit level that a 1 is taken to have until the line shows a higher one.
    #[doc(hidden)]
    pub const LEAST_PEAK: u8 = 0x50;
}

impl CycleModel for VitcReader {
    type Config = ();
    type Inputs = StreamInputs;
    type Outputs = VitcReaderOutputs;

    fn new((): &()) -> Self {
        Self { raster: Raster::new(&()), scan: Scan::START, shown: VitcReaderOutputs::default() }
    }

    fn step(&mut self, cycle: u64, inputs: &StreamInputs) -> VitcReaderOutputs {
        let outputs = core::mem::take(&mut self.shown);
        let at = self.raster.step(cycle, inputs);
        let luma = (at.position % 2 == 1).then_some(at.video_out >> 2);
        if !(at.locked
            && at.active
            && at.line <= Self::LAST_LINE
            && at.position >= Raster::REFERENCE_WORDS)
        {
            self.scan = Scan::START;
        } else if let Some(Block { kind, word }) = self.scan.take(cycle, luma) {
            self.shown = VitcReaderOutputs {
                valid: true,
                block: kind as u8,
                line: at.line,
                field_2: at.field_2,
                time_bits: word.time_bits(),
                user_bits: word.user_bits().0,
            };
        }
        outputs
    }

    fn wake(&self, cycle: u64) -> u64 {
        cycle + 1
    }
}
