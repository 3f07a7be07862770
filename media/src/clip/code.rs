//! What recorded code says of the start of a clip.

use filmtc_model::UserBits;
use filmtc_model::rp135::Slate;

use crate::timecode::FrameRate;

pub struct Code {
    /// The frames from midnight to the first picture or sample.
    pub frames: f64,
    pub rate: FrameRate,
    pub drop_frame: bool,
    pub user_bits: UserBits,
    pub slate: Slate,
    /// The channel of LTC, and its sample rate.
    pub sound: Option<(usize, u32)>,
}
