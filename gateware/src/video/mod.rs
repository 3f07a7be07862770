//! Cores that put RP 201's three blocks into a BT.656 stream, and read them from one.
//!
//! ```text
//! video --+-------------------------------------------> VitcInserter -> AtcInserter -> video_out
//!         +-> Raster -> TransferCounter -----------------+----^--------------^
//!                               +-> film gauge --v       |
//! code -> Reader -> ProductionBuilder ----> frame matcher+
//! ```
//!
//! [`Telecine`] is all of that, with its settings on a serial link. [`VitcReader`] and
//! [`AtcReader`] stand alone. Every core runs on the stream's own 27 MHz clock.

mod atc_inserter;
mod atc_reader;
mod block_picker;
mod film_gauge;
mod frame_matcher;
mod key_counter;
mod production_builder;
mod raster;
mod slate_entry;
mod table;
mod telecine;
mod telecine_settings;
mod telecine_status;
mod transfer_counter;
mod vitc_inserter;
mod vitc_reader;

pub use atc_inserter::AtcInserter;
pub use atc_reader::AtcReader;
pub use key_counter::KeyCounter;
pub use production_builder::ProductionBuilder;
pub use raster::Raster;
pub use telecine::Telecine;
pub use transfer_counter::TransferCounter;
pub use vitc_inserter::VitcInserter;
pub use vitc_reader::VitcReader;
