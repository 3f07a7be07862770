//! Whether addresses keep pace with the pictures that hold them.

use filmtc_model::{Address, Counting, Rate};

/// How many video frames the code counts in how many pictures.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    pub frames: i64,
    pub pictures: i64,
}

impl Pace {
    pub const FRAMES: Self = Self { frames: 1, pictures: 1 };
    /// Separate fields, or fields that were each deinterlaced to a picture.
    pub const FIELDS: Self = Self { frames: 1, pictures: 2 };
    pub const INVERSE_TELECINE: Self = Self { frames: 5, pictures: 4 };

    /// Whether frames were dropped or repeated to make the pictures.
    pub fn is_converted(self) -> bool {
        self != Self::FRAMES && self != Self::FIELDS
    }

    /// The video frames in `pictures`, rounded up.
    pub fn frames_in(self, pictures: u64) -> u64 {
        (pictures * self.frames as u64).div_ceil(self.pictures as u64)
    }
}

impl PartialEq for Pace {
    fn eq(&self, other: &Self) -> bool {
        self.frames * other.pictures == other.frames * self.pictures
    }
}

/// The latest picture of a run in which the code keeps pace.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub picture: u64,
    pub address: Address,
    /// How far the code is ahead of its furthest lag in the run, and behind its furthest lead, in
    /// frames times [`Pace::pictures`].
    slack: (i64, i64),
}

impl Run {
    pub fn new(picture: u64, address: Address) -> Self {
        Self { picture, address, slack: (0, 0) }
    }

    /// The frames from its address to another, if both exist at `rate`.
    pub fn distance(self, address: Address, rate: Rate) -> Option<i64> {
        let counting = Counting::new(rate, address.drop_frame()).ok()?;
        counting.distance(self.address, address).ok().map(i64::from)
    }

    /// The run with a later picture added, and the frames to it, if its address keeps pace.
    pub fn then(
        self,
        picture: u64,
        address: Address,
        rate: Rate,
        pace: Pace,
    ) -> Option<(Self, u64)> {
        let frames = u64::try_from(self.distance(address, rate)?).ok()?;
        let gain = frames as i64 * pace.pictures - (picture - self.picture) as i64 * pace.frames;
        let slack = ((self.slack.0 + gain).max(0), (self.slack.1 - gain).max(0));
        // A converter may drop any frame of its cycle, and so wander by one more.
        let limit = pace.pictures * if pace.is_converted() { 2 } else { 1 };
        (slack.0 + slack.1 < limit).then_some((Self { picture, address, slack }, frames))
    }
}
