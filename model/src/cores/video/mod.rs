//! Models of the cores that work on a BT.656 stream.
//!
//! A stream is one 10-bit word in each cycle of a 27 MHz clock. An 8-bit source drives the upper
//! eight bits. Since the words change in every cycle, a model that takes a stream asks to be
//! stepped in every cycle.
//!
//! Lines are numbered as in field 1, so line 14 is also line 277 or 327. A block of
//! [`rp201`](crate::rp201) is two 32-bit ports: its [time bits](crate::Word::time_bits) and its
//! user bits.

mod atc_inserter;
mod atc_reader;
mod film_gauge;
mod frame_matcher;
mod inserter_inputs;
mod key_counter;
mod production_builder;
mod raster;
pub mod registers;
mod telecine;
mod transfer_counter;
mod vitc_inserter;
mod vitc_reader;

pub use atc_inserter::{AtcInserter, AtcInserterInputs};
pub use atc_reader::{AtcReader, AtcReaderOutputs};
pub use key_counter::{KeyCounter, KeyCounterInputs, KeyCounterOutputs};
pub use production_builder::{ProductionBuilder, ProductionInputs, ProductionOutputs};
pub use raster::{Raster, RasterOutputs};
pub use telecine::{Telecine, TelecineConfig, TelecineInputs, TelecineOutputs};
pub use transfer_counter::{TransferCounter, TransferInputs, TransferOutputs};
pub use vitc_inserter::{VitcInserter, VitcInserterInputs};
pub use vitc_reader::{VitcReader, VitcReaderOutputs};

/// The parts of the [`Telecine`], for the gateware. Not promised: they may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::film_gauge::FilmGauge;
    pub use super::frame_matcher::FrameMatcher;
}

use crate::{UserBits, Word};

/// The word rate of a BT.656 stream.
pub const CLOCK_HZ: u32 = 27_000_000;

crate::shared_ports! {
    /// The inputs of a core that only takes a stream.
    pub struct StreamInputs {
        /// The BT.656 stream.
        video: u16 [10],
    }

    /// The outputs of an inserter.
    pub struct StreamOutputs {
        /// The stream with the blocks in it, 5 cycles late.
        video_out: u16 [10],
    }
}

/// The block that a pair of ports stands for.
fn word(time_bits: u32, user_bits: u32) -> Word {
    Word::from_halves(time_bits, UserBits(user_bits))
}
