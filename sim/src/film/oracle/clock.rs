//! What the recorder's clock can read at each moment, from true time and what it was told.

use std::ops::{Range, RangeInclusive};

use filmtc_model::Counting;
use filmtc_model::cores::clock::TimeOfDayInputs as Jam;
use filmtc_model::host::{Trim, recorder as map};

use super::diary::{Diary, index};
use crate::film::Feed;

/// The frames by which the clock may be off where it should be: four ticks.
const SLACK: f64 = 4.0 / 1280.0;
/// Two clocks this many frames apart agree, and one that follows the other is pulled, not stepped.
const AGREE: f64 = 0.01;
/// With more jitter than this many seconds, the reader may lose too many words for a jam.
const TRUSTED_JITTER: f64 = 1e-5;

/// One way in which the clock may be running.
#[derive(Clone, Debug)]
struct Course {
    /// When it may be in force.
    times: Range<f64>,
    /// The frames since midnight at the first of those times.
    origin: f64,
    fps: f64,
    counting: Counting,
    /// It came from incoming code, and `jam` has not been written since.
    jammed: bool,
}

impl Course {
    fn frames(&self, time: f64) -> f64 {
        self.origin + (time - self.times.start) * self.fps
    }

    fn time(&self, frames: f64) -> f64 {
        self.times.start + (frames - self.origin) / self.fps
    }

    /// The same from `time` on.
    fn from(&self, time: f64) -> Self {
        Self { times: time..f64::INFINITY, origin: self.frames(time), ..*self }
    }

    /// The framelines that can be said to be the next after `time`.
    fn next_framelines(&self, time: f64) -> impl Iterator<Item = f64> + use<> {
        let [early, late] =
            [-SLACK, SLACK].map(|slack| (self.frames(time) + slack).ceil().max(self.origin.ceil()));
        [early].into_iter().chain((late > early).then_some(late))
    }

    fn agrees(&self, other: &Self) -> bool {
        let apart = self.frames(other.times.start) - other.origin;
        let day = f64::from(self.counting.frames_per_day());
        self.counting == other.counting && (apart + AGREE).rem_euclid(day) < 2.0 * AGREE
    }
}

/// A step of the clock waits for the take to end, which only the recorder knows the moment of. So
/// this keeps every course that the clock may be on, until one of them is certain.
#[derive(Clone, Debug, Default)]
pub(super) struct Clock {
    past: Vec<Course>,
    open: Vec<Course>,
}

enum Event<'a> {
    Write(u8, u32),
    /// The clock may act on the word of this number.
    Word(&'a Feed, u32),
}

impl Clock {
    /// The clock is `lead` frames into its first frame at time zero.
    pub fn new(diary: &Diary, feeds: &[Feed], lead: f64) -> Self {
        let counting = diary.rate(0.0).1;
        let first = index(counting, diary.get(&map::TIME, 0.0)).map(|index| {
            let (times, origin) = (0.0..f64::INFINITY, index as f64 + lead);
            Course { times, origin, fps: fps(diary, 0.0), counting, jammed: false }
        });
        let mut clock = Self { past: Vec::new(), open: first.into_iter().collect() };

        let mut events: Vec<_> =
            diary.writes.iter().map(|write| (write.0, Event::Write(write.1, write.2))).collect();
        for feed in feeds {
            // The clock acts on the third word or a later one, in the middle of the next frame.
            events.extend(
                (2..feed.words)
                    .map(|word| (feed.time(f64::from(word) + 1.5), Event::Word(feed, word))),
            );
        }
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (time, event) in events {
            match event {
                Event::Write(number, value) => clock.write(diary, time, number, value),
                Event::Word(feed, word) => clock.hear(diary, time, feed, word),
            }
        }
        clock
    }

    /// What the clock can read within `times`, as numbers in the day.
    pub fn readings(
        &self,
        times: Range<f64>,
    ) -> impl Iterator<Item = (Counting, RangeInclusive<i64>)> {
        self.past.iter().chain(&self.open).filter_map(move |course| {
            let (from, to) = (times.start.max(course.times.start), times.end.min(course.times.end));
            let (least, most) = (course.frames(from) - SLACK, course.frames(to) + SLACK);
            (from <= to).then(|| (course.counting, least.floor() as i64..=most.floor() as i64))
        })
    }

    fn close(&mut self, course: &Course, time: f64) {
        self.past.push(Course { times: course.times.start..time, ..*course });
    }

    fn write(&mut self, diary: &Diary, time: f64, number: u8, value: u32) {
        let (fps, counting) = (fps(diary, time), diary.rate(time).1);
        for course in std::mem::take(&mut self.open) {
            // The frameline at which the write shows, and the number that the frame there has.
            let mut change = |frameline: f64, first: Option<i64>| {
                let times = course.time(frameline)..f64::INFINITY;
                self.close(&course, times.start);
                self.open.extend(first.map(|first| Course {
                    times,
                    origin: first as f64,
                    fps,
                    counting,
                    ..course
                }));
            };
            if number == map::TIME.number {
                course.next_framelines(time).for_each(|next| change(next, index(counting, value)));
            } else if number == map::RATE.number {
                // The next frame's address has been counted already.
                for next in course.next_framelines(time) {
                    let counted = course.counting.address(next as i64).bcd();
                    change(next + 1.0, index(counting, counted).map(|index| index + 1));
                }
            } else if number == map::TRIM.number {
                let time = time.max(course.times.start);
                self.close(&course, time);
                self.open.push(Course { fps, ..course.from(time) });
            } else {
                let jammed = course.jammed && number != map::JAM.number;
                self.open.push(Course { jammed, ..course });
            }
        }
    }

    fn hear(&mut self, diary: &Diary, time: f64, feed: &Feed, word: u32) {
        let (jam, (rate, counting)) = (diary.get(&map::JAM, time) as u8, diary.rate(time));
        let Some(first) = index(counting, feed.address.bcd()) else { return };
        if jam == Jam::JAM_OFF
            || feed.address.drop_frame() != counting.drop_frame()
            || feed.rate.nominal() != rate.nominal()
        {
            return;
        }
        let origin = first as f64 + f64::from(word) + 1.5;
        let heard = Course {
            times: time..f64::INFINITY,
            origin,
            fps: fps(diary, time),
            counting,
            jammed: true,
        };
        let frame = 1.0 / rate.fps();
        let written = [map::JAM, map::TIME, map::RATE].iter().any(|register| {
            diary.written(register, time - 4.0 * frame..time + frame).next().is_some()
        });
        let trusted = word > 3 && feed.jitter <= TRUSTED_JITTER && !written;
        let idle = diary.is_off(time - 0.1 * frame..time + 0.1 * frame);

        let mut heeded = self.open.is_empty();
        for course in std::mem::take(&mut self.open) {
            if jam == Jam::JAM_ONCE && course.jammed {
                self.open.push(course);
                continue;
            }
            heeded = true;
            let agrees = course.agrees(&heard);
            if !agrees {
                // After a step, the old address stands until the next frameline.
                self.close(&Course { fps: 0.0, ..course.from(time) }, time + 0.51 * frame);
            }
            if (trusted && idle) || (agrees && jam != Jam::JAM_ONCE) {
                self.close(&course, time);
            } else {
                self.open.push(course);
            }
        }
        if heeded && !self.open.iter().any(|course| course.jammed && course.agrees(&heard)) {
            self.open.push(heard);
        }
    }
}

/// The clock's own rate at `time`.
fn fps(diary: &Diary, time: f64) -> f64 {
    let trim = Trim::from_port(diary.get(&map::TRIM, time) as u16);
    diary.rate(time).0.fps() * (1.0 + trim.ppm() / 1e6)
}
