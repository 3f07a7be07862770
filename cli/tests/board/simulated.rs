//! The commands as a user would give them.

use std::fs;

use filmtc_model::{Address, Counting};
use serde_json::{Value, json};

use crate::{Simulator, board};

#[track_caller]
fn assert_has(status: &Value, expected: &Value) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&status[key], value, "{key}");
    }
}

fn address(value: &Value) -> Address {
    value.as_str().unwrap().parse().unwrap()
}

/// Asks for the status until `key` is `value`.
pub fn wait_for(simulator: &Simulator, key: &str, value: impl Fn(&Value) -> bool) -> Value {
    let mut statuses = (0..200).map(|_| simulator.status());
    statuses.find(|status| value(&status[key])).unwrap_or_else(|| panic!("{key} never came"))
}

fn a_day_on_set(engine: &str) {
    let simulator = Simulator::start(
        engine,
        "--rate 25 --roll A001 --input-start 14:30:00:00 --input-speed 0.99997",
    );
    assert_has(
        &simulator.status(),
        &json!({"design": "recorder", "rate": "25", "roll": "A001", "jammed": false}),
    );

    simulator.run("set --scene -2a --roll \"\" --date 2026-12-18 --flags night,tungsten --distance -2.25 --exposure 12.5us --indexed").ok();
    let expected = json!({"scene": "-2A", "roll": "", "date": "2026-12-18", "flags": "night tungsten",
        "distance": -2.25, "exposure": 12.5, "indexed": true, "rate": "25"});
    assert_has(&simulator.status(), &expected);

    let words = simulator.run("monitor --format json --words 4").json();
    for pair in words.windows(2) {
        assert_eq!(
            Counting::Frames25.next(address(&pair[0]["address"])),
            Ok(address(&pair[1]["address"]))
        );
        assert_has(
            &pair[1],
            &json!({"type": "C", "user_bits": "00000000", "reverse": false, "lost": 0}),
        );
    }

    let trim: f64 = simulator.run("trim --seconds 1 --apply").ok().trim().parse().unwrap();
    assert!((trim + 30.0).abs() < 0.3, "{trim}");
    assert!(simulator.run("jam --continuous --timeout 60").ok().starts_with("14:3"));
    assert_has(
        &wait_for(&simulator, "in_step", |value| value == true),
        &json!({"jam": "continuous", "trim": trim}),
    );

    simulator.run("set --run on").ok();
    assert_eq!(wait_for(&simulator, "written", |value| value != 0)["recording"], true);
    simulator.run("set --run off").ok();
    assert_eq!(simulator.status()["recording"], false);
}

#[test]
fn the_commands_control_the_model() {
    a_day_on_set("model");
}

#[test]
#[ignore = "needs Verilator"]
fn the_commands_control_the_verilog() {
    a_day_on_set("verilog");
}

#[test]
fn an_address_sets_the_clock_and_its_semicolon_sets_drop_frame() {
    let simulator = Simulator::start("model", "--input-speed 0");
    simulator.run("set --rate 29.97 --start 23:00:00;00").ok();
    let status = wait_for(&simulator, "address", |value| address(value).hours() == 23);
    assert!(address(&status["address"]).drop_frame() && status["rate"] == "29.97df", "{status}");
}

#[test]
fn a_wrong_value_is_named_and_nothing_is_written() {
    let simulator = Simulator::start("model", "--input-speed 0");
    let refusals: [(&str, &[&str]); 9] = [
        ("--rate 48", &["--rate", "23.976"]),
        ("--take 12345", &["--take", "4 characters"]),
        ("--take é", &["--take", "character set"]),
        ("--trim 300", &["--trim", "244"]),
        ("--tach-pulses 255", &["--tach-pulses", "1 to 254"]),
        ("--exposure 1e9", &["--exposure", "655.35"]),
        ("--pull-down 10", &["--pull-down", "as fast"]),
        ("--start 01:00:00:24", &["start", "frame 24"]),
        ("--rate 29.97df --time 00:01:00:00", &["time", "dropped"]),
    ];
    for (flags, words) in refusals {
        simulator.run(&format!("set --scene 1 {flags}")).refused(2, words);
    }
    assert_has(&simulator.status(), &json!({"scene": "", "rate": "24"}));
}

#[test]
fn a_jam_that_fails_says_why_and_leaves_the_board_as_it_was() {
    for (input, cause) in [
        ("--input-speed 0", "no code"),
        ("--input-rate 25", "25.00 fps"),
        ("--input-type b", "type B"),
        ("--rate 29.97 --input-rate 29.97df", "is drop frame"),
    ] {
        let simulator = Simulator::start("model", input);
        simulator.run("jam --timeout 1").refused(1, &[cause]);
        assert_has(&simulator.status(), &json!({"jam": "off", "jammed": false}));
    }
}

#[test]
fn text_stays_text_in_csv() {
    let simulator = Simulator::start("model", "--input-speed 0 --scene =1,2");
    assert!(simulator.run("status --format csv").ok().contains("\nscene,\"'=1,2\"\n"));
    simulator.run("monitor --seconds 0.2").refused(1, &["no code"]);
}

#[test]
fn a_motion_table_is_loaded_from_a_file_or_refused_with_its_line() {
    let (simulator, folder) =
        (Simulator::start("model", "--input-speed 0 --run on"), tempfile::tempdir().unwrap());
    let path = folder.path().join("curve.csv");
    let load = |text: &str| {
        fs::write(&path, text).unwrap();
        simulator.run(&format!("set --motion-table {}", path.display()))
    };
    load("").refused(1, &["curve.csv", "degrees,travel"]);
    load("degrees,travel\n0,0\n90,x\n").refused(1, &["curve.csv", "line 3"]);
    load("degrees,travel\n0,0\n90,5\n80,7\n").refused(1, &["line 4", "must rise"]);
    load("degrees,travel\n0,0\n").refused(1, &["never moves"]);
    load("\u{FEFF}Degrees, Travel\r\n10,0\r\n60,1.2\r\n140,6.4\r\n190,7.62\r\n,\r\n").ok();
    assert_has(&simulator.status(), &json!({"run": "on", "transport": "claw"}));
}

#[test]
fn the_simulator_links_its_port_where_asked_and_replaces_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("board").display().to_string();
    // The second finds the link that the first, being killed, left behind.
    for _ in 0..2 {
        let simulator = Simulator::start("model", &format!("--input-speed 0 --port {link}"));
        assert_eq!((&simulator.port, &simulator.status()["design"]), (&link, &json!("recorder")));
    }
    fs::remove_file(&link).unwrap();
    fs::write(&link, "mine").unwrap();
    board(&link, "simulate --engine model --seconds 1").refused(1, &[&link]);
    board(&link, "status").refused(1, &[&link, "serial port"]);
    assert_eq!(fs::read_to_string(&link).unwrap(), "mine");
}
