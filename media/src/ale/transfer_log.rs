//! The events of a transfer as an Avid Log Exchange file.

use std::io::{self, Write};

use filmtc_model::rp201::log::{Event, Logger};
use filmtc_model::rp201::{Block, Field, KeyNumber, Maker, ProductionRate, ProductionUser, System};

use super::table::{self, Heading, Table, shown};

/// Writes an event for each unbroken run of a transfer. It must be [finished](Self::finish).
///
/// ```
/// # use filmtc_model::rp201::{System, Transfer};
/// # let transfer = Transfer::new(System::Lines625, "01:00:00:00".parse()?)?;
/// # let blocks = |frame| transfer.field(2 * frame).on_lines(14).map(|(_, block)| (block, None));
/// let mut text = Vec::new();
/// let mut log = filmtc_media::ale::TransferLog::new(&mut text, "A001");
/// (0..25).try_for_each(|frame| log.push(frame, System::Lines625, blocks(frame)))?;
/// assert_eq!(log.finish()?, 1);
/// assert!(String::from_utf8(text)?.contains("A001-001\tV\t01:00:00:00\t01:00:01:00"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct TransferLog<W: Write> {
    table: Table<W>,
    logger: Logger,
    system: System,
    name: String,
    tape: String,
    camroll: String,
    letters: Option<String>,
}

impl<W: Write> TransferLog<W> {
    /// A log whose events are called `name-001`, `name-002` and so on.
    pub fn new(out: W, name: &str) -> Self {
        let (logger, system, tape, camroll, letters) = Default::default();
        Self { table: Table::new(out), logger, system, name: name.into(), tape, camroll, letters }
    }

    /// Fills the column `Tape`.
    #[must_use]
    pub fn with_tape(self, tape: &str) -> Self {
        Self { tape: tape.into(), ..self }
    }

    /// Fills the column `Camroll`.
    #[must_use]
    pub fn with_camroll(self, camroll: &str) -> Self {
        Self { camroll: camroll.into(), ..self }
    }

    /// Gives the two letters printed on the film, for an emulsion whose letters are not known.
    #[must_use]
    pub fn with_letters(self, letters: &str) -> Self {
        Self {
            letters: Some(letters.trim().to_owned()).filter(|letters| !letters.is_empty()),
            ..self
        }
    }

    /// Takes the blocks of video frame number `frame`, as [`Logger::push`] does.
    ///
    /// # Errors
    /// If writing fails.
    pub fn push(
        &mut self,
        frame: u64,
        system: System,
        blocks: impl Iterator<Item = (Block, Option<Field>)> + Clone,
    ) -> io::Result<()> {
        self.system = system;
        self.logger.push(frame, system, blocks).try_for_each(|event| self.write(event))
    }

    /// Writes the last events, and says how many the log has. With none, nothing is written.
    ///
    /// # Errors
    /// If writing fails.
    pub fn finish(mut self) -> io::Result<u64> {
        std::mem::take(&mut self.logger).finish().try_for_each(|event| self.write(event))?;
        self.table.finish()
    }

    fn write(&mut self, event: Event) -> io::Result<()> {
        let video_format = if self.system == System::Lines525 { "NTSC" } else { "PAL" };
        let heading = Heading { video_format, rate: self.system.rate(), others: &[] };
        self.table.write(&heading, &self.columns(event))
    }

    fn columns(&self, event: Event) -> [(&'static str, String); 16] {
        let Event { start, end, film, production, .. } = event;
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
        ]
    }

    /// A key number as Avid writes it: `KJ123456-7890+12`.
    fn key(&self, key: KeyNumber) -> String {
        let (emulsion, prefix) = (key.emulsion(), key.prefix());
        let letters = key.letters().map(String::from_iter).or_else(|| self.letters.clone());
        let roll = match (key.maker_letter(), letters) {
            (None, _) => format!("{prefix:06}{}", char::from(emulsion)),
            (Some(_), Some(letters)) => format!("{letters}{prefix:06}"),
            (Some(maker), None) => format!("{maker}{emulsion:02}-{prefix:06}"),
        };
        let perf = key.stock().perf().map(|perf| format!(".{perf}"));
        format!("{}-{:04}+{:02}{}", roll.trim_end(), key.feet(), key.offset(), shown(perf))
    }
}
