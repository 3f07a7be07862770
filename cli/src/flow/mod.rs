//! `filmtc build` and `filmtc flash`.

mod build;
mod flash;

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use filmtc_boards::Board;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Build a bitstream for a board
    Build(Box<build::Args>),
    /// Write a bitstream to the attached board's flash
    Flash(flash::Args),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Build(args) => build::run(&args),
            Self::Flash(args) => flash::run(&args),
        }
    }
}

#[derive(clap::Args)]
struct BoardArg {
    /// The board
    #[arg(long, ignore_case = true, value_parser = board_parser())]
    board: Board,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DesignArg {
    /// Writes code at a film head, and reads it
    Recorder,
    /// Stamps video with key numbers and the film's time code; for a Cu
    Telecine,
}

impl DesignArg {
    const fn name(self) -> &'static str {
        match self {
            Self::Recorder => "recorder",
            Self::Telecine => "telecine",
        }
    }
}

impl BoardArg {
    /// Where `build` puts its files, and `flash` looks for them, unless told otherwise.
    fn default_folder(&self, design: DesignArg) -> PathBuf {
        let folder = match design {
            DesignArg::Recorder => self.board.name().to_owned(),
            other => format!("{}-{}", self.board.name(), other.name()),
        };
        ["build", &folder].iter().collect()
    }
}

fn board_parser() -> impl TypedValueParser<Value = Board> {
    let names = PossibleValuesParser::new(Board::ALL.iter().map(|board| board.name()));
    names.try_map(|name| Board::named(&name).ok_or("unknown board"))
}
