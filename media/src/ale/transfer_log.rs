//! The events of a transfer as an Avid Log Exchange file.

use std::io::{self, Write};

use filmtc_model::Rate;
use filmtc_model::rp201::log::{Event, Logger};
use filmtc_model::rp201::{FilmFormat, KeyNumber, Maker, ProductionRate, ProductionUser, System};

use super::table::{self, Heading, Table, shown};
use crate::video::Picture;

/// The most events with no film, such as bars and leader, that wait for the heading's film format.
const MOST_WAITING: usize = 100;

/// Writes an event for each unbroken run of a transfer. It must be [finished](Self::finish).
///
/// ```no_run
/// let mut log = filmtc_media::ale::TransferLog::new(std::io::stdout(), "A001");
/// for picture in filmtc_media::video::VitcReader::open("transfer.mov")? {
///     log.push(&picture?)?;
/// }
/// eprintln!("{} events", log.finish()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct TransferLog<W: Write> {
    table: Table<W>,
    logger: Logger,
    system: System,
    rate: Rate,
    latest: Option<Event>,
    waiting: Vec<Event>,
    name: String,
    tape: String,
    camroll: String,
    letters: Option<String>,
}

impl<W: Write> TransferLog<W> {
    /// A log whose events are called `name-001`, `name-002` and so on.
    pub fn new(out: W, name: &str) -> Self {
        let (logger, system, rate, latest, waiting, tape, camroll, letters) = Default::default();
        Self {
            table: Table::new(out),
            logger,
            system,
            rate,
            latest,
            waiting,
            name: name.into(),
            tape,
            camroll,
            letters,
        }
    }

    /// Fills the heading's `TAPE` and the column `Tape`.
    #[must_use]
    pub fn with_tape(self, tape: &str) -> Self {
        Self { tape: tape.into(), ..self }
    }

    /// Fills the column `Camroll`.
    #[must_use]
    pub fn with_camroll(self, camroll: &str) -> Self {
        Self { camroll: camroll.into(), ..self }
    }

    /// Gives the two letters printed on the film, for an emulsion whose letters are not confirmed.
    #[must_use]
    pub fn with_letters(self, letters: &str) -> Self {
        Self {
            letters: Some(letters.trim().to_owned()).filter(|letters| !letters.is_empty()),
            ..self
        }
    }

    /// Takes the next picture of the video.
    ///
    /// # Errors
    /// If writing fails.
    pub fn push(&mut self, picture: &Picture) -> io::Result<()> {
        let Some((frame, blocks)) = &picture.video_frame else { return Ok(()) };
        (self.system, self.rate) = (picture.system, picture.rate);
        let mut events = self.logger.push_at(*frame, self.rate, blocks.iter().copied());
        events.try_for_each(|event| self.add(event))
    }

    /// Writes the last events, and says how many the log has. With none, nothing is written.
    ///
    /// # Errors
    /// If writing fails.
    pub fn finish(mut self) -> io::Result<u64> {
        std::mem::take(&mut self.logger).finish().try_for_each(|event| self.add(event))?;
        self.write_waiting()?;
        self.table.finish()
    }

    fn add(&mut self, event: Event) -> io::Result<()> {
        // Code that stands still gives the same event for every picture.
        if self.latest.replace(event) != Some(event) {
            self.waiting.push(event);
        }
        if self.table.rows() > 0 || event.film.is_some() || self.waiting.len() > MOST_WAITING {
            self.write_waiting()?;
        }
        Ok(())
    }

    fn write_waiting(&mut self) -> io::Result<()> {
        let video_format = match (self.rate.nominal(), self.system) {
            (25, _) | (24, System::Lines625) => "PAL",
            _ => "NTSC",
        };
        // Avid's heading has no names for other film.
        let film_format = match self.waiting.last().and_then(format) {
            Some(FilmFormat::Mm35Perf4) => "35mm,4perf",
            Some(FilmFormat::Mm35Perf3) => "35mm,3perf",
            Some(FilmFormat::Mm16Frames20 | FilmFormat::Mm16Frames40) => "16mm",
            _ => "",
        };
        let others = &[("FILM_FORMAT", film_format), ("TAPE", &*self.tape)];
        let heading = Heading { video_format, rate: self.rate, others };
        for event in std::mem::take(&mut self.waiting) {
            self.table.write(&heading, &self.columns(event))?;
        }
        Ok(())
    }

    fn columns(&self, event: Event) -> [(&'static str, String); 19] {
        let Event { start, end, user_bits, film, production, .. } = event;
        let is_ink = |key: &KeyNumber| key.stock().maker() == Maker::Ink;
        let (first, last) = (film.map(|film| film.first), film.map(|film| film.last));
        let latent =
            |key: Option<KeyNumber>| key.filter(|key| !is_ink(key)).map(|key| self.key(key));
        // Avid keeps 24 fps code as the camera's, and code at a video rate as the recorder's.
        let address = |at_24| {
            let block = production.filter(|block| (block.rate() == ProductionRate::Fps24) == at_24);
            block.map(|block| block.address())
        };
        let (date, camera) = match production.map(|block| block.user()) {
            Some(ProductionUser::DateAndCamera(date, id)) => {
                (Some(date), Some(format!("{id:04X}")))
            }
            _ => (None, None),
        };
        [
            ("Name", table::name(&self.name, &format!("-{:03}", self.table.rows() + 1))),
            ("Tracks", "V".into()),
            ("Start", start.to_string()),
            ("End", end.to_string()),
            ("KN Start", shown(latent(first))),
            ("KN End", shown(latent(last))),
            ("Ink Number", shown(first.filter(is_ink).map(|key| self.key(key)))),
            ("Perf", shown(first.and_then(|key| key.stock().perf()))),
            ("Pullin", shown(film.and_then(|film| film.pullin.letter()))),
            ("Pullout", shown(film.and_then(|film| film.pullout.letter()))),
            ("Film TC", shown(address(true))),
            ("Sound TC", shown(address(false))),
            ("Shoot Date", shown(date)),
            ("Camera", shown(camera)),
            ("Camroll", self.camroll.clone()),
            ("Tape", self.tape.clone()),
            ("KN Film", shown(format(&event).and_then(gauge))),
            ("User Bits", user_bits.to_string()),
            ("Production User Bits", shown(production.map(|block| block.user().user_bits()))),
        ]
    }

    /// A key number as Avid writes it: `KJ123456-7890+12`.
    fn key(&self, key: KeyNumber) -> String {
        let (emulsion, prefix) = (key.emulsion(), key.prefix());
        let letters = key.confirmed_letters().map(String::from_iter);
        let listed = || key.letters().map(String::from_iter);
        let letters = letters.or_else(|| self.letters.clone()).or_else(listed);
        let roll = match (key.maker_letter(), letters) {
            (None, _) => format!("{prefix:06}{}", char::from(emulsion)),
            (Some(_), Some(letters)) => format!("{letters}{prefix:06}"),
            (Some(maker), None) => format!("{maker}{emulsion:02}-{prefix:06}"),
        };
        let perf = key.stock().perf().map(|perf| format!(".{perf}"));
        format!("{}-{:04}+{:02}{}", roll.trim_end(), key.feet(), key.offset(), shown(perf))
    }
}

fn format(event: &Event) -> Option<FilmFormat> {
    event.film.map(|film| film.first.stock().format())
}

/// A format as `KN Film` has it. Avid's logs have the first three values. The rest are those that
/// FilmLight's Baselight writes, in which 65 mm is told by the frames between key numbers.
fn gauge(format: FilmFormat) -> Option<&'static str> {
    Some(match format {
        FilmFormat::Mm35Perf4 => "35.4",
        FilmFormat::Mm35Perf3 => "35.3",
        FilmFormat::Mm16Frames20 => "16.20",
        FilmFormat::Mm35Perf2 => "35.2",
        FilmFormat::Mm35Perf8 => "35.8",
        FilmFormat::Mm16Frames40 => "16.40",
        FilmFormat::Mm65Perf5 | FilmFormat::Mm65Perf5Fps60 => "65.24",
        FilmFormat::Mm65Perf8 => "65.15",
        FilmFormat::Mm65Perf10 => "65.12",
        FilmFormat::Mm65Perf15 => "65.8",
        _ => return None,
    })
}
