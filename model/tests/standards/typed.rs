//! Addresses, rates, dates and user bits as people type them.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use filmtc_model::rp135::{self, Production, Text};
use filmtc_model::{Address, AddressError, Date, Rate, RateName, UserBits};
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

#[track_caller]
fn assert_read<T: FromStr<Err: Debug> + Display>(meaning: &str, spellings: &[&str]) {
    for spelling in spellings {
        assert_eq!(spelling.parse::<T>().unwrap().to_string(), meaning, "{spelling:?}");
    }
}

#[track_caller]
fn assert_refused<T: FromStr<Err: Display> + Debug>(cause: &str, spellings: &[&str]) {
    for spelling in spellings {
        let error = spelling
            .parse::<T>()
            .map(|value| panic!("{spelling:?} gave {value:?}"))
            .unwrap_or_else(|error| error.to_string());
        assert!(error.contains(cause), "{spelling:?}: {error}");
    }
}

#[test]
fn addresses() {
    let plain = [
        "01:02:03:04",
        "1:02:03:04",
        "1:2:3:4",
        "01.02.03.04",
        "01-02-03-04",
        "01 02 03 04",
        "01020304",
        " 01:02:03:04\r\n",
        "01.02.03:04",
    ];
    assert_read::<Address>("01:02:03:04", &plain);
    assert_read::<Address>("01:02:03;04", &["01:02:03;04", "01;02;03;04", "01.02.03;04"]);
    assert_refused::<Address>("ambiguous", &["01:02:03.04", "01:02:03,04", "01;02;03:04"]);
    let malformed = [
        "",
        "01:02:03",
        "1:2:3:4:5",
        "01:02;03:04",
        "01:02:03-04",
        "001:02:03:04",
        "+1:02:03:04",
        "01::03:04",
        "1020304",
        "0a:00:00:00",
        "０1:00:00:00",
    ];
    assert_refused::<Address>("HH:MM:SS:FF", &malformed);
    assert_refused::<Address>("hour 24", &["24:00:00:00", "24000000"]);
    assert_refused::<Address>("minute 60", &["00:60:00:00"]);
    assert_refused::<Address>("second 99", &["00:00:99:00"]);
    assert_refused::<Address>("frame 30", &["00:00:00:30"]);
    assert_refused::<Address>("frame 0 is dropped", &["00:11:00;00"]);
}

#[test]
fn rates() {
    assert_read::<Rate>(
        "23.976",
        &["23.976", "23.98", "23.97", "23,976", "24000/1001", "23.976023976023978", "23.98p"],
    );
    assert_read::<Rate>("24", &["24", "24.0", "24.000", "24/1", " 24 FPS ", "24p"]);
    assert_read::<Rate>("25", &["25", "25fps"]);
    assert_read::<Rate>("29.97", &["29.97", "29.970", "30000/1001"]);
    assert_read::<Rate>("30", &["30", "30.00"]);
    assert_refused::<Rate>(
        "23.976, 24, 25, 29.97 or 30",
        &[
            "", "23", "29", "23.99", "49", "120", "-24", "24/0", "0/0", "nan", "2.4e1", "24.é",
            "29.97df",
        ],
    );
    for (fast, half) in
        [("47.952", "23.976"), ("48", "24"), ("50p", "25"), ("60000/1001", "29.97"), ("60", "30")]
    {
        assert_refused::<Rate>(&format!("use {half}:"), &[fast]);
    }
    assert_refused::<RateName>("use 29.97:", &["59.94df"]);

    let drop_frame = |text: &str| text.parse::<RateName>().map(|name| (name.rate, name.drop_frame));
    for text in ["29.97df", "29.97 DF", "29.97-drop", "29.97 fps drop frame", "29.97d"] {
        assert_eq!(drop_frame(text), Ok((Rate::Fps29_97, Some(true))), "{text}");
    }
    for text in ["30ndf", "30 ND", "30 non-drop", "30 nondrop", "30 non drop frame"] {
        assert_eq!(drop_frame(text), Ok((Rate::Fps30, Some(false))), "{text}");
    }
    assert_eq!(
        (drop_frame("25"), drop_frame("25ndf")),
        (Ok((Rate::Fps25, None)), Ok((Rate::Fps25, Some(false))))
    );
    assert_refused::<RateName>("not at 23.976", &["23.976df"]);
}

#[test]
fn dates() {
    let spellings = [
        "2026-12-18",
        "2026/12/18",
        "20261218",
        "18.12.2026",
        "18/12/2026",
        "12/18/2026",
        "18 Dec 2026",
        "18-DEC-2026",
        "December 18, 2026",
        "2026 dec 18",
    ];
    assert_read::<Date>("2026-12-18", &spellings);
    assert_read::<Date>("2026-02-01", &["1.2.2026", "2026-2-1", "1 feb 2026"]);
    assert_read::<Date>("2026-05-05", &["5/5/2026", "may 5 2026"]);
    assert_refused::<Date>(
        "ambiguous",
        &["01/02/2026", "12/11/2026", "11/12/2026", "18-12-26", "181226", "18 Dec 26"],
    );
    assert_refused::<Date>(
        "a date is",
        &["", "today", "2026-12", "2026-12-18-1", "18 De 2026", "1 2 026", "2026-x-1"],
    );
    assert_refused::<Date>("1970 to 2069", &["1969-12-31", "2070-01-01"]);
    assert_refused::<Date>("month 13", &["2026-13-01", "13/13/2026"]);
    assert_refused::<Date>("28 days", &["2026-02-29"]);
}

#[test]
fn user_bits_and_production_numbers() {
    assert_read::<UserBits>(
        "12AB00EF",
        &[
            "12AB00EF",
            "12ab00ef",
            "0x12AB00EF",
            "0X12AB00EF",
            "12:AB:00:EF",
            "12 AB 00 EF",
            "12AB_00EF",
        ],
    );
    assert_read::<UserBits>("00000ABC", &["abc"]);
    assert_refused::<UserBits>("8 hex digits", &["", "0x", "123456789", "1:2:3:4", "-1"]);
    assert_refused::<UserBits>("'G'", &["1234567G"]);
    assert_read::<Production>("000042", &["42", " 000042 "]);
    assert_refused::<Production>("1 to 6 decimal digits", &["", "1234567", "-1", "+1", "12AB"]);
}

#[test]
fn every_error_names_its_cause() {
    let errors: [(&dyn Display, &str); 10] = [
        (&AddressError::NotBcd(0x1A), "0000001A"),
        (&AddressError::NoDropFrame(Rate::Fps25), "not at 25"),
        (&AddressError::MixedCounting, "mixed"),
        (&AddressError::Reel(24), "reel 24"),
        (&rp135::Error::Checksum, "checksum"),
        (&rp135::Error::ReservedIndex(9), "index 9"),
        (&rp135::Error::UnassignedFlags(0x40), "000040"),
        (&rp135::Error::Date(filmtc_model::DateError::NotBcd), "above 9"),
        (&rp135::Error::Character('\n'), "'\\n'"),
        (&rp135::Error::TooLong(5), "not 5"),
    ];
    for (error, cause) in errors {
        assert!(error.to_string().contains(cause), "{error}");
    }
}

/// Returns whether `text` was read. What is read must print as something that reads the same.
fn round_trips<T: FromStr + Display + PartialEq + Debug>(text: &str) -> bool {
    text.parse::<T>()
        .map(|value| assert_eq!(value.to_string().parse().ok(), Some(value), "{text:?}"))
        .is_ok()
}

#[test]
fn damaged_text_never_panics_and_what_is_read_prints_back() {
    let seeds = [
        "01:02:03;04",
        "29.97 df",
        "24000/1001",
        "18 Dec 2026",
        "2026-12-18",
        "0x12AB00EF",
        "12AB",
        "000042",
    ];
    let alphabet: Vec<char> = "0123456789:;.,-/ _adfpxé€\u{1F39E}\0".chars().collect();
    let (mut rng, mut read) = (ChaCha8Rng::seed_from_u64(1), 0);
    for _ in 0..50_000 {
        let mut text: Vec<char> = seeds.choose(&mut rng).unwrap().chars().collect();
        for _ in 0..rng.gen_range(1..4) {
            let at = rng.gen_range(0..text.len());
            let count = rng.gen_range(0..3);
            text.splice(
                at..at + rng.gen_range(0..2),
                alphabet.choose_multiple(&mut rng, count).copied(),
            );
        }
        let text: String = text.into_iter().collect();
        let parsers = [
            round_trips::<Address>,
            round_trips::<Rate>,
            round_trips::<Date>,
            round_trips::<UserBits>,
            round_trips::<Text>,
            round_trips::<Production>,
        ];
        read += parsers.iter().filter(|parser| parser(&text)).count()
            + usize::from(text.parse::<RateName>().is_ok());
    }
    assert!(read > 5000, "only {read} were read");
}
