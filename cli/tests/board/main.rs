//! `filmtc board`, against `filmtc board simulate` and against faulty lines.
//!
//! Every command here is given a pseudo-terminal of the test's own, so none can reach a board.

#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;
mod faults;
mod loop_test;
mod settings;
mod simulated;

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Stdio};

use common::Outcome;

/// Runs `filmtc board` on `port`. The arguments are split at spaces, and `""` is an empty one.
fn board(port: &str, arguments: &str) -> Outcome {
    let arguments = arguments.split(' ').map(|word| if word == "\"\"" { "" } else { word });
    Outcome::of(common::command(Path::new(".")).arg("board").args(arguments).args(["--port", port]))
}

/// A running `filmtc board simulate`.
struct Simulator {
    child: Child,
    port: String,
}

impl Simulator {
    fn start(engine: &str, arguments: &str) -> Self {
        let mut command = common::command(Path::new("."));
        command
            .args(["board", "simulate", "--seconds", "600", "--engine", engine])
            .args(arguments.split_whitespace());
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let port = BufReader::new(child.stdout.take().unwrap()).lines().next();
        Self { child, port: port.expect("the simulator names its port").unwrap() }
    }

    fn run(&self, arguments: &str) -> Outcome {
        board(&self.port, arguments)
    }

    fn status(&self) -> serde_json::Value {
        self.run("status --format json").json().remove(0)
    }
}

impl Drop for Simulator {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
