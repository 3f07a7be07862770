//! `filmtc board trim`.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};
use filmtc_model::host::recorder::{self, TRIM};
use filmtc_model::host::{Drift, Trim};

use super::connect;
use super::jam::obstacle;
use crate::failure::say;
use crate::progress;

/// How long the code may bring nothing useful.
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
pub struct Args {
    /// How much code to measure
    #[arg(long, default_value = "60", value_parser = crate::quantity::seconds)]
    seconds: Duration,
    /// Also set the board's trim to the result
    #[arg(long)]
    apply: bool,
}

impl Args {
    pub fn run(self, port: Option<&str>) -> Result<()> {
        let (mut board, mut settings) = connect::recorder(port)?;
        let (rate, _) = recorder::rate(&settings);
        let wanted = (self.seconds.as_secs_f64() * rate.fps()).ceil() as u32;
        let mut drift = Drift::new(settings.clock_hz(), rate);
        let (mut steps, mut last_two, mut deadline) = (0, [None; 2], Instant::now() + PATIENCE);

        let bar = progress::bar(Some(wanted.into()));
        let found = loop {
            let Some(report) = board.report(deadline)? else {
                let cause = obstacle(&settings, if steps == 0 { last_two } else { [None; 2] });
                bail!("the trim was not measured: {cause}");
            };
            last_two = [last_two[1], Some(report)];
            drift.push(&report);
            match drift.measurement() {
                Some(found) if found.steps >= wanted => break found,
                Some(found) if found.steps > steps => {
                    (steps, deadline) = (found.steps, Instant::now() + PATIENCE)
                }
                _ => {}
            }
            bar.set_position(steps.into());
        };
        drop(bar);

        let trim = Trim::from_ppm(found.trim_ppm).map_err(|cause| {
            anyhow!(
                "the code is {:+.0} ppm from {rate} fps, but {cause}: is --rate right?",
                found.trim_ppm
            )
        })?;
        if self.apply {
            settings.set(&TRIM, trim.port().into());
            board.apply(&settings)?;
        }
        say(format_args!(
            "{trim} ppm, with a standard error of {:.2} ppm over {} frames",
            found.variance.sqrt(),
            found.steps
        ));
        Ok(writeln!(io::stdout(), "{trim}")?)
    }
}
