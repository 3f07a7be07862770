//! The log of a transfer: one event for each unbroken run.
//!
//! ```
//! use filmtc_model::rp201::log::Logger;
//! use filmtc_model::rp201::{System, Transfer};
//!
//! let transfer = Transfer::new(System::Lines525, "01:00:00:00".parse()?)?
//!     .with_key("KJ12 3456 7890+00".parse()?);
//! let mut logger = Logger::default();
//! for frame in 0..20 {
//!     let blocks = transfer.field(2 * frame).on_lines(14).map(|(_, block)| (block, None));
//!     assert_eq!(logger.push(frame, System::Lines525, blocks).count(), 0);
//! }
//! let event = logger.finish().next().unwrap();
//! assert_eq!(event.end.to_string(), "01:00:00:20");
//! assert_eq!(event.film.unwrap().last.to_string(), "KJ12 3456 7890+15");
//! # Ok::<(), filmtc_model::rp201::Error>(())
//! ```

use super::{
    Block, BlockKind, Cadence, Field, FilmBlock, KeyNumber, ProductionBlock, ProductionRate,
    Pulldown, System,
};
use crate::{Address, Counting, Rate, UserBits};

/// How many video frames at either end of a run may lack a block that the rest of it has.
const SLACK: i64 = 5;

/// A stretch of video through which every address counts on without a jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// The address of the first video frame.
    pub start: Address,
    /// The address after the last.
    pub end: Address,
    /// The user bits of the first video block that was read.
    pub user_bits: UserBits,
    /// The film, if the run has key numbers.
    pub film: Option<FilmSpan>,
    /// The production block of the first field, if the run has them.
    pub production: Option<ProductionBlock>,
}

/// The film in an [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FilmSpan {
    /// The frame in the first field.
    pub first: KeyNumber,
    /// The frame in the last field.
    pub last: KeyNumber,
    /// The flags of the first video frame.
    pub pullin: Pulldown,
    /// The flags of the last.
    pub pullout: Pulldown,
}

/// Gathers the blocks read from successive video frames into events.
///
/// Frames that could not be read do not break a run, as long as the counts go on as if they had
/// been. A run with no video address gives no event.
#[derive(Clone, Debug, Default)]
pub struct Logger {
    run: Option<Run>,
}

impl Logger {
    /// Takes the blocks of video frame number `frame`, each with its field if that is known, and
    /// returns the events that this ends. Frame numbers must not fall. The fields of
    /// one frame may come in two calls.
    ///
    /// # Panics
    ///
    /// With overflow checks on, it may if `frame` is 2⁵⁶ or more.
    pub fn push(
        &mut self,
        frame: u64,
        system: System,
        blocks: impl Iterator<Item = (Block, Option<Field>)> + Clone,
    ) -> impl Iterator<Item = Event> + 'static {
        self.push_at(frame, system.rate(), blocks)
    }

    /// The same for video addresses that count at `rate`, which need not be a system's.
    ///
    /// # Panics
    ///
    /// As for [`push`](Self::push).
    pub fn push_at(
        &mut self,
        frame: u64,
        rate: Rate,
        blocks: impl Iterator<Item = (Block, Option<Field>)> + Clone,
    ) -> impl Iterator<Item = Event> + 'static {
        let ended = Run::of_frame(frame as i64, rate, blocks).and_then(|next| {
            let joined = self.run.and_then(|run| run.joined(next));
            self.run.replace(joined.unwrap_or(next)).filter(|_| joined.is_none())
        });
        Self { run: ended }.finish()
    }

    /// The events of the run that is still open.
    pub fn finish(self) -> impl Iterator<Item = Event> {
        self.run.into_iter().flat_map(Run::events).flatten()
    }
}

/// The first and the latest sighting of one block in a run, each with its frame number.
#[derive(Clone, Copy, Debug)]
struct Seen<T> {
    first: (i64, T),
    last: (i64, T),
}

/// A video frame's pulldown flags, and the film frame in its field 1.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Film {
    key: KeyNumber,
    pulldown: Pulldown,
}

impl Film {
    /// The same for the video frame `frames` later, by tables 2 to 4.
    fn after(self, frames: i64) -> Option<Self> {
        if frames == 0 {
            return Some(self);
        }
        let cadence = Cadence::starting_at(self.pulldown).ok()?;
        let key = self.key.advance(cadence.film_frame(2 * frames));
        Some(Self { key, pulldown: cadence.pulldown(frames) })
    }

    fn leads_to(self, next: Self, frames: i64, rate: Rate) -> bool {
        // 625/50 has flags beyond tables 2 to 4, of which only PD2 is understood.
        let moved = self.key.distance(next.key);
        match (rate, frames) {
            _ if rate != Rate::Fps25 => self.after(frames) == Some(next),
            (_, 1) => moved == Some(self.pulldown.advances_to(next.pulldown).into()),
            _ => moved.is_some_and(|moved| (frames * 24 / 25..=frames).contains(&moved)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Run {
    rate: Rate,
    first: i64,
    last: i64,
    video: Option<Seen<(Address, UserBits)>>,
    film: Option<Seen<Film>>,
    production: Option<Seen<ProductionBlock>>,
}

impl Run {
    /// The run of one frame, if any of its blocks makes sense.
    fn of_frame(
        frame: i64,
        rate: Rate,
        blocks: impl Iterator<Item = (Block, Option<Field>)> + Clone,
    ) -> Option<Self> {
        fn once<T: Copy>(frame: i64, value: Option<T>) -> Option<Seen<T>> {
            value.map(|value| Seen { first: (frame, value), last: (frame, value) })
        }
        let of = |kind| blocks.clone().filter(move |(block, _)| block.kind == kind);
        let video = of(BlockKind::Video)
            .find_map(|(block, _)| Some((block.word.address().ok()?, block.word.user_bits())));
        let film = of(BlockKind::Film)
            .filter_map(|(block, _)| FilmBlock::from_word(block.word).ok())
            .min_by_key(|film| film.field)
            .map(|FilmBlock { key, pulldown, field }| Film {
                key: key.advance(-i64::from(field.flag() && pulldown.mixed())),
                pulldown,
            });
        // Field 2 stands in for field 1 only where both show one film frame.
        let pure = film.is_some_and(|film| !film.pulldown.mixed());
        let production = of(BlockKind::Production)
            .filter(|&(_, field)| pure || field != Some(Field::Second))
            .find_map(|(block, _)| ProductionBlock::from_word(block.word).ok());
        (video.is_some() || film.is_some() || production.is_some()).then_some(Self {
            rate,
            first: frame,
            last: frame,
            video: once(frame, video),
            film: once(frame, film),
            production: once(frame, production),
        })
    }

    /// The run with the frame `next` added, if every block in it continues the count.
    fn joined(self, next: Self) -> Option<Self> {
        let Self { rate, first, .. } = next;
        let video = |(from, _), (to, _), frames| offset(from, frames, rate) == Some(to);
        let film = |from: Film, to, frames| from.leads_to(to, frames, rate);
        let production = |from, to, frames| self.production_leads_to(from, to, frames, first);
        let shared = (self.video.is_some() && next.video.is_some())
            || (self.film.is_some() && next.film.is_some());
        (shared || first - self.last <= SLACK).then_some(Self {
            rate,
            first: self.first,
            last: first,
            video: self.extend(self.video, next.video, video)?,
            film: self.extend(self.film, next.film, film)?,
            production: self.extend(self.production, next.production, production)?,
        })
    }

    /// One block's sightings with the `next` added, or `None` if that breaks the run.
    fn extend<T: Copy>(
        &self,
        seen: Option<Seen<T>>,
        next: Option<Seen<T>>,
        leads_to: impl Fn(T, T, i64) -> bool,
    ) -> Option<Option<Seen<T>>> {
        match (seen, next) {
            (_, None) => Some(seen),
            (None, Some(next)) => (next.first.0 - self.first <= SLACK).then_some(Some(next)),
            (Some(seen), Some(Seen { last, .. })) => {
                let continues = leads_to(seen.last.1, last.1, last.0 - seen.last.0);
                continues.then_some(Some(Seen { last, ..seen }))
            }
        }
    }

    /// Production code may stand still. Otherwise 24 fps code keeps in step with the film, and
    /// any code with between four and five video frames in five.
    fn production_leads_to(
        &self,
        from: ProductionBlock,
        to: ProductionBlock,
        frames: i64,
        now: i64,
    ) -> bool {
        let plausible = match (from.rate(), self.film_frames(now - frames, now)) {
            (ProductionRate::Fps24, Some(moved)) if self.rate != Rate::Fps25 => moved..=moved,
            _ => frames * 4 / 5..=frames,
        };
        let counted_so = |counting: &&Counting| {
            from.rate() == ProductionRate::Other
                || counting.frames_per_second() == from.rate().rate().nominal()
        };
        let distance = |counting: &Counting| counting.distance(from.address(), to.address()).ok();
        let mut distances = Counting::ALL.iter().filter(counted_so).filter_map(distance);
        from.rate() == to.rate()
            && distances.any(|moved| moved == 0 || plausible.contains(&moved.into()))
    }

    /// How far the film moves between two video frames, by tables 2 to 4.
    fn film_frames(&self, from: i64, to: i64) -> Option<i64> {
        let (seen_at, film) = self.film?.last;
        film.after(from - seen_at)?.key.distance(film.after(to - seen_at)?.key)
    }

    /// The run's event, and a second if the key numbers stopped well before the video did.
    fn events(self) -> [Option<Event>; 2] {
        match self.film.map(|film| film.last.0).filter(|&last| self.last - last > SLACK) {
            Some(last) => {
                let rest = Self { first: last + 1, film: None, production: None, ..self };
                [Self { last, ..self }.event(), rest.event()]
            }
            None => [self.event(), None],
        }
    }

    fn event(self) -> Option<Event> {
        let (seen_at, (address, user_bits)) = self.video?.first;
        let film = self.film.and_then(|Seen { first, last }| {
            let (first, last) =
                (first.1.after(self.first - first.0)?, last.1.after(self.last - last.0)?);
            Some(FilmSpan {
                first: first.key,
                last: last.key.advance(last.pulldown.mixed().into()),
                pullin: first.pulldown,
                pullout: last.pulldown,
            })
        });
        let production = self.production.and_then(|Seen { first: (seen_at, block), .. }| {
            let late = match block.rate().rate().nominal() == self.rate.nominal() {
                false if seen_at != self.first => self.film_frames(self.first, seen_at)?,
                _ => seen_at - self.first,
            };
            Some(block.advance(-late))
        });
        Some(Event {
            start: offset(address, self.first - seen_at, self.rate)?,
            end: offset(address, self.last + 1 - seen_at, self.rate)?,
            user_bits,
            film,
            production,
        })
    }
}

fn offset(address: Address, frames: i64, rate: Rate) -> Option<Address> {
    Counting::new(rate, address.drop_frame()).ok()?.offset(address, frames).ok()
}
