//! The host's end of the serial protocol.

mod error;
mod loop_fault;
mod loop_test;
mod port;
mod time;

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::time::{Duration, Instant, SystemTime};

use filmtc_model::cores::video;
use filmtc_model::host::{
    Access, Decoder, Map, Message, Register, Role, Settings, VERSION, WordReport, recorder,
};

pub use error::ClientError;
pub use loop_fault::LoopFault;
pub use loop_test::LoopTest;
use port::Line;
pub use port::find_port;

type Result<T> = std::result::Result<T, ClientError>;

/// The maps of the designs that a board can run.
pub static MAPS: &[&Map] = &[&recorder::MAP, &video::registers::MAP];

/// How long a board may stay silent before a request is sent again, and how often in a row.
const PATIENCE: Duration = Duration::from_secs(1);
const TRIES: u32 = 5;
/// The requests that are sent at a time, so as to wait only once for the USB's latency.
const BATCH: usize = 32;
/// Bytes between two of them, which leave the board time for a report and the answer.
const FILLER: [u8; 28] = [0; _];
/// The reports kept while waiting for answers.
const BACKLOG: usize = 4096;

/// Reads and writes a board's registers, and hears the words that it reads.
///
/// A request is sent again after each second of silence, up to five times.
///
/// ```
/// # use filmtc_model::{Word, host::{Message, WordReport}};
/// # use std::time::{Duration, Instant};
/// # let report = Message::Report(WordReport { word: Word(0), detail: 0, start: 0, count: 0 });
/// # let stream = std::io::Cursor::new(report.bytes().collect::<Vec<_>>());
/// // For a real board: Client::open(&find_port()?)?
/// let mut board = filmtc_boards::Client::new("a stream", stream);
/// let report = board.report(Instant::now() + Duration::from_secs(60))?.ok_or("no code")?;
/// assert_eq!(report.word.address()?.to_string(), "00:00:00:00");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Client {
    name: String,
    line: Line,
    decoder: Decoder,
    answers: VecDeque<Message>,
    reports: VecDeque<WordReport>,
    tag: u8,
}

impl Client {
    /// Opens the serial port `name`, such as [`find_port`] gives, and sends nothing.
    ///
    /// # Errors
    /// If it is no serial port, may not be opened, or is in use.
    pub fn open(name: &str) -> Result<Self> {
        Ok(Self::on(name, Line::Port(port::open(name, PATIENCE)?)))
    }

    /// Talks over any `stream`, which errors call `name`. Deadlines are kept only as closely as
    /// its reads time out.
    pub fn new(name: &str, stream: impl Read + Write + Send + 'static) -> Self {
        Self::on(name, Line::Stream(Box::new(stream)))
    }

    fn on(name: &str, line: Line) -> Self {
        // A late answer to an earlier command is then unlikely to have the right tag.
        let tag = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_micros() as u8;
        let (decoder, answers, reports) = Default::default();
        Self { name: name.into(), line, decoder, answers, reports, tag }
    }

    /// The first word of `register`.
    ///
    /// # Errors
    /// If the board is lost, does not answer, or refuses.
    pub fn read(&mut self, register: &Register) -> Result<u32> {
        Ok(self.exchange(Message::Read, &[(register.number, 0)])?[0])
    }

    /// Finds which design the board runs, and reads all its registers.
    ///
    /// # Errors
    /// As for [`read`](Self::read), and if the design is unknown.
    pub fn settings(&mut self) -> Result<Settings> {
        let design = self.read(&Map::DESIGN)?;
        let map = MAPS.iter().find(|map| u32::from(map.design) == design);
        let map = map.ok_or_else(|| ClientError::UnknownDesign(self.name.clone(), design))?;
        let readable = map.registers().filter(|register| register.role != Role::Port);
        let requests: Vec<_> =
            readable.flat_map(Register::numbers).map(|number| (number, 0)).collect();
        let mut words = [0; 128];
        for (&(number, _), value) in requests.iter().zip(self.exchange(Message::Read, &requests)?) {
            words[usize::from(number)] = value;
        }
        Settings::read(map, |number| Ok(words[usize::from(number)]))
    }

    /// Writes the settings that have been given, each only when the last is known to be there.
    ///
    /// # Errors
    /// As for [`write`](Self::write).
    pub fn apply(&mut self, settings: &Settings) -> Result<()> {
        settings.changes().try_for_each(|(number, value)| self.write_word(number, &[value]))
    }

    /// Writes each of `values` to the first word of `register`. On a noisy line some may be
    /// written twice, or out of turn.
    ///
    /// # Errors
    /// As for [`read`](Self::read), and if the board does not keep a value.
    pub fn write(&mut self, register: &Register, values: &[u32]) -> Result<()> {
        self.write_word(register.number, values)
    }

    /// The next word that the board reports, unless `deadline` comes first. It sends nothing.
    ///
    /// # Errors
    /// If the board is lost.
    pub fn report(&mut self, deadline: Instant) -> Result<Option<WordReport>> {
        while self.reports.is_empty() && self.listen(deadline)? {
            self.answers.clear();
        }
        Ok(self.reports.pop_front())
    }

    fn write_word(&mut self, number: u8, values: &[u32]) -> Result<()> {
        let requests: Vec<_> = values.iter().map(|&value| (number, value)).collect();
        if self.exchange(Message::Write, &requests)? != values {
            return Err(ClientError::NotKept(self.name.clone(), number));
        }
        Ok(())
    }

    /// Sends a request for each register and value until it is answered, and returns the answers.
    fn exchange(
        &mut self,
        kind: fn(Access) -> Message,
        requests: &[(u8, u32)],
    ) -> Result<Vec<u32>> {
        let (mut values, mut failures) = (vec![None; requests.len()], 0);
        loop {
            let unanswered = (0..requests.len()).filter(|&place| values[place].is_none());
            let mut batch: Vec<(usize, Access)> = Vec::new();
            let mut bytes = Vec::new();
            for place in unanswered.take(BATCH) {
                self.tag = self.tag.wrapping_add(1) % 64;
                let access =
                    Access { register: requests[place].0, tag: self.tag, value: requests[place].1 };
                bytes.extend(if batch.is_empty() { &[][..] } else { &FILLER });
                bytes.extend(kind(access).bytes());
                batch.push((place, access));
            }
            let Some(&(last, _)) = batch.last() else {
                return Ok(values.into_iter().flatten().collect());
            };
            if failures == TRIES && !self.reports.is_empty() {
                return Err(ClientError::OnlyReports(self.name.clone()));
            } else if failures == TRIES {
                return Err(ClientError::NoAnswer(self.name.clone()));
            }
            failures += 1;
            self.line.send(&bytes, PATIENCE).map_err(|error| self.lost(error))?;
            let mut deadline = Instant::now() + PATIENCE;
            while values[last].is_none()
                && let Some((answer, done)) = self.answer(deadline)?
            {
                let same =
                    |asked: &Access| (asked.register, asked.tag) == (answer.register, answer.tag);
                if let Some(&(place, _)) =
                    batch.iter().find(|(place, asked)| same(asked) && values[*place].is_none())
                {
                    if !done {
                        return Err(ClientError::Refused(self.name.clone(), answer.register));
                    }
                    (values[place], failures, deadline) =
                        (Some(answer.value), 0, Instant::now() + PATIENCE);
                }
            }
        }
    }

    /// The next answer, and whether the board did as it was asked.
    fn answer(&mut self, deadline: Instant) -> Result<Option<(Access, bool)>> {
        loop {
            match self.answers.pop_front() {
                Some(Message::Value(access)) => return Ok(Some((access, true))),
                Some(Message::Refused(access)) => return Ok(Some((access, false))),
                Some(Message::Foreign { version, .. }) if version != VERSION => {
                    return Err(ClientError::Version(self.name.clone(), version));
                }
                // A line that is looped back returns our own requests.
                Some(_) => {}
                None if self.listen(deadline)? => {}
                None => return Ok(None),
            }
        }
    }

    /// Takes in what comes next. Returns false if `deadline` has passed.
    fn listen(&mut self, deadline: Instant) -> Result<bool> {
        let Some(left) = deadline.checked_duration_since(Instant::now()) else { return Ok(false) };
        let mut bytes = [0; 4096];
        let count = match self.line.receive(&mut bytes, left.min(PATIENCE)) {
            Ok(0) => return Err(self.lost(io::Error::other("the port has closed"))),
            Ok(count) => count,
            Err(error) => match error.kind() {
                ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted => 0,
                _ => return Err(self.lost(error)),
            },
        };
        for message in bytes[..count].iter().filter_map(|&byte| self.decoder.push(byte)) {
            match message {
                Message::Report(report) if self.reports.len() < BACKLOG => {
                    self.reports.push_back(report)
                }
                Message::Report(_) => {}
                answer => self.answers.push_back(answer),
            }
        }
        Ok(true)
    }

    fn lost(&self, cause: io::Error) -> ClientError {
        ClientError::Lost(self.name.clone(), cause)
    }
}
