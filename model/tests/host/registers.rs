//! Registers, their formats and their values.

use filmtc_model::host::{Format, Map, Register, Settings, ValueError};

const LAMP: Register = Register::setting("lamp", 8, 1, Format::Flag, "");
const LENS: Register =
    Register::setting("lens", 9, 2, Format::Choice(&["flat", "scope", "zoom"]), "");
const BLADES: Register =
    Register::setting("blades", 10, 2, Format::Number { min: 1, max: 3 }, "").starting_as(2);
const SERIAL: Register = Register::setting("serial", 11, 40, Format::Hex, "");
const CUE: Register = Register::setting("cue", 13, 32, Format::ADDRESS, "");
static MAP: Map = Map::new("projector", 200, &[LAMP, LENS, BLADES, SERIAL, CUE]);

#[test]
fn each_format_reads_what_people_type_and_shows_it_one_way() {
    for (register, typed, value, shown) in [
        (LAMP, " ON ", 1, "yes"),
        (LAMP, "false", 0, "no"),
        (LENS, "Scope", 1, "scope"),
        (BLADES, "+3", 3, "3"),
        (SERIAL, "0xab", 0xAB, "00000000AB"),
        (CUE, "1:02:03;24", 0x0102_0364, "01:02:03;24"),
    ] {
        assert_eq!(register.parse(typed), Ok(value));
        assert_eq!(register.show(value).to_string(), shown);
    }
    assert_eq!(LENS.show(3).to_string(), "3");
}

#[test]
fn a_refusal_says_what_is_allowed() {
    for (name, typed, cause) in [
        ("lamp", "", "yes or no"),
        ("lens", "wide", "flat, scope or zoom"),
        ("blades", "0", "from 1 to 3"),
        ("blades", "4294967298", "from 1 to 3"),
        ("serial", "10000000000", "40 bits"),
        ("serial", "é", "hex digits"),
        ("cue", "24:00:00:00", "hour 24"),
        ("clock", "1", "no such setting"),
    ] {
        let error = Settings::new(&MAP).parse(name, typed).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_register_refuses_a_value_wider_than_itself() {
    assert_eq!(SERIAL.parse("FFFFFFFFFF"), Ok(0xFF_FFFF_FFFF));
    assert!(SERIAL.parse("10000000000").is_err());
}

#[test]
fn an_error_shows_its_cause_when_debugged() {
    assert!(format!("{:?}", ValueError::new("too dark")).contains("too dark"));
}

#[test]
fn only_given_settings_are_written_and_wide_ones_lowest_word_first() {
    let mut settings = Settings::new(&MAP);
    settings.parse("serial", "1200000034").unwrap();
    settings.parse("lamp", "no").unwrap();
    assert_eq!(settings.changes().collect::<Vec<_>>(), [(8, 0), (11, 0x34), (12, 0x12)]);
    assert_eq!((settings.get(&SERIAL), settings.get(&BLADES)), (0x12_0000_0034, 2));
}

#[test]
fn a_long_cause_is_cut_between_characters() {
    let cause = format!("a{}", "é".repeat(100));
    assert_eq!(ValueError::new(&cause).to_string(), cause[..125]);
}

#[test]
#[should_panic(expected = "overlap")]
fn overlapping_registers_are_refused() {
    static CLASH: [Register; 2] = [SERIAL, Register::status("clash", 12, 1, Format::Flag, "")];
    Map::new("clash", 200, &CLASH);
}
