//! The samples that we write.

use filmtc_model::audio::{Waveform, lowest_sample_rate};
use filmtc_model::{CodeType, Rate, Word, track};

use crate::scene::{Strip, random};
use crate::{TYPES, read, words};

#[test]
fn each_edge_lies_at_its_exact_time_however_long_the_track() {
    for code_type in TYPES {
        let strip = Strip::new(code_type, Rate::Fps29_97, 1000, &mut random(14));
        let waveform = Waveform::new(strip.words.clone(), code_type, strip.rate, 48_000).unwrap();
        let samples: Vec<f32> = waveform.collect();
        assert_eq!(samples.len(), 1_601_600);
        for (number, tick) in track::edges(strip.words[998], code_type).enumerate() {
            let ideal = (998.0 + f64::from(tick) / 1280.0) * 1601.6;
            // The area under a symmetrical edge gives its middle, wherever the samples fall.
            let first = ideal.round() as usize - 2;
            let sign = if number % 2 == 0 { 1.0 } else { -1.0 };
            let area: f32 = samples[first..first + 5].iter().sum();
            let middle = first as f64 + 2.0 - sign * f64::from(area) / 2.0;
            assert!((middle - ideal).abs() < 0.01, "{middle} is not {ideal}");
        }
    }
}

#[test]
fn an_edge_takes_40_microseconds() {
    let samples: Vec<f32> = Waveform::from_edges([500.0], 1_000_000, 1000).collect();
    let rising = samples.iter().filter(|sample| sample.abs() < 0.8).count();
    assert!((39..=41).contains(&rising), "{rising}");
    assert_eq!((samples.len(), samples[0], samples[500], samples[999]), (1000, -1.0, 0.0, 1.0));
}

#[test]
fn every_word_written_is_read_from_the_lowest_sample_rate_up() {
    for (code_type, &rate) in TYPES.into_iter().flat_map(|t| Rate::ALL.iter().map(move |r| (t, r)))
    {
        let lowest = lowest_sample_rate(code_type, rate);
        let error = Waveform::new([Word(0)], code_type, rate, lowest - 1).unwrap_err();
        assert_eq!((error.sample_rate, error.lowest), (lowest - 1, lowest));
        assert!(error.to_string().ends_with(&format!("needs {lowest} Hz")));
        for sample_rate in [lowest, 16_000, 22_050, 44_100, 48_000, 192_000, 3_072_000] {
            let strip = Strip::new(code_type, rate, 3, &mut random(sample_rate.into()));
            let waveform = Waveform::new(strip.words.clone(), code_type, rate, sample_rate);
            let found = read(&waveform.unwrap().collect::<Vec<_>>());
            assert_eq!(words(&found), strip.words, "{code_type} {rate} {sample_rate}");
            let frame = f64::from(sample_rate) / rate.fps();
            let first =
                f64::from(track::first_cell(code_type)) / f64::from(track::cells(code_type));
            // An edge that is as long as the slicer's blocks is timed less well.
            let tolerance = if sample_rate > 192_000 { frame / 2000.0 } else { 0.1 };
            for (number, word) in (0..).zip(&found) {
                let error = word.start - (f64::from(number) + first) * frame;
                assert!(error.abs() < tolerance && !word.suspect, "{rate} {sample_rate}: {word:?}");
            }
        }
    }
}

#[test]
fn the_lowest_sample_rate_gives_two_samples_to_half_a_bit() {
    assert_eq!(lowest_sample_rate(CodeType::C, Rate::Fps24), 7680);
    assert_eq!(lowest_sample_rate(CodeType::B, Rate::Fps30), 15_360);
    // 320 × 30,000 / 1,001 is 9,590.4.
    assert_eq!(lowest_sample_rate(CodeType::C, Rate::Fps29_97), 9591);
}

#[test]
fn a_track_ends_at_the_sample_nearest_its_last_frameline() {
    // A frame takes 1,601.6 samples.
    for (frames, length) in [(0, 0), (1, 1602), (2, 3203), (5, 8008)] {
        let waveform = Waveform::new(vec![Word(0); frames], CodeType::C, Rate::Fps29_97, 48_000);
        assert_eq!(waveform.unwrap().take(10_000).count(), length);
    }
}

#[test]
fn edges_that_overlap_add_up() {
    let samples = |times: &[f64]| -> Vec<f32> {
        Waveform::from_edges(times.iter().copied(), 48_000, 20).take(30).collect()
    };
    let (first, second, pulse) = (samples(&[9.25]), samples(&[10.75]), samples(&[9.25, 10.75]));
    assert_eq!(pulse.len(), 20);
    for (at, sample) in pulse.iter().enumerate() {
        assert!((sample - (first[at] - second[at] - 1.0)).abs() < 1e-5, "{at}");
    }
}
