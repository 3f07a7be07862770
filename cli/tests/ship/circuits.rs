//! The circuits of the wiring page, simulated from their netlists in `circuits/`.

use std::fs;
use std::process::Command;

use crate::common::Outcome;
use crate::manual::root;

/// What ngspice measures of a circuit, by the names that its netlist prints.
fn simulate(circuit: &str) -> impl Fn(&str) -> f64 {
    let netlist = root().join(format!("circuits/{circuit}.cir"));
    let log = Outcome::of(Command::new("ngspice").arg("-b").arg(netlist)).ok();
    move |name| {
        let value = log.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(" = "));
        value.unwrap_or_else(|| panic!("no {name} in:\n{log}")).parse().unwrap()
    }
}

#[track_caller]
fn assert_stated(figures: &[String]) {
    let page = fs::read_to_string(root().join("docs/reference/wiring.md")).unwrap();
    for figure in figures {
        assert!(page.contains(&format!("| {figure} |")), "the wiring page lacks {figure}");
    }
}

#[test]
#[ignore = "needs ngspice"]
fn the_ltc_output_meets_the_standard_into_its_load() {
    let [volts, rise, ohms, headroom] =
        ["volts", "rise_us", "ohms", "headroom_volts"].map(simulate("ltc-output"));
    // IEC 60461, 8.6.
    assert!((1.0..=2.0).contains(&volts), "{volts} V");
    assert!((30.0..=50.0).contains(&rise), "{rise} µs");
    assert!(ohms <= 50.0, "{ohms} Ω");
    assert_stated(&[
        format!("{volts:.1} V"),
        format!("{rise:.0} µs"),
        format!("{ohms:.0} Ω"),
        format!("{headroom:.1} V"),
    ]);
}

#[test]
#[ignore = "needs ngspice"]
fn the_ltc_input_has_hysteresis_and_keeps_the_weakest_signal_even() {
    let [hysteresis, duty] = ["hysteresis_mv", "duty_percent"].map(simulate("ltc-input"));
    // The standard lets a mid-bit edge stray by 0.5% of a bit.
    assert!((duty - 50.0).abs() < 0.5, "{duty}%");
    assert_stated(&[format!("±{hysteresis:.1} mV"), format!("{duty:.1}%")]);
}

#[test]
#[ignore = "needs ngspice"]
fn the_led_driver_follows_a_short_flash_and_stays_dark_while_the_fpga_loads() {
    let [current, flash, gate] =
        ["milliamperes", "flash_us", "loading_gate_volts"].map(simulate("led-driver"));
    // The most sensitive logic-level MOSFETs begin to conduct at 0.4 V.
    assert!(gate < 0.4, "{gate} V");
    assert_stated(&[format!("{current:.0} mA"), format!("{flash:.2} µs"), format!("{gate:.2} V")]);
}

#[test]
#[ignore = "needs schemdraw"]
fn the_schematics_are_those_of_the_netlists() {
    let (folder, circuits) = (tempfile::tempdir().unwrap(), root().join("circuits"));
    let python = std::env::var("FILMTC_PYTHON").unwrap_or("python3".into());
    Outcome::of(Command::new(python).arg(circuits.join("draw.py")).arg(folder.path())).ok();
    for name in ["led-driver.svg", "ltc-input.svg", "ltc-output.svg"] {
        let [drawn, kept] = [folder.path(), &circuits].map(|at| fs::read(at.join(name)).unwrap());
        assert!(drawn == kept, "{name} is stale: run `python circuits/draw.py circuits`");
    }
}
