//! `filmtc flash`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail, ensure};
use clap::ValueEnum;
use filmtc_boards::{BuildReport, Error, Programmer, UsbAddress};

use super::target_args::{BoardArg, DesignArg};
use crate::failure::say;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    target: BoardArg,
    /// The design that the board is wired for
    #[arg(long, value_enum, ignore_case = true, default_value = "recorder")]
    design: DesignArg,
    /// Which board, if several are attached; without it they are listed
    #[arg(long, value_name = "BUS:DEVICE")]
    usb: Option<UsbAddress>,
    /// Believe --board, even if the board's USB product string names another
    #[arg(long)]
    ignore_product: bool,
    /// A top.bin, or the folder that `filmtc build` wrote [default: where it writes them]
    bitstream: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let bitstream = bitstream(args)?;
    let programmer = Programmer::find(args.usb).map_err(advise)?;
    if !args.ignore_product {
        programmer.check(args.target.board).map_err(advise)?;
    }
    programmer.flash(&bitstream)?;
    say(format_args!(
        "wrote {} to the board at {programmer}, and verified it",
        bitstream.display()
    ));
    Ok(())
}

/// The file to flash, unless it was built for another board or design and would drive the wrong
/// pins.
fn bitstream(args: &Args) -> Result<PathBuf> {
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
    ensure!(bitstream.exists(), "there is no {}", bitstream.display());

    if let Some(report) = BuildReport::beside(&bitstream) {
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
    Ok(bitstream)
}

/// Adds what to type instead.
fn advise(error: Error) -> anyhow::Error {
    match error {
        Error::SeveralBoards(_) => anyhow!("{error} with --usb"),
        Error::WrongBoard { found, .. } => anyhow!(
            "{error}: build and flash with --board {found}, or give --ignore-product if the string is wrong"
        ),
        _ => error.into(),
    }
}
