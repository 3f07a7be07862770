//! When an intermittent movement brings each tick of a frame to the head.

use core::f64::consts::PI;
use core::fmt;

use super::STEPS_PER_TURN;
use crate::track::TICKS_PER_FRAME;

const TICKS: usize = TICKS_PER_FRAME as usize;

/// For each of a frame's 1,280 ticks, the shaft angle at which the film gets there.
///
/// An entry's low 15 bits are the angle after the frame pulse, in 32,768ths of a turn. Its top bit,
/// [`STILL`](Self::STILL), keeps the LED dark for that tick. The default is a harmonic pull-down
/// of 180° that begins at the pulse.
///
/// ```
/// use filmtc_model::cores::head::{MotionTable, Stroke};
///
/// let mut stroke = Stroke::default();
/// stroke.degrees = 120.0;
/// let table = MotionTable::harmonic(stroke)?;
/// // Half way through its travel, the film is 60° into the turn.
/// assert!(table.entries()[640].abs_diff(32_768 / 6) < 4);
/// # Ok::<(), filmtc_model::cores::head::MotionTableError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MotionTable([u16; TICKS]);

/// Where the pull-down lies in a turn of the shaft.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// The degrees of the turn that it takes; 180 by default.
    pub degrees: f64,
    /// The degrees from the frame pulse to its start; 0 by default, and negative if it starts
    /// first.
    pub delay: f64,
    /// The ticks at each end that stay dark, in case the film rests when the table says that it
    /// moves; 10 by default, which is one cell of a type B gap. A word that these ticks touch is
    /// not written.
    pub guard: u16,
}

impl Default for Stroke {
    fn default() -> Self {
        Self { degrees: 180.0, delay: 0.0, guard: 10 }
    }
}

impl MotionTable {
    /// The bit of an entry that says that the film may be standing still.
    pub const STILL: u16 = 1 << 15;
    /// The fewest steps from one entry to the next.
    pub const LEAST_SPACING: u16 = 4;

    /// The table of a claw whose travel is half a cosine.
    pub fn harmonic(stroke: Stroke) -> Result<Self, MotionTableError> {
        Self::from_curve(stroke, |part| 0.5 + 0.5 * sine(PI * (part - 0.5)))
    }

    /// The table of any movement. `travel` takes the part of the pull-down that has gone by, from
    /// 0 to 1, and gives the part of a frame that the film has moved, rising from 0 to 1.
    pub fn from_curve(
        stroke: Stroke,
        travel: impl Fn(f64) -> f64,
    ) -> Result<Self, MotionTableError> {
        let Stroke { degrees, delay, guard } = stroke;
        if !(degrees > 0.0 && degrees <= 360.0 && (-360.0..=360.0).contains(&delay)) {
            return Err(MotionTableError::Stroke);
        }
        Self::from_entries(core::array::from_fn(|tick| {
            // A flash stands for the film on both sides of it, so it belongs in a tick's middle.
            let target = (tick as f64 + 0.5) / TICKS as f64;
            let (mut before, mut after) = (0.0, 1.0);
            for _ in 0..24 {
                let middle = (before + after) / 2.0;
                *(if travel(middle) < target { &mut before } else { &mut after }) = middle;
            }
            let turns = 1.0 + (delay + after * degrees) / 360.0;
            let step = (turns * f64::from(STEPS_PER_TURN) + 0.5) as u32 % STEPS_PER_TURN;
            let still = tick.min(TICKS - 1 - tick) < usize::from(guard);
            step as u16 | if still { Self::STILL } else { 0 }
        }))
    }

    /// A table of raw entries, if they go once round the turn and keep far enough apart.
    pub fn from_entries(entries: [u16; TICKS]) -> Result<Self, MotionTableError> {
        let mut turned = 0;
        for (tick, entry) in entries.iter().enumerate() {
            let spacing = entries[(tick + 1) % TICKS].wrapping_sub(*entry) & !Self::STILL;
            if spacing < Self::LEAST_SPACING {
                return Err(MotionTableError::TooFast { tick });
            }
            turned += u32::from(spacing);
        }
        if turned == STEPS_PER_TURN { Ok(Self(entries)) } else { Err(MotionTableError::Order) }
    }

    /// The entries, as the `table_entry` port takes them.
    pub const fn entries(&self) -> &[u16; TICKS] {
        &self.0
    }
}

impl Default for MotionTable {
    fn default() -> Self {
        Self::harmonic(Stroke::default()).expect("the default stroke is slow enough")
    }
}

/// The sine of an angle within a quarter turn of zero. `core` has none.
fn sine(radians: f64) -> f64 {
    let horner = |sum, n: u32| 1.0 - sum * radians * radians / f64::from(2 * n * (2 * n + 1));
    radians * (1..8).rev().fold(1.0, horner)
}

/// Why a motion table was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MotionTableError {
    /// The pull-down does not fit in a turn.
    Stroke,
    /// The film moves more than 6.4 times as fast as its mean.
    TooFast {
        /// The first tick at which it does.
        tick: usize,
    },
    /// The entries do not go once round the turn, in order.
    Order,
}

impl fmt::Display for MotionTableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stroke => f.write_str(
                "the pull-down must be above 0°, and it and its delay must each fit in 360°",
            ),
            Self::TooFast { tick } => {
                write!(f, "at tick {tick} the film moves over 6.4 times as fast as its mean")
            }
            Self::Order => f.write_str("the entries must go once round the turn, in order"),
        }
    }
}

impl core::error::Error for MotionTableError {}
