//! `filmtc board monitor`.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use filmtc_model::host::{WordReport, recorder};
use filmtc_model::rp135::Entry;
use filmtc_model::{Dialect, FlagLayout, UserFormat};

use super::connect;
use crate::failure::say;
use crate::records::{Field, Format, Records};

const KEYS: [&str; 8] =
    ["address", "type", "user_bits", "reverse", "cycle", "lost", "entry", "value"];

/// After this long with no word, the user is told.
const QUIET: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub struct Args {
    /// How to print
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    format: Format,
    /// Stop after this many words
    #[arg(long, value_name = "N", aliases = ["count", "frames"], value_parser = clap::value_parser!(u64).range(1..))]
    words: Option<u64>,
    /// Stop after this long
    #[arg(long, value_parser = crate::quantity::seconds)]
    seconds: Option<Duration>,
}

impl Args {
    pub fn run(self, port: Option<&str>) -> Result<()> {
        // It only listens, so it also suits a board that has no room to answer.
        let mut board = connect::board(port)?;
        let end = self.seconds.map(|seconds| Instant::now() + seconds);
        let mut records = match self.format {
            Format::Text => None,
            Format::Csv => Some(Records::csv(io::stdout(), KEYS)),
            Format::Json => Some(Records::json(io::stdout(), KEYS)),
        };
        let (mut last, mut printed, mut all_lost) = (None::<WordReport>, 0, 0);
        let mut waiting = false;
        while self.words != Some(printed) && end.is_none_or(|end| Instant::now() < end) {
            let quiet = Instant::now() + QUIET;
            let Some(report) = board.report(end.map_or(quiet, |end| end.min(quiet)))? else {
                if !std::mem::replace(&mut waiting, true) && end.is_none_or(|end| end > quiet) {
                    say("waiting for code");
                }
                continue;
            };
            waiting = false;
            // A count that goes back comes from a board that has started afresh.
            let lost = last.replace(report).map_or(0, |last| report.lost_since(&last));
            let lost = if lost > u32::MAX / 2 { 0 } else { lost };
            print(&report, lost, records.as_mut())?;
            (printed, all_lost) = (printed + 1, all_lost + u64::from(lost));
        }
        if printed == 0 {
            bail!("the board read no code");
        } else if all_lost > 0 {
            say(format_args!("{all_lost} words were read but not reported"));
        }
        Ok(())
    }
}

fn print(
    report: &WordReport,
    lost: u32,
    records: Option<&mut Records<io::Stdout, 8>>,
) -> io::Result<()> {
    let WordReport { word, start, .. } = *report;
    // The digits are shown as they were read, even if they are no address.
    let address = recorder::ADDRESS.show((word.digits() | (word.time_bits() & 0x40)).into());
    let (code_type, user_bits, reverse) = (report.code_type(), word.user_bits(), report.reverse());
    let is_slate =
        Dialect::Rp136.user_format(word.flags(FlagLayout::Film).groups) == UserFormat::Rp135;
    let entry = Entry::from_user_bits(user_bits).ok().filter(|_| is_slate);

    let Some(records) = records else {
        let mut line = format!("{address}  {code_type}  {user_bits}");
        line.extend(reverse.then_some("  reverse"));
        line.extend(entry.map(|entry| format!("  {entry}")));
        line.extend((lost > 0).then(|| format!("  ({lost} lost before this)")));
        return writeln!(io::stdout(), "{line}");
    };
    let name = entry.map(Entry::name);
    records.write([
        Field::Text(&address),
        Field::Text(&code_type),
        Field::Text(&user_bits),
        Field::Bare(&reverse),
        Field::Bare(&start),
        Field::Bare(&lost),
        name.as_ref().map_or(Field::Absent, |name| Field::Text(name)),
        entry.as_ref().map_or(Field::Absent, |entry| Field::Text(entry.value())),
    ])?;
    records.flush()
}
