//! `filmtc board simulate`.

use std::time::Duration;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use filmtc_model::cores::recorder::RecorderConfig;
use filmtc_model::host::{Settings, recorder};
use filmtc_model::{Address, CodeType, Counting, RateName};
use filmtc_sim::Engine;

use super::setting_args::SettingArgs;
use super::table_args::TableArgs;
use super::workbench::{BAUD, CLOCK_HZ, CodeFeed, Workbench};
use crate::code_args::{TypeArg, address_at};

#[derive(clap::Args)]
pub struct Args {
    /// What runs the gateware
    #[arg(long, default_value = "verilog", value_parser = engine())]
    engine: Engine,
    /// Stop after this long
    #[arg(long, value_parser = crate::quantity::seconds)]
    seconds: Option<Duration>,
    /// The first address of the code that is played into the board
    #[arg(long, value_name = "ADDRESS", default_value = "10:00:00:00")]
    input_start: Address,
    /// That code's frame rate [default: the board's at power-up]
    #[arg(long, value_name = "RATE")]
    input_rate: Option<RateName>,
    /// That code's type
    #[arg(long, value_name = "TYPE", value_enum, ignore_case = true, default_value = "c")]
    input_type: TypeArg,
    /// That code's speed: 1.00002 is 20 ppm fast, and 0 leaves the input silent
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = speed)]
    input_speed: f64,
    /// Wire the board's ltc pin to its code pin, in place of that code
    #[arg(long, conflicts_with_all = ["input_start", "input_rate", "input_type", "input_speed"])]
    loopback: bool,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    settings: SettingArgs,
}

fn engine() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["model", "rtl", "verilog"]).map(|name| match name.as_str() {
        "model" => Engine::Model,
        "rtl" => Engine::Rtl,
        _ => Engine::Verilog,
    })
}

fn speed(text: &str) -> Result<f64, &'static str> {
    let speed =
        text.trim().parse().ok().filter(|&speed| speed == 0.0 || (0.01..=30.0).contains(&speed));
    speed.ok_or("it must be 0, or from 0.01 to 30")
}

impl Args {
    pub fn run(self, link: Option<&str>) -> Result<()> {
        let mut settings = Settings::at_clock(&recorder::MAP, CLOCK_HZ);
        let table = self.table.table()?;
        self.settings.beside(table.as_ref()).apply(&mut settings)?;
        let config =
            RecorderConfig::at_baud(&settings, BAUD)?.with_table(table.unwrap_or_default());

        let (rate, drop_frame) = recorder::rate(&settings);
        let rate =
            self.input_rate.unwrap_or(RateName { rate, drop_frame: drop_frame.then_some(true) });
        let start = address_at("--input-start", self.input_start, rate)?;
        let addresses = Counting::starting_at(start, rate.rate)?.addresses(start)?;
        let feed = CodeFeed::new(
            addresses,
            CodeType::from(self.input_type),
            rate.rate.fps() * self.input_speed,
        );

        let workbench = Workbench::new(&self.engine, &config, (!self.loopback).then_some(feed))?;
        terminal::serve(workbench, link, self.seconds)
    }
}

#[cfg(not(unix))]
mod terminal {
    pub fn serve(
        _: crate::board::workbench::Workbench,
        _: Option<&str>,
        _: Option<std::time::Duration>,
    ) -> anyhow::Result<()> {
        anyhow::bail!("this system has no pseudo-terminals")
    }
}

#[cfg(unix)]
mod terminal {
    use std::io::{self, ErrorKind, Read, Write};
    use std::time::{Duration, Instant};

    use anyhow::{Context, Result, anyhow};
    use filmtc_boards::output::leftover::{Leftover, Thing};
    use serialport::{SerialPort, TTYPort};

    use crate::board::workbench::Workbench;

    /// Runs the board, no faster than real time, with its serial port on a pseudo-terminal.
    pub fn serve(
        mut workbench: Workbench,
        link: Option<&str>,
        limit: Option<Duration>,
    ) -> Result<()> {
        // Our own hold on the far end keeps the terminal alive between commands.
        let (mut near, far) = TTYPort::pair().context("cannot make a pseudo-terminal")?;
        let name = far.name().context("the pseudo-terminal has no name")?;
        let _link = link.map(|link| make_link(&name, link)).transpose()?;
        writeln!(io::stdout(), "{}", link.unwrap_or(&name))?;

        let began = Instant::now();
        while limit.is_none_or(|limit| began.elapsed() < limit) {
            std::thread::sleep(workbench.elapsed().saturating_sub(began.elapsed()));
            near.set_timeout(Duration::ZERO)?;
            let mut bytes = [0; 4096];
            if workbench.is_listening() {
                let count = would_block(near.read(&mut bytes))?.unwrap_or(0);
                workbench.receive(&bytes[..count]);
            }
            // Like a real line, it drops what nobody reads. One byte at a time cannot block.
            for byte in workbench.advance()? {
                would_block(near.write(&[byte]))?;
            }
        }
        Ok(())
    }

    fn would_block(outcome: io::Result<usize>) -> Result<Option<usize>> {
        match outcome {
            Ok(count) => Ok(Some(count)),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {
                Ok(None)
            }
            Err(error) => Err(anyhow!("the pseudo-terminal failed: {error}")),
        }
    }

    /// A symbolic link to the terminal, removed when dropped or interrupted.
    fn make_link(terminal: &str, link: &str) -> Result<Leftover> {
        // A killed simulator leaves its link, which now leads to our terminal or to none. Only the
        // number may differ, for macOS keeps its terminals in /dev, beside the real ports.
        let family = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
        let is_stale = std::fs::read_link(link).is_ok_and(|target| {
            let is_terminal = family(&target.to_string_lossy()) == family(terminal);
            is_terminal && (!target.exists() || target.as_os_str() == terminal)
        });
        if is_stale {
            std::fs::remove_file(link).with_context(|| format!("cannot replace {link}"))?;
        }
        let made = Leftover::make(|| {
            std::os::unix::fs::symlink(terminal, link).map(|()| (Thing::Link(link.into()), ()))
        });
        let cause = || format!("--port {link}: cannot make it a link to the simulated board");
        Ok(made.with_context(cause)?.0)
    }
}
