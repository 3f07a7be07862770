//! Follows each guide in `docs/guides` as a reader would, in an empty folder.
//!
//! - In a `console` block, a line that starts with `$ ` is a command, and a `\` carries it on. The
//!   lines under it are what it prints on both streams. `...` stands for any text, and on a line of
//!   its own for any number of lines.
//! - A command must succeed, unless the next one is `echo $?`, which shows its status.
//! - A command that ends in `&` runs until the guide is over.
//! - A block with a name after its language, such as `csv claw.csv`, is a file to save.
//! - `rust` blocks are doc tests of `filmtc-sim` or `filmtc-media`.
//!
//! The only commands that are not run are those that need a physical board.

#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use tempfile::tempdir;

use crate::common::Outcome;
use crate::manual::{files, root};

const ELIDED: &str = "...";

enum Step<'a> {
    Save { name: &'a str, text: String },
    Run(Run<'a>),
}

struct Run<'a> {
    command: String,
    shown: Vec<&'a str>,
    status: i32,
}

fn steps(guide: &str) -> Vec<Step<'_>> {
    let (mut steps, mut lines) = (Vec::new(), guide.lines());
    while let Some(line) = lines.next() {
        let Some(label) = line.trim_start().strip_prefix("```") else { continue };
        let block = Vec::from_iter(lines.by_ref().take_while(|line| line.trim() != "```"));
        match label.split_once(' ') {
            Some((_, name)) => steps.push(Step::Save { name, text: block.join("\n") + "\n" }),
            None if label == "console" => steps.extend(runs(&block).into_iter().map(Step::Run)),
            None => assert!(
                ["rust", "rust,no_run", "toml"].contains(&label),
                "nothing tries a `{label}` block"
            ),
        }
    }
    steps
}

fn runs<'a>(block: &[&'a str]) -> Vec<Run<'a>> {
    let (mut runs, mut lines) = (Vec::<Run>::new(), block.iter());
    while let Some(line) = lines.next() {
        match (line.strip_prefix("$ "), runs.last_mut()) {
            (Some("echo $?"), Some(last)) => last.status = lines.next().unwrap().parse().unwrap(),
            (Some(first), _) => {
                let mut command = first.to_owned();
                while command.ends_with('\\') {
                    command.pop();
                    command += lines.next().unwrap();
                }
                runs.push(Run { command, shown: Vec::new(), status: 0 });
            }
            (None, Some(last)) => last.shown.push(line),
            (None, None) => panic!("no command comes before `{line}`"),
        }
    }
    runs
}

/// Whether `command` would look for a board. A simulated one is a port in the guide's own folder.
fn needs_a_board(command: &str) -> bool {
    command.contains("filmtc flash")
        || command.contains("filmtc board") && !command.contains("--port ./")
}

fn line_fits(shown: &str, printed: &str) -> bool {
    let Some((before, after)) = shown.split_once(ELIDED) else { return shown == printed };
    printed.strip_prefix(before).is_some_and(|rest| {
        (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|rest| line_fits(after, rest))
    })
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], _) => printed.is_empty(),
        ([ELIDED, rest @ ..], _) => (0..=printed.len()).any(|at| fits(rest, &printed[at..])),
        ([line, rest @ ..], [first, others @ ..]) => {
            line_fits(line.trim_end(), first.trim_end()) && fits(rest, others)
        }
        (_, []) => false,
    }
}

/// A shell that runs `script` in `folder`, with this build's `filmtc` first on its path.
fn shell(folder: &Path, script: &str) -> Command {
    let ours = Path::new(env!("CARGO_BIN_EXE_filmtc")).parent().unwrap().to_owned();
    let others = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([ours].into_iter().chain(env::split_paths(&others))).unwrap();
    let mut shell = Command::new("bash");
    shell.args(["-o", "pipefail", "-c", &format!("exec 2>&1; {script}")]);
    shell.current_dir(folder).env("PATH", path).stdin(Stdio::null());
    shell
}

/// A command that was left running, and is stopped when dropped.
struct Background(Child);

impl Background {
    fn start(folder: &Path, command: &str) -> Self {
        Self(shell(folder, &format!("exec {command}")).stdout(Stdio::piped()).spawn().unwrap())
    }

    /// Waits for the first `count` lines.
    fn lines(&mut self, count: usize) -> String {
        let lines = BufReader::new(self.0.stdout.as_mut().unwrap()).lines().take(count);
        lines.map(|line| line.unwrap() + "\n").collect()
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        // These fail only if it has ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Returns the commands that were left out, or else the first that did not do as the guide says.
fn follow(guide: &str) -> Result<Vec<String>, String> {
    let folder = tempdir().unwrap();
    let (mut running, mut left_out, mut tried) = (Vec::new(), Vec::new(), false);
    for step in steps(guide) {
        let Run { command, shown, status } = match step {
            Step::Run(run) => run,
            Step::Save { name, text } => {
                fs::write(folder.path().join(name), text).unwrap();
                continue;
            }
        };
        let (found, printed) = if needs_a_board(&command) {
            left_out.push(command.clone());
            // So the guide can show no output, which nobody has seen.
            (Some(0), String::new())
        } else if let Some(command) = command.strip_suffix(" &") {
            let mut background = Background::start(folder.path(), command);
            let printed = background.lines(shown.len());
            running.push(background);
            (Some(0), printed)
        } else {
            tried = true;
            let outcome = Outcome::of(&mut shell(folder.path(), &command));
            (outcome.status, outcome.stdout)
        };
        if found != Some(status) || !fits(&shown, &Vec::from_iter(printed.lines())) {
            let shown = shown.join("\n");
            return Err(format!(
                "$ {command}\nThe guide has status {status} and:\n{shown}\n\
                 The command gave status {found:?} and:\n{printed}"
            ));
        }
    }
    tried.then_some(left_out).ok_or("the guide has no command".into())
}

#[track_caller]
fn assert_holds(name: &str, left_out: &[&str]) {
    let guide = fs::read_to_string(root().join("docs/guides").join(name)).unwrap();
    assert_eq!(follow(&guide).unwrap_or_else(|why| panic!("{name}: {why}")), left_out);
}

#[test]
#[ignore = "needs the iCE40 tools"]
fn the_camera_guide_holds_but_for_flashing_a_board() {
    assert_holds("camera.md", &["filmtc flash --board alchitry-cu"]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_recordings_guide_holds() {
    assert_holds("recordings.md", &[]);
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn the_cores_guide_holds() {
    assert_holds("cores.md", &[]);
}

#[test]
fn every_guide_has_a_test() {
    for guide in files(&root().join("docs/guides"), "md") {
        let call = format!("assert_holds({:?}", guide.file_name().unwrap());
        assert!(include_str!("guides.rs").contains(&call), "no test follows {guide:?}");
    }
}

#[test]
fn a_guide_that_is_wrong_fails() {
    let holds = |block: &str| follow(&format!("```console\n{block}\n```\n")).is_ok();
    for right in [
        "$ seq \\\n 3\n1\n2\n3",
        "$ seq 3\n...\n3",
        "$ echo one two three >&2\no... t...ee",
        "$ false\n$ echo $?\n1",
    ] {
        assert!(holds(right), "{right}");
    }
    for wrong in [
        "$ seq 3\n1\n2",
        "$ seq 3\n1\n2\n3\n4",
        "$ seq 3\n...\n2",
        "$ seq 3\n1...3",
        "$ echo one two\none ...s",
        "$ echo warning >&2",
        "$ false",
        "$ true\n$ echo $?\n1",
        "$ a-tool-that-is-missing | cat\n...",
        "$ true\n$ echo one &\ntwo",
    ] {
        assert!(!holds(wrong), "{wrong}");
    }
    assert!(follow("Only prose.").is_err());
}

#[test]
fn only_a_simulated_board_is_spoken_to() {
    assert!(needs_a_board("filmtc flash --board icestick"));
    assert!(needs_a_board("filmtc board jam"));
    assert!(needs_a_board("filmtc board jam --port /dev/ttyUSB1"));
    assert!(!needs_a_board("filmtc board jam --port ./board"));
}
