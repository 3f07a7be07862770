//! The values that the head's setting ports take.

use core::fmt;

use crate::track::TICKS_PER_FRAME;

/// Where the head learns how the film moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PulseSource {
    /// The framelines of the time-of-day clock. The transport must be locked to the same clock.
    #[default]
    Crystal,
    /// A shutter or frame pulse.
    FramePulse,
    /// Two square waves a quarter of a cycle apart.
    Quadrature,
    /// A tach and a direction line.
    TachDirection,
}

impl PulseSource {
    /// Every source, in the order of their codes.
    pub const ALL: &[Self] =
        &[Self::Crystal, Self::FramePulse, Self::Quadrature, Self::TachDirection];

    /// The value for the 2-bit `source` port.
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// The source that a value of the `source` port selects.
    pub const fn from_code(code: u8) -> Self {
        Self::ALL[code as usize & 3]
    }

    /// Whether the source gives `tach_pulses` pulses a frame, and not one.
    pub const fn is_tach(self) -> bool {
        matches!(self, Self::Quadrature | Self::TachDirection)
    }
}

/// Where the addresses of a take come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CountMode {
    /// Each take starts from the clock.
    #[default]
    TimeOfDay,
    /// Each take carries on from the last.
    RecordRun,
    /// The reel's address is held until picture start (RP 136 clause 8).
    Print,
}

impl CountMode {
    /// Every mode, in the order of their codes.
    pub const ALL: &[Self] = &[Self::TimeOfDay, Self::RecordRun, Self::Print];

    /// The value for the 2-bit `count_mode` port.
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// The mode that a value of the `count_mode` port selects. Bit 1 wins over bit 0.
    pub const fn from_code(code: u8) -> Self {
        match code & 3 {
            0 => Self::TimeOfDay,
            1 => Self::RecordRun,
            _ => Self::Print,
        }
    }
}

/// How far the film travels from the gate to the head; negative if it meets the head first.
///
/// It is measured from the edge of the gate by which the film leaves, where the frameline that
/// begins a picture lies while that picture is exposed.
///
/// ```
/// use filmtc_model::cores::head::Distance;
///
/// let distance = Distance::from_frames(-2.25)?;
/// assert_eq!((distance.whole(), distance.fraction()), (-3, 960));
/// # Ok::<(), filmtc_model::cores::head::DistanceError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Distance {
    ticks: i32,
}

impl Distance {
    const TICKS: i32 = TICKS_PER_FRAME as i32;

    /// The nearest distance to `frames`, which must be at least -128 and under 128.
    pub fn from_frames(frames: f64) -> Result<Self, DistanceError> {
        let span = 256.0 * f64::from(Self::TICKS);
        let from_least = (frames + 128.0) * f64::from(Self::TICKS) + 0.5;
        if !(0.0..span).contains(&from_least) {
            return Err(DistanceError);
        }
        Ok(Self { ticks: from_least as i32 - 128 * Self::TICKS })
    }

    /// The distance in frames.
    pub fn frames(self) -> f64 {
        f64::from(self.ticks) / f64::from(Self::TICKS)
    }

    /// The whole frames, rounded down. The `distance` port takes them in two's complement.
    pub const fn whole(self) -> i8 {
        self.ticks.div_euclid(Self::TICKS) as i8
    }

    /// The rest in ticks, for the `fraction` port.
    pub const fn fraction(self) -> u16 {
        self.ticks.rem_euclid(Self::TICKS) as u16
    }
}

/// A head-to-gate distance is beyond what the head can count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DistanceError;

impl fmt::Display for DistanceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the head must be less than 128 frames from the gate")
    }
}

impl core::error::Error for DistanceError {}
