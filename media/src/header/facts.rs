//! What every kind of header gives.

use std::collections::BTreeMap;

use filmtc_model::UserBits;

use crate::timecode::{FrameRate, Timecode};

#[derive(Clone, Debug, Default)]
pub struct Facts {
    pub start: Option<Start>,
    pub pictures: Option<Pictures>,
    pub has_sound: bool,
    /// The length of the pictures or, with none, of the sound.
    pub seconds: Option<f64>,
    pub user_bits: Option<UserBits>,
    /// By the names of RP 135's entries.
    pub slate: BTreeMap<&'static str, String>,
    /// The file is shorter than its header says.
    pub is_cut: bool,
}

/// When a header says that its clip starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    Frame(Timecode),
    /// An address with no rate, at the slowest rate that has it.
    Unrated(Timecode),
    /// A BWF time reference, with the rate and whether it is drop frame if the file says.
    Samples {
        count: u64,
        per_second: u32,
        counting: Option<(FrameRate, bool)>,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Pictures {
    pub fps: Option<f64>,
    pub height: u64,
}
