//! The whole reader.

use super::{BiphaseDecoder, DecoderInputs, Framer, ReaderConfig, ReaderOutputs};
use crate::cores::{CycleModel, GlitchFilter, RawLevel, Synchronizer};

crate::shared_ports! {
    /// The inputs of the reader.
    pub struct ReaderInputs {
        /// The code, of either polarity, asynchronous to the clock.
        code: bool,
    }
}

/// Model of the reader. [`EdgeReader`](super::EdgeReader) gives the same words faster.
///
/// ```
/// use filmtc_model::cores::{CycleModel, Reader, ReaderConfig, ReaderInputs};
/// use filmtc_model::{CodeType, FlagLayout, UserBits, Word, track};
///
/// let (address, flags) = ("10:00:00:07".parse()?, Default::default());
/// let word = Word::new(address, UserBits(0), flags, FlagLayout::Film, CodeType::B);
/// let edges: Vec<u64> = track::edges(word, CodeType::B).map(|tick| 4 * u64::from(tick)).collect();
///
/// let mut model = Reader::new(&ReaderConfig::new(1_000_000)?);
/// let mut inputs = ReaderInputs::default();
/// let read = (0..6000).find_map(|cycle| {
///     inputs.code ^= edges.contains(&cycle);
///     Some(model.step(cycle, &inputs)).filter(|outputs| outputs.valid)
/// });
/// assert_eq!(read.map(|read| (read.address, read.type_b)), Some((0x1000_0007, true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reader {
    synchronizer: Synchronizer,
    filter: GlitchFilter,
    decoder: BiphaseDecoder,
    framer: Framer,
}

impl CycleModel for Reader {
    type Config = ReaderConfig;
    type Inputs = ReaderInputs;
    type Outputs = ReaderOutputs;

    fn new(config: &ReaderConfig) -> Self {
        Self {
            synchronizer: Synchronizer::new(&()),
            filter: GlitchFilter::new(&config.filter()),
            decoder: BiphaseDecoder::new(config),
            framer: Framer::new(&()),
        }
    }

    fn step(&mut self, cycle: u64, inputs: &ReaderInputs) -> ReaderOutputs {
        let raw = self.synchronizer.step(cycle, &RawLevel { raw: inputs.code }).level;
        let level = self.filter.step(cycle, &RawLevel { raw }).level;
        let intervals = self.decoder.step(cycle, &DecoderInputs { level });
        self.framer.step(cycle, &intervals)
    }

    fn wake(&self, cycle: u64) -> u64 {
        let front = self.synchronizer.wake(cycle).min(self.filter.wake(cycle));
        front.min(self.decoder.wake(cycle)).min(self.framer.wake(cycle))
    }
}
