//! `filmtc board test`.

use std::io::{self, Write};

use anyhow::{Result, anyhow};
use filmtc_boards::{Board, ClientError, LoopFault, LoopTest};

use super::connect;
use crate::failure::say;
use crate::flow::board_parser;

#[derive(clap::Args)]
pub struct Args {
    /// The kind of board; needed only for an icestick
    #[arg(long, ignore_case = true, value_parser = board_parser())]
    board: Option<Board>,
}

impl Args {
    pub fn run(self, port: Option<&str>) -> Result<()> {
        let LoopTest { words, answered, speed, self_jammed, .. } =
            connect::board(port)?.test_loop(self.board).map_err(advise)?;
        let (serial, whose) = match answered {
            true => ("the recorder answers", "of its own words"),
            false => ("reports arrive; an icestick takes no requests", "words, from any source,"),
        };
        let pace = match speed {
            Some(_) => "keeps pace with this computer's",
            None if answered => "runs; a simulated one is not timed",
            None => "is not timed",
        };
        if self_jammed {
            say(
                "warning: `jam` is on, so the clock has set itself from the wire: jam it again before you shoot",
            );
        }
        let code = format!("{words} {whose} came back whole");
        Ok(writeln!(
            io::stdout(),
            "serial line  {serial}\nclock        {pace}\ncode         {code}\nPASS"
        )?)
    }
}

/// Adds what to try next.
fn advise(fault: LoopFault) -> anyhow::Error {
    match fault {
        LoopFault::Client(error @ ClientError::NoAnswer(_)) => {
            anyhow!(
                "{error} If lamp 0 does not blink, flash it; for an icestick, give --board icestick"
            )
        }
        LoopFault::Client(error @ ClientError::OnlyReports(_)) => {
            anyhow!(
                "{error}: its `rx` line is at fault, unless it is an icestick, which needs --board icestick"
            )
        }
        LoopFault::Client(error) => error.into(),
        _ => fault.into(),
    }
}
