//! RP 135, and ST 309's date in the same bits.

use filmtc_model::rp135::{Entry, Error, Production, ShotFlags, Slate, Text, checksum_holds};
use filmtc_model::st309::DateAndZone;
use filmtc_model::{Date, DateError, UserBits, Word};

/// The type C numbers of the bits that `entry` sets in groups 2 to 7.
fn data_bits(entry: Entry) -> Vec<u32> {
    let word = Word::from_halves(0, entry.user_bits());
    (8..60).filter(|&bit| word.bit(bit)).collect()
}

fn with_checksum(groups: u32) -> UserBits {
    let sum: u32 = (0..7).map(|group| (groups >> (4 * group)) & 15).sum();
    UserBits(groups | (((16 - sum % 16) % 16) << 28))
}

fn text(typed: &str) -> Text {
    typed.parse().unwrap()
}

#[test]
fn each_entry_has_its_index_digits_and_checksum() {
    let night = ShotFlags { no_print: true, night: true, ..ShotFlags::default() };
    let table = [
        (Entry::Flags(night), 0xB000_0140, "flags no-print night"),
        (Entry::Flags(ShotFlags::default()), 0, "flags none"),
        (Entry::Date(Date::new(1999, 10, 31).unwrap()), 0x8991_0311, "date 1999-10-31"),
        (Entry::Production(Production::new(90_417).unwrap()), 0x9090_4172, "production 090417"),
        (Entry::Equipment(text("A")), 0xA000_0213, "equipment A"),
        (Entry::Scene(text("1")), 0xA000_0114, "scene 1"),
        (Entry::Take(text("_")), 0x9000_03F5, "take _"),
        (Entry::Roll(text("! !")), 0x8001_0016, "roll ! !"),
    ];
    for (entry, bits, shown) in table {
        assert_eq!((entry.user_bits(), entry.to_string().as_str()), (UserBits(bits), shown));
        assert_eq!(Entry::from_user_bits(UserBits(bits)), Ok(entry));
    }
}

#[test]
fn the_flags_have_their_places_in_table_2() {
    let none = ShotFlags::default();
    let table = [
        (ShotFlags { audio: true, ..none }, 12, "audio"),
        (ShotFlags { no_sync: true, ..none }, 13, "no-sync"),
        (ShotFlags { no_print: true, ..none }, 14, "no-print"),
        (ShotFlags { off_speed: true, ..none }, 15, "off-speed"),
        (ShotFlags { night: true, ..none }, 20, "night"),
        (ShotFlags { tungsten: true, ..none }, 21, "tungsten"),
    ];
    for (flags, bit, name) in table {
        assert_eq!((data_bits(Entry::Flags(flags)), flags.to_string().as_str()), (vec![bit], name));
        assert_eq!(ShotFlags::from_bits(flags.bits()), Ok(flags));
    }
    assert_eq!(ShotFlags::from_bits(0x3F).map(ShotFlags::bits), Ok(0x3F));
}

#[test]
fn characters_have_their_places_in_table_3() {
    let table = [
        ("   _", [12, 13, 14, 15, 20, 21]),
        ("  _ ", [22, 23, 28, 29, 30, 31]),
        (" _  ", [36, 37, 38, 39, 44, 45]),
        ("_   ", [46, 47, 52, 53, 54, 55]),
    ];
    for (typed, bits) in table {
        assert_eq!(data_bits(Entry::Scene(text(typed))), bits);
        assert_eq!(&text(typed).ascii(), typed.as_bytes());
    }
}

#[test]
fn the_character_set_is_table_4() {
    let table = " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_";
    for (code, character) in (0..).zip(table.chars()) {
        assert_eq!(text(&character.to_string()).bits(), code);
        assert_eq!(Text::from_bits(code).to_string(), character.to_string().trim());
    }
    for character in ['`', '{', '~', '\t', '\x7F', 'é', 'ß', '\u{212A}'] {
        assert_eq!(format!("A{character}").parse::<Text>(), Err(Error::Character(character)));
    }
    assert_eq!("ABCDEFGH".parse::<Text>(), Err(Error::TooLong(8)));
    assert_eq!((text("a7"), Text::from_bits(0xFF00_0001)), (text("  A7"), text("!")));
}

#[test]
fn any_one_wrong_group_fails_the_checksum() {
    let good = Entry::Roll(text("A007")).user_bits();
    assert!(checksum_holds(good));
    for wrong in (0..8)
        .flat_map(|group| (1..16).map(move |change| UserBits(good.0 ^ (change << (4 * group)))))
    {
        assert_eq!(Entry::from_user_bits(wrong), Err(Error::Checksum));
    }
}

#[test]
fn reserved_and_impossible_entries_are_reported() {
    for index in 7..16 {
        assert_eq!(
            Entry::from_user_bits(with_checksum(index)),
            Err(Error::ReservedIndex(index as u8))
        );
    }
    let read = |groups| Entry::from_user_bits(with_checksum(groups));
    assert_eq!(read(0x000_0410), Err(Error::UnassignedFlags(0x40)));
    assert_eq!(read(0x260_2301), Err(Error::Date(DateError::Day { day: 30, last: 28 })));
    assert_eq!(read(0x2A0_2011), Err(Error::Date(DateError::NotBcd)));
    assert_eq!(read(0x000_00A2), Err(Error::Production));
    assert_eq!(
        (Production::new(999_999).map(Production::number), Production::new(1_000_000)),
        (Ok(999_999), Err(Error::Production))
    );
}

#[test]
fn every_date_of_the_century_survives_two_digits() {
    let mut days = 0;
    for (year, month, day) in
        (1969..2071).flat_map(|y| (0..14).flat_map(move |m| (0..33).map(move |d| (y, m, d))))
    {
        let Ok(date) = Date::new(year, month, day) else { continue };
        days += 1;
        assert_eq!((date.year(), date.month(), date.day()), (year, month, day));
        assert_eq!(format!("{:06X}", date.bcd()), format!("{:02}{month:02}{day:02}", year % 100));
        assert_eq!(Date::from_bcd(date.bcd()), Ok(date));
    }
    assert_eq!(days, 36_525);
    assert!(
        Date::new(2000, 2, 29).is_ok()
            && Date::new(2026, 2, 29).is_err()
            && Date::new(2026, 9, 31).is_err()
    );
    assert_eq!(
        (Date::from_bcd(0x100_0000), Date::from_short_year(100, 1, 1)),
        (Err(DateError::NotBcd), Err(DateError::Year(100)))
    );
}

#[test]
fn entries_take_turns_in_the_order_of_their_indexes() {
    let (scene, roll) = (Entry::Scene(text("2")), Entry::Roll(text("R")));
    let slate: Slate = [roll, Entry::Scene(text("1")), scene].into_iter().collect();
    assert_eq!([0, 1, 2, 3].map(|word| slate.turn(word)), [scene, roll, scene, roll].map(Some));
    assert!(!slate.is_empty() && Slate::default().is_empty() && Slate::default().turn(5).is_none());
}

#[test]
fn st_309_dates_and_zones() {
    let table = [
        (0x00, "UTC"),
        (0x05, "UTC-5"),
        (0x12, "UTC-12"),
        (0x13, "UTC+13"),
        (0x25, "UTC+1"),
        (0x26, "zone 26"),
        (0x0A, "zone 0A"),
    ];
    for (zone, name) in table {
        let bits = UserBits((zone << 24) | 0x26_1218);
        let stamp = DateAndZone::from_user_bits(bits).unwrap();
        assert_eq!((stamp.to_string(), stamp.user_bits()), (format!("2026-12-18 {name}"), bits));
    }
}
