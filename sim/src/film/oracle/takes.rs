//! The addresses that a picture may carry, given the words before it.

use std::ops::{Range, RangeInclusive};

use filmtc_model::cores::head::CountMode;
use filmtc_model::host::recorder as map;
use filmtc_model::{Address, Counting};

use super::causes::{Cause, Kind};
use super::diary::index;
use super::facts::Facts;
use crate::film::Track;

/// The fewest frames without a word between two takes.
const BLANK_FRAMES: i64 = 2;
/// The most frames of steady film by which a take may begin before its first word.
const LEAD_FRAMES: usize = 4;
/// The addresses by which record-run may jump when the count is lost: from 100 to about an hour.
const JUMP: RangeInclusive<i64> = 100..=100_000;

/// A take, as of its latest word.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Take {
    mode: CountMode,
    counting: Counting,
    picture: i64,
    /// The number in the day of that picture's address.
    index: i64,
    /// A print's picture start frame, once it has been cued.
    picture_start: Option<i64>,
}

/// A take whose word may have its `index`, or one of the `spread` after that.
#[derive(Clone, Copy)]
struct Choice {
    take: Take,
    spread: i64,
}

impl Choice {
    fn new(
        mode: CountMode,
        counting: Counting,
        picture: i64,
        indexes: RangeInclusive<i64>,
    ) -> Self {
        let take = Take { mode, counting, picture, index: *indexes.start(), picture_start: None };
        Self { take, spread: indexes.end() - indexes.start() }
    }

    /// The take with the address nearest to `found`, and how many frames that is from it.
    fn nearest(&self, found: Address) -> (Take, i64) {
        let Take { counting, index: least, .. } = self.take;
        let found =
            index(counting, found.bcd()).filter(|_| found.drop_frame() == counting.drop_frame());
        let Some(found) = found else { return (self.take, i64::MAX) };
        let day = i64::from(counting.frames_per_day());
        let beyond = (found - least + day / 2).rem_euclid(day) - day / 2;
        let allowed = beyond.clamp(0, self.spread);
        (Take { index: least + allowed, ..self.take }, (beyond - allowed).abs())
    }
}

/// The time from the last word to this one, each at the middle of its picture.
struct Gap<'a> {
    last: Option<Take>,
    picture: i64,
    /// As long as it can have been. It is longer than `surely` only on film that ran back.
    times: Range<f64>,
    surely: Range<f64>,
    /// What may have ended a take in it.
    causes: Vec<&'a Cause>,
}

impl Gap<'_> {
    fn has(&self, kinds: &[Kind]) -> bool {
        self.causes.iter().any(|cause| kinds.contains(&cause.kind))
    }

    /// The last time at which one of the causes that `counts` surely ended a take in `mode`.
    fn ended(&self, mode: CountMode, counts: impl Fn(Kind) -> bool) -> Option<f64> {
        let ends = self
            .causes
            .iter()
            .filter(|cause| counts(cause.kind))
            .filter_map(|cause| cause.ends(mode));
        ends.filter(|time| self.surely.contains(time)).reduce(f64::max)
    }

    /// The earliest that a new take in `mode` can have begun, if one can.
    fn opening(&self, mode: CountMode) -> Option<f64> {
        let first = match self.last {
            None => 0.0,
            Some(last) if self.picture - last.picture <= BLANK_FRAMES => return None,
            Some(last) => {
                // A stop does not end a print.
                let ends =
                    |cause: &&&Cause| last.mode != CountMode::Print || cause.kind != Kind::Stop;
                self.causes.iter().filter(ends).map(|cause| cause.times.start).reduce(f64::min)?
            }
        };
        Some(self.ended(mode, |_| true).unwrap_or(first).max(self.times.start))
    }
}

/// Follows the words along the film.
pub(super) struct Takes<'a> {
    facts: &'a Facts,
    track: &'a Track,
    /// Every take that the last word can belong to.
    possible: Vec<Option<Take>>,
}

impl<'a> Takes<'a> {
    pub fn new(facts: &'a Facts, track: &'a Track) -> Self {
        Self { facts, track, possible: vec![None] }
    }

    /// Takes the next word. If it is wrong, gives the addresses that were allowed, and goes on as
    /// if it had had the nearest of them, so that a take which is a frame out is wrong to its end.
    pub fn next(
        &mut self,
        picture: i64,
        found: Address,
    ) -> Result<(), Vec<RangeInclusive<Address>>> {
        let gaps = self.possible.iter().filter_map(|&last| self.gap(last, picture));
        let mut choices: Vec<_> = gaps.flat_map(|gap| self.choices(&gap)).collect();
        choices.retain(|choice| choice.spread >= 0);
        let nearest: Vec<_> = choices.iter().map(|choice| choice.nearest(found)).collect();
        let Some(least) = nearest.iter().map(|near| near.1).min() else { return Err(Vec::new()) };
        self.possible.clear();
        for (take, _) in nearest.into_iter().filter(|near| near.1 == least) {
            if !self.possible.contains(&Some(take)) {
                self.possible.push(Some(take));
            }
        }
        if least == 0 { Ok(()) } else { Err(addresses(choices)) }
    }

    /// `None` if the picture did not pass the head with the recorder switched on.
    fn gap(&self, last: Option<Take>, picture: i64) -> Option<Gap<'a>> {
        let Facts { journey, causes, .. } = self.facts;
        let to = journey.head(picture).filter(|_| self.facts.is_offered(picture))?;
        let from = last.and_then(|last| journey.head(last.picture));
        let times = from.map_or(0.0, |pass| pass.first)..to.last;
        let surely = from.map_or(0.0, |pass| pass.last)..to.first;
        let within =
            |cause: &&Cause| cause.times.start < times.end && cause.times.end >= times.start;
        Some(Gap { last, picture, causes: causes.iter().filter(within).collect(), times, surely })
    }

    fn choices(&self, gap: &Gap) -> Vec<Choice> {
        let mut choices = Vec::new();
        if let Some(last) = gap.last.filter(|last| gap.ended(last.mode, |_| true).is_none()) {
            choices.extend(self.carry_on(last, gap.picture, gap.times.clone()));
        }
        let diary = &self.facts.diary;
        for &mode in CountMode::ALL {
            let Some(opening) = gap.opening(mode) else { continue };
            // A take keeps the settings that it began with. A new rate takes two frames to show.
            let mut counts = diary.written(&map::COUNT, opening..gap.times.end).chain([opening]);
            if !counts.any(|time| diary.mode(time) == mode) {
                continue;
            }
            let settled = opening - 2.1 / diary.rate(opening).0.fps();
            for time in diary.written(&map::RATE, settled..gap.times.end).chain([settled]) {
                let counting = diary.rate(time).1;
                choices.extend(match mode {
                    CountMode::TimeOfDay => self.time_of_day(gap, counting, opening),
                    CountMode::RecordRun => self.record_run(gap, counting),
                    _ => self.print(gap, counting, opening),
                });
            }
        }
        choices
    }

    /// The same take at a later picture. A print may be cued within `times`.
    fn carry_on(&self, last: Take, picture: i64, times: Range<f64>) -> Vec<Choice> {
        let Facts { diary, journey, .. } = self.facts;
        let counted_from = |first: i64, picture_start| {
            let index = last.index + (picture - first.max(last.picture)).max(0);
            Choice { take: Take { picture, index, picture_start, ..last }, spread: 0 }
        };
        if last.mode != CountMode::Print {
            return vec![counted_from(last.picture, None)];
        }
        let cued =
            diary.cues.iter().find(|cue| times.contains(cue)).map(|&cue| journey.at_sensor(cue));
        match last.picture_start.map(|known| known..=known).or(cued) {
            Some(pictures) => pictures.map(|first| counted_from(first, Some(first))).collect(),
            None => vec![counted_from(picture, None)],
        }
    }

    fn time_of_day(&self, gap: &Gap, counting: Counting, opening: f64) -> Vec<Choice> {
        let Facts { journey, clock, .. } = self.facts;
        // A head before the gate writes on a picture that has yet to get there.
        let latest = gap.picture + (journey.distance.ceil() as i64).min(0);
        let (mut choices, mut lead) = (Vec::new(), 0);
        for first in (i64::MIN..=latest).rev() {
            let mut leaving = journey.gate(first);
            leaving.retain(|times| times.end >= opening);
            if lead > LEAD_FRAMES || (leaving.is_empty() && first < latest) {
                break;
            }
            let since = gap.picture - first;
            for (_, read) in leaving
                .into_iter()
                .flat_map(|times| clock.readings(times))
                .filter(|read| read.0 == counting)
            {
                choices.push(Choice::new(
                    CountMode::TimeOfDay,
                    counting,
                    gap.picture,
                    read.start() + since..=read.end() + since,
                ));
            }
            lead += usize::from(!self.is_troubled(gap, first - 1 + gap.picture - latest));
        }
        choices
    }

    fn record_run(&self, gap: &Gap, counting: Counting) -> Vec<Choice> {
        let Facts { diary, journey, .. } = self.facts;
        let mode = CountMode::RecordRun;
        let preset = gap.ended(mode, |kind| kind == Kind::Preset(mode));
        let last = gap
            .last
            .filter(|last| (last.mode, last.counting) == (mode, counting) && preset.is_none());
        let may_jump = gap.has(&[Kind::Fault, Kind::Upset]);
        let mut allowed = Vec::new();
        let jump = |from: i64| from + JUMP.start()..=from + JUMP.end();
        if let Some(last) = last {
            if gap.causes.iter().any(|cause| cause.kind != Kind::Fault) {
                // The word that was cut short, and frames left blank in a take, use addresses up.
                let off =
                    |picture: &i64| (-1..=0).all(|back| !self.facts.is_offered(picture + back));
                let unused = (last.picture + 1..gap.picture).filter(off).count() as i64;
                allowed.push(last.index + 1..=last.index + gap.picture - last.picture - unused);
            }
            allowed.extend(may_jump.then(|| jump(last.index)));
        }

        // A new way of counting starts afresh, even if the old one is put back.
        let recounted = [map::COUNT, map::RATE, map::START]
            .iter()
            .any(|register| diary.written(register, gap.times.clone()).next().is_some());
        if let Some(start) = index(counting, diary.get(&map::START, gap.times.end))
            .filter(|_| last.is_none() || recounted)
        {
            // The preset is used up by the first word whose data is on the film, whole or not.
            let from = preset.unwrap_or(gap.times.start);
            let after =
                |picture: &i64| journey.head(*picture).is_some_and(|pass| pass.last >= from);
            let before = (i64::MIN..gap.picture).rev().take_while(after);
            let used = before
                .filter(|&picture| {
                    Some(picture) != gap.last.map(|last| last.picture)
                        && self.track.is_lit_late(picture)
                })
                .last();
            allowed.push(start..=start + used.map_or(0, |used| gap.picture - used));
            allowed.extend(used.filter(|_| may_jump).map(|_| jump(start)));
        }
        allowed
            .into_iter()
            .map(|indexes| Choice::new(mode, counting, gap.picture, indexes))
            .collect()
    }

    fn print(&self, gap: &Gap, counting: Counting, opening: f64) -> Vec<Choice> {
        let Facts { diary, reel, .. } = self.facts;
        let mode = CountMode::Print;
        let same = gap.last.is_some_and(|last| (last.mode, last.counting) == (mode, counting));
        // Only the switch or a preset starts a new print. After anything else it is the old one.
        let recounted = diary.written(&map::COUNT, gap.times.clone()).last();
        if same
            && recounted.is_none()
            && !gap.has(&[Kind::Off, Kind::Preset(mode), Kind::Preset(CountMode::RecordRun)])
        {
            return Vec::new();
        }
        let reel = reel.map_or(diary.get(&map::REEL, gap.times.end) << 24, Address::bcd);
        let Some(index) = index(counting, reel) else { return Vec::new() };
        let leader = Take { mode, counting, picture: i64::MIN / 2, index, picture_start: None };
        let openings =
            [Some(opening), recounted.filter(|&time| time > opening)].into_iter().flatten();
        openings.flat_map(|from| self.carry_on(leader, gap.picture, from..gap.times.end)).collect()
    }

    /// Whether a head in the middle of a take has reason to leave `picture` blank.
    fn is_troubled(&self, gap: &Gap, picture: i64) -> bool {
        /// The frames that a head is given to lock again.
        const RECOVERY: i64 = 4;
        let journey = &self.facts.journey;
        let passes = |picture| journey.head(picture).map_or(0.0, |pass| pass.last);
        let (from, to) = (passes(picture - RECOVERY), passes(picture + 1));
        let near = |cause: &&Cause| {
            matches!(cause.kind, Kind::Fault | Kind::Upset)
                && cause.times.start < to
                && cause.times.end > from
        };
        !journey.is_steady(picture + journey.distance.round() as i64) || gap.causes.iter().any(near)
    }
}

/// The addresses of `choices`, in as few ranges as hold them.
fn addresses(mut choices: Vec<Choice>) -> Vec<RangeInclusive<Address>> {
    choices.sort_by_key(|choice| choice.take.index);
    choices.dedup_by(|next, kept| {
        let beyond = next.take.index - kept.take.index;
        let joins = next.take.counting == kept.take.counting && beyond <= kept.spread + 1;
        if joins {
            kept.spread = kept.spread.max(beyond + next.spread);
        }
        joins
    });
    let range = |Choice { take, spread }: Choice| {
        take.counting.address(take.index)..=take.counting.address(take.index + spread)
    };
    choices.into_iter().map(range).collect()
}
