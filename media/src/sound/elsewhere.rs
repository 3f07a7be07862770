//! Code on the other channels of a recording.

use filmtc_model::Address;

/// Code on a channel other than the one that the words were coming from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Elsewhere {
    /// The channel, from 1.
    pub channel: usize,
    /// The sample at which its first word there starts.
    pub start: f64,
    /// That word's address.
    pub address: Address,
    /// That word's peak amplitude.
    pub level: f32,
    /// The code moved there, and the words went on with it. Otherwise it is a second code, whose
    /// words were not given.
    pub followed: bool,
}
