//! The name of a film frame, and its arithmetic (4.1 to 4.3).

use super::{Error, Maker, Stock};

/// Feet have four digits. The prefix stays as it is when they wrap (4.3.2).
const FEET: i64 = 10_000;

/// A key number or ink number, with the frame's offset from it.
///
/// ```
/// use filmtc_model::rp201::KeyNumber;
///
/// let key: KeyNumber = "kj123456-7890+12".parse()?;
/// assert_eq!((key.emulsion(), key.prefix(), key.feet()), (96, 123456, 7890));
/// assert_eq!(key.advance(5).to_string(), "KJ12 3456 7891+01");
/// assert_eq!(key.distance(key.advance(-100)), Some(-100));
/// # Ok::<(), filmtc_model::rp201::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KeyNumber {
    stock: Stock,
    emulsion: u8,
    prefix: u32,
    feet: u16,
    offset: u8,
}

impl KeyNumber {
    /// A key number from its parts. For an ink number, `emulsion` is the ASCII code of the
    /// prefix's letter, or of a space (5.2).
    pub fn new(
        stock: Stock,
        emulsion: u8,
        prefix: u32,
        feet: u16,
        offset: u8,
    ) -> Result<Self, Error> {
        if emulsion > 99 || prefix > 999_999 || i64::from(feet) >= FEET {
            Err(Error::KeyDigits)
        } else if stock.maker() == Maker::Ink && !matches!(emulsion, b' ' | b'A'..=b'Z') {
            Err(Error::InkSuffix(emulsion))
        } else if offset >= stock.frames() {
            Err(Error::Offset { offset, frames: stock.frames() })
        } else {
            Ok(Self { stock, emulsion, prefix, feet, offset })
        }
    }

    /// The manufacturer and format.
    pub const fn stock(self) -> Stock {
        self.stock
    }

    /// The emulsion type, 0 to 99, as the bar code gives it.
    pub const fn emulsion(self) -> u8 {
        self.emulsion
    }

    /// The six digits that name the roll.
    pub const fn prefix(self) -> u32 {
        self.prefix
    }

    /// The four digits that count along it.
    pub const fn feet(self) -> u16 {
        self.feet
    }

    /// Frames since the key number.
    pub const fn offset(self) -> u8 {
        self.offset
    }

    /// The frame that lies `frames` further on, or further back if negative.
    pub fn advance(self, frames: i64) -> Self {
        // Every format has a whole number of frames in three feet.
        let yard = self.frames_in(3);
        let mut feet = i64::from(self.feet) + 3 * frames.div_euclid(yard);
        let mut offset = i64::from(self.offset) + frames.rem_euclid(yard);
        let mut stock = self.stock;
        while offset >= i64::from(stock.frames()) {
            offset -= i64::from(stock.frames());
            (stock, feet) = (stock.next_foot(), feet + 1);
        }
        Self { stock, feet: feet.rem_euclid(FEET) as u16, offset: offset as u8, ..self }
    }

    /// Frames from this one to `other`, the shorter way round the 10,000 feet; `None` if they are
    /// not on one roll.
    pub fn distance(self, other: Self) -> Option<i64> {
        let feet = (i64::from(other.feet) - i64::from(self.feet) + FEET / 2).rem_euclid(FEET);
        let feet = feet - FEET / 2;
        let frames = feet.div_euclid(3) * self.frames_in(3)
            + self.frames_in(feet.rem_euclid(3) as usize)
            + i64::from(other.offset)
            - i64::from(self.offset);
        (self.advance(frames) == other).then_some(frames)
    }

    /// The frames in `feet` whole feet, starting with this one.
    fn frames_in(self, feet: usize) -> i64 {
        let stocks = core::iter::successors(Some(self.stock), |stock| Some(stock.next_foot()));
        stocks.take(feet).map(|stock| i64::from(stock.frames())).sum()
    }
}
