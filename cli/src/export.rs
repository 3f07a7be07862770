//! `filmtc export`.

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use filmtc_sim::export::{CATALOG, Entry, ModuleName};

use crate::failure::{WrongCall, say};
use crate::output::ForceArg;
use crate::quantity;

#[derive(clap::Args)]
pub struct Args {
    /// The core
    #[arg(ignore_case = true, value_parser = core_parser())]
    core: Entry,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The core's clock, such as 48000000 or 48MHz [default: 100MHz; 27MHz for video cores]
    #[arg(long, value_name = "HZ", alias = "clock-hz", value_parser = parse_hertz)]
    clock: Option<u32>,
    /// The root module's name, which starts every other module's too [default: filmtc_CORE]
    #[arg(long)]
    name: Option<ModuleName>,
    #[command(flatten)]
    force: ForceArg,
}

pub fn run(args: Args) -> Result<()> {
    let Args { core, out, clock, name, force } = args;
    let name =
        name.map_or_else(|| format!("filmtc_{}", core.name.replace('-', "_")).parse(), Ok)?;
    let export = core
        .build(clock.unwrap_or(core.usual_clock_hz))
        .map_err(|error| WrongCall(format!("--clock: {error}")))?;
    let files = export.files(&name)?;

    let contents: Vec<_> = files.iter().map(|file| (&*file.name, file.text.as_bytes())).collect();
    force.guard().write_folder(&out, &contents)?;
    let names: Vec<&str> = files.iter().map(|file| file.name.as_str()).collect();
    say(format_args!("wrote {} in {}", names.join(", "), out.display()));
    Ok(())
}

fn core_parser() -> impl TypedValueParser<Value = Entry> {
    let names = CATALOG.iter().map(|entry| PossibleValue::new(entry.name).help(entry.summary));
    PossibleValuesParser::new(names).try_map(|name| {
        CATALOG
            .iter()
            .copied()
            .find(|entry| entry.name.eq_ignore_ascii_case(&name))
            .ok_or("unknown core")
    })
}

fn parse_hertz(text: &str) -> Result<u32, &'static str> {
    let clock = quantity::hertz(text).filter(|hertz| (1000..=1_000_000_000).contains(hertz));
    clock.ok_or("a clock is a whole number of Hz from 1 kHz to 1000 MHz, such as 48000000 or 48MHz")
}
