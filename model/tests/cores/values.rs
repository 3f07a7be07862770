//! The values that the cores' ports and registers take.

use filmtc_model::cores::head::{Distance, MotionTableError};
use filmtc_model::cores::link::LinkInputs;
use filmtc_model::cores::video::registers::{self, MAP, NO_ADDRESS};
use filmtc_model::cores::{ConfigError, ReaderOutputs};
use filmtc_model::host::Settings;

#[test]
fn a_distance_gives_its_frames_back() {
    for frames in [-128.0, -2.25, 0.0, 20.5] {
        assert_eq!(Distance::from_frames(frames).unwrap().frames(), frames);
    }
}

#[test]
fn a_refused_distance_or_table_names_the_limit() {
    assert!(Distance::from_frames(128.0).unwrap_err().to_string().contains("128 frames"));
    assert!(MotionTableError::Stroke.to_string().contains("360°"));
    assert!(MotionTableError::TooFast { tick: 77 }.to_string().contains("tick 77"));
}

#[test]
fn a_report_has_the_words_start_type_and_direction() {
    for detail in 0..4 {
        let mut read = ReaderOutputs::default();
        (read.valid, read.start, read.type_b, read.reverse) =
            (true, 77, detail % 2 == 1, detail > 1);
        let inputs = LinkInputs::reporting(true, 5, &read);
        assert_eq!((inputs.rx, inputs.status), (true, 5));
        assert_eq!((inputs.report_start, inputs.report_detail), (77, detail));
    }
}

#[test]
fn the_telecines_settings_show_as_they_are_given() {
    let keys = ["KJ12 3456 7890+12", "KJ12 3456 7890+12, 16mm-20", "none"].map(|key| ("key", key));
    let pulldowns = ["a", "b", "x", "c", "d", "field1", "field2"].map(|name| ("pulldown", name));
    for (name, text) in keys.into_iter().chain(pulldowns).chain([("user-bits", "12345678")]) {
        let mut settings = Settings::new(&MAP);
        settings.parse(name, text).unwrap();
        assert_eq!(settings.show(MAP.register(name).unwrap()).to_string(), text);
    }
    assert!(registers::PULLDOWN.parse("e").is_err());
    let addresses = ["10:00:00:07", "None"].map(|text| registers::VIDEO_ADDRESS.parse(text).ok());
    assert_eq!(addresses, [Some(0x1000_0007), Some(NO_ADDRESS.into())]);
}

#[test]
fn the_second_block_of_lines_must_come_after_the_first() {
    let settle = |second: &str| {
        let mut settings = Settings::new(&MAP);
        settings.parse("line", "14").and_then(|()| settings.parse("second-line", second)).unwrap();
        settings.settle()
    };
    assert_eq!(["0", "17", "18"].map(|line| settle(line).is_ok()), [true; 3]);
    for second in ["7", "16"] {
        assert!(settle(second).unwrap_err().to_string().contains("lines 14 to 16"));
    }
}

#[test]
fn a_refused_value_is_told_the_limits_that_matter() {
    let most = u64::from(u32::MAX);
    for (value, least, most, told) in [
        (3, 8, 400, "too low at 3: it must lie from 8 to 400"),
        (9, 8, 8, "too high at 9: it must be 8"),
        (3, 8, most, "too low at 3: it must be at least 8"),
        (most + 1, 8, most, "too high at 4294967296: it must lie from 8 to 4294967295"),
    ] {
        let error = ConfigError::check("it", value, least, most).unwrap_err();
        assert_eq!(error.to_string(), format!("it is {told}"));
    }
}
