//! The trim, and its measurement.

use filmtc_model::host::{Drift, Trim, WordReport};
use filmtc_model::{CodeType, Counting, Rate, Word};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn every_trim_reads_back_from_its_text_and_steps_are_under_a_tenth_of_a_ppm() {
    for port in (0..1 << Trim::WIDTH).filter(|&port| Trim::from_port(port).ppm().abs() <= 244.0) {
        let trim = Trim::from_port(port);
        assert_eq!((trim.to_string().parse(), trim.port()), (Ok(trim), port));
    }
    assert!(Trim::from_port(1).ppm() < 0.1);
}

#[test]
fn a_trim_out_of_range_or_not_a_number_is_refused() {
    for text in ["245", "-1e9", "NaN", "inf", "", "ppm", "3m", "1,5"] {
        assert!(text.parse::<Trim>().is_err(), "{text}");
    }
}

/// Frame `frame` of 29.97 drop frame code, from a minute before midnight, as read by a 100 MHz
/// board whose oscillator is `ppm` fast. The cycle count wraps in the first second.
fn report(frame: i64, ppm: f64, late: f64) -> WordReport {
    let address = Counting::DropFrame.address(frame - 1798);
    let word =
        Word::new(address, Default::default(), Default::default(), Default::default(), CodeType::C);
    let cycle = 4.2e9 + frame as f64 * 1e8 * 1001.0 / 30_000.0 * (1.0 + ppm / 1e6) + late;
    WordReport { word, start: cycle as u64 as u32, ..WordReport::default() }
}

#[test]
fn a_minute_of_code_with_jitter_strays_dropouts_and_a_jump_gives_the_trim() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for ppm in [-87.3, 0.0, 12.34] {
        let mut drift = Drift::new(100_000_000, Rate::Fps29_97);
        for frame in (0..1900).filter(|frame| !(300..390).contains(frame)) {
            // The edges lie on the samples of a 48 kHz player, and the code is cut once.
            let late = rng.gen_range(-1042.0..1042.0) + if frame > 1000 { 1e6 } else { 0.0 };
            let mut read = report(frame, ppm, late);
            if frame % 50 == 0 {
                read.word = report(frame + rng.gen_range(1..200), ppm, 0.0).word;
            }
            drift.push(&read);
        }
        let found = drift.measurement().unwrap();
        let error = found.trim_ppm - 1e6 * (1.0 / (1.0 + ppm / 1e6) - 1.0);
        assert!(
            error.abs() < 0.06 && error.abs() < 4.0 * found.variance.sqrt(),
            "{found:?} at {ppm}"
        );
        assert!(found.variance.sqrt() < 0.03 && found.steps > 1700, "{found:?}");
    }
}

#[test]
fn the_trim_and_its_variance_are_those_of_least_squares() {
    // A frame should take a million cycles and takes 1,001,000. The jitter has no slope of its own.
    let mut drift = Drift::new(30_000_000, Rate::Fps30);
    for (frame, jitter) in (0..).zip([10, -10, -10, 10]) {
        let word = Word::from_halves(frame, Default::default());
        let start = (1_001_000 * frame).wrapping_add_signed(jitter);
        drift.push(&WordReport { word, start, ..WordReport::default() });
    }
    let found = drift.measurement().unwrap();
    assert!((found.trim_ppm + 1000.0 / 1.001).abs() < 1e-6, "{found:?}");
    // Four points leave two degrees of freedom, and the frames' squares about their mean sum to 5.
    assert!((found.variance - 400.0 / 2.0 / 5.0).abs() < 1e-6, "{found:?}");
}

#[test]
fn code_at_another_rate_backwards_or_of_type_b_measures_nothing() {
    for (rate, detail) in [
        (Rate::Fps25, 0),
        (Rate::Fps29_97, WordReport::REVERSE),
        (Rate::Fps29_97, WordReport::TYPE_B),
    ] {
        let mut drift = Drift::new(100_000_000, rate);
        (0..100).for_each(|frame| drift.push(&WordReport { detail, ..report(frame, 0.0, 0.0) }));
        assert_eq!(drift.measurement(), None);
    }
}
