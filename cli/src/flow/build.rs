//! `filmtc build`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use filmtc_boards::{Build, Design};
use filmtc_model::cores::video::TelecineConfig;

use super::target_args::{BoardArg, DesignArg};
use crate::board::setting_args::SettingArgs;
use crate::board::table_args::TableArgs;
use crate::failure::{WrongCall, say};
use crate::output::ForceArg;
use crate::progress;

#[derive(clap::Args)]
#[command(after_help = "The settings are those that the board powers up with.")]
pub struct Args {
    #[command(flatten)]
    target: BoardArg,
    /// The folder for top.bin, top.v, top.pcf and report.json [default: build/BOARD, or
    /// build/BOARD-telecine]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: ForceArg,
    /// What to build
    #[arg(long, value_enum, ignore_case = true, default_value = "recorder")]
    design: DesignArg,
    /// Place with this seed alone [default: 1 to 4, until timing is met]
    #[arg(long, value_parser = clap::value_parser!(u32).range(..=i64::from(i32::MAX)))]
    seed: Option<u32>,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    settings: SettingArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let design = design(args)?;
    let folder = args.out.clone().unwrap_or_else(|| args.target.default_folder(args.design));
    Build::check_folder_with(&folder, args.force.guard())?;

    let spinner = progress::bar(None);
    spinner.enable_steady_tick(Duration::from_millis(100));
    let built = filmtc_boards::build(&design, args.seed.map_or(1..=4, |seed| seed..=seed))?;
    drop(spinner);

    built.save_with(&folder, args.force.guard())?;
    say(format_args!("wrote {}", folder.join("top.bin").display()));
    Ok(writeln!(io::stdout(), "{}", built.report)?)
}

fn design(args: &Args) -> Result<Design> {
    let (board, table) = (args.target.board, args.table.table()?);
    let design = match args.design {
        DesignArg::Telecine if table.is_some() => {
            return Err(WrongCall("the telecine design has no motion table".into()).into());
        }
        DesignArg::Telecine => {
            let mut settings = *TelecineConfig::default().settings();
            args.settings.apply(&mut settings)?;
            Design::telecine(board, &settings)
        }
        DesignArg::Recorder => {
            let mut settings = board.recorder_settings();
            args.settings.beside(table.as_ref()).apply(&mut settings)?;
            crate::board::exposure::warn(&settings, table.as_ref());
            Design::recorder(board, &settings, table)
        }
    };
    Ok(design.map_err(|cause| WrongCall(cause.to_string()))?)
}
