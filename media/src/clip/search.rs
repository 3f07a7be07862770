//! How to look for a clip's address.

use crate::timecode::FrameRate;

/// How to look for a clip's address. Start from the default, which suits most clips.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Search {
    /// Listen only to this channel, counted from 1.
    pub channel: Option<usize>,
    /// Look for code to the end of each clip, even if its header has an address.
    pub whole: bool,
    /// The rate of a header that states none, and whether it is drop frame. Otherwise it is 24.
    pub counting: Option<(FrameRate, bool)>,
}
