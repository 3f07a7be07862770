//! What the judge tells as it goes.

use super::{Place, Rules, Run};
use crate::Address;
use crate::rp135::Entry;

/// Something in a recording. Positions are in samples.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A word has been judged.
    Word(Moment),
    /// A word is not judged, as it was probably misread: its signal is poor and its neighbours
    /// contradict it, or it is a block without its timing bits.
    Damaged(Place),
    /// Words are missing from a run.
    Dropout(Dropout),
    /// An address has been repeated, other than on a leader, and now no longer is.
    Hold(Hold),
    /// An entry of the run's slate has taken a new value.
    Slate(Place, Entry),
    /// A run has ended. It comes after all that happened in it.
    Run(Run),
}

/// The state of the code at one word.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moment {
    /// Where the word starts.
    pub position: f64,
    /// The length of a frame here, negative in reverse. The first block of a run has none.
    pub frame_length: Option<f64>,
    /// The code's peak amplitude.
    pub level: Option<f32>,
    /// The rules that are broken here, unless they are in the run's [`waived`](Run::waived).
    pub broken: Rules,
}

/// A stretch without words, across which the address keeps pace with time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dropout {
    /// Where the word before it ends.
    pub start: f64,
    /// Where the word after it starts.
    pub end: f64,
    /// The address before it.
    pub from: Address,
    /// The address after it.
    pub to: Address,
    /// How many words are missing.
    pub frames: u64,
}

/// A stretch in which the code runs on and the address stands still.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hold {
    /// Where the first word with the address starts.
    pub start: f64,
    /// Where the last ends.
    pub end: f64,
    /// The address.
    pub address: Address,
    /// For how many frames it stands, the first included.
    pub frames: u64,
}
