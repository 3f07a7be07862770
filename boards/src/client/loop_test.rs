//! Tests a board whose `ltc` pin is wired to its `code` pin.

use std::time::{Duration, Instant};

use filmtc_model::host::recorder::{self, ADDRESS, JAM, LTC_DIALECT, RECORDING, USER_BITS};
use filmtc_model::host::{Format, Map, Settings, WordReport};
use filmtc_model::{Address, CodeType, Counting};

use super::time::counting;
use super::{Client, LoopFault};
use crate::Board;
use crate::output::leftover;

type Result<T> = std::result::Result<T, LoopFault>;

/// The frames that are judged.
const FRAMES: usize = 50;
/// The frames in which a change reaches the reader, and a waiting jam is made.
const SETTLING: usize = 6;
/// How long the clock may stand, or an iCEstick stay silent.
const PATIENCE: Duration = Duration::from_secs(5);
/// How often the clock is read.
const POLL: Duration = Duration::from_millis(20);
/// How far off speed the clock may be, beyond what the delays on the line leave in doubt.
const TOLERANCE: f64 = 0.01;

/// What a board that passed [`Client::test_loop`] showed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoopTest {
    /// The words that were read whole and in order.
    pub words: usize,
    /// The board answered, and those words were shown to be its own. An iCEstick cannot show either.
    pub answered: bool,
    /// The clock's speed over its proper speed, by the host's clock. It is `None` for an iCEstick,
    /// and for a clock rate that no [`Board`] has, such as the simulator's.
    pub speed: Option<f64>,
    /// `jam` is on, so the wire has had the clock set itself from its own code.
    pub self_jammed: bool,
}

/// The clock's address, which it held at some moment between two of the host's.
#[derive(Clone, Copy)]
struct Reading {
    address: Address,
    asked: Instant,
    answered: Instant,
}

/// A stretch of the board's time, and the words that it reported meanwhile.
struct Watch {
    first: Reading,
    last: Reading,
    frames: usize,
    reports: Vec<WordReport>,
}

impl Client {
    /// Tests the serial line, the clock and both time code pins of a recorder whose `ltc` pin is
    /// wired to its `code` pin. An iCEstick never answers, so it must be named as the `board`.
    ///
    /// It takes about three seconds. It does not light the LED or set the clock. It changes
    /// `user-bits` and `ltc-dialect` for a few frames, and puts them back.
    ///
    /// # Errors
    /// The first fault that it finds.
    pub fn test_loop(&mut self, board: Option<Board>) -> Result<LoopTest> {
        if board == Some(Board::IceStick) {
            return self.test_reports();
        }
        let settings = self.settings()?;
        if settings.map().design != recorder::MAP.design {
            return Err(LoopFault::WrongDesign(settings.map().name));
        } else if board.is_some_and(|board| board.clock_hz() != settings.clock_hz()) {
            return Err(LoopFault::WrongBoard(settings.clock_hz()));
        } else if settings.get(&RECORDING) == 1 {
            return Err(LoopFault::Recording);
        }

        let counting = counting(&settings);
        self.watch(counting, SETTLING)?;
        let counted = self.read(&Map::WORDS)?;
        let watch = self.watch(counting, FRAMES)?;
        if watch.reports.is_empty() {
            let unreported = self.read(&Map::WORDS)?.wrapping_sub(counted);
            if unreported > 1 {
                return Err(LoopFault::Lost(unreported));
            }
        }
        let is_real = Board::ALL.iter().any(|board| board.clock_hz() == settings.clock_hz());
        let speed = is_real.then(|| watch.speed(recorder::rate(&settings).0.fps())).transpose()?;
        let words = watch.judge(counting)?;
        // Ctrl-C waits until the settings have been put back.
        if !leftover::undisturbed(|| self.hears_itself(&settings))? {
            return Err(LoopFault::OtherCode(watch.last.address));
        }
        Ok(LoopTest { words, answered: true, speed, self_jammed: settings.get(&JAM) != 0 })
    }

    /// All that can be asked of a board that only reports: a run of whole words.
    fn test_reports(&mut self) -> Result<LoopTest> {
        let mut reports = Vec::new();
        while reports.len() < FRAMES
            && let Some(report) = self.report(Instant::now() + PATIENCE)?
        {
            reports.push(report);
        }
        check_none_lost(&reports)?;
        let whole =
            in_order(&reports).min(reports.iter().filter(|report| is_whole(report)).count());
        match whole {
            _ if reports.is_empty() => Err(LoopFault::Silent),
            FRAMES => {
                Ok(LoopTest { words: whole, answered: false, speed: None, self_jammed: false })
            }
            _ => Err(LoopFault::Damaged { whole, expected: FRAMES }),
        }
    }

    /// Whether a mark in the user bits comes back. Addresses alone do not show whose the code is,
    /// for a clock that has been jammed has those of its source.
    fn hears_itself(&mut self, settings: &Settings) -> Result<bool> {
        let mark = settings.word(USER_BITS.number) ^ 0x5A3C_96E1;
        // In ST 12-1's dialect the output carries the user bits even if there is a slate.
        let marks = [(&USER_BITS, mark), (&LTC_DIALECT, 1)];
        let marked = marks.iter().try_for_each(|&(register, value)| self.write(register, &[value]));
        let heard =
            marked.map_err(LoopFault::from).and_then(|()| self.watch(counting(settings), SETTLING));
        let restored =
            marks.map(|(register, _)| self.write(register, &[settings.word(register.number)]));
        restored.into_iter().collect::<super::Result<()>>()?;
        Ok(heard?.reports.iter().any(|report| report.word.user_bits().0 == mark))
    }

    /// Listens while the clock runs for at least `wanted` frames.
    fn watch(&mut self, counting: Counting, wanted: usize) -> Result<Watch> {
        let first = self.reading(counting)?;
        self.reports.clear();
        let (mut last, mut frames, mut reports) = (first, 0, Vec::new());
        while frames < wanted {
            let poll = Instant::now() + POLL;
            while let Some(report) = self.report(poll)? {
                reports.push(report);
            }
            let next = self.reading(counting)?;
            reports.extend(self.reports.drain(..));
            if next.address != last.address {
                // A clock that goes back is given one frame, so that the watch still ends.
                let step = counting.distance(last.address, next.address).unwrap_or(1);
                (last, frames) = (next, frames + step.max(1) as usize);
            } else if next.asked - last.answered > PATIENCE {
                return Err(LoopFault::ClockStopped);
            }
        }
        Ok(Watch { first, last, frames, reports })
    }

    fn reading(&mut self, counting: Counting) -> Result<Reading> {
        let asked = Instant::now();
        let address = Format::to_address(self.read(&ADDRESS)?.into()).ok();
        let address = address.filter(|&address| counting.index(address).is_ok());
        Ok(Reading {
            address: address.ok_or(LoopFault::NoAddress)?,
            asked,
            answered: Instant::now(),
        })
    }
}

impl Watch {
    /// The clock's speed, unless no delay on the line could explain it.
    fn speed(&self, fps: f64) -> Result<f64> {
        let Self { first, last, .. } = self;
        let frames = self.frames as f64;
        let [least, most] = [last.asked - first.answered, last.answered - first.asked]
            .map(|time| time.as_secs_f64() * fps);
        let speed = 2.0 * frames / (least + most);
        let allowed = least * (1.0 - TOLERANCE) - 1.0..=most * (1.0 + TOLERANCE) + 1.0;
        if allowed.contains(&frames) { Ok(speed) } else { Err(LoopFault::WrongSpeed(speed)) }
    }

    /// How many of the clock's words came back, if all of them did and nothing else.
    fn judge(&self, counting: Counting) -> Result<usize> {
        let Self { first, frames, reports, .. } = self;
        let is_own = |report: &&WordReport| {
            let place =
                report.word.address().and_then(|address| counting.distance(first.address, address));
            let is_timely = place.is_ok_and(|place| (-2..=*frames as i32).contains(&place));
            is_timely && report.code_type() == CodeType::C && !report.reverse() && is_whole(report)
        };
        let own: Vec<WordReport> = reports.iter().filter(is_own).copied().collect();
        let latest = reports.iter().rev().find_map(|report| report.word.address().ok());
        if reports.is_empty() {
            return Err(LoopFault::NoCode);
        } else if let Some(address) = latest
            && own.len() < in_order(reports) / 2
        {
            return Err(LoopFault::OtherCode(address));
        }
        check_none_lost(reports)?;
        // The word that ends at either end of the watch may fall outside it.
        let (whole, expected) = (in_order(&own), reports.len().max(frames - 2));
        if whole < expected {
            return Err(LoopFault::Damaged { whole, expected: expected.max(*frames) });
        }
        Ok(whole)
    }
}

fn is_whole(report: &WordReport) -> bool {
    report.word.bcd_holds() && report.word.phase_holds(report.code_type())
}

/// How many of the words have the address after the last one's, in the direction that they run.
/// The first counts too.
fn in_order(reports: &[WordReport]) -> usize {
    let follows = |pair: &&[WordReport]| {
        let (Ok(from), Ok(to)) = (pair[0].word.address(), pair[1].word.address()) else {
            return false;
        };
        let step = if pair[1].reverse() { -1 } else { 1 };
        Counting::ALL.iter().any(|counting| counting.distance(from, to) == Ok(step))
    };
    reports.windows(2).filter(follows).count() + reports.len().min(1)
}

fn check_none_lost(reports: &[WordReport]) -> Result<()> {
    let gaps = reports.windows(2).map(|pair| pair[1].lost_since(&pair[0]));
    // A count that goes back comes from a board that has started afresh.
    match gaps.filter(|&gap| gap <= u32::MAX / 2).fold(0, u32::saturating_add) {
        0 => Ok(()),
        lost => Err(LoopFault::Lost(lost)),
    }
}
