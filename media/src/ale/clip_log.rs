//! A row for each clip.

use std::cmp::Reverse;
use std::io::{self, Write};

use filmtc_model::Rate;

use super::table::{Heading, Table, shown};
use crate::clip::{Clip, FrameRate, Timecode};

/// The most sound tracks that a row may name.
const MOST_TRACKS: usize = 24;

/// A log of those clips that have an address.
///
/// A log has one rate. Clips at 48, 50 and 60 fps are counted in pairs of pictures.
///
/// ```no_run
/// use filmtc_media::ale::ClipLog;
/// use filmtc_media::clip::{self, Search};
///
/// let clips: Vec<_> = clip::read_all(clip::find(["card"]), &Search::default()).flatten().collect();
/// ClipLog::new(&clips).write(std::io::stdout())?;
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct ClipLog<'a> {
    clips: &'a [Clip],
    rate: Rate,
}

impl<'a> ClipLog<'a> {
    /// A log at the rate that most of the movies have or, with none, most of the sound files.
    pub fn new(clips: &'a [Clip]) -> Self {
        let votes = |&rate: &Rate| {
            let fit = clips.iter().filter(|clip| !clip.is_rate_assumed && fits(clip, rate));
            let movies = fit.clone().filter(|clip| clip.has_pictures).count();
            (Reverse((movies, fit.count())), rate != Rate::Fps24)
        };
        Self { clips, rate: Rate::ALL.iter().copied().min_by_key(votes).unwrap_or_default() }
    }

    /// Names the rate.
    #[must_use]
    pub fn with_rate(self, rate: Rate) -> Self {
        Self { rate, ..self }
    }

    /// The rate of the log.
    pub fn rate(&self) -> Rate {
        self.rate
    }

    /// The clips that are at another rate. Each is logged at the same hour, minute and second.
    pub fn misfits(&self) -> impl Iterator<Item = &'a Clip> {
        let has_rate = |clip: &&Clip| clip.address.is_some() && !clip.is_rate_assumed;
        self.clips.iter().filter(has_rate).filter(|clip| !fits(clip, self.rate))
    }

    /// Writes the log, and says how many rows it has. With none, nothing is written.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(&self, out: impl Write) -> io::Result<u64> {
        let heading = Heading { video_format: "1080", rate: self.rate, others: &[] };
        let mut table = Table::new(out);
        for row in self.clips.iter().filter_map(|clip| self.row(clip)) {
            table.write(&heading, &row)?;
        }
        table.finish()
    }

    fn row(&self, clip: &Clip) -> Option<Vec<(&'static str, String)>> {
        let own = clip.address?;
        let start = self.start(clip, own);
        let length = clip.frames_at(start.rate()).unwrap_or(0).clamp(1, u32::MAX.into());
        // An end that wrapped at midnight would give a negative length.
        let days = (u64::from(start.frame()) + length) / u64::from(start.frames_per_day());
        let sound = (1..=clip.channels.min(MOST_TRACKS)).map(|track| format!("A{track}"));
        let tracks = clip.has_pictures.then(|| "V".to_owned()).into_iter().chain(sound).collect();
        let slate = |name| shown(clip.slate.get(name));
        let roll =
            |of_camera| shown(clip.slate.get("roll").filter(|_| clip.has_pictures == of_camera));
        Some(vec![
            ("Name", shown(clip.path.file_stem().map(|stem| stem.display()))),
            ("Tracks", tracks),
            ("Start", start.to_string()),
            ("End", start.offset(length as i64).text(days)),
            ("Source File", shown(clip.path.file_name().map(|name| name.display()))),
            ("Source Path", shown(clip.path.parent().map(|folder| folder.display()))),
            ("Scene", slate("scene")),
            ("Take", slate("take")),
            ("Camroll", roll(true)),
            ("Soundroll", roll(false)),
            ("Shoot Date", slate("date")),
            ("User Bits", shown(clip.user_bits)),
            ("TC Source", shown(clip.source.map(|source| source.name()))),
            ("Clip TC", own.to_string()),
            ("Clip Rate", own.rate().to_string()),
            ("Header TC", shown(clip.differing_header())),
        ])
    }

    fn start(&self, clip: &Clip, own: Timecode) -> Timecode {
        let rate = FrameRate::from(self.rate);
        if !clip.is_rate_assumed || clip.has_pictures {
            let start = own.at_rate(rate);
            // Readers take drop frame only at 29.97.
            return if self.rate == Rate::Fps30 { start.without_drop_frame() } else { start };
        }
        // A bare time reference is a time of day, which any rate can count, and as its movies do.
        let others = self.clips.iter().filter(|other| fits(other, self.rate));
        let drop_frame = others.filter_map(|other| other.address).any(Timecode::drop_frame);
        let seconds = (f64::from(own.frame()) + clip.offset) / own.rate().fps();
        Timecode::at(seconds * rate.fps(), false, rate, drop_frame && self.rate != Rate::Fps30).0
    }
}

/// Whether `clip` is counted at `rate`, by single pictures or by groups of them.
fn fits(clip: &Clip, rate: Rate) -> bool {
    let own = clip.address.map(|address| clip.labelling(address).rate());
    own.is_some_and(|own| {
        own.nominal().is_multiple_of(rate.nominal())
            && own.with_nominal(rate.nominal()) == rate.into()
    })
}
