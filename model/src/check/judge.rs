//! Puts each word before every rule.

use super::between::Between;
use super::content::Content;
use super::countings::Countings;
use super::report::Outcome;
use super::sequence::{Sequence, Step};
use super::shape::{Blame, Shape};
use super::specimen::{Precision, Span, Specimen};
use super::{
    Break, BreakKind, Dropout, Event, Framelines, Hold, Moment, Place, Rule, RuleReport, Rules,
};
use crate::audio::{MAX_EDGES, MAX_LEAD_IN, Reading};
use crate::rp135::{Entry, Slate};
use crate::{Address, Dialect};

/// A click can move an edge, and generators in daily use misplace one now and then. So a
/// recording may have such a glitch in one word out of this many.
const RARELY: u64 = 5;

/// Judges the words of a recording.
///
/// ```
/// use filmtc_model::audio::{Reader, Waveform};
/// use filmtc_model::check::{Event, Judge};
/// use filmtc_model::{CodeType, Counting, FlagLayout, Flags, Rate, UserBits, Word};
///
/// let words = Counting::Frames24.addresses("10:00:00:00".parse()?)?.take(30).map(|address| {
///     Word::new(address, UserBits(0), Flags::default(), FlagLayout::Film, CodeType::C)
/// });
/// let samples: Vec<f32> = Waveform::new(words, CodeType::C, Rate::Fps23_976, 48_000)?.collect();
///
/// let (mut reader, mut judge) = (Box::new(Reader::new()), Judge::new(None, None));
/// let mut rates = Vec::new();
/// let mut tell = |event| if let Event::Run(run) = event { rates.push(run.pace(48_000).unwrap().rate) };
/// reader.push(&samples, |word| judge.word(word, &mut tell));
/// reader.finish(|word| judge.word(word, &mut tell));
/// assert!(judge.finish(&mut tell).passes());
/// assert_eq!(rates, [Rate::Fps23_976]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Judge {
    film: Option<Framelines>,
    dialect: Option<Dialect>,
    /// What is settled.
    report: RuleReport,
    open: Option<Open>,
    /// Where the latest word lies and whether it is reversed, if its edges were measured.
    previous: Option<(Span, bool)>,
    /// The words since the latest of the run that did not join it.
    strays: u64,
    /// The jitter of the latest words.
    jitter: f64,
}

/// A run that has not yet ended.
#[derive(Clone, Debug)]
struct Open {
    entry: Option<Break>,
    sequence: Sequence,
    content: Content,
    /// The tallies of the rules that the run as a whole may be excused from.
    held: RuleReport,
    /// The gravest cause of a wrong length of a bit.
    blame: Blame,
    /// Some word has come from a poor signal.
    troubled: bool,
    /// The hold that the latest word is part of.
    hold: Option<Hold>,
    /// The first and the latest value of each entry.
    slates: [Slate; 2],
}

impl Open {
    fn take_entry(&mut self, entry: Entry, place: Place, tell: &mut dyn FnMut(Event)) {
        let [first, latest] = &mut self.slates;
        match latest.entries().find(|known| known.index() == entry.index()) {
            None => first.set(entry),
            Some(known) if known != entry => tell(Event::Slate(place, entry)),
            Some(_) => {}
        }
        latest.set(entry);
    }
}

impl Judge {
    /// A judge of code that lies among `framelines`, if they are known.
    ///
    /// With no `dialect`, a run of type C that is good ST 12-1 code may do without the phase bit
    /// and use that standard's flags.
    pub fn new(framelines: Option<Framelines>, dialect: Option<Dialect>) -> Self {
        let report = RuleReport::default();
        Self {
            film: framelines,
            dialect,
            report,
            open: None,
            previous: None,
            strays: 0,
            jitter: 0.0,
        }
    }

    /// Judges the next word, and tells what that brings to light.
    pub fn word(&mut self, reading: &Reading, mut tell: impl FnMut(Event)) {
        let (mut edges, mut lead_in) = ([0.0; MAX_EDGES], [0.0; MAX_LEAD_IN]);
        let word = Specimen {
            word: reading.word,
            code_type: reading.code_type,
            reverse: reading.reverse,
            span: Span { start: reading.start, end: reading.end },
            edges: gather(&mut edges, reading.edges()),
            lead_in: gather(&mut lead_in, reading.lead_in()),
            precision: if reading.retimed { Precision::Retimed } else { Precision::Sampled },
            level: Some(reading.level),
            suspect: reading.suspect,
            disturbed: reading.disturbed,
        };
        if reading.stump {
            self.previous = None;
            return self.pass_over(word.place(), &mut tell);
        }
        self.specimen(&word, &mut tell);
        let is_slate = reading.rp135 && !reading.suspect && self.dialect != Some(Dialect::St12);
        if let Some(open) = self.open.as_mut().filter(|_| is_slate && self.strays == 0)
            && let Ok(entry) = Entry::from_user_bits(reading.word.user_bits())
        {
            open.take_entry(entry, word.place(), &mut tell);
        }
    }

    /// Ends the last run, and gives the report.
    pub fn finish(mut self, mut tell: impl FnMut(Event)) -> RuleReport {
        self.close(&mut tell);
        self.report.fresh = Rules::default();
        self.report
    }

    pub(super) fn specimen(&mut self, word: &Specimen<'_>, tell: &mut dyn FnMut(Event)) {
        let (shape, place) = (Shape::new(word, self.film, self.jitter), word.place());
        let measured = word.precision != Precision::Retimed;
        let previous = self.previous.filter(|&(_, reverse)| measured && reverse == word.reverse);
        self.previous = measured.then_some((word.span, word.reverse));
        let is_remnant = self.open.as_ref().is_some_and(|open| open.sequence.is_remnant(word));
        if is_remnant || word.suspect && shape.may_be_misread() {
            return self.pass_over(place, tell);
        }
        self.jitter = shape.jitter;
        self.report.words += 1;
        self.report.note(Rule::Complete, Outcome::Kept, place);
        shape.judge_placement(&mut self.report);

        let between = previous.map(|(span, _)| Between::read(span, word));
        if let Some(((span, _), Between { impossible: count @ 1.., .. })) = previous.zip(between) {
            let outcome = if shape.may_be_misread() { Outcome::Unclear } else { Outcome::Broken };
            let place = Place { position: span.end, address: None };
            self.report.note_many(Rule::Digits, outcome, count, place);
            self.strays += if outcome == Outcome::Broken { count } else { 0 };
        }
        self.report.note(Rule::Digits, Outcome::of(place.address.is_some()), place);
        let joined =
            place.address.is_some_and(|address| self.follow(word, address, &shape, between, tell));
        self.strays = if joined { 0 } else { self.strays + 1 };

        let mut broken = core::mem::take(&mut self.report.fresh);
        let mut frame_length = None;
        if let Some(Open { sequence, content, held, blame, troubled, .. }) = &mut self.open {
            *blame = shape.judge_bits(held).max(*blame);
            *troubled |= shape.is_troubled();
            content.judge(word, shape.may_be_misread(), held);
            broken.extend(core::mem::take(&mut held.fresh).iter());
            frame_length = sequence.frame_length();
        }
        let frame_length = frame_length.map(|length| if word.reverse { -length } else { length });
        let position = place.position;
        tell(Event::Word(Moment { position, frame_length, level: word.level, broken }));
    }

    /// Leaves a damaged word unjudged.
    fn pass_over(&mut self, place: Place, tell: &mut dyn FnMut(Event)) {
        self.strays += 1;
        self.report.note(Rule::Complete, Outcome::Unclear, place);
        tell(Event::Damaged(place));
    }

    /// Adds the word to the run or starts another with it, unless it is a stray.
    fn follow(
        &mut self,
        word: &Specimen<'_>,
        address: Address,
        shape: &Shape<'_>,
        between: Option<Between>,
        tell: &mut dyn FnMut(Event),
    ) -> bool {
        let step =
            self.open.as_ref().map(|open| (open.sequence.step(word, address), open.sequence.run()));
        // One wrong word is one fault, and the run goes on beyond it.
        let misfit =
            matches!(step, Some((Err(BreakKind::Jump) | Ok(Step { repeat: true, .. }), _)));
        let stray = misfit && word.suspect && self.strays == 0;
        let Some(countings) = Countings::holding(address, self.film.as_ref()).filter(|_| !stray)
        else {
            self.report.note(Rule::Sequence, Outcome::Broken, word.place());
            return false;
        };
        let entry = match step {
            Some((Ok(step), _)) => {
                self.carry_on(word, address, step, shape, between, tell);
                return true;
            }
            Some((Err(kind), run)) => Some(Break { kind, from: run.last, start: run.end }),
            None => None,
        };
        self.close(tell);
        let sequence = Sequence::new(word, address, countings, self.film);
        self.open = Some(Open {
            entry,
            sequence,
            content: Content::new(word),
            held: RuleReport::default(),
            blame: Blame::Glitch,
            troubled: false,
            hold: None,
            slates: Default::default(),
        });
        true
    }

    fn carry_on(
        &mut self,
        word: &Specimen<'_>,
        to: Address,
        step: Step,
        shape: &Shape<'_>,
        between: Option<Between>,
        tell: &mut dyn FnMut(Event),
    ) {
        let Some(Open { sequence, hold, .. }) = &mut self.open else { return };
        if step.repeat {
            let Span { start, end } = sequence.last();
            let hold = hold.get_or_insert(Hold { start, end, address: to, frames: 1 });
            (hold.end, hold.frames) = (word.span.end, hold.frames + step.frames);
        } else if let Some(hold) = hold.take() {
            tell(Event::Hold(hold));
        }
        self.report.note(Rule::Sequence, Outcome::of(!step.repeat), word.place());
        if step.frames == 1 && self.strays == 0 {
            shape.judge_join(sequence.last(), between, &mut self.report);
        }
        let frames = (step.frames - 1).saturating_sub(self.strays);
        if frames > 0 {
            let (start, end, from) = (sequence.run().end, word.span.start, sequence.run().last);
            let outcome = if self.film.is_some() { Outcome::Broken } else { Outcome::Unclear };
            let place = Place { position: start, address: None };
            self.report.note_many(Rule::Complete, outcome, frames, place);
            tell(Event::Dropout(Dropout { start, end, from, to, frames }));
        }
        sequence.add(word, to, step, frames);
    }

    fn close(&mut self, tell: &mut dyn FnMut(Event)) {
        let Some(Open { entry, sequence, content, mut held, blame, troubled, hold, slates }) =
            self.open.take()
        else {
            return;
        };
        hold.map(Event::Hold).into_iter().for_each(&mut *tell);
        let mut run = sequence.finish();
        (run.entry, run.slate) = (entry, slates[0]);
        // Only now is it known whether a jump led to the leader of a reel.
        if let Some(entry @ Break { kind: BreakKind::Jump, .. }) = &mut run.entry {
            if run.leader > 0 && !run.reverse {
                entry.kind = BreakKind::Reel;
            } else {
                let place = Place { position: run.start, address: Some(run.first) };
                held.note(Rule::Sequence, Outcome::Broken, place);
            }
        }
        let broken = held.broken();
        content.excuse(self.dialect, run.may_count(25), &mut held);
        content.doubt(&mut held);
        let misshapen =
            blame > if troubled || run.missing > 0 { Blame::Either } else { Blame::Glitch };
        for rule in [Rule::Spacing, Rule::BitLength] {
            if !misshapen && held.tally(rule).broken * RARELY <= run.words {
                held.waive(rule);
            }
        }
        run.waived = broken.iter().filter(|&rule| held.tally(rule).broken == 0).collect();
        self.report.add(&held);
        tell(Event::Run(run));
    }
}

/// As many of `edges` as fit in `buffer`.
fn gather(buffer: &mut [f64], edges: impl Iterator<Item = f64>) -> &[f64] {
    let count = buffer.iter_mut().zip(edges).map(|(place, edge)| *place = edge).count();
    &buffer[..count]
}
