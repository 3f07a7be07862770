//! Copies of clips whose headers hold the address that their code gives.
//!
//! Only the header changes. Every picture, sample, track and chunk is copied byte for byte.
//!
//! ```no_run
//! use filmtc_media::clip::{Clip, Search};
//! use filmtc_media::stamp::Stamped;
//!
//! let clip = Clip::read("card/A001.mov", &Search::default())?;
//! Stamped::new(&clip)?.write(std::fs::File::create_new("edit/A001.mov")?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod movie;
mod mxf;
mod patch;
mod stamped;
mod track;
mod wave;

#[doc(hidden)]
pub use stamped::exercise;
pub use stamped::{StampError, Stamped};
