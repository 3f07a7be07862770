//! The recorder's map.

use filmtc_model::host::{Role, Settings, recorder as map};

fn settled(given: &[(&str, &str)]) -> Result<Settings, String> {
    let mut settings = Settings::at_clock(&map::MAP, 12_000_000);
    let parsed = given.iter().try_for_each(|(name, text)| settings.parse(name, text));
    parsed.and_then(|()| settings.settle()).map(|()| settings).map_err(|cause| cause.to_string())
}

fn changes(given: &[(&str, &str)]) -> Vec<(u8, u32)> {
    settled(given).unwrap().changes().collect()
}

#[test]
fn every_default_reads_back_from_its_text() {
    let defaults = settled(&[]).unwrap();
    for register in map::MAP.registers().filter(|register| register.role == Role::Setting) {
        let again = settled(&[(register.name, &defaults.show(register).to_string())]).unwrap();
        assert_eq!(again.get(register), defaults.get(register), "{}", register.name);
    }
}

/// The numbers and values are those in the manual, and must never change.
#[test]
fn values_go_on_the_wire_as_the_manual_says() {
    for (name, text, number, value) in [
        ("rate", "29.97 DF", 8, 14),
        ("rate", "30ndf", 8, 2),
        ("rate", "25ndf", 8, 1),
        ("type", "b", 9, 1),
        ("count", "print", 10, 2),
        ("time", "1:02:03:04", 11, 0x0102_0304),
        ("reel", "12", 13, 0x12),
        ("jam", "continuous", 14, 2),
        ("trim", "-0.06", 15, 0x1FFF),
        ("flags", "none", 16, 0x0100_0000),
        ("flags", "Audio, tungsten", 16, 0x0100_0021),
        ("date", "2026-12-18", 17, 0x0126_1218),
        ("production", "4711", 18, 0x0100_4711),
        ("take", "a", 21, 0x0100_0021),
        ("roll", "", 22, 0),
        ("source", "quadrature", 32, 2),
        ("debounce", "0.01", 36, 1),
        ("distance", "-2.25", 38, (960 << 8) | 0xFD),
        ("exposure", "2.5 µs", 39, 30),
        ("run", "off", 47, 2),
    ] {
        assert_eq!(changes(&[(name, text)]), [(number, value)], "{name} {text}");
    }
}

#[test]
fn a_time_is_the_nearest_number_of_cycles_and_never_negative() {
    // At 12 MHz these are 0, 1.44 and 1.56 cycles.
    for (micros, cycles) in [("0", 0), ("0.12", 1), ("0.13", 2)] {
        assert_eq!(changes(&[("debounce", micros)]), [(36, cycles)], "{micros}");
    }
    for micros in ["-1", "NaN"] {
        assert!(settled(&[("debounce", micros)]).unwrap_err().contains("microseconds"));
    }
}

#[test]
fn a_slate_entry_is_shown_if_it_is_carried_and_marked_if_it_is_impossible() {
    for (register, value, shown) in [
        (map::FLAGS, 0x0100_0021, "audio tungsten"),
        (map::DATE, 0x0126_1218, "2026-12-18"),
        (map::DATE, 0x0026_1218, ""),
        (map::DATE, 0x0126_1318, "invalid (261318)"),
        (map::PRODUCTION, 0x0100_4711, "004711"),
        (map::PRODUCTION, 0x0100_471A, "invalid (00471A)"),
        (map::TAKE, 0x0100_0021, "A"),
    ] {
        assert_eq!(register.show(value).to_string(), shown);
    }
}

#[test]
fn a_distance_is_shown_in_frames() {
    assert_eq!(map::DISTANCE.show((960 << 8) | 0xFD).to_string(), "-2.25");
}

#[test]
fn start_sets_the_clock_only_when_counting_time_of_day() {
    let start = ("start", "02:00:00:00");
    assert_eq!(changes(&[start]), [(11, 0x0200_0000), (12, 0x0200_0000)]);
    assert_eq!(changes(&[start, ("count", "record-run")]), [(10, 1), (12, 0x0200_0000)]);
    assert_eq!(changes(&[start, ("time", "03:00:00:00")]), [(11, 0x0300_0000), (12, 0x0200_0000)]);
}

#[test]
fn drop_frame_comes_from_the_rate_or_the_address() {
    let expected = [(8, 14), (11, 0x0200_0040)];
    assert_eq!(changes(&[("rate", "29.97df"), ("time", "02:00:00:00")]), expected);
    assert_eq!(changes(&[("rate", "29.97"), ("time", "02:00:00;00")]), expected);
}

#[test]
fn settings_that_cannot_go_together_are_refused() {
    for (given, cause) in [
        ([("rate", "29.97ndf"), ("time", "02:00:00;00")], "non-drop"),
        ([("rate", "25"), ("start", "02:00:00;00")], "not at 25"),
        ([("rate", "25"), ("time", "02:00:00:25")], "frame 25"),
        ([("count", "print"), ("distance", "-0.5")], "0 or more"),
    ] {
        let error = settled(&given).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_new_rate_is_checked_against_the_start_that_a_record_run_count_holds() {
    let held =
        settled(&[("rate", "30"), ("count", "record-run"), ("start", "01:00:00:27")]).unwrap();
    let mut settings = Settings::read(&map::MAP, |number| Ok::<_, ()>(held.word(number))).unwrap();
    settings.parse("rate", "24").unwrap();
    assert!(settings.settle().unwrap_err().to_string().starts_with("start 01:00:00:27 at 24 fps"));
}

#[test]
fn a_start_that_the_clock_has_left_behind_does_not_bar_a_new_rate() {
    let held = settled(&[("rate", "30"), ("start", "01:00:00:27")]).unwrap();
    let mut settings = Settings::read(&map::MAP, |number| Ok::<_, ()>(held.word(number))).unwrap();
    settings.parse("rate", "24").unwrap();
    assert_eq!(settings.settle(), Ok(()));
    assert_eq!(settings.changes().collect::<Vec<_>>(), [(8, 0)]);
}

#[test]
fn a_port_is_never_read() {
    let mut asked = Vec::new();
    Settings::read(&map::MAP, |number| {
        asked.push(number);
        Ok::<_, ()>(0)
    })
    .unwrap();
    let registers = [map::RUN, map::ALIGN, map::MOTION_TABLE];
    assert_eq!(registers.map(|register| asked.contains(&register.number)), [true, false, false]);
}
