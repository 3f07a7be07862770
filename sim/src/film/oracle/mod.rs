//! Which address each picture may carry, from the world outside the recorder alone.

mod causes;
mod clock;
mod diary;
mod facts;
mod journey;
mod takes;
mod verdict;

use filmtc_model::Address;

use self::facts::Facts;
use self::takes::Takes;
pub use self::verdict::{Verdict, WrongWord};
use super::{Day, ShotError, Track};

/// Judges the film of a [`Day`].
///
/// It knows where the film was at each moment, what the time was, when pulses went wrong, and what
/// was done at the pins and written to the registers. It runs no model, and sees nothing of the
/// recorder but the light on the film. A picture may always be blank. If it has a word:
///
/// - Within a take, the address less the picture's number is constant.
/// - A new take needs a cause, and two frames without a word before it. The causes are the switch,
///   reset, a write that presets the count or changes how the film is sensed, a stop, film that
///   runs back by a frame, and pulse faults. The switch, reset, a preset and a long stop *must* end
///   the take.
/// - In time of day, a take has the address that the clock had as one of the pictures shortly
///   before its first word left the gate. With the crystal there is only one such address.
/// - In record-run, the first word after a preset has the start address, and other takes
///   carry on. A take that only pulse faults can explain must jump by 100 addresses or more.
/// - A print has its reel's address up to picture start, and counts from there.
///
/// It takes the settings that describe the camera, such as `source` and `distance`, to be true.
///
/// ```
/// use filmtc_model::{CodeType, cores::head::PulseSource};
/// use filmtc_sim::film::{Day, Movement, Oracle, Shot, Track};
///
/// // The clock starts at 01:00:00:00, eight frames before picture 0.
/// let day = Day::new(&Shot::new(Movement::Continuous, PulseSource::Crystal, CodeType::C))?;
/// let words = [(0, "01:00:00:08".parse()?), (1, "01:00:00:10".parse()?)];
/// let verdict = Oracle::new(&day)?.judge_with(&Track::default(), words);
/// assert_eq!(verdict.wrong[0].to_string(), "picture 1 has 01:00:00:10, and may have 01:00:00:09");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Oracle(Facts);

impl Oracle {
    /// The oracle of `day`.
    pub fn new(day: &Day) -> Result<Self, ShotError> {
        Self::with(day, 0.0, None)
    }

    /// The same for a clock that is `lead` frames into its first frame at time zero.
    pub(super) fn with(day: &Day, lead: f64, reel: Option<Address>) -> Result<Self, ShotError> {
        day.check()?;
        Ok(Self(Facts::new(day, lead, reel)))
    }

    /// Reads `track` with the project's reader and with [`Track::words`], and judges every word.
    pub fn judge(&self, track: &Track) -> Verdict {
        self.judge_with(track, [])
    }

    /// The same, with more `words` that another reader found, each with the number of its picture.
    pub fn judge_with(
        &self,
        track: &Track,
        words: impl IntoIterator<Item = (i64, Address)>,
    ) -> Verdict {
        let mut words: Vec<_> = track.addresses().into_iter().chain(words).collect();
        words.sort_by_key(|&(picture, address)| (picture, address.bcd(), address.drop_frame()));
        words.dedup();

        let offered = self.0.journey.pictures().filter(|&picture| self.0.is_offered(picture));
        let mut verdict =
            Verdict::new(track, self.0.diary.rate(f64::INFINITY).0, offered.count(), &words);
        let mut takes = Takes::new(&self.0, track);
        for (picture, found) in words {
            match takes.next(picture, found) {
                Ok(()) => verdict.right.push((picture, found)),
                Err(allowed) => verdict.wrong.push(WrongWord { picture, found, allowed }),
            }
        }
        verdict
    }
}
