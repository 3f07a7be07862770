//! Key numbers as people read and type them.

use core::{fmt, str::FromStr};

use super::{Error, FilmFormat, KeyNumber, Maker, Stock};
use crate::bcd;

/// The letters that start a key number. Each manufacturer's first is the one shown.
const MAKER_LETTERS: [(char, Maker); 5] = [
    ('K', Maker::Kodak),
    ('E', Maker::Kodak),
    ('F', Maker::Fuji),
    ('A', Maker::Agfa),
    ('O', Maker::Orwo),
];

/// Kodak's emulsions whose printed letters Kodak or RP 201 gives. A block holds the number, not the
/// letters (5.2). Fuji prints FN on many stocks, so its letters cannot stand for a number.
const CONFIRMED_LETTERS: [(&[u8; 2], u8); 4] = [(b"EJ", 19), (b"KE", 22), (b"KU", 79), (b"KJ", 96)];

/// Those that come from one list, which is known to have an error.
#[rustfmt::skip]
const LISTED_LETTERS: [(&[u8; 2], u8); 39] = [
    (b"KP", 0), (b"EK", 1), (b"ER", 3), (b"EQ", 5), (b"EN", 7), (b"EM", 12), (b"EO", 13),
    (b"KX", 14), (b"EL", 17), (b"EH", 18), (b"KY", 20), (b"EB", 29), (b"KH", 31), (b"KD", 34),
    (b"EV", 42), (b"KA", 43), (b"KV", 44), (b"KK", 45), (b"KI", 46), (b"KB", 47), (b"KM", 48),
    (b"KO", 49), (b"EE", 63), (b"EC", 65), (b"ED", 66), (b"KS", 72), (b"KZ", 74), (b"KQ", 77),
    (b"EG", 84), (b"EA", 85), (b"KW", 87), (b"KR", 89), (b"KN", 92), (b"KL", 93), (b"KG", 94),
    (b"KF", 95), (b"KC", 97), (b"KT", 98), (b"EI", 99),
];

fn kodak_letters() -> impl Iterator<Item = ([char; 2], u8)> {
    let rows = CONFIRMED_LETTERS.iter().chain(&LISTED_LETTERS);
    rows.map(|&(letters, emulsion)| (letters.map(char::from), emulsion))
}

impl KeyNumber {
    /// Reads a key number on film of the given format.
    ///
    /// Case and the marks between the groups do not matter: `KJ12 3456 7890+12` and
    /// `kj123456-7890+12` are the same. Two digits may stand for the second letter, as in
    /// `K96 123456 7890+12`. An ink number is `ink 123 7890+12`, or `123A 7890+12` if it has a
    /// letter. No offset means `+00`. A 3-perf number ends in `.1`, `.2` or `.3`.
    pub fn parse(text: &str, format: FilmFormat) -> Result<Self, Error> {
        let (text, offset, perf) = split_offset(text.trim())?;
        let (maker, emulsion, prefix, feet) = match text.split_at_checked(3) {
            Some((start, rest)) if start.eq_ignore_ascii_case("ink") => ink_number(rest)?,
            _ if text.starts_with(|first: char| first.is_ascii_digit()) => {
                // Without its letter, this is as likely a key number that lacks its own two.
                Some(ink_number(text)?).filter(|ink| ink.1 != b' ').ok_or(Error::KeySyntax)?
            }
            _ => latent_number(text)?,
        };
        Self::new(Stock::new(maker, format, perf)?, emulsion, prefix, feet, offset)
    }

    /// The two letters printed on the film, if they are known for this emulsion.
    pub fn letters(self) -> Option<[char; 2]> {
        let known = kodak_letters().find(|&(_, emulsion)| emulsion == self.emulsion());
        known.filter(|_| self.stock().maker() == Maker::Kodak).map(|(letters, _)| letters)
    }

    /// The [`letters`](Self::letters), if the manufacturer or RP 201 confirms them.
    pub fn confirmed_letters(self) -> Option<[char; 2]> {
        let is_confirmed = CONFIRMED_LETTERS.iter().any(|row| row.1 == self.emulsion());
        self.letters().filter(|_| is_confirmed)
    }

    /// The manufacturer's letter. An ink number has none.
    pub fn maker_letter(self) -> Option<char> {
        let row = MAKER_LETTERS.iter().find(|&&(_, maker)| maker == self.stock().maker());
        row.map(|&(letter, _)| letter)
    }
}

impl FromStr for KeyNumber {
    type Err = Error;

    /// Reads a key number on 35 mm 4-perf. See [`KeyNumber::parse`].
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text, FilmFormat::default())
    }
}

impl fmt::Display for KeyNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (emulsion, prefix) = (self.emulsion(), self.prefix());
        match (self.letters(), self.maker_letter()) {
            (Some([maker, letter]), _) => {
                write!(f, "{maker}{letter}{:02} {:04}", prefix / 10_000, prefix % 10_000)?;
            }
            (None, Some(maker)) => write!(f, "{maker}{emulsion:02} {prefix:06}")?,
            (None, None) if emulsion == b' ' => write!(f, "ink {prefix:06}")?,
            (None, None) => write!(f, "ink {prefix:06}{}", char::from(emulsion))?,
        }
        write!(f, " {:04}+{:02}", self.feet(), self.offset())?;
        self.stock().perf().map_or(Ok(()), |perf| write!(f, ".{perf}"))
    }
}

/// Manufacturer, emulsion, prefix and feet.
type Parts = (Maker, u8, u32, u16);

/// Spaces, dashes of any length, and the reference dot.
fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, '-' | '‐'..='―' | '−' | '_' | '•' | '·')
}

fn number(text: &str, most: usize) -> Result<u32, Error> {
    bcd::parse(text.trim_matches(is_separator), most).ok_or(Error::KeySyntax)
}

/// Takes `+12`, `&12`, `+12.3` or `+12(3)` off the end.
fn split_offset(text: &str) -> Result<(&str, u8, Option<u8>), Error> {
    let Some((text, tail)) = text.split_once(['+', '&']) else {
        return Ok((text, 0, None));
    };
    let bracketed = || tail.strip_suffix(')')?.split_once('(');
    match tail.split_once('.').or_else(bracketed) {
        Some((offset, perf)) => Ok((text, number(offset, 2)? as u8, Some(number(perf, 1)? as u8))),
        None => Ok((text, number(tail, 2)? as u8, None)),
    }
}

/// `KJ` and ten digits, or `K` and twelve.
fn latent_number(text: &str) -> Result<Parts, Error> {
    let mut characters =
        text.chars().filter(|&c| !is_separator(c)).map(|c| c.to_ascii_uppercase()).peekable();
    let first = characters.next_if(char::is_ascii_alphabetic).ok_or(Error::KeySyntax)?;
    let second = characters.next_if(char::is_ascii_alphabetic);
    let mut digits = 0_u64;
    for _ in 0..if second.is_some() { 10 } else { 12 } {
        let digit = characters.next().and_then(|c| c.to_digit(10)).ok_or(Error::KeySyntax)?;
        digits = 10 * digits + u64::from(digit);
    }
    // Twelve digits could also be ten and an offset, were the last group not four long.
    let last_group = text.rsplit(is_separator).find(|group| !group.is_empty());
    if characters.next().is_some() || last_group.is_some_and(|group| group.len() < 4) {
        return Err(Error::KeySyntax);
    }
    let maker = MAKER_LETTERS.iter().find(|&&(letter, _)| letter == first);
    let &(_, maker) = maker.ok_or(Error::MakerLetter(first))?;
    let emulsion = match second.map(|second| [first, second]) {
        Some(letters) => {
            let known = kodak_letters().find(|&(known, _)| known == letters);
            known.ok_or(Error::EmulsionLetter(letters))?.1
        }
        None => (digits / 10_000_000_000) as u8,
    };
    Ok((maker, emulsion, (digits / 10_000 % 1_000_000) as u32, (digits % 10_000) as u16))
}

/// Up to six digits, then a letter or a separator or both, then the feet.
fn ink_number(text: &str) -> Result<Parts, Error> {
    let text = text.trim_matches(is_separator);
    let (prefix, suffix, feet) = match text.find(|c: char| c.is_ascii_alphabetic()) {
        Some(at) => (&text[..at], text.as_bytes()[at].to_ascii_uppercase(), &text[at + 1..]),
        None => {
            let (prefix, feet) = text.split_once(is_separator).ok_or(Error::KeySyntax)?;
            (prefix, b' ', feet)
        }
    };
    Ok((Maker::Ink, suffix, number(prefix, 6)?, number(feet, 4)? as u16))
}
