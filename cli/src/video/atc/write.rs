//! `filmtc atc write`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use filmtc_model::rp201::atc::{Origin, Packet};
use filmtc_model::rp201::{System, Transfer};

use crate::names;
use crate::output::{self, ForceArg};
use crate::records::{Field, Format, Records};
use crate::video::transfer_args::TransferArgs;

const KEYS: [&str; 7] = ["frame", "field", "line", "block", "dbb1", "dbb2", "words"];

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum OriginArg {
    /// Generated locally: DBB1 7D, 7E and 7F
    Local,
    /// Transferred from a reader: DBB1 01, 06 and 07
    Reader,
}

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The file to write; - is standard output
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Text is the 23 words of one packet on each line
    #[arg(long, value_enum, ignore_case = true, default_value = "text")]
    format: Format,
    /// Number of video frames
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Where the packets say their data comes from
    #[arg(long, value_enum, ignore_case = true, default_value = "local")]
    origin: OriginArg,
    #[command(flatten)]
    force: ForceArg,
    #[command(flatten)]
    transfer: TransferArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let transfer = self.transfer.transfer(System::default())?;
        // tcpdump numbers the files of a long capture: `.pcap1`, `.pcap2`.
        if names::extension(&self.file).starts_with("pcap") {
            return Err(names::misleading(&self.file, "hex words, not a capture").into());
        }
        if self.file == Path::new("-") {
            return Ok(self.write(transfer, BufWriter::new(io::stdout().lock()))?);
        }
        output::write(&self.file, self.force.guard(), |out| self.write(transfer, out))
    }

    fn write(&self, transfer: Transfer, mut out: impl Write) -> io::Result<()> {
        let mut records = match self.format {
            Format::Csv => Records::csv(out, KEYS),
            Format::Json => Records::json(out, KEYS),
            Format::Text => {
                self.each_packet(transfer, |words, _| writeln!(out, "{words}"))?;
                return out.flush();
            }
        };
        self.each_packet(transfer, |_, fields| records.write(fields))?;
        records.flush()
    }

    /// Hands `print` the words of each packet, and its record.
    fn each_packet(
        &self,
        transfer: Transfer,
        mut print: impl FnMut(&str, [Field<'_>; KEYS.len()]) -> io::Result<()>,
    ) -> io::Result<()> {
        let origin = match self.origin {
            OriginArg::Local => Origin::Local,
            OriginArg::Reader => Origin::Reader,
        };
        for number in 0..2 * u64::from(self.frames) {
            let blocks = transfer.field(number);
            let field = blocks.video.field;
            for (line, block) in blocks.on_lines(self.transfer.line) {
                let packet = Packet::new(block, origin, line);
                let words = packet.words().map(|word| format!("{word:03X}")).join(" ");
                print(
                    &words,
                    [
                        Field::Bare(&(number / 2)),
                        Field::Bare(&field.number()),
                        Field::Bare(&transfer.system().line_in(field, line)),
                        Field::Text(&block.kind),
                        Field::Bare(&packet.dbb1),
                        Field::Bare(&packet.dbb2),
                        Field::Text(&words),
                    ],
                )?;
            }
        }
        Ok(())
    }
}
