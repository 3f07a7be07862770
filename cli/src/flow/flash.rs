//! `filmtc flash`.

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;
use filmtc_boards::{BuildReport, Error};

use super::target_args::{BoardArg, DesignArg};
use crate::failure::say;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    target: BoardArg,
    /// The design that the board is wired for
    #[arg(long, value_enum, ignore_case = true, default_value = "recorder")]
    design: DesignArg,
    /// A top.bin, or the folder that `filmtc build` wrote [default: where it writes them]
    bitstream: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let (board, design) = (args.target.board, args.design.name());
    let given = args
        .bitstream
        .clone()
        .unwrap_or_else(|| args.target.default_folder(args.design).join("top.bin"));
    let bitstream = if given.is_dir() { given.join("top.bin") } else { given };
    if args.bitstream.is_none() && !bitstream.exists() {
        let missing = format!(
            "there is no {}: run `filmtc build --board {board} --design {design}`",
            bitstream.display()
        );
        ensure!(filmtc_boards::attached()?, "{}; and {missing}", Error::NoBoard);
        bail!(missing);
    }

    // The bitstream of another board or design would drive the wrong pins.
    let report = fs::read(bitstream.with_file_name("report.json"))
        .ok()
        .filter(|_| bitstream.ends_with("top.bin"));
    if let Some(report) = report.and_then(|json| serde_json::from_slice::<BuildReport>(&json).ok())
    {
        ensure!(
            report.board == board.name(),
            "{} was built for {}, not {board}",
            bitstream.display(),
            report.board
        );
        let is_ours = DesignArg::from_str(&report.design, false).is_ok();
        ensure!(
            !is_ours || report.design == design,
            "{} is the {other}, which drives other pins than the {design}: give --design {other}",
            bitstream.display(),
            other = report.design
        );
    }
    filmtc_boards::flash(&bitstream)?;
    say(format_args!("wrote {} to the board's flash", bitstream.display()));
    Ok(())
}
