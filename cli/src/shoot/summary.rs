//! What came of a shot, in a few lines.

use std::fmt;

use anyhow::{Result, ensure};
use filmtc_model::Address;
use filmtc_model::check::RuleReport;
use filmtc_sim::film::{Footage, Shot};

/// The pitch of a frame of 16 mm film, and of 4-perf 35 mm, in micrometres.
const PITCHES: [f64; 2] = [7620.0, 19_000.0];

/// The most wrong words that are listed one by one.
const LISTED: usize = 5;

/// A word that was read back, and the picture that it lies beside.
pub struct ReadBack {
    pub frame: i64,
    pub address: Address,
}

pub struct Summary<'a> {
    shot: &'a Shot,
    footage: &'a Footage,
    words: &'a [ReadBack],
    report: RuleReport,
}

impl<'a> Summary<'a> {
    pub fn new(shot: &'a Shot, footage: &'a Footage, words: &'a [ReadBack]) -> Self {
        Self { shot, footage, words, report: footage.track.judge(shot.rate) }
    }

    /// Fails if the track is of no use, or worse than none.
    pub fn verdict(&self) -> Result<()> {
        ensure!(!self.words.is_empty(), "no word could be read from the track");
        let astray = self.footage.verdict.wrong.len();
        ensure!(astray == 0, "{astray} of its words lie beside the wrong picture");
        Ok(())
    }
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { shot, footage, words, report } = self;
        write!(f, "read back  {} of {} frames, type {}", words.len(), shot.frames, shot.code_type)?;
        if let (Some(first), Some(last)) = (words.first(), words.last()) {
            write!(f, ", {} to {}", first.address, last.address)?;
        }
        writeln!(f)?;

        let wrong = &footage.verdict.wrong;
        for word in wrong.iter().take(LISTED) {
            writeln!(f, "wrong      {word}")?;
        }
        if let Some(last) = wrong.last().filter(|_| wrong.len() > LISTED) {
            writeln!(f, "wrong      {} words in all, up to picture {}", wrong.len(), last.picture)?;
        }

        let errors = footage.track.words(shot.code_type).into_iter().map(|word| word.error);
        if let Some(error) = errors.reduce(f64::max) {
            let [narrow, wide] = PITCHES.map(|pitch| pitch * error);
            writeln!(f, "placement  within {narrow:.1} µm on 16 mm film, {wide:.1} µm on 35 mm")?;
        }
        if let Some((least, most)) = footage.track.exposure {
            writeln!(f, "exposure   {:.0}% to {:.0}% of the setting", 100.0 * least, 100.0 * most)?;
        }
        if footage.clipped > 0 {
            writeln!(
                f,
                "clipped    {} flashes: --exposure is too long for the speed",
                footage.clipped
            )?;
        }
        if footage.track.fog > 0.0 {
            writeln!(f, "fog        {:.1} µs of light on standing film", 1e6 * footage.track.fog)?;
        }
        let Footage { missed, doubled, miscounts, takes, .. } = footage;
        if missed + doubled > 0 {
            let outcome = if wrong.is_empty() && *miscounts == 0 { ", put right" } else { "" };
            writeln!(f, "pulses     {missed} missed and {doubled} doubled{outcome}")?;
        }
        if *miscounts > 0 {
            writeln!(f, "miscounts  {miscounts}: the head lost count, and ended the take")?;
        }
        if *takes > 1 {
            writeln!(f, "takes      {takes}")?;
        }
        if report.passes() && wrong.is_empty() {
            writeln!(f, "RP 136     no violation")?;
        } else if report.words() == 0 && !words.is_empty() {
            writeln!(f, "violation  every word is out of shape; `filmtc check` says how")?;
        }
        for rule in report.broken().iter() {
            let count = report.tally(rule).broken;
            writeln!(f, "violation  {} ({}), broken {count}×", rule.summary(), rule.clause())?;
        }
        Ok(())
    }
}
