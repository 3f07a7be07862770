//! Where each of many clips starts, by its code or by its header.
//!
//! ```
//! # use filmtc_media::sound::{Depth, WavWriter};
//! # use filmtc_model::{audio::Waveform, CodeType, Rate, Word};
//! # let folder = tempfile::tempdir()?;
//! # let card = folder.path();
//! # let track = Waveform::new((2..10).map(Word), CodeType::C, Rate::Fps24, 48_000)?;
//! # WavWriter::new(48_000, Depth::Bits16).write(std::fs::File::create(card.join("1.wav"))?, track)?;
//! use filmtc_media::clip::{self, Search};
//!
//! for clip in clip::read_all(clip::find([card]), &Search::default()) {
//!     let clip = clip?;
//!     if let Some(address) = clip.address {
//!         println!("{} starts at {address}", clip.path.display());
//!     }
//! #   assert_eq!(clip.time_reference, Some(4000));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
mod code;
mod find;
mod ltc;
mod read;
mod record;
mod search;
mod vitc;

pub use batch::read_all;
pub use find::{Entry, find};
pub use record::{AddressSource, Clip};
pub use search::Search;

pub use crate::timecode::{FrameRate, Timecode};
