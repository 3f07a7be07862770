//! All that the oracle knows of a day.

use filmtc_model::Address;

use super::causes::{self, Cause};
use super::clock::Clock;
use super::diary::Diary;
use super::journey::Journey;
use crate::film::Day;

#[derive(Clone, Debug)]
pub(super) struct Facts {
    pub diary: Diary,
    pub journey: Journey,
    pub clock: Clock,
    pub causes: Vec<Cause>,
    /// The address of a print's picture start, if the `reel` register does not give it.
    pub reel: Option<Address>,
}

impl Facts {
    pub fn new(day: &Day, lead: f64, reel: Option<Address>) -> Self {
        let diary = Diary::new(day);
        let journey = Journey::new(day, &diary);
        let clock = Clock::new(&diary, &day.feeds, lead);
        let causes = causes::find(day, &diary, &journey);
        Self { diary, journey, clock, causes, reel }
    }

    /// Whether the recorder was switched on as the middle of `picture` passed the head.
    pub fn is_offered(&self, picture: i64) -> bool {
        let passed = self.journey.head(picture);
        passed.is_some_and(|pass| self.diary.is_on(pass.first) || self.diary.is_on(pass.last))
    }
}
