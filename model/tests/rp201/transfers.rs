use filmtc_model::UserBits;
use filmtc_model::rp201::{
    Cadence, Error, FilmDigits, ProductionBlock, ProductionRate, ProductionUser, Pulldown, System,
    Transfer,
};

use crate::{address, key};

pub fn production(at: &str, rate: ProductionRate) -> ProductionBlock {
    ProductionBlock::new(address(at), rate, ProductionUser::Bits(UserBits(0))).unwrap()
}

pub fn transfer(system: System, start: &str, key_number: &str) -> Transfer {
    Transfer::new(system, address(start)).unwrap().with_key(key(key_number))
}

pub fn example() -> Transfer {
    transfer(System::Lines525, "01:00:00:00", "KJ12 3456 7890+00")
        .with_production(production("14:30:00:00", ProductionRate::Fps24))
}

/// Made-up flags with the shape of 24 frames in 25: thirteen pure frames, then twelve mixed.
pub fn cycle_of_25() -> Cadence {
    let flags: Vec<_> =
        (0..25).map(|frame| Pulldown::from_bits(if frame < 13 { 1 } else { 6 })).collect();
    Cadence::film_24_in_625(&flags).unwrap()
}

/// The pulldown nibble, key offset and production frame of each of the first fields.
fn fields<const N: usize>(transfer: Transfer) -> [[u8; N]; 3] {
    let film =
        |field| FilmDigits::from_word(transfer.field(field as u64).film.unwrap().block().word);
    [
        std::array::from_fn(|field| film(field).pulldown),
        std::array::from_fn(|field| film(field).offset),
        std::array::from_fn(|field| {
            transfer.field(field as u64).production.unwrap().address().frames()
        }),
    ]
}

#[test]
fn table_2_gives_each_field_its_own_film_frame() {
    let film = [0, 0, 1, 1, 1, 2, 2, 3, 3, 3, 4, 4];
    assert_eq!(fields(example()), [[4, 0xC, 5, 0xD, 3, 0xB, 2, 0xA, 0, 8, 4, 0xC], film, film]);

    let from_cd = example().with_cadence(Cadence::starting_at(Pulldown::CD).unwrap()).unwrap();
    assert_eq!(fields(from_cd)[..2], [[2, 0xA, 0, 8, 4, 0xC], [0, 1, 1, 1, 2, 2]]);

    let sound = example().with_production(production("14:30:00;00", ProductionRate::Fps29_97));
    assert_eq!(fields(sound)[2], [0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5]);
}

#[test]
fn tables_3_and_4() {
    let pal = transfer(System::Lines625, "01:00:00:00", "KJ12 3456 7890+00")
        .with_production(production("14:30:00:00", ProductionRate::Fps25));
    assert_eq!(fields(pal), [[1, 9, 1, 9], [0, 0, 1, 1], [0, 0, 1, 1]]);
    let late = pal.with_cadence(Cadence::starting_at(Pulldown::FIELD_2_DOMINANT).unwrap()).unwrap();
    assert_eq!(fields(late), [[7, 0xF, 7, 0xF], [0, 1, 1, 2], [0, 1, 1, 2]]);
}

#[test]
fn an_hour_of_video_is_5400_feet() {
    let end = example().field(2 * 30 * 3600);
    assert_eq!(end.video.address, address("02:00:00:00"));
    assert_eq!(end.film.unwrap().key, key("KJ12 3456 3290+00"));
    assert_eq!(end.production.unwrap().address(), address("15:30:00:00"));
}

#[test]
fn film_at_24_in_625_needs_its_flags() {
    let cadence = cycle_of_25();
    let fields_of = |frame| (0..60).filter(|&field| cadence.film_frame(field) == frame).count();
    let lengths: Vec<_> = (1..=24).map(fields_of).collect();
    assert_eq!(lengths.iter().filter(|&&fields| fields == 2).count(), 22, "{lengths:?}");
    assert_eq!((cadence.film_frame(50), cadence.film_frame(-50)), (24, -24));

    assert_eq!(Cadence::film_24_in_625(&[Pulldown::AA; 25]), Err(Error::NotACycle));
    assert_eq!(Cadence::starting_at(Pulldown::from_bits(6)), Err(Error::ReservedPulldown(6)));
    assert_eq!(example().with_cadence(cadence), Err(Error::WrongSystem));
    let pal = transfer(System::Lines625, "01:00:00:00", "KJ12 3456 7890+00");
    assert_eq!(pal.with_cadence(Cadence::usual(System::Lines525)), Err(Error::WrongSystem));
    assert!(Transfer::new(System::Lines625, address("01:00:00:25")).is_err());
}

#[test]
fn the_largest_field_and_line_numbers_do_not_overflow() {
    let transfer = Transfer::new(System::Lines525, "23:00:00:00".parse().unwrap()).unwrap();
    let transfer = transfer.with_key("KJ12 3456 7890+00".parse().unwrap());
    let last = transfer.field(u64::MAX);
    assert_eq!(last, transfer.field(i64::MAX as u64));
    assert_eq!(last.on_lines(u8::MAX).map(|(line, _)| line).collect::<Vec<_>>(), [255, 255]);
}
