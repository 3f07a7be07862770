//! Cycle-exact models of the gateware cores, and the ports that they share with them.
//!
//! Each core's contract is the doc comment of the block of the same name in `filmtc-gateware`,
//! which has the same modules.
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

pub mod clock;
mod config;
mod cycle_model;
mod delay;
mod glitch_filter;
pub mod head;
pub mod host;
pub mod link;
mod parked;
mod ports;
pub mod read;
pub mod recorder;
mod synchronizer;
pub mod video;
pub mod write;

pub use config::ConfigError;
pub use cycle_model::{CycleModel, NEVER};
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
