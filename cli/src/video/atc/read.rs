//! `filmtc atc read`.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Cursor, Read, Write};
use std::net::SocketAddr;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use filmtc_model::rp201::Block;
use filmtc_model::rp201::atc::Packet;
use indicatif::ProgressBar;

use super::{capture, hex_words};
use crate::failure::say;
use crate::progress;
use crate::records::{Field, Format};
use crate::video::block_fields::{BlockFields, BlockPrinter, bare, keys_with, text};

const PLACE_KEYS: [&str; 6] = ["packet", "stream", "line", "text_line", "dbb1", "dbb2"];

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A pcap or pcapng capture, or text with 10-bit hex words; - is standard input
    file: PathBuf,
    /// What to print
    #[arg(long, value_enum, ignore_case = true, default_value = "text")]
    format: Format,
}

/// Where something was found.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    /// The packet of a capture, counted from 1 as Wireshark does.
    pub packet: Option<u64>,
    /// Where that packet was sent.
    pub stream: Option<SocketAddr>,
    /// The video line that it names.
    pub line: Option<u16>,
    /// The line of a text file, counted from 1.
    pub text_line: Option<u64>,
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text_line.map_or(Ok(()), |number| write!(f, "line {number}"))?;
        self.packet.map_or(Ok(()), |number| write!(f, "packet {number}"))?;
        self.line.map_or(Ok(()), |number| write!(f, ", video line {number}"))
    }
}

/// Takes what a parser finds.
pub trait Findings {
    fn packet(&mut self, place: Place, packet: Packet) -> io::Result<()>;
    fn damage(&mut self, place: Place, cause: &dyn Display);
}

impl Args {
    pub fn run(self) -> Result<()> {
        let name = crate::names::of_input(&self.file);
        let (input, length) = self.open().with_context(|| format!("cannot read {name}"))?;
        let out = BufWriter::new(io::stdout().lock());
        let mut report = Report {
            printer: BlockPrinter::new(self.format, out, PLACE_KEYS),
            bar: progress::bar_beside_output(length),
            name: &name,
            packets: 0,
            held_damage: None,
        };
        let outcome = parse(report.bar.wrap_read(input), &mut report);
        report.printer.flush()?;
        outcome.with_context(|| format!("cannot read {name}"))?;
        match (report.packets, &report.held_damage) {
            (0, Some(damage)) => bail!("no good time code packet in {name}: {damage}"),
            (0, None) => bail!("no time code packet found in {name}"),
            _ => Ok(()),
        }
    }

    fn open(&self) -> Result<(Box<dyn Read>, Option<u64>)> {
        if self.file.as_os_str() == "-" {
            return Ok((Box::new(io::stdin()), None));
        }
        let file = File::open(&self.file)?;
        let metadata = file.metadata()?;
        ensure!(!metadata.is_dir(), "it is a folder");
        Ok((Box::new(file), metadata.is_file().then_some(metadata.len())))
    }
}

fn parse(mut input: impl Read, findings: &mut dyn Findings) -> Result<()> {
    let mut start = Vec::new();
    input.by_ref().take(capture::START_BYTES).read_to_end(&mut start)?;
    ensure!(!start.is_empty(), "it is empty");
    let kind = capture::Kind::of(&start);
    let input = Cursor::new(start).chain(input);
    match kind {
        Some(kind) => capture::read(kind, input, findings),
        None => hex_words::read(BufReader::new(input), findings),
    }
}

struct Report<'a, W: Write> {
    printer: BlockPrinter<W, { PLACE_KEYS.len() }, { keys_with(PLACE_KEYS.len()) }>,
    bar: ProgressBar,
    name: &'a str,
    packets: u64,
    /// Damage before any packet is held back: if nothing follows, it belongs in the error.
    held_damage: Option<String>,
}

impl<W: Write> Report<'_, W> {
    fn warn(&self, damage: Option<String>) {
        if let Some(damage) = damage {
            self.bar.suspend(|| say(format_args!("warning: {}: {damage}", self.name)));
        }
    }
}

impl<W: Write> Findings for Report<'_, W> {
    fn packet(&mut self, place: Place, packet: Packet) -> io::Result<()> {
        let held = self.held_damage.take();
        self.warn(held);
        self.packets += 1;
        let Packet { word, dbb1, dbb2 } = packet;
        let block = match packet.kind() {
            Some(kind) => BlockFields::new(Block { kind, word }, None),
            None => BlockFields::other(word).with_address_of(word),
        };
        self.warn(block.problem.map(|problem| format!("{place}: {problem}")));
        self.printer.print(
            [
                bare(place.packet.as_ref()),
                text(place.stream.as_ref()),
                bare(place.line.as_ref()),
                bare(place.text_line.as_ref()),
                Field::Bare(&dbb1),
                Field::Bare(&dbb2),
            ],
            &block,
            format_args!("{place}  DBB {dbb1:02X} {dbb2:02X}  {block}"),
        )
    }

    fn damage(&mut self, place: Place, cause: &dyn Display) {
        let damage = format!("{place}: {cause}");
        let due = if self.packets == 0 { self.held_damage.replace(damage) } else { Some(damage) };
        self.warn(due);
    }
}
