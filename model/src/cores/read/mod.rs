//! Models of the cores that read code.

mod config;
mod decoder;
mod edge_reader;
mod framer;
mod log;
mod reader;
mod sync_finder;
mod verdict;

pub use config::ReaderConfig;
pub use decoder::{BiphaseDecoder, DecoderInputs, Intervals, Step};
pub use edge_reader::EdgeReader;
pub use framer::{Framer, ReaderOutputs, Reading};
pub use reader::{Reader, ReaderInputs};
