//! Addresses as editing systems count them: one for each picture, at any rate.

use std::fmt;

use filmtc_model::{Address, Counting, Rate};

/// A whole number of frames a second, or the same slowed by 1000/1001.
///
/// Unlike a [`Rate`] of the code, it may be that of any movie, such as 50 or 59.94.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FrameRate {
    nominal: u8,
    is_slowed: bool,
}

impl FrameRate {
    /// The nearest rate to `fps`, if there is one from 1 to 255 that is within 1% of it.
    pub fn near(fps: f64) -> Option<Self> {
        let nominal = fps.round();
        let is_slowed = nominal % 6.0 == 0.0 && fps < nominal * 0.9995;
        ((1.0..=255.0).contains(&nominal) && (fps / nominal - 1.0).abs() < 0.01)
            .then_some(Self { nominal: nominal as u8, is_slowed })
    }

    /// How many frame numbers a second of addresses has.
    pub fn nominal(self) -> u8 {
        self.nominal
    }

    /// Frames a second as an exact numerator and denominator.
    pub fn ratio(self) -> (u32, u32) {
        let nominal = self.nominal.into();
        if self.is_slowed { (nominal * 1000, 1001) } else { (nominal, 1) }
    }

    /// Frames a second.
    pub fn fps(self) -> f64 {
        let (frames, seconds) = self.ratio();
        f64::from(frames) / f64::from(seconds)
    }

    /// The rate of `nominal` frame numbers that is slowed if this one is, and if it can be.
    pub(crate) fn with_nominal(self, nominal: u8) -> Self {
        Self { nominal: nominal.max(1), is_slowed: self.is_slowed && nominal.is_multiple_of(6) }
    }
}

impl From<Rate> for FrameRate {
    fn from(rate: Rate) -> Self {
        Self { nominal: rate.nominal(), is_slowed: rate.ratio().1 > 1 }
    }
}

impl fmt::Display for FrameRate {
    /// Writes `25`, `23.976` or `59.94`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&((self.fps() * 1000.0).round() / 1000.0).to_string())
    }
}

/// The address of a frame, with the rate at which it is counted.
///
/// Above 30 fps each picture has its own number, so the frames of a second at 50 fps run to 49.
///
/// ```
/// use filmtc_media::clip::{FrameRate, Timecode};
///
/// let rate = FrameRate::near(59.94).unwrap();
/// assert_eq!(Timecode::new(3600, rate, true).to_string(), "00:01:00;04");
/// assert_eq!(Timecode::new(-1, rate, false).to_string(), "23:59:59:59");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Timecode {
    frame: u32,
    rate: FrameRate,
    drop_frame: bool,
}

impl Timecode {
    /// The address `frame` frames after midnight, or before it if negative. `drop_frame` counts
    /// only at the rates that have it, the multiples of 30.
    pub fn new(frame: i64, rate: FrameRate, drop_frame: bool) -> Self {
        let drop_frame = drop_frame && rate.nominal.is_multiple_of(30);
        let midnight = Self { frame: 0, rate, drop_frame };
        Self { frame: frame.rem_euclid(midnight.frames_per_day().into()) as u32, ..midnight }
    }

    /// `address`, if it exists at `rate`.
    pub(crate) fn of(address: Address, rate: Rate) -> Option<Self> {
        let index = Counting::starting_at(address, rate).ok()?.index(address).ok()?;
        Some(Self::new(index.into(), rate.into(), address.drop_frame()))
    }

    /// The address of a clip that starts so many `frames` after midnight, and by how much it starts
    /// after that. A picture takes the `nearest` address, and a sample the one that it lies in.
    pub(crate) fn at(frames: f64, nearest: bool, rate: FrameRate, drop_frame: bool) -> (Self, f64) {
        /// The part of a frame that is put down to error of measurement.
        const ROUNDING: f64 = 0.005;
        let frame = (frames + if nearest { 0.5 - ROUNDING } else { ROUNDING }).floor();
        (Self::new(frame as i64, rate, drop_frame), frames - frame)
    }

    /// How many frames after midnight it comes.
    pub fn frame(self) -> u32 {
        self.frame
    }

    /// The rate at which it is counted.
    pub fn rate(self) -> FrameRate {
        self.rate
    }

    /// Whether it is counted drop frame.
    pub fn drop_frame(self) -> bool {
        self.drop_frame
    }

    pub(crate) fn frames_per_day(self) -> u32 {
        let nominal = u32::from(self.rate.nominal);
        if self.drop_frame {
            Counting::DropFrame.frames_per_day() * (nominal / 30)
        } else {
            24 * 60 * 60 * nominal
        }
    }

    /// The address `frames` later.
    pub(crate) fn offset(self, frames: i64) -> Self {
        Self::new(i64::from(self.frame).saturating_add(frames), self.rate, self.drop_frame)
    }

    /// The address at `rate` that shows the same second, and the same part of it.
    pub(crate) fn at_rate(self, rate: FrameRate) -> Self {
        let (old, new) = (u32::from(self.rate.nominal), u32::from(rate.nominal));
        if self.drop_frame && new.is_multiple_of(30) {
            return Self::new(i64::from(self.frame) * i64::from(new) / i64::from(old), rate, true);
        }
        let (seconds, frames) = self.digits();
        Self::new((seconds * new + frames * new / old).into(), rate, false)
    }

    /// The same digits at `rate`, which must have them.
    pub(crate) fn with_rate(self, rate: FrameRate) -> Self {
        if self.rate.nominal == rate.nominal {
            return Self { rate, ..self };
        }
        let (seconds, frames) = self.digits();
        Self::new((seconds * u32::from(rate.nominal) + frames).into(), rate, false)
    }

    /// The same digits, counted with no numbers dropped.
    pub(crate) fn without_drop_frame(self) -> Self {
        let (seconds, frames) = self.digits();
        Self::new((seconds * u32::from(self.rate.nominal) + frames).into(), self.rate, false)
    }

    /// The seconds since midnight that it shows, and its frame number.
    fn digits(self) -> (u32, u32) {
        let nominal = u32::from(self.rate.nominal);
        if !self.drop_frame {
            return (self.frame / nominal, self.frame % nominal);
        }
        let group = nominal / 30;
        let address = Counting::DropFrame.address((self.frame / group).into());
        let minutes = u32::from(address.hours()) * 60 + u32::from(address.minutes());
        let frames = u32::from(address.frames()) * group + self.frame % group;
        (minutes * 60 + u32::from(address.seconds()), frames)
    }

    /// Its text, with the hours counted on through so many `days`.
    pub(crate) fn text(self, days: u64) -> String {
        let (seconds, frames) = self.digits();
        let (hours, minutes) = (24 * days + u64::from(seconds / 3600), seconds / 60 % 60);
        let mark = if self.drop_frame { ';' } else { ':' };
        format!("{hours:02}:{minutes:02}:{:02}{mark}{frames:02}", seconds % 60)
    }
}

impl fmt::Display for Timecode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text(0))
    }
}
