//! Words into and out of a top level, by way of the standards' layer of the model.

use filmtc_model::host::{Message, WordReport};
use filmtc_model::rp135::Entry;
use filmtc_model::{Address, CodeType, FlagLayout, GroupFlags, Word, track};

/// The word for `address` that carries `entry`.
pub fn word(address: Address, entry: Entry, code_type: CodeType) -> Word {
    Word::new(address, entry.user_bits(), GroupFlags::RP135.into(), FlagLayout::Film, code_type)
}

/// The ideal times of the edges of `words`, one to each `frame` cycles from `origin`.
pub fn edges(
    words: impl IntoIterator<Item = (Word, CodeType)>,
    origin: u64,
    frame: f64,
) -> Vec<u64> {
    let frames = words.into_iter().enumerate().flat_map(|(number, (word, code_type))| {
        track::edges(word, code_type).map(move |tick| number as f64 + f64::from(tick) / 1280.0)
    });
    frames.map(|frames| origin + (frames * frame).round() as u64).collect()
}

/// Asserts that `found` begins with `ideal`, to within `cycles`.
#[track_caller]
pub fn assert_edges(found: &[u64], ideal: &[u64], cycles: u64) {
    assert!(found.len() >= ideal.len(), "{} edges of {}", found.len(), ideal.len());
    for (number, (found, ideal)) in found.iter().zip(ideal).enumerate() {
        assert!(found.abs_diff(*ideal) <= cycles, "edge {number} is at {found}, not {ideal}");
    }
}

pub fn reports(messages: &[Message]) -> Vec<WordReport> {
    let report = |message: &Message| match *message {
        Message::Report(report) => Some(report),
        _ => None,
    };
    messages.iter().filter_map(report).collect()
}
