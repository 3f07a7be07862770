//! The cores that write code.

mod address_counter;
mod bit_clock;
mod digit;
mod encoder;
mod frame_writer;
mod sequencer;
mod slate;
mod word_builder;
mod writer;

pub use address_counter::AddressCounter;
pub use bit_clock::BitClock;
#[doc(hidden)]
pub use encoder::BiphaseEncoder;
pub use frame_writer::FrameWriter;
#[doc(hidden)]
pub use sequencer::Sequencer;
pub use slate::Slate;
#[doc(hidden)]
pub use word_builder::WordBuilder;
pub use writer::Writer;
