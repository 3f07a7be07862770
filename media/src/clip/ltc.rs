//! Carries a confirmed run of LTC back to the start of a clip.

use filmtc_model::UserBits;
use filmtc_model::audio::Reading;
use filmtc_model::check::{Event, Judge, Opening};
use filmtc_model::rp135::{Entry, Slate};

use super::code::Code;
use crate::error::Error;
use crate::sound::{Elsewhere, Recording, Words};

/// The seconds for which a run that is not confirmed must last, and it must hold most of the words.
/// In a shorter clip, half its length will do.
const ALONE: f64 = 0.9;
const FEWEST_WORDS: u64 = 4;
/// A run is measured for as long as it must be carried, within these seconds.
const MEASURED: (f64, f64) = (2.0, 30.0);
/// How many times its own length a run may be carried.
const REACH: f64 = 100.0;
/// How many of the latest words are kept, for their user bits. It is over `MEASURED` at 30 fps.
const KEPT: usize = 2048;

/// What was heard.
#[derive(Default)]
pub struct Heard {
    pub code: Option<Code>,
    pub notes: Vec<String>,
    /// Whether the search stopped short of the end for want of code.
    pub gave_up: bool,
}

/// Listens until a run is confirmed, or for `patience` seconds if none has begun by then.
pub fn listen(recording: Recording, patience: f64) -> Result<Heard, Error> {
    let mut listener = Listener::new(recording.sample_rate(), recording.first_picture());
    let (mut words, mut gave_up) = (recording.words(), false);
    while let Some(ready) = words.read_some()? {
        if ready.iter().any(|word| listener.hear(word)) {
            break;
        }
        let seconds = (words.samples() as f64 - listener.start.max(0.0)) / listener.second;
        // A run that began in time is given time to be measured.
        gave_up = seconds > patience + if listener.heard > 0 { MEASURED.1 } else { 0.0 };
        if gave_up {
            break;
        }
    }
    let mut notes: Vec<_> = words.damage().map(String::from).into_iter().collect();
    let code = listener.finish(&words, &mut notes);
    Ok(Heard { code, notes, gave_up })
}

struct Listener {
    /// The samples in a second.
    second: f64,
    /// Where the clip starts.
    start: f64,
    judge: Judge,
    /// The latest word, which waits to see whether the next repeats it, and whether it is a repeat.
    waiting: Option<(Reading, bool)>,
    /// Where the judged words start, their user bits, and whether those are RP 135's.
    user_bits: Vec<(f64, UserBits, bool)>,
    heard: u64,
    judged: u64,
    runs: Opening,
}

impl Listener {
    fn new(sample_rate: u32, first_picture: Option<f64>) -> Self {
        let start = first_picture.unwrap_or(0.0);
        Self {
            second: sample_rate.into(),
            start,
            judge: Judge::new(None, None),
            waiting: None,
            user_bits: Vec::new(),
            heard: 0,
            judged: 0,
            runs: Opening::new(start, sample_rate),
        }
    }

    /// Takes a word, and says whether enough have been heard.
    fn hear(&mut self, word: &Reading) -> bool {
        self.heard += 1;
        // A generator that is stopped repeats one address, which tells no time.
        let repeats = self.waiting.as_ref().is_some_and(|(last, _)| last.address == word.address);
        if repeats || !word.suspect {
            self.release(repeats);
            self.waiting = Some((word.clone(), repeats));
        }
        self.runs.is_settled()
            || self.heard.is_multiple_of(8)
                && self.runs_so_far().playing().is_some_and(|run| {
                    let carried = (run.start - self.start).abs() / self.second;
                    run.counted() >= carried.clamp(MEASURED.0, MEASURED.1) * self.second
                })
    }

    /// Judges the word that waits, unless it is held.
    fn release(&mut self, is_repeated: bool) {
        let Some((word, false)) = self.waiting.take().filter(|_| !is_repeated) else { return };
        self.judged += 1;
        self.judge.word(&word, |event| add(&mut self.runs, event));
        if self.user_bits.len() == 2 * KEPT {
            self.user_bits.drain(..KEPT);
        }
        self.user_bits.push((word.start, word.word.user_bits(), word.rp135));
    }

    fn runs_so_far(&self) -> Opening {
        let mut runs = self.runs.clone();
        self.judge.clone().finish(|event| add(&mut runs, event));
        runs
    }

    fn finish(mut self, words: &Words, notes: &mut Vec<String>) -> Option<Code> {
        self.release(false);
        // The code may have moved before the run that is believed was under way.
        let middle = self.runs_so_far().run().map_or(0.0, |run| run.start.midpoint(run.end));
        let moves = words.elsewhere().iter().filter(|it| it.followed && it.start <= middle);
        let channel = moves.map(|it| it.channel).next_back().unwrap_or(words.channel());
        let code = self.code(words.samples() as f64, channel, notes);
        notes.extend(other_channels(words.elsewhere()));
        // A stray word or two is what other sound may give.
        let is_worth_saying = self.heard >= FEWEST_WORDS;
        code.map_err(|doubt| {
            let note = || format!("the LTC on channel {channel} is not used: {doubt}");
            notes.extend(is_worth_saying.then(note));
        })
        .ok()
    }

    fn code(&self, samples: f64, channel: usize, notes: &mut Vec<String>) -> Result<Code, &str> {
        const BROKEN: &str = "it does not count on for long enough";
        const UNSTEADY: &str = "its speed varies too much to carry it back to the start";
        let (runs, sample_rate) = (self.runs_so_far(), self.second as u32);
        let run = runs.run().ok_or(BROKEN)?;
        let is_alone = run.words >= FEWEST_WORDS
            && 2 * run.words > self.judged
            && run.counted() >= (ALONE * self.second).min(samples / 2.0);
        let pace = run.pace(sample_rate).ok_or(BROKEN)?;
        // Within one second's addresses, only the speed tells how they are counted.
        let is_off_speed = pace.drift_ppm.abs() > 10_000.0;
        if !(runs.is_confirmed() || is_alone) || (is_off_speed && run.words <= 30) {
            return Err(BROKEN);
        } else if run.reverse {
            return Err("it runs backward");
        } else if (run.start - self.start).abs() > REACH * run.counted() {
            return Err("there is too little of it to carry back to the start");
        }
        run.address_at(self.start, sample_rate).ok_or(UNSTEADY)?;
        // Against a reference of midnight, the run gives sample 0 with no rounding.
        let (_, at_sample_0) = run.against_reference(0, sample_rate).ok_or(UNSTEADY)?;

        if let Some(first) = runs.stale() {
            notes.push(format!("its first LTC, from {first}, is taken to be stale"));
        }
        notes.extend(runs.later().map(|address| format!("its LTC later jumps to {address}")));
        if is_off_speed {
            notes.push(format!("its LTC counts at {} but runs at {:.2} fps", pace.rate, pace.fps));
        }
        let words = self.user_bits.iter().filter(|word| (run.start..run.end).contains(&word.0));
        let entries = words.clone().rev().filter(|word| word.2);
        Ok(Code {
            frames: at_sample_0 + self.start * pace.fps / self.second,
            rate: pace.rate.into(),
            drop_frame: run.first.drop_frame(),
            user_bits: words.map(|word| word.1).next().ok_or(BROKEN)?,
            slate: Slate::from_iter(entries.filter_map(|word| Entry::from_user_bits(word.1).ok())),
            sound: Some((channel, sample_rate)),
        })
    }
}

fn add(runs: &mut Opening, event: Event) {
    if let Event::Run(run) = event {
        runs.add(&run);
    }
}

/// Names the first move of the code, and the first other code.
fn other_channels(elsewhere: &[Elsewhere]) -> impl Iterator<Item = String> {
    [true, false].into_iter().filter_map(|followed| {
        let Elsewhere { channel, address, .. } =
            elsewhere.iter().find(|it| it.followed == followed)?;
        Some(if followed {
            format!("its LTC moves to channel {channel} at {address}")
        } else {
            format!("channel {channel} has a second LTC, from {address}, which is not used")
        })
    })
}
