//! The workspace's tests, run one at a time.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use crate::tree::{Tree, output_of, rendered};

/// A mutant may ask for any amount of memory, and write without end.
const LIMITS: [&str; 3] = ["--data=4000000000", "--fsize=2000000000", "--core=0"];

/// A test that plain `cargo test` runs.
pub struct Test {
    /// Its package's folder, its binary and its path, as in `sim/code/writer::x::rtl`.
    pub name: String,
    path: String,
    binary: PathBuf,
    package: PathBuf,
    pub target: Target,
}

/// What tells cargo to build one test binary, such as `--manifest-path=sim/Cargo.toml --test=code`.
pub type Target = Vec<String>;

/// What a test does on the true code.
pub struct Trace {
    pub seconds: f64,
    pub reached: BTreeSet<usize>,
}

/// How a test of a mutant ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Passed,
    Failed,
    Hung,
}

/// Whether `name` starts with one of `prefixes`, if there are any.
pub fn is_chosen(name: &str, prefixes: &[String]) -> bool {
    prefixes.is_empty() || prefixes.iter().any(|prefix| name.starts_with(prefix))
}

/// Builds the tests that `prefixes` choose, and lists them.
pub fn build(tree: &Tree, prefixes: &[String]) -> Result<Vec<Test>> {
    let model_alone = !prefixes.is_empty() && prefixes.iter().all(|p| p.starts_with("model/"));
    let packages: &[&str] = if model_alone {
        &["-p", "filmtc-model"]
    } else {
        &["--workspace", "--exclude", "filmtc-mutate"]
    };
    let (messages, built) = tree.cargo(&[&["test", "--no-run", "--tests"], packages].concat())?;
    ensure!(built, "the tests do not build:\n{}", rendered(&messages));
    let mut tests = list(&messages)?;
    tests.retain(|test| is_chosen(&test.name, prefixes));
    ensure!(!tests.is_empty(), "no test's name starts with {}", prefixes.join(" or "));
    Ok(tests)
}

/// The tests in the binaries that cargo's `messages` name.
pub fn list(messages: &[Value]) -> Result<Vec<Test>> {
    let mut tests = Vec::new();
    for message in messages.iter().filter(|message| message["profile"]["test"] == true) {
        let text = |pointer| message.pointer(pointer).and_then(|v| v.as_str()).context(pointer);
        let (binary, target) = (Path::new(text("/executable")?), text("/target/name")?);
        let package = Path::new(text("/manifest_path")?).with_file_name("");
        let folder = package.file_name().unwrap_or_default().display();
        let choice = match text("/target/kind/0")? {
            "lib" => "--lib".to_owned(),
            kind => format!("--{kind}={target}"),
        };
        let list = |more: &[&str]| output_of(Command::new(binary).arg("--list").args(more));
        let (all, ignored) = (list(&[])?, list(&["--ignored"])?);
        for line in all.lines().filter(|line| !ignored.lines().any(|other| other == *line)) {
            let Some(path) = line.strip_suffix(": test") else { continue };
            tests.push(Test {
                name: format!("{folder}/{target}/{path}"),
                path: path.into(),
                binary: binary.into(),
                package: package.clone(),
                target: vec![format!("--manifest-path={folder}/Cargo.toml"), choice.clone()],
            });
        }
    }
    Ok(tests)
}

impl Test {
    /// Limits the test's processor time, which a busy machine does not stretch.
    fn command(&self, seconds: u64, scratch: &Path) -> Result<Command> {
        let _ = std::fs::remove_dir_all(scratch);
        std::fs::create_dir_all(scratch)?;
        let mut command = Command::new("timeout");
        command.args(["--signal=KILL", &(seconds * 10 + 20).to_string()]);
        command.args(["prlimit", &format!("--cpu={seconds}")]).args(LIMITS);
        command.arg(&self.binary).args(["--exact", &self.path]).current_dir(&self.package);
        command.env("TMPDIR", scratch).env("FILMTC_CACHE", scratch).env("RUST_BACKTRACE", "0");
        command.stdin(Stdio::null());
        Ok(command)
    }

    /// Runs the test on the true code, where it must pass.
    pub fn trace(&self, scratch: &Path) -> Result<Trace> {
        let (mut command, file) = (self.command(3600, scratch)?, scratch.join("trace"));
        std::fs::write(&file, "")?;
        let began = Instant::now();
        let output = command.env("MUTANT_TRACE", &file).output().context("cannot run timeout")?;
        let seconds = began.elapsed().as_secs_f64();
        let printed = [output.stdout, output.stderr].concat();
        let printed = String::from_utf8_lossy(&printed);
        ensure!(output.status.success(), "{}:\n{printed}", self.name);
        let lines = std::fs::read_to_string(&file)?;
        let reached = lines.lines().map(str::parse).collect::<Result<_, _>>()?;
        Ok(Trace { seconds, reached })
    }

    /// Runs the test with the `thrown` switch thrown, if its build has that switch.
    pub fn run(&self, thrown: &str, trace: &Trace, scratch: &Path) -> Result<Ending> {
        let mut command = self.command((trace.seconds * 4.0 + 1.0).round() as u64, scratch)?;
        command.env("MUTANT", thrown).stdout(Stdio::null()).stderr(Stdio::null());
        let status = command.status()?;
        #[cfg(unix)]
        let signal = std::os::unix::process::ExitStatusExt::signal(&status);
        #[cfg(not(unix))]
        let signal = None;
        Ok(match (status.code(), signal) {
            (Some(0), _) => Ending::Passed,
            (Some(125..=127), _) => bail!("timeout or prlimit could not run {}", self.name),
            // Both limits on time end a test with SIGKILL.
            (Some(137), _) | (_, Some(9)) => Ending::Hung,
            _ => Ending::Failed,
        })
    }
}
