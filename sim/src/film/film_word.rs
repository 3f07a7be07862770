//! The words on exposed film, and where each lies.

use std::collections::VecDeque;

use filmtc_model::check::{RuleReport, TrackJudge};
use filmtc_model::cores::head::parts::Placer;
use filmtc_model::cores::{EdgeReader, ReaderConfig, Reading};
use filmtc_model::{Address, CodeType, Rate, Word, track};

use super::Track;

/// The part of a frame by which a word may reach beyond its picture and survive [`Track::trim`].
const MARGIN: f64 = 0.05;

/// A whole word on a [`Track`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FilmWord {
    /// Its data bits.
    pub word: Word,
    /// Where its first bit begins, in frames.
    pub start: f64,
    /// Where its last bit ends.
    pub end: f64,
    /// The most, in frames, that a bit's edge lies from where the head aims to put it.
    pub error: f64,
}

impl FilmWord {
    /// The picture that the word lies beside.
    pub fn frame(&self) -> i64 {
        ((self.start + self.end) / 2.0).floor() as i64
    }
}

impl Track {
    /// Keeps only the film of the first `frames` pictures, and the ends of their words.
    pub fn trim(&mut self, frames: u32) {
        // Marks are kept or dropped whole.
        let kept = |mark: &&[f64; 2]| mark[1] > -MARGIN && mark[0] < f64::from(frames) + MARGIN;
        self.edges = self.edges.as_chunks().0.iter().filter(kept).flatten().copied().collect();
    }

    /// How the track stands against RP 136, as code at `rate`.
    pub fn judge(&self, rate: Rate) -> RuleReport {
        let mut judge = TrackJudge::new(rate);
        self.edges.iter().for_each(|&edge| judge.edge(edge));
        judge.finish()
    }

    /// Whether there is code in the last quarter of `picture`, where a word's data ends.
    pub(super) fn is_lit_late(&self, picture: i64) -> bool {
        !self.between(picture as f64 + 0.75, picture as f64 + 0.95).is_empty()
    }

    /// As much of the track as holds the word of `picture`, even out of place, and no other.
    pub(super) fn beside(&self, picture: i64) -> Self {
        Self {
            edges: self.between(picture as f64 - 0.3, picture as f64 + 1.4).to_vec(),
            ..Self::default()
        }
    }

    fn between(&self, from: f64, to: f64) -> &[f64] {
        let [from, to] = [from, to].map(|end| self.edges.partition_point(|&edge| edge < end));
        &self.edges[from..to.max(from)]
    }

    /// Every address that the gateware's reader or [`words`](Self::words) finds, with its picture.
    pub(super) fn addresses(&self) -> Vec<(i64, Address)> {
        /// The reader's cycles in a frame.
        const CYCLES: u32 = 1 << 20;
        /// From where a word starts to about its middle, in frames.
        const HALF: f64 = 0.44;
        let origin = self.edges.first().map_or(0.0, |first| first.floor() - 1.0);
        let mut cycles: Vec<u64> = Vec::with_capacity(self.edges.len());
        for edge in &self.edges {
            let earliest = cycles
                .last()
                .map_or(0, |last| last.saturating_add(ReaderConfig::SHORTEST_PULSE.into()));
            cycles.push(earliest.max(((edge - origin) * f64::from(CYCLES)) as u64));
        }
        let mut words = Vec::new();
        let mut found = |reading: Reading| {
            let start = origin + reading.start as f64 / f64::from(CYCLES);
            words.push(((start + HALF).floor() as i64, reading.word));
        };
        let mut reader =
            EdgeReader::new(&ReaderConfig::new(24 * CYCLES).expect("the clock is in range"));
        reader.edges(&cycles, &mut found);
        reader.finish().map(found);
        let measured =
            [CodeType::B, CodeType::C].into_iter().flat_map(|code_type| self.words(code_type));
        words.extend(measured.map(|found| (found.frame(), found.word)));
        words
            .into_iter()
            .filter_map(|(picture, word)| Some((picture, word.address().ok()?)))
            .collect()
    }

    /// The words of which every bit, timing bits included, is there and near its nominal length.
    pub fn words(&self, code_type: CodeType) -> Vec<FilmWord> {
        let length = code_type.word_bits() as usize;
        let cell = 1.0 / f64::from(track::cells(code_type));
        let aim = match code_type {
            CodeType::B => f64::from(track::GAP_CELLS) * cell,
            CodeType::C => f64::from(Placer::TYPE_C_LAG) / f64::from(track::TICKS_PER_FRAME),
        };
        let mut words = Vec::new();
        // The last bits, newest highest, and where each begins.
        let (mut bits, mut starts) = (0_u128, VecDeque::new());
        let mut edges = &self.edges[..];
        while let [start, middle, rest @ ..] = edges {
            let fits = |end: f64| (0.75..1.35).contains(&((end - start) / cell));
            let one = !fits(*middle);
            if one && !rest.first().is_some_and(|&end| fits(end)) {
                starts.clear();
                edges = &edges[1..];
                continue;
            }
            edges = &edges[1 + usize::from(one)..];
            bits = (bits >> 1) | (u128::from(one) << (length - 1));
            starts.push_back(*start);
            starts.drain(..starts.len().saturating_sub(length));

            let word = Word((bits >> if code_type == CodeType::B { 24 } else { 0 }) as u64);
            if starts.len() == length && word.frame(code_type) == bits {
                let mut found = FilmWord { word, start: starts[0], end: edges[0], error: 0.0 };
                let first = found.frame() as f64 + aim;
                let error = |(bit, edge): (u32, &f64)| (edge - first - f64::from(bit) * cell).abs();
                found.error =
                    (0..).zip(starts.iter().chain(&edges[..1])).map(error).fold(0.0, f64::max);
                words.push(found);
            }
        }
        words
    }
}
