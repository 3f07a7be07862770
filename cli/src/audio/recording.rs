//! A recording that the user named, read as words.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::builder::RangedU64ValueParser;
use filmtc_model::Rate;
use filmtc_model::audio::Reading;
use indicatif::ProgressBar;

use super::engine::{Cores, EngineArg};
use super::source::{self, Encoding, Layout, MAX_CHANNELS, Opened, Step};
use super::tracks::Tracks;
use crate::failure::{self, WrongCall};

#[derive(Clone, Debug, clap::Args)]
pub struct InputArgs {
    /// A sound or video file, or - for standard input
    file: PathBuf,
    /// The channel that holds the code, from 1 [default: found unaided]
    #[arg(long, value_name = "N", value_parser = channel_number(), allow_negative_numbers = true)]
    channel: Option<usize>,
    /// The input is samples of this kind, with no header
    #[arg(long, value_name = "KIND", value_enum, ignore_case = true)]
    raw: Option<Encoding>,
    /// Samples a second of --raw input [default: 48000]
    #[arg(long, value_name = "HZ", requires = "raw", value_parser = super::sample_rate)]
    sample_rate: Option<u32>,
    /// Interleaved channels of --raw input [default: 1]
    #[arg(long, value_name = "N", requires = "raw", value_parser = channel_number())]
    channels: Option<usize>,
}

fn channel_number() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=MAX_CHANNELS as u64)
}

pub struct Recording {
    name: String,
    opened: Opened,
    /// The channel that the user chose, from 1.
    channel: Option<usize>,
    engine: EngineArg,
}

/// What is known once a recording has been read.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// The samples in the channel.
    pub samples: u64,
    /// The channel that held the code, from 1.
    pub channel: usize,
}

impl Recording {
    pub fn open(args: &InputArgs) -> Result<Self> {
        let name = crate::names::of_input(&args.file);
        let raw = args.raw.map(|encoding| Layout {
            encoding,
            channels: args.channels.unwrap_or(1),
            sample_rate: args.sample_rate.unwrap_or(48_000),
        });
        let opened =
            source::open(&args.file, raw).with_context(|| format!("cannot read {name}"))?;
        let channels = opened.source.info().channels;
        if let Some(channel) = args.channel.filter(|&channel| channel > channels) {
            let cause = format!("--channel {channel}: the last channel of {name} is {channels}");
            return Err(WrongCall(cause).into());
        }
        Ok(Self { name, opened, channel: args.channel, engine: EngineArg::Model })
    }

    pub(super) fn on_engine(self, engine: EngineArg) -> Self {
        Self { engine, ..self }
    }

    /// What to call the recording in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn sample_rate(&self) -> u32 {
        self.opened.source.info().sample_rate
    }

    /// The samples that the header promises in each channel.
    pub fn length(&self) -> Option<u64> {
        self.opened.source.info().length
    }

    /// The BWF time reference: samples from midnight to the first sample.
    pub fn time_reference(&self) -> Option<u64> {
        self.opened.time_reference
    }

    /// The film's frame rate, if `encode` or `shoot` wrote the file and it has not been trimmed.
    /// Sample 0 is then a frameline, and samples measure length along the film.
    pub fn framelines(&self) -> Option<Rate> {
        let note = self.opened.framelines.filter(|note| Some(note.samples) == self.length())?;
        Rate::ALL.iter().copied().find(|rate| rate.ratio() == note.ratio)
    }

    /// Whether the samples come from a pipe or device, perhaps as they are recorded.
    pub fn is_live(&self) -> bool {
        self.opened.live
    }

    /// Gives `each` every word, in order. Warns of a cut file, and fails if there is no word.
    pub fn read(
        self,
        bar: &ProgressBar,
        mut each: impl FnMut(&Reading) -> Result<()>,
    ) -> Result<Summary> {
        let Self { name, opened: Opened { mut source, .. }, channel, engine } = self;
        let cores = Cores::new(engine);
        let channels = channel.map_or(0..source.info().channels, |channel| channel - 1..channel);
        let mut tracks = Tracks::new(channels, &cores);
        let mut found = false;
        let damage = loop {
            cores.check()?;
            let step = source.read(&mut tracks).with_context(|| format!("cannot read {name}"))?;
            if !matches!(step, Step::More) {
                tracks.finish();
            }
            cores.check()?;
            tracks.hand_on(|word| {
                found = true;
                each(word)
            })?;
            bar.set_position(tracks.samples());
            match step {
                Step::More => {}
                Step::End => break None,
                Step::Damaged(damage) => break Some(damage),
            }
        };
        bar.finish_and_clear();
        let place = channel.map(|channel| format!(" on channel {channel}")).unwrap_or_default();
        match damage {
            Some(damage) if found => failure::say(format_args!("warning: {name}: {damage}")),
            Some(damage) => bail!("{name}: no time code found{place}, and {damage}"),
            None if tracks.samples() == 0 => bail!("{name}: it holds no samples"),
            None if !found => bail!("{name}: no time code found{place}"),
            None => {}
        }
        Ok(Summary { samples: tracks.samples(), channel: tracks.channel() + 1 })
    }
}
