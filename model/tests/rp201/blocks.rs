use filmtc_model::rp135::Entry;
use filmtc_model::rp201::{
    Block, BlockKind, Error, Field, FilmBlock, FilmCode, FilmDigits, FilmFormat, KeyNumber,
    ProductionBlock, ProductionRate, ProductionUser, Pulldown, System, VideoBlock,
};
use filmtc_model::{CodeType, FlagLayout, GroupFlags, Rate, UserBits, Word};
use rand::Rng;

use crate::{address, key_numbers::stocks, rng};

fn bits(word: Word, first: u32, last: u32) -> u64 {
    (word.0 >> first) & ((2 << (last - first)) - 1)
}

#[test]
fn a_video_block_is_read_with_its_flags_where_the_system_has_them() {
    // Bit 27 is the field mark in 525/60, and the first binary group flag in 625/50.
    let user_bits = UserBits(0x89AB_CDEF);
    let word = Word(Word::from_halves(0x1234_5621, user_bits).0 | 1 << 27);
    for (system, name, groups, field) in [
        (System::Lines525, "525/60", GroupFlags::UNSPECIFIED, Field::Second),
        (System::Lines625, "625/50", GroupFlags::CHARACTERS, Field::First),
    ] {
        let (address, flags) = (address("12:34:56:21"), groups.into());
        let block = VideoBlock { address, user_bits, flags, field };
        assert_eq!(VideoBlock::from_word(word, system), Ok(block));
        assert_eq!((block.block(system).word, system.to_string().as_str()), (word, name));
    }
}

#[test]
fn film_block_follows_table_12() {
    let key = KeyNumber::parse("F83 123456 7890+37", FilmFormat::Mm16Frames40).unwrap();
    let word = FilmBlock { key, pulldown: Pulldown::BC, field: Field::Second }.block().word;
    let nibbles = [56, 48, 40, 32, 24, 16, 8, 0, 60, 52, 44, 36, 28, 20];
    assert_eq!(
        nibbles.map(|at| bits(word, at, at + 3)),
        [0xB, 0xD, 8, 3, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0]
    );
    assert_eq!([bits(word, 14, 15), bits(word, 12, 13), bits(word, 4, 7)], [0b01, 2, 5]);
}

#[test]
fn every_row_of_table_1_survives_the_block() {
    for stock in stocks() {
        let key = KeyNumber::new(stock, 90, 999_999, 9_999, stock.frames() - 1).unwrap();
        let film = FilmBlock { key, pulldown: Pulldown::CD, field: Field::First };
        assert_eq!(FilmBlock::from_word(film.block().word), Ok(film));
    }
}

#[test]
fn reserved_film_values_are_reported_with_their_digits() {
    let film = |time_bits| Block {
        kind: BlockKind::Film,
        word: Word::from_halves(time_bits, UserBits(0x5678_900C)),
    };
    assert_eq!(
        film(0x4F96_1234).check(None),
        Err(Error::ReservedStock { id: 15, feet_frame_count: 0 })
    );
    assert_eq!(film(0x4096_1234).check(None), Err(Error::InkSuffix(96)));
    assert_eq!(film(0x4596_1234).check(None), Err(Error::Offset { offset: 12, frames: 8 }));
    assert_eq!(film(0x42A6_1234).check(None), Err(Error::KeyDigits));
    let digits = FilmDigits::from_word(film(0x42A6_1234).word);
    assert_eq!((digits.emulsion, digits.prefix, digits.feet), (None, Some(123_456), Some(7890)));

    assert_eq!(film(0x6296_1234).check(Some(System::Lines525)), Err(Error::ReservedPulldown(6)));
    assert_eq!(film(0x6296_1234).check(Some(System::Lines625)), Ok(()));
}

#[test]
fn production_block_follows_table_13() {
    let user = ProductionUser::DateAndCamera("1999-12-31".parse().unwrap(), 0xABCD);
    let block =
        ProductionBlock::new(address("23:45:16;27"), ProductionRate::Fps29_97, user).unwrap();
    let word = block.block().word;
    assert_eq!(word.digits(), 0x2345_1627);
    assert_eq!([59, 58, 43, 27, 11, 10].map(|at| bits(word, at, at)), [0, 1, 0, 1, 0, 1]);
    assert_eq!(bits(word, 60, 63) << 3 | bits(word, 53, 55), 99);
    assert_eq!(bits(word, 52, 52) << 3 | bits(word, 45, 47), 12);
    assert_eq!(bits(word, 44, 44) << 4 | bits(word, 36, 39), 31);
    assert_eq!([28, 20, 12, 4].map(|at| bits(word, at, at + 3)), [0xA, 0xB, 0xC, 0xD]);
    assert_eq!(ProductionBlock::from_word(word), Ok(block));

    for (rate, flags) in
        [(Rate::Fps23_976, 0b00), (Rate::Fps24, 0b00), (Rate::Fps25, 0b10), (Rate::Fps30, 0b11)]
    {
        let block = ProductionBlock::new(address("00:00:00:00"), rate.into(), user).unwrap();
        assert_eq!(bits(block.block().word, 58, 59), flags);
    }
    let read = |flip: u64| ProductionBlock::from_word(Word(word.0 ^ flip));
    assert_eq!(read(1 << 43), Err(Error::ReservedUserFormat(3)));
    assert_eq!(read(1 << 11), Err(Error::ReservedBit));
    assert!(matches!(read(1 << 45), Err(Error::Date(_))), "month 13");
    assert!(matches!(read(1 << 58), Err(Error::Address(_))), "drop frame at 24 fps");
}

#[test]
fn a_word_that_is_accepted_is_written_back_the_same() {
    let (mut rng, mut accepted) = (rng(2), [0, 0]);
    for _ in 0..200_000 {
        let word = Word(rng.r#gen::<u64>() & rng.r#gen::<u64>());
        let read = [
            FilmBlock::from_word(word).map(FilmBlock::block),
            ProductionBlock::from_word(word).map(ProductionBlock::block),
        ];
        for (count, block) in accepted.iter_mut().zip(read) {
            if let Ok(block) = block {
                assert_eq!(block.word, word);
                *count += 1;
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 1_000), "{accepted:?}");
}

#[test]
fn film_code_gathers_the_date_and_equipment_until_a_splice() {
    let date = "2026-12-18".parse().unwrap();
    let equipment = |text: &str| Entry::Equipment(text.parse().unwrap());
    let scene = Entry::Scene("12".parse().unwrap());
    let mut code = FilmCode::default();
    let mut push = |at, entry: Entry, groups: GroupFlags| {
        let word =
            Word::new(address(at), entry.user_bits(), groups.into(), FlagLayout::Film, CodeType::B);
        let block = code.push(word, ProductionRate::Fps24);
        block.inspect(|block| assert_eq!(block.address(), address(at))).map(ProductionBlock::user)
    };
    let (slate, dated) =
        (GroupFlags::RP135, |camera| Ok(ProductionUser::DateAndCamera(date, camera)));
    let plain = |entry: Entry| Ok(ProductionUser::Bits(entry.user_bits()));

    assert_eq!(
        push("10:00:00:21", Entry::Date(date), GroupFlags::UNSPECIFIED),
        plain(Entry::Date(date))
    );
    assert_eq!(push("10:00:00:22", equipment("2B"), slate), plain(equipment("2B")));
    assert_eq!(push("10:00:00:23", Entry::Date(date), slate), dated(0x002B));
    assert_eq!(push("10:00:01:00", scene, slate), dated(0x002B));
    assert_eq!(push("10:00:01:01", equipment("CAM1"), slate), dated(0));
    assert_eq!(push("10:00:01:03", scene, slate), plain(scene));
    assert!(push("10:00:00:24", scene, slate).is_err());
}
