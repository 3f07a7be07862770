//! What may be wrong in a log of a video.

use std::fmt;

use filmtc_model::Rate;
use filmtc_model::rp201::System;

/// Something that could not be known about a video, or that makes a log of it hard to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// Nothing shows which bit marks the field. This system was taken.
    System(System),
    /// Nothing shows the rate at which the addresses count. This one was taken.
    Rate(Rate),
    /// The pictures are neither the frames nor the fields that the code counts at this rate, as
    /// after inverse telecine. A log describes the video that they were made from.
    Converted(Rate),
    /// In this many places the code skips or repeats a few frames.
    Slips(u64),
    /// Some addresses do not exist at the rate of the rest, and are in no log.
    #[non_exhaustive]
    Misfits {
        /// How many pictures have them.
        pictures: u64,
        /// The rate of the rest.
        rate: Rate,
    },
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::System(system) => {
                write!(f, "nothing shows which bit marks the field, so {system} is a guess")
            }
            Self::Rate(rate) => {
                write!(f, "nothing shows the rate of its code, so {rate} fps is a guess")
            }
            Self::Converted(rate) => write!(
                f,
                "its frame rate was changed, as by inverse telecine, so the log counts the frames \
                 of the {rate} fps original and not these pictures"
            ),
            Self::Slips(1) => f.write_str("its code skips or repeats frames in one place"),
            Self::Slips(places) => write!(f, "its code skips or repeats frames in {places} places"),
            Self::Misfits { pictures, rate } => write!(
                f,
                "addresses that do not exist at {rate} fps are left out, in {pictures} of its pictures"
            ),
        }
    }
}
