//! `filmtc log`: where each clip starts.

use std::io::{self, Write};

use anyhow::Result;
use filmtc_media::ale::ClipLog;
use filmtc_model::RateName;

use super::rows::{self, ClipRecords, KEYS};
use super::survey::{ClipArgs, Survey};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    clips: ClipArgs,
    /// How to print the clips
    #[arg(long, value_enum, default_value_t = LogFormat::Text)]
    format: LogFormat,
    /// The frame rate of an ALE, and of a header that states none; add "df" for drop frame
    #[arg(long)]
    rate: Option<RateName>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum LogFormat {
    /// A line for each clip, for people to read
    Text,
    /// A header, then a row for each clip
    Csv,
    /// An object for each clip, one to a line
    Json,
    /// An Avid log, for editing systems
    Ale,
}

pub fn run(args: Args) -> Result<()> {
    let mut search = args.clips.search();
    search.counting = args.rate.map(|name| (name.rate.into(), name.drop_frame == Some(true)));
    let mut records = match args.format {
        LogFormat::Csv => Some(ClipRecords::csv(io::stdout(), KEYS)),
        LogFormat::Json => Some(ClipRecords::json(io::stdout(), KEYS)),
        LogFormat::Text | LogFormat::Ale => None,
    };
    let mut for_ale = Vec::new();
    let mut survey = Survey::run(args.clips.find()?, &search, |_, mut clip| {
        match &mut records {
            Some(records) => {
                let note = || "it states no rate, so this one is assumed (see --rate)".into();
                clip.notes.extend(clip.is_rate_assumed.then(note));
                rows::record(records, &clip)?;
            }
            None if args.format == LogFormat::Ale => for_ale.push(clip),
            None => writeln!(io::stdout(), "{}", rows::line(&clip, &clip.path))?,
        }
        Ok(())
    })?;
    if args.format == LogFormat::Ale {
        let log = ClipLog::new(&for_ale);
        let rate = args.rate.map_or(log.rate(), |name| name.rate);
        let log = log.with_rate(rate);
        log.write(io::stdout().lock())?;
        for clip in log.misfits() {
            survey
                .warn(clip, format!("it is not at the log's {rate} fps: give it a log of its own"));
        }
    }
    survey.finish()
}
