//! `filmtc board set`.

use anyhow::Result;
use filmtc_model::host::recorder::{ALIGN, MOTION_TABLE, RUN};

use super::connect;
use super::setting_args::SettingArgs;
use super::table_args::TableArgs;
use crate::failure::WrongCall;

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
    pub fn run(self, port: Option<&str>) -> Result<()> {
        let table = self.table.table()?;
        let for_head = self.align || table.is_some();
        if self.settings.is_empty() && !for_head {
            return Err(WrongCall("nothing to set: see `filmtc board set --help`".into()).into());
        }
        let (mut board, mut settings) = if for_head {
            connect::recorder(port)?
        } else {
            let mut board = connect::board(port)?;
            let settings = board.settings()?;
            (board, settings)
        };
        // Nothing is written until all of it is known to be right.
        self.settings.beside(table.as_ref()).apply(&mut settings)?;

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
        if self.align {
            board.write(&ALIGN, &[1])?;
        }
        Ok(())
    }
}
