//! Models of the cores that write code.

mod address_counter;
mod bit_clock;
pub(super) mod encoder;
mod frame_writer;
pub(super) mod sequencer;
mod slate;
pub(super) mod word_builder;
mod writer;
mod writer_ports;

pub use address_counter::{AddressCounter, CounterInputs, CounterOutputs};
pub use bit_clock::{BitClock, BitClockInputs, BitClockOutputs, TickPeriod, WriterConfig};
pub use frame_writer::{FrameWriter, FrameWriterInputs, FrameWriterOutputs};
pub use slate::{Slate, SlateInputs, SlateOutputs};
pub use writer::Writer;
pub use writer_ports::{WriterInputs, WriterOutputs};
