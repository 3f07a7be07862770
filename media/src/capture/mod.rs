//! Ancillary time code (ATC) in pcap and pcapng captures of ST 2110-40, and in text of 10-bit hex
//! words.
//!
//! ```
//! # use filmtc_media::capture::{AtcReader, Finding};
//! # use filmtc_model::{Word, rp201::atc::Packet};
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("packets.txt");
//! # let words = Packet { word: Word(7), dbb1: 1, dbb2: 14 }.words();
//! # std::fs::write(&path, words.map(|word| format!("{word:03X}")).join(" "))?;
//! for finding in AtcReader::open(&path)? {
//!     if let Finding::Packet(place, packet) = finding? { println!("{place}: {packet:?}") }
//! }
//! # assert!(matches!(AtcReader::open(&path)?.next(), Some(Ok(Finding::Packet(..)))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atc_reader;
mod finding;
mod hex_words;
mod pairs;
mod pcap;
mod st2110;
mod streams;

pub use atc_reader::AtcReader;
pub use finding::{Finding, Place};
