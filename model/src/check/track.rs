//! Finds the words among the edges of a track, and hands them to the judge.

use super::specimen::{Precision, Span, Specimen};
use super::{Framelines, Judge, RuleReport};
use crate::audio::{MAX_EDGES, MAX_LEAD_IN};
use crate::cores::{EdgeReader, ReaderConfig, Reading};
use crate::{CodeType, Dialect, Rate};

/// The reader's clock: some 8,000 cycles to a bit.
const CYCLES_PER_FRAME: u32 = 1 << 20;
/// The edges that are remembered: a word, what leads up to it, and what the reader waits for.
const LOG: usize = 1024;

/// Judges a track against RP 136 from its edges.
///
/// Positions are in frames along the film, with the framelines at the whole numbers, and are
/// taken to be exact. Blank frames before the first word and after the last are not seen.
///
/// ```
/// use filmtc_model::check::{Rule, TrackJudge};
/// use filmtc_model::{CodeType, FlagLayout, Flags, Rate, UserBits, Word, track};
///
/// let word = Word::new("01:00:00:07".parse()?, UserBits(0), Flags::default(), FlagLayout::Film, CodeType::B);
/// let mut judge = TrackJudge::new(Rate::Fps24);
/// for tick in track::edges(word, CodeType::B) {
///     // 2% of a frame late, where 1.25% is to spare.
///     judge.edge(f64::from(tick) / f64::from(track::TICKS_PER_FRAME) + 0.02);
/// }
/// let report = judge.finish();
/// assert_eq!(report.broken().iter().collect::<Vec<_>>(), [Rule::Clearance]);
/// # Ok::<(), filmtc_model::AddressError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TrackJudge {
    judge: Judge,
    reader: EdgeReader,
    /// Edge number `n` is at `n % LOG`: its position, and its cycle at the reader.
    log: [(f64, u64); LOG],
    count: usize,
    /// A word, and the number of its opening edge, that waits for its closing edge.
    waiting: Option<(Reading, isize)>,
    /// The number of the first edge after the last word.
    unclaimed: usize,
}

impl TrackJudge {
    /// A judge of film that is meant for `rate`.
    pub fn new(rate: Rate) -> Self {
        let config = ReaderConfig::new(24 * CYCLES_PER_FRAME).expect("the clock is in range");
        Self {
            judge: Judge::new(Some(Framelines::whole(rate)), Some(Dialect::Rp136)),
            reader: EdgeReader::new(&config),
            log: [(0.0, 0); LOG],
            count: 0,
            waiting: None,
            unclaimed: 0,
        }
    }

    /// Takes the next edge. One that is not finite, or not beyond the last, is ignored.
    pub fn edge(&mut self, position: f64) {
        let latest = self.count.checked_sub(1).map(|number| self.log[number % LOG]);
        let (last, cycle) = latest.unwrap_or((position - 1.0, 0));
        if !position.is_finite() || position <= last {
            return;
        }
        // Any blank longer than a frame is the same to the reader.
        let cycles = ((position - last).min(1.0) * f64::from(CYCLES_PER_FRAME)) as u64;
        let cycle = cycle + cycles.max(ReaderConfig::SHORTEST_PULSE.into());
        self.log[self.count % LOG] = (position, cycle);
        self.count += 1;
        let found = self.reader.edge(cycle);
        self.take(found, false);
    }

    /// Ends the track, and gives the report.
    pub fn finish(mut self) -> RuleReport {
        let found = self.reader.finish();
        self.take(found, true);
        self.judge.finish(|_| {})
    }

    fn take(&mut self, found: Option<Reading>, ended: bool) {
        if let Some(word) = found {
            self.judge_waiting();
            // A sync word in a gap makes a word out of the block beside it.
            let first = self.opening(&word);
            self.waiting = (first + 2 >= self.unclaimed as isize).then_some((word, first));
        }
        if self
            .waiting
            .is_some_and(|(word, first)| ended || first + edge_count(&word) <= self.count as isize)
        {
            self.judge_waiting();
        }
    }

    fn position(&self, number: isize) -> Option<f64> {
        let number = usize::try_from(number).ok().filter(|&number| number < self.count)?;
        Some(self.log[number % LOG].0)
    }

    /// The number of the edge that opens `word`; -1 if the track starts within its first bit.
    fn opening(&self, word: &Reading) -> isize {
        let logged = self.count.saturating_sub(LOG)..self.count;
        let start = logged.rev().take_while(|number| self.log[number % LOG].1 >= word.start).last();
        let start = start.unwrap_or(self.count) as isize;
        let interval =
            |number| Some(self.position(start + number + 1)? - self.position(start + number)?);
        // A block opens with a zero and a one. If the zero has merged with a blank gap, the
        // reader's start is a bit late.
        start - isize::from(word.code_type == CodeType::B && interval(0) < interval(2))
    }

    fn judge_waiting(&mut self) {
        let Some((word, first)) = self.waiting.take() else { return };
        let (mut edges, mut lead_in) = ([0.0; MAX_EDGES], [0.0; MAX_LEAD_IN]);
        let edges = &mut edges[..edge_count(&word) as usize];
        for (number, edge) in (first..).zip(edges.iter_mut()) {
            *edge = self.position(number).unwrap_or(f64::NAN);
        }
        mend_end(edges);
        edges.reverse();
        mend_end(edges);
        edges.reverse();

        let before = usize::try_from(first).unwrap_or(0);
        let numbers = self.unclaimed.max(before.saturating_sub(MAX_LEAD_IN))..before;
        let lead_in = &mut lead_in[..numbers.len()];
        numbers.zip(lead_in.iter_mut()).for_each(|(number, edge)| *edge = self.log[number % LOG].0);
        self.unclaimed = (first + edge_count(&word)) as usize;

        let specimen = Specimen {
            word: word.word,
            code_type: word.code_type,
            reverse: word.reverse,
            span: Span { start: edges[0], end: edges[edges.len() - 1] },
            edges,
            lead_in,
            precision: Precision::Exact,
            level: None,
            suspect: false,
            disturbed: false,
        };
        self.judge.specimen(&specimen, &mut |_| {});
    }
}

/// The edges of `word`, from the one that opens it to the one that closes it.
fn edge_count(word: &Reading) -> isize {
    (word.code_type.word_bits() + word.word.frame(word.code_type).count_ones()) as isize + 1
}

/// Supplies `edges[0]` if the zero at the end of a block runs into blank film, and so has no edge
/// there. It is as long as the one beside it. Type C is read only if it has all its edges.
fn mend_end(edges: &mut [f64]) {
    let (boundary, length) = (edges[1], edges[3] - edges[1]);
    if edges[0].is_nan() || (boundary - edges[0]) / length > 2.0 {
        edges[0] = boundary - length;
    }
}
