//! The word builder.

use crate::cores::{CycleModel, Delay};
use crate::{CodeType, FlagLayout, Flags, GroupFlags, UserBits, Word};

crate::shared_ports! {
    /// The inputs of the word builder.
    pub struct BuilderInputs {
        /// Strobe: begin a word, taking every input but `address`.
        load: bool,
        /// Strobe: give the next of the 64 data bits. At least 4 cycles after a load, a fetch or
        /// a change of `address`. One in the same cycle as `load` is ignored.
        fetch: bool,
        /// The address, `0xHHMMSSFF`. It must hold from the first fetch to the last.
        address: u32 [32],
        /// The binary groups, group 1 lowest.
        user_bits: u32 [32],
        /// The drop frame flag.
        drop_frame: bool,
        /// The colour frame flag.
        color_frame: bool,
        /// The binary group flags, BGF0 lowest.
        group_flags: u8 [3],
        /// Set the phase bit for a 112-bit word.
        type_b: bool,
        /// Place the flags as ST 12-1 does at 25 fps.
        television25: bool,
    }

    /// The outputs of the word builder.
    pub struct BuilderOutputs {
        /// Strobe, one cycle after `fetch`.
        valid: bool,
        /// The bit.
        data: bool if valid,
    }
}

impl BuilderInputs {
    /// The word that these inputs ask for.
    pub(super) fn word(&self) -> Word {
        let layout = if self.television25 { FlagLayout::Television25 } else { FlagLayout::Film };
        let flags = Flags {
            color_frame: self.color_frame,
            groups: GroupFlags::from_bits(self.group_flags),
        };
        Word::assemble(
            self.address,
            self.drop_frame,
            UserBits(self.user_bits),
            flags,
            layout,
            CodeType::from_port(self.type_b),
        )
    }
}

/// Model of the word builder.
#[derive(Clone, Debug, Default)]
pub struct WordBuilder {
    loaded: BuilderInputs,
    fetched: u32,
    outputs: Delay<BuilderOutputs, 1>,
}

impl CycleModel for WordBuilder {
    type Config = ();
    type Inputs = BuilderInputs;
    type Outputs = BuilderOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &BuilderInputs) -> BuilderOutputs {
        let valid = inputs.fetch && !inputs.load;
        let data = valid
            && BuilderInputs { address: inputs.address, ..self.loaded }.word().bit(self.fetched);
        self.fetched = self.fetched.saturating_add(valid.into());
        if inputs.load {
            (self.loaded, self.fetched) = (*inputs, 0);
        }
        self.outputs.step(cycle, BuilderOutputs { valid, data })
    }

    fn wake(&self, _: u64) -> u64 {
        self.outputs.wake()
    }
}
