//! The text of the recorder's values.

use core::fmt;
use core::str::FromStr;

use crate::cores::head::Distance;
use crate::cores::write::SlateInputs;
use crate::host::{Format, ValueError};
use crate::rp135::{Entry, Production, ShotFlags, Text};
use crate::track::TICKS_PER_FRAME;
use crate::{Date, Rate, RateName, Reel, UserBits, bcd};

/// The bit of the rate register that says drop frame.
pub const DROP_FRAME: u128 = 8;
/// Bits that no rate's code has together. Until the settings are settled, they stand for 29.97 or
/// 30 with "non-drop" said outright.
pub const NON_DROP: u128 = 3;

pub const RATE: Format = Format::Custom {
    hint: "RATE",
    parse: |text| {
        let RateName { rate, drop_frame } = parse(text)?;
        let counting = match drop_frame {
            Some(true) => DROP_FRAME,
            Some(false) if rate.nominal() == 30 => NON_DROP,
            _ => 0,
        };
        Ok(u128::from(rate.code()) | counting)
    },
    show: |value, f| {
        let counting = if value & DROP_FRAME == 0 { "" } else { "df" };
        write!(f, "{}{counting}", Rate::from_code(value as u8))
    },
};

pub const USER_BITS: Format = Format::Custom {
    hint: "HEX",
    parse: |text| parse(text).map(|bits: UserBits| bits.0.into()),
    show: |value, f| write!(f, "{}", UserBits(value as u32)),
};

/// The reel's number in BCD, as the hours of an address.
pub const REEL: Format = Format::Custom {
    hint: "1 to 23",
    parse: |text| {
        let reel = text.trim().parse().ok().and_then(|number| Reel::new(number).ok());
        let reel = reel.ok_or_else(|| ValueError::new("the reel is the hour, from 1 to 23"))?;
        Ok(bcd::pack(reel.number().into()).into())
    },
    show: |value, f| write!(f, "{value:X}"),
};

/// Whole frames in two's complement, and above them the ticks.
pub const DISTANCE: Format = Format::Custom {
    hint: "FRAMES",
    parse: |text| {
        let frames = text
            .trim()
            .trim_end_matches("frames")
            .trim_end()
            .parse()
            .map_err(|_| ValueError::new("it must be a number of frames, such as -2.25"))?;
        let distance = Distance::from_frames(frames).map_err(ValueError::new)?;
        Ok(u128::from(distance.whole() as u8) | (u128::from(distance.fraction()) << 8))
    },
    show: |value, f| {
        let ticks = i32::from(value as i8) * TICKS_PER_FRAME as i32 + (value >> 8) as i32;
        write!(f, "{}", f64::from(ticks) / f64::from(TICKS_PER_FRAME))
    },
};

pub const FLAGS: Format = Format::Custom {
    hint: "FLAGS",
    parse: |text| entry(text, |text| shot_flags(text).map(Entry::Flags)),
    show: |value, f| show_entry(value, f, |data| ShotFlags::from_bits(data).ok()),
};

pub const DATE: Format = Format::Custom {
    hint: "DATE",
    parse: |text| entry(text, |text| parse(text).map(Entry::Date)),
    show: |value, f| show_entry(value, f, |data| Date::from_bcd(data).ok()),
};

pub const PRODUCTION: Format = Format::Custom {
    hint: "NUMBER",
    parse: |text| entry(text, |text| parse(text).map(Entry::Production)),
    show: |value, f| show_entry(value, f, |data| Production::new(bcd::unpack(data)?).ok()),
};

/// All four text entries have the same data, and the slate adds the index.
pub const TEXT: Format = Format::Custom {
    hint: "TEXT",
    parse: |text| entry(text, |text| parse(text).map(Entry::Scene)),
    show: |value, f| show_entry(value, f, |data| Some(Text::from_bits(data))),
};

fn parse<T: FromStr<Err: fmt::Display>>(text: &str) -> Result<T, ValueError> {
    text.parse().map_err(ValueError::new)
}

/// Empty text takes the entry off the slate.
fn entry(text: &str, read: fn(&str) -> Result<Entry, ValueError>) -> Result<u128, ValueError> {
    if text.is_empty() { Ok(0) } else { Ok(SlateInputs::port(read(text)?).into()) }
}

fn show_entry<T: fmt::Display>(
    value: u128,
    f: &mut fmt::Formatter<'_>,
    read: fn(u32) -> Option<T>,
) -> fmt::Result {
    let data = value as u32 & !SlateInputs::CARRIED;
    match read(data) {
        _ if value as u32 & SlateInputs::CARRIED == 0 => Ok(()),
        Some(entry) => write!(f, "{entry}"),
        None => write!(f, "invalid ({data:06X})"),
    }
}

/// Names with spaces or commas between, as [`ShotFlags`] shows them.
fn shot_flags(text: &str) -> Result<ShotFlags, ValueError> {
    const NAMES: Format = Format::Choice(ShotFlags::NAMES);
    let mut bits = 0;
    for name in text.split([' ', ',']).filter(|name| !name.is_empty()) {
        bits |= (1 << NAMES.parse(name)?) >> 1;
    }
    ShotFlags::from_bits(bits).map_err(ValueError::new)
}
