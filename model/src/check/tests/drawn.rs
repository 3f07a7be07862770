//! Words drawn edge by edge, and what the judge makes of them. Lengths are in samples.

use super::std::vec::Vec;
use crate::check::specimen::{Precision, Span, Specimen};
use crate::check::{BreakKind, Event, Framelines, Judge, RuleReport, Run};
use crate::{CodeType, Counting, FlagLayout, Flags, UserBits, Word};

/// A bit whose edges do not lie whole samples apart.
pub const BIT: f64 = 20.3;
/// The frame that holds 80 such bits, or a block of 112 shorter ones and a gap of 16.
pub const FRAME: f64 = 80.0 * BIT;

#[derive(Clone)]
pub struct Drawn {
    pub word: Word,
    pub code_type: CodeType,
    pub reverse: bool,
    pub edges: Vec<f64>,
    pub lead_in: Vec<f64>,
    pub precision: Precision,
    pub suspect: bool,
}

/// The word of the frame with this number since midnight, at 24 fps.
pub fn word(code_type: CodeType, number: i64) -> Word {
    let address = Counting::Frames24.address(number);
    Word::new(address, UserBits(0), Flags::default(), FlagLayout::Film, code_type)
}

impl Drawn {
    /// `word` from sample 0, each bit as long as `length` says.
    pub fn new(word: Word, code_type: CodeType, length: impl Fn(usize) -> f64) -> Self {
        let mut edges = Vec::from([0.0]);
        for (number, bit) in word.bits(code_type).enumerate() {
            let (at, length) = (edges[edges.len() - 1], length(number));
            edges.extend(bit.then_some(at + length / 2.0).into_iter().chain([at + length]));
        }
        let (lead_in, precision) = (Vec::new(), Precision::Sampled);
        Self { word, code_type, reverse: false, edges, lead_in, precision, suspect: false }
    }

    /// A word whose bits are `bit` long, but for those that `changes` add to.
    pub fn uneven(code_type: CodeType, bit: f64, changes: &[(usize, f64)]) -> Self {
        let change = |number| changes.iter().find(|it| it.0 == number).map_or(0.0, |it| it.1);
        Self::new(word(code_type, 0), code_type, |number| bit + change(number))
    }

    /// The word of frame `number`, with its middle at `at` frames.
    pub fn even(code_type: CodeType, number: i64, at: f64) -> Self {
        let bit = FRAME / if code_type == CodeType::B { 128.0 } else { 80.0 };
        Self::new(word(code_type, number), code_type, |_| bit).centred(at)
    }

    pub fn warped(mut self, time: impl Fn(f64) -> f64) -> Self {
        self.edges.iter_mut().chain(&mut self.lead_in).for_each(|edge| *edge = time(*edge));
        self
    }

    /// With its middle at `at` frames.
    pub fn centred(self, at: f64) -> Self {
        let centre = self.specimen().span.centre();
        self.warped(|edge| edge - centre + at * FRAME)
    }

    /// Made longer about its middle.
    pub fn stretched(self, ratio: f64) -> Self {
        let centre = self.specimen().span.centre();
        self.warped(|edge| centre + (edge - centre) * ratio)
    }

    /// With the halves of a one in its last sync word this far apart in length.
    pub fn jittered(mut self, jitter: f64) -> Self {
        let bit = self.code_type.word_bits() as usize - 13;
        let ones = self.word.bits(self.code_type).take(bit).filter(|&one| one).count();
        self.edges[bit + ones + 1] += jitter / 2.0;
        self
    }

    /// Mirrored about sample 0.
    pub fn reversed(mut self) -> Self {
        self.edges.reverse();
        Self { reverse: true, ..self.warped(|edge| -edge) }
    }

    pub fn retimed(self) -> Self {
        Self { precision: Precision::Retimed, ..self }
    }

    pub fn suspect(self) -> Self {
        Self { suspect: true, ..self }
    }

    pub fn specimen(&self) -> Specimen<'_> {
        let Self { word, code_type, reverse, precision, suspect, ref edges, ref lead_in } = *self;
        let span = Span { start: edges[0], end: edges[edges.len() - 1] };
        Specimen {
            word,
            code_type,
            reverse,
            span,
            edges,
            lead_in,
            precision,
            level: None,
            suspect,
            disturbed: false,
        }
    }
}

pub struct Judged {
    pub report: RuleReport,
    pub events: Vec<Event>,
}

impl Judged {
    pub fn new(words: &[Drawn]) -> Self {
        Self::among(None, words)
    }

    pub fn among(framelines: Option<Framelines>, words: &[Drawn]) -> Self {
        let (mut judge, mut events) = (Judge::new(framelines, None), Vec::new());
        let mut tell = |event| events.push(event);
        words.iter().for_each(|word| judge.specimen(&word.specimen(), &mut tell));
        Self { report: judge.finish(tell), events }
    }

    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.events.iter().filter_map(|it| if let Event::Run(run) = it { Some(run) } else { None })
    }

    /// The one run that there must be.
    #[track_caller]
    pub fn run(&self) -> &Run {
        assert_eq!(self.runs().count(), 1);
        self.runs().next().unwrap()
    }

    /// What ends the first run, if another follows.
    pub fn first_break(&self) -> Option<BreakKind> {
        self.runs().find_map(|run| run.entry).map(|entry| entry.kind)
    }

    pub fn has_damage(&self) -> bool {
        self.events.iter().any(|event| matches!(event, Event::Damaged(_)))
    }
}

/// Framelines at sample 0 and every [`FRAME`].
pub fn framelines() -> Option<Framelines> {
    Some(Framelines::new(crate::Rate::Fps24, (24.0 * FRAME).round() as u32, 0.0))
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64) {
    assert!((value - expected).abs() < 1e-4, "{value} is not {expected}");
}
