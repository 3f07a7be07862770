//! The flags that choose a board and a design.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use filmtc_boards::Board;

#[derive(clap::Args)]
pub struct BoardArg {
    /// The board
    #[arg(long, ignore_case = true, value_parser = board_parser())]
    pub board: Board,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum DesignArg {
    /// Writes code at a film head, and reads it
    Recorder,
    /// Stamps video with key numbers and the film's time code; for a Cu
    Telecine,
}

impl DesignArg {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Recorder => "recorder",
            Self::Telecine => "telecine",
        }
    }
}

impl BoardArg {
    /// Where `build` puts its files, and `flash` looks for them, unless told otherwise.
    pub fn default_folder(&self, design: DesignArg) -> PathBuf {
        let folder = match design {
            DesignArg::Recorder => self.board.name().to_owned(),
            other => format!("{}-{}", self.board.name(), other.name()),
        };
        ["build", &folder].iter().collect()
    }
}

pub fn board_parser() -> impl TypedValueParser<Value = Board> {
    let names = PossibleValuesParser::new(Board::ALL.iter().map(|board| board.name()));
    names.try_map(|name| Board::named(&name).ok_or("unknown board"))
}
