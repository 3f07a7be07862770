//! Tracks laid out bit by bit, so that any part can be made wrong.

use filmtc_model::check::{Rule, RuleReport, TrackJudge};
use filmtc_model::{CodeType, Counting, FlagLayout, Flags, Rate, UserBits, Word};

/// One frame of a track. Lengths are in frames.
#[derive(Clone)]
pub struct Frame {
    pub word: Word,
    pub code_type: CodeType,
    /// From the frameline to bit 0.
    pub start: f64,
    pub lengths: Vec<f64>,
    /// The bits that fill the gap after a block, evenly.
    pub gap: Vec<bool>,
    pub blank: bool,
}

#[derive(Clone)]
pub struct Film(pub Vec<Frame>);

pub fn word(address: &str, code_type: CodeType) -> Word {
    Word::new(address.parse().unwrap(), UserBits(0), Flags::default(), FlagLayout::Film, code_type)
}

/// `word` with the bits of `mask` turned over, and its phase bit with them if need be.
pub fn flip(word: Word, mask: u64) -> Word {
    Word(word.0 ^ mask ^ (u64::from(mask.count_ones() & 1) << 27))
}

pub fn bits(text: &str) -> Vec<bool> {
    text.bytes().map(|digit| digit == b'1').collect()
}

impl Film {
    /// A good track at 24 fps.
    pub fn new(code_type: CodeType, frames: usize) -> Self {
        Self::counting(code_type, Counting::Frames24, "10:00:00:20", frames)
    }

    pub fn counting(code_type: CodeType, counting: Counting, start: &str, frames: usize) -> Self {
        let addresses = counting.addresses(start.parse().unwrap()).unwrap().take(frames);
        Self::of(code_type, addresses.map(|address| word(&address.to_string(), code_type)))
    }

    /// A block takes the middle 84% of its frame.
    pub fn of(code_type: CodeType, words: impl IntoIterator<Item = Word>) -> Self {
        let (start, lengths, gap) = match code_type {
            CodeType::B => (0.08, vec![0.84 / 112.0; 112], bits(&"10".repeat(11)[..21])),
            CodeType::C => (0.0, vec![1.0 / 80.0; 80], Vec::new()),
        };
        let frame = Frame { word: Word(0), code_type, start, lengths, gap, blank: false };
        Self(words.into_iter().map(|word| Frame { word, ..frame.clone() }).collect())
    }

    pub fn then(mut self, later: Self) -> Self {
        self.0.extend(later.0);
        self
    }

    pub fn with(mut self, frame: usize, change: impl FnOnce(&mut Frame)) -> Self {
        change(&mut self.0[frame]);
        self
    }

    pub fn with_all(mut self, change: impl FnMut(&mut Frame)) -> Self {
        self.0.iter_mut().for_each(change);
        self
    }

    pub fn blank(mut self, frames: std::ops::Range<usize>) -> Self {
        self.0[frames].iter_mut().for_each(|frame| frame.blank = true);
        self
    }

    /// The edges of RP 136 clause 3, in frames.
    pub fn edges(&self) -> Vec<f64> {
        let mut edges: Vec<f64> = Vec::new();
        for (number, frame) in self.0.iter().enumerate().filter(|(_, frame)| !frame.blank) {
            let start = number as f64 + frame.start;
            let mut cells: Vec<_> =
                frame.word.bits(frame.code_type).zip(frame.lengths.clone()).collect();
            if let Some(next) = self.0.get(number + 1).filter(|next| !next.blank) {
                let gap = 1.0 + next.start - frame.start - frame.lengths.iter().sum::<f64>();
                cells.extend(frame.gap.iter().map(|&bit| (bit, gap / frame.gap.len() as f64)));
            }
            edges.pop_if(|last| *last > start - 1e-9);
            edges.push(start);
            cells.into_iter().fold(start, |at, (bit, length)| {
                edges.extend(bit.then_some(at + length / 2.0).into_iter().chain([at + length]));
                at + length
            });
        }
        edges
    }

    pub fn judge(&self) -> RuleReport {
        judge(Rate::Fps24, self.edges())
    }
}

pub fn judge(rate: Rate, edges: impl IntoIterator<Item = f64>) -> RuleReport {
    let mut judge = TrackJudge::new(rate);
    edges.into_iter().for_each(|edge| judge.edge(edge));
    judge.finish()
}

/// The reports on a track at 24 fps, read from each end.
pub fn judge_both_ways(edges: Vec<f64>) -> [RuleReport; 2] {
    let backward = edges.iter().rev().map(|edge| -edge).collect();
    [edges, backward].map(|edges| judge(Rate::Fps24, edges))
}

/// Asserts that these rules are broken, and no others.
#[track_caller]
pub fn assert_breaks(report: &RuleReport, rules: &[Rule]) {
    assert_eq!(report.broken().iter().collect::<Vec<_>>(), rules, "{report}");
    assert_eq!(report.passes(), rules.is_empty(), "{report}");
}

#[track_caller]
pub fn assert_margin(report: &RuleReport, rule: Rule, expected: f64) {
    let margin = report.tally(rule).worst.unwrap().0.value;
    assert!((margin - expected).abs() < 1e-6, "{rule:?} is not {expected} in {report}");
}
