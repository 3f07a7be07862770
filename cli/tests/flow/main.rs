//! `filmtc build` and `filmtc flash`.
//!
//! `flash` always runs with a `PATH` on which openFPGALoader is absent or sees only emulated
//! boards, so no test can reach a real one.

#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;
mod flash;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::Outcome;
use tempfile::{TempDir, tempdir};

/// Runs `filmtc` in `folder`, with no tools but those in it.
fn isolated(folder: impl AsRef<Path>, arguments: &str) -> Outcome {
    let folder = folder.as_ref();
    Outcome::of(common::command(folder).env("PATH", folder).args(arguments.split(' ')))
}

/// A folder with a shell script called `tool` in it.
fn with_tool(tool: &str, script: &str) -> TempDir {
    let folder = tempdir().unwrap();
    // Another process writes it: a file that this one held open could leak into another test's
    // child, and could not be run until that had let go.
    let mut install = Command::new("sh");
    install.current_dir(&folder).args([
        "-c",
        r#"printf '#!/bin/sh\n%s\n' "$1" > "$0" && chmod +x "$0""#,
        tool,
        script,
    ]);
    assert!(install.status().unwrap().success());
    folder
}

fn names(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|file| file.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn a_missing_tool_names_its_package_and_nothing_is_written() {
    let folder = tempdir().unwrap();
    isolated(&folder, "build --board icestick --out out")
        .refused(1, &["yosys", "Debian package yosys"]);
    assert!(names(folder.path()).is_empty());
    isolated(with_tool("yosys", "true"), "build --board icestick")
        .refused(1, &["Debian package nextpnr-ice40"]);
    isolated(&folder, "flash --board icestick").refused(1, &["Debian package openfpgaloader"]);
}

#[test]
fn a_failing_tool_shows_its_log() {
    let outcome =
        isolated(with_tool("yosys", "echo out of cheese; exit 3"), "build --board icestick");
    assert!(outcome.status == Some(1) && outcome.stderr.contains("out of cheese"), "{outcome:?}");
}

#[test]
fn wrong_settings_are_refused_before_any_tool_runs() {
    let refusals: [(&str, &[&str]); 7] = [
        ("--board arty", &["--board", "alchitry-cu"]),
        ("--board alchitry-cu --start 01:00:00;00", &["start", "drop frame"]),
        ("--board alchitry-cu --scene a~", &["--scene", "'~'"]),
        ("--board icebreaker --distance 200", &["--distance", "128 frames"]),
        ("--board icestick --jam once", &["icestick", "jam"]),
        ("--board icestick --source quadrature", &["icestick", "tach"]),
        ("--board icestick --pull-down 150", &["icestick"]),
    ];
    for (flags, words) in refusals {
        isolated(tempdir().unwrap(), &format!("build {flags}")).refused(2, words);
    }
}

#[test]
#[ignore = "needs the iCE40 tools"]
fn build_leaves_four_files_that_only_their_own_board_takes() {
    let folder = tempdir().unwrap();
    let summary = common::filmtc(
        folder.path(),
        &["build", "--board", "icestick", "--rate", "25", "--scene", "1"],
    )
    .ok();
    assert!(
        summary.starts_with("icestick: ") && summary.contains("of 1280 logic cells"),
        "{summary}"
    );
    assert_eq!(
        names(&folder.path().join("build/icestick")),
        ["report.json", "top.bin", "top.pcf", "top.v"]
    );
    isolated(&folder, "flash --board icestick").refused(1, &["Debian package openfpgaloader"]);
    isolated(&folder, "flash --board icestick --design telecine build/icestick")
        .refused(1, &["is the recorder"]);
    isolated(&folder, "flash --board icebreaker build/icestick")
        .refused(1, &["built for icestick"]);
}
