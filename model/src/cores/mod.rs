//! Cycle-exact models of the gateware cores, and the ports that they share with them.
//!
//! Each core's contract is the doc comment of the block of the same name in `filmtc-gateware`.
//!
//! # Conventions
//!
//! Cycle 0 is the one before the first rising clock edge. The edge that ends cycle *n* samples
//! the inputs of cycle *n*, so a registered output answers in cycle *n* + 1 at the earliest.
//!
//! A *strobe* is high for one cycle for each event, and nothing can hold it back. Outputs that
//! belong to a strobe mean something only while it is high; [`Port::strobe`] marks them, and the
//! models give zero for them at other times.
//!
//! No core has a reset input. Each powers up idle, with all its registers zero.
//!
//! # What is promised
//!
//! Items that are hidden from this documentation, such as the `parts` modules, are not promised
//! and may change in any release. A struct of ports may gain fields, so start from its
//! [`Default`] and set the ones that you need. New ports come last in [`Ports::TABLE`].

mod config;
mod delay;
mod glitch_filter;
pub mod head;
pub mod host;
mod parked;
mod ports;
mod read;
mod synchronizer;
pub mod video;
mod write;

pub use config::ConfigError;
pub use glitch_filter::{GlitchFilter, GlitchFilterConfig};
pub use ports::{Port, Ports};
pub use read::{
    BiphaseDecoder, DecoderInputs, EdgeReader, Framer, Intervals, Reader, ReaderConfig,
    ReaderInputs, ReaderOutputs, Reading, Step,
};
pub use synchronizer::{CleanLevel, RawLevel, Synchronizer};
pub use write::{
    AddressCounter, BitClock, BitClockInputs, BitClockOutputs, CounterInputs, CounterOutputs,
    FrameWriter, FrameWriterInputs, FrameWriterOutputs, TickPeriod, Writer, WriterConfig,
    WriterInputs, WriterOutputs,
};

use delay::Delay;

/// The parts that the other filmtc crates, the benches and the macros need.
///
/// Not promised: they may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::delay::Delay;
    pub use super::ports::{PortValue, SealedPorts};
    pub use super::write::encoder::{BiphaseEncoder, EncoderInputs, EncoderOutputs};
    pub use super::write::sequencer::{Sequencer, SequencerInputs, SequencerOutputs};
    pub use super::write::word_builder::{BuilderInputs, BuilderOutputs, WordBuilder};
}

/// The cycle that never comes: what [`CycleModel::wake`] returns when only an input can cause
/// a change.
pub const NEVER: u64 = u64::MAX;

/// Predicts a core's outputs from its inputs, skipping the cycles in which nothing happens.
///
/// Call [`step`](Self::step) for cycle 0, for each cycle in which an input changes, and for each
/// cycle that [`wake`](Self::wake) names. Steps for other cycles are harmless, so a model made
/// of smaller ones steps them all together. Each step's cycle must be later than the last.
///
/// You may implement it for a core of your own: any method that it gains will have a default.
///
/// ```
/// use filmtc_model::cores::{CycleModel, NEVER, RawLevel, Synchronizer};
///
/// let mut model = Synchronizer::new(&());
/// let mut inputs = RawLevel::default();
/// inputs.raw = true;
/// assert!(!model.step(0, &inputs).level);
/// assert_eq!(model.wake(0), 2);
/// assert!(model.step(2, &inputs).level);
/// assert_eq!(model.wake(2), NEVER);
/// ```
pub trait CycleModel {
    /// What is fixed when the core is built. The gateware is built from the same value.
    type Config: Clone;
    /// The input ports, apart from the clock.
    type Inputs: Ports;
    /// The output ports.
    type Outputs: Ports;

    /// The core as it powers up.
    fn new(config: &Self::Config) -> Self;

    /// The outputs in `cycle`, given the inputs in it. Both hold until the next step.
    fn step(&mut self, cycle: u64, inputs: &Self::Inputs) -> Self::Outputs;

    /// The first cycle after `cycle`, the last one stepped, that needs a step even though the
    /// inputs hold; or [`NEVER`].
    fn wake(&self, cycle: u64) -> u64;
}
