//! Times `filmtc decode` beside a C loop around libltc, on an hour of clean code.
//!
//! Build `filmtc` with the same profile first. It needs Linux, gcc and libltc-dev. An argument
//! gives another number of hours; each takes 346 MB in the temporary folder.

use std::fs::{self, File};
use std::process::Command;
use std::time::Duration;
use std::{env, thread};

const ROUNDS: usize = 5;

fn main() {
    let hours: usize =
        env::args().nth(1).map_or(1, |hours| hours.parse().expect("a number of hours"));
    let filmtc = env::current_exe().unwrap().ancestors().nth(2).unwrap().join("filmtc");
    let libltc = filmtc_testkit::Libltc::build();
    let (wav, csv) = (libltc.folder().join("code.wav"), libltc.folder().join("words.csv"));
    let frames = hours * 86_400;
    let encoded = Command::new(&filmtc)
        .arg("encode")
        .arg(&wav)
        .args(["--frames", &frames.to_string()])
        .status();
    assert!(encoded.expect("build filmtc first").success());

    let (mut ours, mut theirs) = (Command::new(&filmtc), Command::new(libltc.program()));
    ours.arg("decode").arg(&wav).args(["--format", "csv"]);
    theirs.args(["read", "48000", "44"]);
    let mut costs = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (command, costs) in [&mut ours, &mut theirs].into_iter().zip(&mut costs) {
            costs.push(cost(
                command.stdin(File::open(&wav).unwrap()).stdout(File::create(&csv).unwrap()),
            ));
            assert!(fs::read_to_string(&csv).unwrap().lines().count().abs_diff(frames) <= 1);
        }
    }
    let medians = costs.map(|mut costs| {
        costs.sort_unstable();
        costs[ROUNDS / 2]
    });
    for (name, (ticks, kilobytes)) in ["filmtc", "libltc"].into_iter().zip(medians) {
        println!(
            "{name}: {:.2} s of CPU, {:.1} MB",
            ticks as f64 / 100.0,
            kilobytes as f64 / 1000.0
        );
    }
    println!("filmtc is {:.2} times as fast", medians[1].0 as f64 / medians[0].0 as f64);
}

/// Runs `command`, and gives its CPU time in hundredths of a second and its peak memory in KB.
fn cost(command: &mut Command) -> (u64, u64) {
    let (before, mut peak) = (children_ticks(), 0);
    let mut child = command.spawn().unwrap();
    while child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(20));
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        peak = line.map_or(peak, |line| line.trim_end_matches("kB").trim().parse().unwrap());
    }
    (children_ticks() - before, peak)
}

/// The user and system time of the children that have ended: fields 16 and 17 of `stat`.
fn children_ticks() -> u64 {
    let stat = fs::read_to_string("/proc/self/stat").unwrap();
    let after_name = stat.rsplit(") ").next().unwrap().split(' ');
    after_name.skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
}
