use filmtc_model::rp201::{Error, FilmFormat, KeyNumber, Maker, Stock};
use rand::{Rng, seq::SliceRandom};

use crate::{key, rng};

pub fn stocks() -> impl Iterator<Item = Stock> {
    (0..64).filter_map(|code| Stock::from_code(code / 4, code % 4).ok())
}

#[test]
fn table_1_row_by_row() {
    use Maker::*;
    type Makers = &'static [(u8, Maker)];
    // Frames in a foot for FFC2 FFC1 = 00, 10, 01, 11, the order of the table; 0 is reserved.
    let table: [(Makers, [u8; 4]); 8] = [
        (&[(0, Ink)], [16, 20, 40, 0]),
        (&[(1, Agfa), (2, Kodak), (3, Fuji)], [16, 21, 21, 22]),
        (&[(4, Agfa), (5, Kodak), (6, Fuji)], [8, 24, 32, 0]),
        (&[(7, Fuji), (8, Kodak)], [24, 15, 12, 8]),
        (&[(9, Fuji), (0xA, Kodak)], [16, 10, 8, 0]),
        (&[(0xB, Agfa), (0xC, Kodak), (0xD, Fuji)], [0, 20, 40, 0]),
        (&[(0xE, Orwo)], [16, 20, 0, 0]),
        (&[(0xF, Ink)], [0; 4]),
    ];
    for (makers, frames) in table {
        for &(id, maker) in makers {
            for (feet_frame_count, frames) in [0b00, 0b10, 0b01, 0b11].into_iter().zip(frames) {
                let row =
                    Stock::from_code(id, feet_frame_count).map(|row| (row.maker(), row.frames()));
                let reserved = Err(Error::ReservedStock { id, feet_frame_count });
                assert_eq!(row, if frames == 0 { reserved } else { Ok((maker, frames)) });
            }
        }
    }
    for row in stocks() {
        assert_eq!(Stock::new(row.maker(), row.format(), row.perf()), Ok(row));
        assert_eq!(row.format().to_string().parse(), Ok(row.format()));
    }
    let format = FilmFormat::Mm65Perf5;
    assert_eq!(Stock::new(Agfa, format, None), Err(Error::NoSuchStock(Agfa, format)));
}

#[test]
fn three_perf_feet_run_21_21_22_through_the_wrap() {
    let start = KeyNumber::parse("KJ12 3456 9998+20.1", FilmFormat::Mm35Perf3).unwrap();
    let after = |frames| start.advance(frames).to_string();
    assert_eq!(after(1), "KJ12 3456 9999+00.2");
    assert_eq!(after(22), "KJ12 3456 0000+00.3");
    assert_eq!(after(43), "KJ12 3456 0000+21.3");
    assert_eq!(after(44), "KJ12 3456 0001+00.1");
    assert_eq!(after(-21), "KJ12 3456 9997+21.3");
}

#[test]
fn arithmetic_agrees_with_counting_frame_by_frame() {
    for stock in stocks() {
        let start = KeyNumber::new(stock, 65, 123_456, 9_900, 3).unwrap();
        let (mut foot, mut feet, mut offset) = (stock, 9_900, 3);
        for frames in 0..5_000 {
            let counted = KeyNumber::new(foot, 65, 123_456, feet, offset).unwrap();
            assert_eq!((start.advance(frames), counted.advance(-frames)), (counted, start));
            assert_eq!(
                (start.distance(counted), counted.distance(start)),
                (Some(frames), Some(-frames))
            );
            offset += 1;
            if offset == foot.frames() {
                (foot, feet, offset) = (foot.next_foot(), (feet + 1) % 10_000, 0);
            }
        }
        assert_eq!(start.advance(i64::MAX).advance(i64::MIN).advance(1), start);
        assert_eq!(KeyNumber::parse(&start.to_string(), stock.format()), Ok(start));
    }
    assert_eq!(key("KJ12 3456 7890+12").distance(key("KJ12 3457 7890+12")), None);
}

#[test]
fn key_numbers_as_people_type_them() {
    for text in [
        "kj12 3456 7890+12",
        "KJ 12 3456 7890 + 12",
        " KJ123456-7890+12\n",
        "KJ1234567890&12",
        "KJ12\u{a0}3456\u{2013}7890\u{2022}+12",
        "K96 123456 7890+12",
        "e96-123456-7890+12",
    ] {
        assert_eq!(key(text).to_string(), "KJ12 3456 7890+12", "{text}");
    }
    assert_eq!(key("KU 22 9611 1802").to_string(), "KU22 9611 1802+00");
    assert_eq!(key("f83 000001 0002+3").to_string(), "F83 000001 0002+03");
    assert_eq!((key("123a-45+6").emulsion(), key("INK 123 45").emulsion()), (65, 32));
    assert_eq!(key("123a-45+6").to_string(), "ink 000123A 0045+06");
    assert_eq!(key("INK 123 45").to_string(), "ink 000123 0045+00");
    let three_perf = |text| KeyNumber::parse(text, FilmFormat::Mm35Perf3);
    assert_eq!(three_perf("KJ123456 1234+21(3)").unwrap().to_string(), "KJ12 3456 1234+21.3");

    assert_eq!(three_perf("KJ123456 1234+21.2"), Err(Error::Offset { offset: 21, frames: 21 }));
    assert_eq!(three_perf("KJ123456 1234+00"), Err(Error::PerfNeeded));
    for (text, error) in [
        ("KJ12 3456 7890+16", Error::Offset { offset: 16, frames: 16 }),
        ("KJ12 3456 7890+02.3", Error::PerfUnused(FilmFormat::Mm35Perf4)),
        ("EZ654321-0070+00", Error::EmulsionLetter(['E', 'Z'])),
        ("FN654321-0070+00", Error::EmulsionLetter(['F', 'N'])),
        ("ZJ654321-0070+00", Error::MakerLetter('Z')),
        ("K12 3456 7890 12", Error::KeySyntax),
        ("123456 7890+12", Error::KeySyntax),
        ("KJ12 3456 789+12", Error::KeySyntax),
        ("KJ12 3456 7890+", Error::KeySyntax),
        ("", Error::KeySyntax),
    ] {
        assert_eq!(text.parse::<KeyNumber>(), Err(error), "{text}");
    }
}

#[test]
fn letters_stand_for_kodak_emulsions_alone() {
    // The number is the end of the product code: Vision3 500T is 5219.
    for (letters, emulsion) in [("EJ", 19), ("KE", 22), ("ER", 3), ("EN", 7), ("KX", 14)] {
        let text = format!("{letters}23 1234 5677+00");
        assert_eq!((key(&text).emulsion(), key(&text).to_string()), (emulsion, text));
    }
    for emulsion in 0..100 {
        let [kodak, fuji] =
            ['K', 'F'].map(|maker| key(&format!("{maker}{emulsion:02} 231234 5677")));
        assert_eq!((key(&kodak.to_string()), fuji.letters()), (kodak, None));
        assert_eq!(kodak.confirmed_letters().is_some(), [19, 22, 79, 96].contains(&emulsion));
    }
}

#[test]
fn any_text_is_refused_or_survives_being_shown() {
    let (mut rng, mut accepted) = (rng(1), 0);
    let alphabet: Vec<char> = "KJUink0123456789 +&.-()é•\u{2013}".chars().collect();
    for _ in 0..100_000 {
        let seed =
            ["KJ12 3456 7890+12", "ink 123A 7890+12", "F83 123456 7890+12.3"].choose(&mut rng);
        let mut text: Vec<char> = seed.unwrap().chars().collect();
        for _ in 0..rng.gen_range(1..4) {
            let at = rng.gen_range(0..text.len());
            let count = rng.gen_range(0..3);
            text.splice(at..=at, alphabet.choose_multiple(&mut rng, count).copied());
        }
        let format = *FilmFormat::ALL.choose(&mut rng).unwrap();
        if let Ok(key) = KeyNumber::parse(&String::from_iter(text), format) {
            assert_eq!(KeyNumber::parse(&key.to_string(), format), Ok(key));
            accepted += 1;
        }
    }
    assert!(accepted > 1_000, "{accepted}");
}
