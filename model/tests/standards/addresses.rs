//! Counting: RP 136 4.1.2 and clauses 5, 6 and 8.

use filmtc_model::{Address, AddressError, Counting, Rate, Reel};

fn at(text: &str) -> Address {
    text.parse().unwrap()
}

/// Every address of a day, by the words of the standard and with no arithmetic.
fn day(per_second: u8, drop_frame: bool) -> impl Iterator<Item = [u8; 4]> {
    let minutes = (0..24).flat_map(|hours| (0..60).map(move |minutes| (hours, minutes)));
    let all = minutes.flat_map(move |(h, m)| {
        (0..60).flat_map(move |s| (0..per_second).map(move |f| [h, m, s, f]))
    });
    all.filter(move |&[_, m, s, f]| {
        !(drop_frame && s == 0 && f < 2 && ![0, 10, 20, 30, 40, 50].contains(&m))
    })
}

#[test]
fn every_address_of_a_day_at_each_rate() {
    let rates = [
        (Rate::Fps23_976, 24, false),
        (Rate::Fps24, 24, false),
        (Rate::Fps25, 25, false),
        (Rate::Fps29_97, 30, false),
        (Rate::Fps29_97, 30, true),
        (Rate::Fps30, 30, false),
        (Rate::Fps30, 30, true),
    ];
    for (rate, per_second, drop_frame) in rates {
        let counting = Counting::new(rate, drop_frame).unwrap();
        let mut previous = counting.address(-1);
        let mut count = 0;
        for [h, m, s, f] in day(per_second, drop_frame) {
            let address = Address::new(h, m, s, f).unwrap().with_drop_frame(drop_frame).unwrap();
            assert_eq!(counting.next(previous), Ok(address));
            assert_eq!(counting.index(address), Ok(count));
            assert_eq!(Address::from_bcd(address.bcd(), drop_frame), Ok(address));
            (previous, count) = (address, count + 1);
        }
        assert_eq!(counting.frames_per_day(), count);
        assert_eq!(counting.address(-1), previous);
    }
}

#[test]
fn drop_frame_omits_108_numbers_an_hour() {
    assert_eq!(Counting::DropFrame.index(at("01:00:00;00")), Ok(108_000 - 108));
    assert_eq!(Counting::DropFrame.next(at("00:00:59;29")), Ok(at("00:01:00;02")));
    assert_eq!(Counting::DropFrame.next(at("00:09:59;29")), Ok(at("00:10:00;00")));
    assert_eq!(
        at("00:01:00:01").with_drop_frame(true),
        Err(AddressError::Dropped { frames: 1, minutes: 1 })
    );
}

#[test]
fn an_address_shows_its_parts_and_digits() {
    let address = at("23:45:16;28");
    assert_eq!(
        (address.hours(), address.minutes(), address.seconds(), address.frames()),
        (23, 45, 16, 28)
    );
    assert_eq!((address.bcd(), address.to_string().as_str()), (0x2345_1628, "23:45:16;28"));
    assert_eq!(at("19:08:07:06").to_string(), "19:08:07:06");
}

#[test]
fn impossible_addresses_are_refused() {
    assert_eq!(Address::new(24, 0, 0, 0), Err(AddressError::Hours(24)));
    assert_eq!(Address::new(0, 60, 0, 0), Err(AddressError::Minutes(60)));
    assert_eq!(Address::new(0, 0, 60, 0), Err(AddressError::Seconds(60)));
    assert_eq!(Address::new(0, 0, 0, 30), Err(AddressError::Frames { frames: 30, last: 29 }));
    for digits in [0x0A, 0xA0, 0x0A00, 0x0F_0000, 0x0C00_0000] {
        assert_eq!(Address::from_bcd(digits, false), Err(AddressError::NotBcd(digits)));
    }
    assert_eq!(
        Counting::starting_at(at("00:00:00:24"), Rate::Fps24),
        Err(AddressError::Frames { frames: 24, last: 23 })
    );
    assert_eq!(Counting::starting_at(at("00:00:00:24"), Rate::Fps25), Ok(Counting::Frames25));
    assert_eq!(
        Counting::starting_at(at("00:00:00;00"), Rate::Fps25),
        Err(AddressError::NoDropFrame(Rate::Fps25))
    );
    assert_eq!(Counting::Frames30.index(at("00:00:00;00")), Err(AddressError::MixedCounting));
}

#[test]
fn arithmetic_wraps_at_midnight() {
    let counting = Counting::Frames25;
    assert_eq!(counting.offset(at("00:00:00:03"), -4), Ok(at("23:59:59:24")));
    assert_eq!(counting.offset(at("00:00:00:03"), 3 * 2_160_000 + 25), Ok(at("00:00:01:03")));
    assert!(
        counting.offset(at("12:00:00:00"), i64::MAX).is_ok()
            && counting.offset(at("12:00:00:00"), i64::MIN).is_ok()
    );
    assert_eq!(counting.distance(at("00:00:00:03"), at("23:59:59:24")), Ok(-4));
    assert_eq!(counting.distance(at("01:00:00:00"), at("13:00:00:00")), Ok(1_080_000));
    assert_eq!(counting.distance(at("01:00:00:00"), at("13:00:00:01")), Ok(-1_079_999));
    let run: Vec<_> = counting.addresses(at("23:59:59:24")).unwrap().take(2).collect();
    assert_eq!(run, [at("23:59:59:24"), at("00:00:00:00")]);
}

#[test]
fn a_print_holds_its_reel_number_until_picture_start() {
    let reel = Reel::new(3).unwrap();
    let addresses = [i64::MIN, -1, 0, 1].map(|frame| reel.address(Counting::Frames24, frame));
    assert_eq!(addresses, ["03:00:00:00", "03:00:00:00", "03:00:00:00", "03:00:00:01"].map(at));
    assert_eq!(reel.first_projected(Counting::Frames25), at("03:00:08:00"));
    assert_eq!(reel.first_projected(Counting::DropFrame), at("03:00:08;00"));
    assert_eq!(
        (reel.number(), Reel::new(0), Reel::new(24)),
        (3, Err(AddressError::Reel(0)), Err(AddressError::Reel(24)))
    );
}

#[test]
fn a_prints_addresses_wrap_at_midnight_however_long_it_is() {
    let day = 24 * 60 * 60 * 25;
    let last_whole_day = i64::MAX / day * day;
    let address = |frame| Reel::new(23).unwrap().address(Counting::Frames25, frame);
    assert_eq!(address(60 * 60 * 25), at("00:00:00:00"));
    assert_eq!(address(last_whole_day + 1), at("23:00:00:01"));
}

#[test]
fn rates_and_their_port_codes() {
    let table = [
        (Rate::Fps23_976, (24_000, 1001), 4),
        (Rate::Fps24, (24, 1), 0),
        (Rate::Fps25, (25, 1), 1),
        (Rate::Fps29_97, (30_000, 1001), 6),
        (Rate::Fps30, (30, 1), 2),
    ];
    for (rate, ratio, code) in table {
        assert_eq!((rate.ratio(), rate.code(), Rate::from_code(code)), (ratio, code, rate));
    }
    assert_eq!(
        [3, 5, 7, 8].map(Rate::from_code),
        [Rate::Fps30, Rate::Fps25, Rate::Fps29_97, Rate::Fps24]
    );
}
