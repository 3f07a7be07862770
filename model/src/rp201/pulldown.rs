//! How film frames fall on video fields (5.2.2).

use super::{Error, System};

/// The three pulldown flags of a video frame: PD3 in bit 2, PD2 in bit 1 and PD1 in bit 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pulldown(u8);

impl Pulldown {
    /// 2:3 pulldown, film frame A in both fields (table 2).
    pub const AA: Self = Self(4);
    /// 2:3 pulldown, film frame B in both fields.
    pub const BB: Self = Self(5);
    /// 2:3 pulldown, B in field 1 and C in field 2.
    pub const BC: Self = Self(3);
    /// 2:3 pulldown, C in field 1 and D in field 2.
    pub const CD: Self = Self(2);
    /// 2:3 pulldown, film frame D in both fields.
    pub const DD: Self = Self(0);
    /// Film at the video's rate, each frame starting in field 1 (table 3).
    pub const FIELD_1_DOMINANT: Self = Self(1);
    /// Film at the video's rate, each frame starting in field 2 (table 4).
    pub const FIELD_2_DOMINANT: Self = Self(7);

    /// Flags as they were read. Higher bits are ignored.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits & 7)
    }

    /// The flags as a number.
    pub const fn bits(self) -> u8 {
        self.0
    }

    /// Whether the two fields show different film frames: PD2.
    pub const fn mixed(self) -> bool {
        self.0 & 2 != 0
    }

    /// The flags of the following video frame, if tables 2 to 4 have these.
    pub const fn next(self) -> Option<Self> {
        match self {
            Self::AA => Some(Self::BB),
            Self::BB => Some(Self::BC),
            Self::BC => Some(Self::CD),
            Self::CD => Some(Self::DD),
            Self::DD => Some(Self::AA),
            Self::FIELD_1_DOMINANT | Self::FIELD_2_DOMINANT => Some(self),
            _ => None,
        }
    }

    /// The letter that logs give a frame of 2:3 pulldown: A, B, X for the BC frame, C or D.
    pub const fn letter(self) -> Option<char> {
        match self {
            Self::AA => Some('A'),
            Self::BB => Some('B'),
            Self::BC => Some('X'),
            Self::CD => Some('C'),
            Self::DD => Some('D'),
            _ => None,
        }
    }

    /// Whether the film moves on between this video frame's field 1 and that of the next, whose
    /// flags are `next`.
    ///
    /// A film frame lasts two fields or more, so it never changes on both sides of one field.
    pub(crate) const fn advances_to(self, next: Self) -> bool {
        self.mixed() || !next.mixed()
    }
}

/// The longest cycle: 24 film frames in 25 video frames.
const LONGEST: usize = 25;

/// A repeating row of pulldown flags, which says when the film moves on.
///
/// ```
/// use filmtc_model::rp201::{Cadence, Pulldown};
///
/// let cadence = Cadence::starting_at(Pulldown::AA)?;
/// let film_frames: Vec<i64> = (0..11).map(|field| cadence.film_frame(field)).collect();
/// assert_eq!(film_frames, [0, 0, 1, 1, 1, 2, 2, 3, 3, 3, 4]);
/// # Ok::<(), filmtc_model::rp201::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cadence {
    flags: [Pulldown; LONGEST],
    length: u8,
}

impl Cadence {
    /// The sequence of table 2, 3 or 4, from the video frame that has the flags `first`.
    pub fn starting_at(first: Pulldown) -> Result<Self, Error> {
        let mut cadence = Self { flags: [first; LONGEST], length: 1 };
        let mut flags = first;
        loop {
            flags = flags.next().ok_or(Error::ReservedPulldown(flags.bits()))?;
            if flags == first {
                return Ok(cadence);
            }
            cadence.flags[usize::from(cadence.length)] = flags;
            cadence.length += 1;
        }
    }

    /// 24 fps film in 625/50, from the flags of 25 video frames in a row.
    ///
    /// They are RP 201's table 5, which this crate does not have. It checks only that PD2 makes
    /// them span 24 film frames.
    pub fn film_24_in_625(flags: &[Pulldown]) -> Result<Self, Error> {
        let cycle = flags.try_into().map_err(|_| Error::NotACycle)?;
        let cadence = Self { flags: cycle, length: LONGEST as u8 };
        let mixed = flags.iter().filter(|flags| flags.mixed()).count();
        let film_frames = cadence.film_frames_before(LONGEST as i64);
        if (mixed, film_frames) == (12, 24) { Ok(cadence) } else { Err(Error::NotACycle) }
    }

    /// The usual cadence: 2:3 from an A frame in 525/60, and field 1 dominant in 625/50.
    pub fn usual(system: System) -> Self {
        let first = match system {
            System::Lines525 => Pulldown::AA,
            System::Lines625 => Pulldown::FIELD_1_DOMINANT,
        };
        Self::starting_at(first).expect("both are in the tables")
    }

    /// The flags of video frame number `frame`. The first is 0, and earlier ones are negative.
    pub fn pulldown(&self, frame: i64) -> Pulldown {
        self.flags[frame.rem_euclid(self.length.into()) as usize]
    }

    /// The number of the film frame in video field number `field`. Field 0 shows frame 0.
    pub fn film_frame(&self, field: i64) -> i64 {
        let (frame, length) = (field.div_euclid(2), i64::from(self.length));
        frame.div_euclid(length) * self.film_frames_before(length)
            + self.film_frames_before(frame.rem_euclid(length))
            + i64::from(field % 2 != 0 && self.pulldown(frame).mixed())
    }

    /// Whether the film runs at the video's frame rate.
    pub(super) fn is_one_to_one(&self) -> bool {
        self.length == 1
    }

    /// Whether the cadence exists in `system`.
    pub(super) fn suits(&self, system: System) -> bool {
        self.is_one_to_one()
            || (usize::from(self.length) == LONGEST) == (system == System::Lines625)
    }

    fn film_frames_before(&self, frame: i64) -> i64 {
        (0..frame).filter(|&at| self.pulldown(at).advances_to(self.pulldown(at + 1))).count() as i64
    }
}
