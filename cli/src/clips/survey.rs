//! What `log` and `stamp` share: reading the clips, and telling of those that fail.

use std::fmt::Display;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use filmtc_media::clip::{self, Clip, Entry, Search};
use filmtc_media::{Error, Input};
use indicatif::ProgressBar;

use crate::failure::{Reported, say};
use crate::progress;

/// How many warnings are printed. An error always is.
const MOST_WARNINGS: usize = 20;

#[derive(clap::Args)]
pub struct ClipArgs {
    /// Movies, sound files and DPX pictures, or folders of them
    #[arg(required = true, value_name = "FILE|FOLDER")]
    pub paths: Vec<PathBuf>,
    /// Listen for LTC only on this channel, counted from 1 and on through every track
    #[arg(long, value_name = "N")]
    channel: Option<NonZeroUsize>,
    /// Look for code to the end of each clip, and not only near its start
    #[arg(long)]
    whole: bool,
}

impl ClipArgs {
    pub fn search(&self) -> Search {
        let mut search = Search::default();
        (search.channel, search.whole) = (self.channel.map(NonZeroUsize::get), self.whole);
        search
    }

    pub fn find(&self) -> Result<Vec<Result<Entry, Error>>> {
        let entries = clip::find(&self.paths);
        let names = || self.paths.iter().map(|path| name(path)).collect::<Vec<_>>().join(", ");
        ensure!(!entries.is_empty(), "no clips found in {}", names());
        Ok(entries)
    }
}

/// A path with nothing in it that a terminal would obey.
pub fn name(path: &Path) -> String {
    Input::from(path).name().into()
}

pub struct Survey {
    bar: ProgressBar,
    warnings: usize,
    has_failed: bool,
}

impl Survey {
    /// Hands each clip that can be read to `take`, and names each that cannot or has no address.
    pub fn run(
        entries: Vec<Result<Entry, Error>>,
        search: &Search,
        mut take: impl FnMut(&mut Self, Clip) -> Result<()>,
    ) -> Result<Self> {
        let bar = progress::bar_beside_output(Some(entries.len() as u64));
        let mut survey = Self { bar, warnings: 0, has_failed: false };
        for clip in clip::read_all(entries, search) {
            match clip {
                Ok(clip) => {
                    if clip.address.is_some() {
                        clip.notes.iter().for_each(|note| survey.warn(&clip, note));
                    } else {
                        let why: String = clip.notes.iter().flat_map(|note| ["; ", note]).collect();
                        survey.fail(format!("{}: no time code found{why}", name(&clip.path)));
                    }
                    take(&mut survey, clip)?;
                }
                Err(error) => survey.fail(error),
            }
            survey.bar.inc(1);
        }
        survey.bar.finish_and_clear();
        Ok(survey)
    }

    pub fn warn(&mut self, clip: &Clip, warning: impl Display) {
        self.warnings += 1;
        if self.warnings <= MOST_WARNINGS {
            self.bar.suspend(|| say(format_args!("warning: {}: {warning}", name(&clip.path))));
        }
    }

    pub fn fail(&mut self, error: impl Display) {
        self.has_failed = true;
        self.bar.suspend(|| say(error));
    }

    pub fn finish(self) -> Result<()> {
        if self.warnings > MOST_WARNINGS {
            let more = self.warnings - MOST_WARNINGS;
            say(format_args!(
                "warning: {more} more are not shown: see `notes` in log's CSV or JSON"
            ));
        }
        if self.has_failed { Err(Reported.into()) } else { Ok(()) }
    }
}
