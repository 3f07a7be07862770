//! The `filmtc` command: arguments and printing.

mod audio;
mod board;
mod check;
mod code_args;
mod curve_file;
mod export;
mod failure;
mod flow;
mod manual;
mod names;
mod output;
mod progress;
mod quantity;
mod records;
mod shoot;
mod video;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

/// Write, read and check SMPTE film time code, and build the gateware that records it.
#[derive(Parser)]
#[command(name = "filmtc", version, arg_required_else_help = true)]
enum Cli {
    #[command(flatten)]
    Audio(audio::Command),
    #[command(flatten)]
    Check(check::Command),
    #[command(flatten)]
    Shoot(shoot::Command),
    #[command(flatten)]
    Flow(flow::Command),
    #[command(flatten)]
    Board(board::Command),
    #[command(flatten)]
    Video(video::Command),
    /// Write a core as Verilog, with its port table, a FuseSoC file and a self-checking bench
    Export(export::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

fn main() -> ExitCode {
    let outcome = match Cli::try_parse() {
        Ok(Cli::Audio(command)) => command.run(),
        Ok(Cli::Check(command)) => command.run(),
        Ok(Cli::Shoot(command)) => command.run(),
        Ok(Cli::Flow(command)) => command.run(),
        Ok(Cli::Board(command)) => command.run(),
        Ok(Cli::Video(command)) => command.run(),
        Ok(Cli::Export(args)) => export::run(args),
        Ok(Cli::Completions { shell }) => manual::completions(shell, Cli::command()),
        Ok(Cli::Man) => manual::man(Cli::command()),
        Err(error) => return failure::report_arguments(&error),
    };
    outcome.map_or_else(|error| failure::report(&error), |()| ExitCode::SUCCESS)
}
