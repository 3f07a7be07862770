//! `filmtc board set`.

use anyhow::Result;
use filmtc_boards::Client;
use filmtc_model::Rate;
use filmtc_model::host::Settings;
use filmtc_model::host::recorder::{self, ALIGN, EXPOSURE, MOTION_TABLE, RATE, RUN, TRANSPORT};

use super::setting_args::SettingArgs;
use super::table_args::TableArgs;
use super::{connect, exposure};
use crate::failure::{WrongCall, say};
use crate::local_time;

#[derive(clap::Args)]
#[command(arg_required_else_help = true)]
pub struct Args {
    /// Say that the film now stands at a frameline, for a tach with no index
    #[arg(long)]
    align: bool,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    settings: SettingArgs,
}

/// The value of the `run` register that keeps the head from recording.
const RUN_OFF: u32 = 2;

impl Args {
    pub fn run(mut self, port: Option<&str>) -> Result<()> {
        let table = self.table.table()?;
        let now = self.settings.take_now();
        let for_recorder = now || self.align || table.is_some();
        if self.settings.is_empty() && !for_recorder {
            return Err(WrongCall("nothing to set: see `filmtc board set --help`".into()).into());
        }
        let (mut board, mut settings) = if for_recorder {
            connect::recorder(port)?
        } else {
            let mut board = connect::board(port)?;
            let settings = board.settings()?;
            (board, settings)
        };
        // Nothing is written until all of it is known to be right.
        self.settings.beside(table.as_ref()).apply(&mut settings)?;
        if settings.map().design == recorder::MAP.design
            && [EXPOSURE, RATE, TRANSPORT].iter().any(|register| settings.is_changed(register))
        {
            exposure::warn(&settings, table.as_ref());
        }

        if let Some(table) = table {
            // Half a table would expose the film at the wrong pace, so if the load is cut short
            // the head stays off.
            board.write(&RUN, &[RUN_OFF])?;
            let rows =
                (0..).zip(table.entries()).map(|(tick, &entry)| (tick << 16) | u32::from(entry));
            board.write(&MOTION_TABLE, &rows.collect::<Vec<_>>())?;
            settings.set(&RUN, settings.get(&RUN));
        }
        board.apply(&settings)?;
        if now {
            set_time(&mut board, &settings)?;
        }
        if self.align {
            board.write(&ALIGN, &[1])?;
        }
        Ok(())
    }
}

fn set_time(board: &mut Client, settings: &Settings) -> Result<()> {
    let took = board.set_time(settings, local_time::since_midnight)?.as_secs_f64();
    let (rate, drop_frame) = recorder::rate(settings);
    if took * rate.fps() > 2.0 {
        say(format_args!(
            "warning: the board was slow to answer, so its clock may be {took:.2} s behind"
        ));
    }
    let drift = match (rate, drop_frame) {
        (Rate::Fps23_976 | Rate::Fps29_97, false) => "loses",
        (Rate::Fps30, true) => "gains",
        _ => return Ok(()),
    };
    say(format_args!(
        "at {} fps, time code {drift} 3.6 s an hour on the time of day",
        settings.show(&RATE)
    ));
    Ok(())
}
