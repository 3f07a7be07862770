//! The ancillary time code reader.

use super::StreamInputs;
use crate::cores::CycleModel;
use crate::rp201::atc::{FLAG, HEADER, Packet, WORDS};

crate::shared_ports! {
    /// The outputs of the packet reader.
    pub struct AtcReaderOutputs {
        /// Strobe: a sound time code packet ended in the last cycle.
        valid: bool,
        /// Strobe: one ended with bad parity or a bad checksum, or was cut.
        fault: bool,
        /// Its time bits.
        time_bits: u32 [32] if valid,
        /// Its user bits.
        user_bits: u32 [32] if valid,
        /// What it holds: 01, 06 and 07, or 7D, 7E and 7F, for the three blocks.
        dbb1: u8 [8] if valid,
        /// Its VITC line and status flags.
        dbb2: u8 [8] if valid,
    }
}

const OPENING: usize = FLAG.len() + HEADER.len();

/// Model of the packet reader.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::video::{self, AtcInserterInputs, AtcReader, StreamInputs};
///
/// // The end of a 625/50 frame, and line 1 of the next.
/// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
/// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
/// let stream = [line(true), line(false)].concat();
///
/// let mut model = AtcReader::new(&());
/// let mut inserter = video::AtcInserter::new(&());
/// let (mut inputs, mut stamped) = (AtcInserterInputs::default(), StreamInputs::default());
/// (inputs.send, inputs.line, inputs.video_time) = (0b001, 1, 0x1000_0007);
/// let read = (0..).zip(stream).find_map(|(cycle, word)| {
///     inputs.video = word;
///     stamped.video = inserter.step(cycle, &inputs).video_out;
///     Some(model.step(cycle, &stamped)).filter(|outputs| outputs.valid)
/// });
/// assert_eq!(read.map(|read| read.time_bits), Some(0x1000_0007));
/// ```
#[derive(Clone, Debug, Default)]
pub struct AtcReader {
    words: [u16; FLAG.len() + WORDS],
    count: usize,
    shown: AtcReaderOutputs,
}

impl AtcReader {
    fn take(&mut self, word: u16) -> AtcReaderOutputs {
        let mut outputs = AtcReaderOutputs::default();
        if word >> 2 == 0 {
            outputs.fault = self.count >= OPENING;
            self.count = 0;
        }
        let fits = match self.count {
            flag @ ..3 => word >> 2 == FLAG[flag] >> 2,
            header @ ..OPENING => word == HEADER[header - FLAG.len()],
            _ => true,
        };
        self.words[self.count] = word;
        self.count = if fits { self.count + 1 } else { 0 };
        if self.count == self.words.len() {
            self.count = 0;
            let Ok(Packet { word, dbb1, dbb2 }) = Packet::from_words(&self.words[FLAG.len()..])
            else {
                return AtcReaderOutputs { fault: true, ..outputs };
            };
            let (time_bits, user_bits) = (word.time_bits(), word.user_bits().0);
            return AtcReaderOutputs {
                valid: true,
                fault: false,
                time_bits,
                user_bits,
                dbb1,
                dbb2,
            };
        }
        outputs
    }
}

impl CycleModel for AtcReader {
    type Config = ();
    type Inputs = StreamInputs;
    type Outputs = AtcReaderOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, _: u64, inputs: &StreamInputs) -> AtcReaderOutputs {
        let next = self.take(inputs.video);
        core::mem::replace(&mut self.shown, next)
    }

    fn wake(&self, cycle: u64) -> u64 {
        cycle + 1
    }
}
