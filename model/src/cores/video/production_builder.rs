//! From words read on film to production blocks.

use super::word;
use crate::cores::{CycleModel, Delay};
use crate::rp201::{FilmCode, ProductionRate};

crate::shared_ports! {
    /// The inputs of the production block builder.
    pub struct ProductionInputs {
        /// Strobe: a word has been read from film. At least 9 cycles apart.
        valid: bool,
        /// Its time bits, flags included.
        time_bits: u32 [32] if valid,
        /// Its user bits.
        user_bits: u32 [32] if valid,
        /// Its rate, as PFR2 and PFR1: 0 is 24 or 23.976, 1 is 29.97, 2 is 25 and 3 is 30.
        rate: u8 [2] if valid,
    }

    /// The outputs of the production block builder.
    pub struct ProductionOutputs {
        /// Strobe: the word of 5 cycles ago had an address that exists at its rate.
        ready: bool,
        /// The time bits of its production block.
        production_time: u32 [32] if ready,
        /// The user bits.
        production_user: u32 [32] if ready,
    }
}

/// Model of the production block builder.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::video::{ProductionBuilder, ProductionInputs};
///
/// let mut model = ProductionBuilder::new(&());
/// let mut inputs = ProductionInputs::default();
/// (inputs.time_bits, inputs.rate) = (0x1430_0024, 2);
/// let block = (0..6).find_map(|cycle| {
///     inputs.valid = cycle == 0;
///     Some(model.step(cycle, &inputs)).filter(|outputs| outputs.ready)
/// });
/// // The top two bits say 25 fps.
/// assert_eq!(block.map(|block| block.production_time), Some(0x9430_0024));
/// ```
#[derive(Clone, Debug, Default)]
pub struct ProductionBuilder {
    code: FilmCode,
    shown: Delay<ProductionOutputs, 5>,
}

impl CycleModel for ProductionBuilder {
    type Config = ();
    type Inputs = ProductionInputs;
    type Outputs = ProductionOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &ProductionInputs) -> ProductionOutputs {
        let mut result = ProductionOutputs::default();
        let rate = ProductionRate::from_flags(inputs.rate);
        if inputs.valid
            && let Ok(block) = self.code.push(word(inputs.time_bits, inputs.user_bits), rate)
        {
            let word = block.block().word;
            let (production_time, production_user) = (word.time_bits(), word.user_bits().0);
            result = ProductionOutputs { ready: true, production_time, production_user };
        }
        self.shown.step(cycle, result)
    }

    fn wake(&self, _: u64) -> u64 {
        self.shown.wake()
    }
}
