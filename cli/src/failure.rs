//! How errors reach the user: one line on standard error, and an exit status.

use std::io::{self, Write};
use std::{fmt, process::ExitCode};

use clap::error::ErrorKind;
use filmtc_media::Cause;

use crate::output::OutputError;

/// Arguments that each parse but cannot be used together. Exits 2, like a parse error.
#[derive(Debug)]
pub struct WrongCall(pub String);

impl fmt::Display for WrongCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for WrongCall {}

/// Failures that have each been told already. Exits 1, with nothing more said.
#[derive(Debug)]
pub struct Reported;

impl fmt::Display for Reported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("some files failed")
    }
}

impl std::error::Error for Reported {}

const WRONG_CALL: u8 = 2;

/// Prints a line on standard error, and carries on if that is closed.
pub fn say(message: impl fmt::Display) {
    let _ = writeln!(io::stderr(), "filmtc: {message}");
}

/// Adds `advice` to the error of a file that could be read as raw samples.
pub fn if_no_header(advice: &str) -> impl FnOnce(filmtc_media::Error) -> anyhow::Error {
    move |error| match error.cause() {
        Cause::NoHeader(_) => anyhow::anyhow!("{error}{advice}"),
        _ => error.into(),
    }
}

/// An error and its causes, in one line.
pub fn describe(error: &anyhow::Error) -> String {
    let is_kept = matches!(error.downcast_ref(), Some(OutputError::Kept(..)));
    format!("{error:#}{}", if is_kept { " unless you give --force" } else { "" })
}

/// Reports a command's error. A reader that closed our standard output is no error.
pub fn report(error: &anyhow::Error) -> ExitCode {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    if causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    if !error.is::<Reported>() {
        say(describe(error));
    }
    let output = error.downcast_ref::<OutputError>();
    let is_wrong_call = error.is::<WrongCall>() || matches!(output, Some(OutputError::Twice(_)));
    if is_wrong_call { ExitCode::from(WRONG_CALL) } else { ExitCode::FAILURE }
}

/// Reports what clap refused, or prints the help that was asked for.
pub fn report_arguments(error: &clap::Error) -> ExitCode {
    if !matches!(
        error.kind(),
        ErrorKind::ValueValidation | ErrorKind::InvalidValue | ErrorKind::ArgumentConflict
    ) {
        error.exit();
    }
    // The first paragraph names the flag and the cause; the rest is usage.
    let text = error.to_string();
    let lines: Vec<&str> =
        text.lines().map(str::trim).take_while(|line| !line.is_empty()).collect();
    say(lines.join(" ").trim_start_matches("error: "));
    ExitCode::from(WRONG_CALL)
}
