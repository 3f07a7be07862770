//! What lies between two words: a gap (RP 136 4.2.7), or a word that no reader reports.

use super::specimen::{Span, Specimen};
use crate::{CodeType, Word};

/// The lengths, against the last bit's, that are taken for a whole bit. The borders lie as far
/// as can be from a half and a double.
const WHOLE: core::ops::Range<f64> = 0.71..1.42;

/// What the bits between two words hold.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Between {
    pub zeros: bool,
    pub ones: bool,
    pub sync_word: bool,
    /// The 64 bits before the later block's first sync word are a valid word.
    pub false_word: bool,
    /// Whole words whose addresses cannot exist.
    pub impossible: u64,
}

impl Between {
    /// Reads from `previous` to `word`, against the direction of recording: what comes before a
    /// sync word is then read after it, and starts from a bit of known length.
    pub fn read(previous: Span, word: &Specimen<'_>) -> Self {
        let Specimen { code_type, lead_in, .. } = *word;
        // A block opens with a zero, which shows the speed there even on a claw.
        let first_bit = match code_type {
            CodeType::C => word.bit(),
            CodeType::B if word.reverse => {
                word.edges[word.edges.len() - 1] - word.edges[word.edges.len() - 2]
            }
            CodeType::B => word.edges[1] - word.edges[0],
        };
        let inside = |edge: &f64| {
            (previous.end + first_bit / 4.0..word.span.start - first_bit / 4.0).contains(edge)
        };
        let inner = lead_in.iter().copied().filter(inside);
        let edges = [previous.end].into_iter().chain(inner).chain([word.span.start]);
        if word.reverse {
            Self::from_edges(edges, first_bit, code_type)
        } else {
            Self::from_edges(edges.rev(), first_bit, code_type)
        }
    }

    fn from_edges(edges: impl Iterator<Item = f64>, first_bit: f64, code_type: CodeType) -> Self {
        let mut between = Self::default();
        let length = code_type.word_bits();
        // The latest bits in the order of recording, and how many of them are unbroken.
        let (mut bits, mut count) = (u128::from(Word::LEADING_TIMING), 0);
        let mut unbroken = true;
        decode(edges, first_bit, |bit| {
            let Some(bit) = bit else {
                (count, unbroken) = (0, false);
                return;
            };
            (bits, count) = ((bits << 1) | u128::from(bit), count + 1);
            between.ones |= bit;
            between.zeros |= !bit;
            between.sync_word |= count >= 16 && bits as u16 == Word::SYNC;
            between.false_word |= unbroken && count == 56 && Word(bits as u64).address().is_ok();
            let word = Word((bits >> if code_type == CodeType::B { 24 } else { 0 }) as u64);
            let whole = count >= length && word.frame(code_type) == bits & ((1 << length) - 1);
            between.impossible += u64::from(whole && word.address().is_err());
        });
        // After a shorter gap, the 64 bits start among the 24 that close the earlier block. Once
        // they hold all its sync word, the twelve ones spoil a digit.
        if unbroken && (32..56).contains(&count) {
            let (more, closing) = (56 - count, (Word(0).frame(CodeType::B) >> 88) as u64);
            let word = (bits << more) as u64 | (closing >> (24 - more));
            between.false_word = Word(word).address().is_ok();
        }
        between
    }
}

/// Bi-phase mark (clause 3), with `None` where the bits break off.
fn decode(
    mut edges: impl Iterator<Item = f64>,
    mut length: f64,
    mut bit: impl FnMut(Option<bool>),
) {
    let Some(mut last) = edges.next() else { return };
    let mut half = None;
    for edge in edges {
        let interval = (edge - core::mem::replace(&mut last, edge)).abs();
        let fits = |candidate: f64| WHOLE.contains(&(candidate / length));
        match half.take() {
            Some(first) if fits(first + interval) && !fits(interval) => {
                bit(Some(true));
                length = first + interval;
            }
            None if fits(2.0 * interval) => half = Some(interval),
            stray => {
                if stray.is_some() || !fits(interval) {
                    bit(None);
                }
                bit(Some(false));
                length = interval;
            }
        }
    }
}
