//! Code that is played into the recorder, for its clock to jam from.

use filmtc_model::track::{self, TICKS_PER_FRAME};
use filmtc_model::{
    Address, AddressError, CodeType, Counting, FlagLayout, Flags, Rate, UserBits, Word,
};

use crate::film::noise::Noise;

/// A run of type C code at the recorder's `code` pin, from a generator that keeps true time.
///
/// ```
/// use filmtc_model::{CodeType, Rate, cores::head::PulseSource};
/// use filmtc_sim::Engine;
/// use filmtc_sim::film::{Action, Day, Feed, Movement, Shot};
///
/// let mut day = Day::new(&Shot::new(Movement::Continuous, PulseSource::FramePulse, CodeType::C))?;
/// day.settings.parse("jam", "once")?;
/// day.feeds.push(Feed::new(0.1, "17:00:00:00".parse()?, Rate::Fps24, 8));
/// day.script = vec![(0.5, Action::Run(true))];
/// assert_eq!(day.judge(&Engine::Model)?.right[0].1.hours(), 17);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Feed {
    /// When its first word begins, in seconds.
    pub start: f64,
    /// That word's address.
    pub address: Address,
    /// Its frame rate.
    pub rate: Rate,
    /// How many words it has.
    pub words: u32,
    /// Each edge is early or late by up to this many seconds, evenly spread.
    pub jitter: f64,
}

impl Feed {
    /// Code with no jitter.
    pub const fn new(start: f64, address: Address, rate: Rate, words: u32) -> Self {
        Self { start, address, rate, words, jitter: 0.0 }
    }

    /// When the code is this many frames old.
    pub(in crate::film) fn time(&self, frames: f64) -> f64 {
        self.start + frames / self.rate.fps()
    }

    /// The times of its edges. One more bit closes the last word, and leaves the line low.
    pub(super) fn edges(self, seed: u64) -> Result<impl Iterator<Item = f64>, AddressError> {
        let addresses = Counting::starting_at(self.address, self.rate)?.addresses(self.address)?;
        let words = (0..self.words).zip(addresses).flat_map(|(number, address)| {
            let word =
                Word::new(address, UserBits(0), Flags::default(), FlagLayout::Film, CodeType::C);
            track::edges(word, CodeType::C).map(move |tick| (number, tick))
        });
        let (mut noise, bit) = (Noise(seed), 2 * track::ticks_per_half(CodeType::C));
        Ok(words.chain([(self.words, 0), (self.words, bit)]).map(move |(number, tick)| {
            let frames = f64::from(number) + f64::from(tick) / f64::from(TICKS_PER_FRAME);
            self.time(frames) + noise.within(self.jitter)
        }))
    }
}
