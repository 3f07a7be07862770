//! Signals that go to filmtc alone.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use tempfile::tempdir;

use crate::common::Outcome;
use crate::contents;

const HANG_UP: i32 = 1;
const TERMINATE: i32 = 15;
const SIGNALS: [i32; 3] = [HANG_UP, 2, TERMINATE];

/// The command, in `folder`, with `handling` of signals whatever this test inherited.
fn command(folder: &Path, handling: &str, line: &str) -> Command {
    let mut command = Command::new("/usr/bin/env");
    command.arg(handling).arg(env!("CARGO_BIN_EXE_filmtc")).args(line.split(' '));
    command.current_dir(folder).env("TMPDIR", folder).stdout(Stdio::piped());
    command
}

fn send(child: &Child, signal: i32) {
    Outcome::of(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())])).ok();
}

fn simulator(folder: &Path, handling: &str) -> Child {
    let line = "board simulate --engine model --seconds 60 --port link";
    let mut child = command(folder, handling, line).spawn().unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    assert!(folder.join("link").is_symlink());
    child
}

#[test]
fn an_interrupted_build_leaves_no_file_and_no_tool() {
    let tools = tempdir().unwrap();
    // Another process writes the script, as one that we held open could not be run.
    let yosys = r#"/bin/mkdir "$TMPDIR/abc"; echo $$ > "$0.pid"; exec /bin/sleep 60"#;
    let install = r#"printf '#!/bin/sh\n%s\n' "$0" > yosys && chmod +x yosys"#;
    Outcome::of(Command::new("sh").current_dir(&tools).args(["-c", install, yosys])).ok();
    let pid_file = tools.path().join("yosys.pid");
    for signal in SIGNALS {
        let folder = tempdir().unwrap();
        fs::write(&pid_file, "").unwrap();
        let mut build = command(folder.path(), "--default-signal", "build --board icestick");
        let mut child = build.env("PATH", tools.path()).spawn().unwrap();
        let pid = loop {
            assert!(child.try_wait().unwrap().is_none());
            match fs::read_to_string(&pid_file).unwrap().strip_suffix('\n') {
                Some(pid) => break pid.to_owned(),
                None => std::thread::sleep(std::time::Duration::from_millis(5)),
            }
        };
        send(&child, signal);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(contents(folder.path()), [].into());
        assert!(!Path::new("/proc").join(pid).exists(), "yosys still runs");
    }
}

#[test]
fn a_folder_that_could_not_be_filled_is_not_left() {
    let folder = tempdir().unwrap();
    let line = r#"trap '' XFSZ; ulimit -f 1; exec "$0" export reader --out new/folder"#;
    let mut limited = Command::new("sh");
    limited.current_dir(&folder).args(["-c", line, env!("CARGO_BIN_EXE_filmtc")]);
    Outcome::of(&mut limited).refused(1, &["cannot write"]);
    assert_eq!(contents(folder.path()), [].into());
}

#[test]
fn an_interrupted_simulator_leaves_no_link() {
    for signal in SIGNALS {
        let folder = tempdir().unwrap();
        let mut child = simulator(folder.path(), "--default-signal");
        send(&child, signal);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(contents(folder.path()), [].into());
    }
}

#[test]
fn a_hang_up_stays_ignored_under_nohup() {
    let folder = tempdir().unwrap();
    let mut child = simulator(folder.path(), "--ignore-signal=HUP");
    send(&child, HANG_UP);
    send(&child, TERMINATE);
    assert_eq!(child.wait().unwrap().signal(), Some(TERMINATE));
}

#[test]
fn the_simulator_keeps_a_link_to_another_kind_of_port() {
    let folder = tempdir().unwrap();
    // On macOS, the link to a board that is unplugged leads into the folder of the terminals.
    std::os::unix::fs::symlink("/dev/pts/cu.usbserial-1", folder.path().join("link")).unwrap();
    let line = "board simulate --engine model --seconds 0.1 --port link";
    Outcome::of(&mut command(folder.path(), "--default-signal", line)).refused(1, &["--port link"]);
}
