//! `filmtc vitc read`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use filmtc_model::Counting;
use filmtc_model::rp201::vitc::{FoundLine, Slicer, compare_lines};
use filmtc_model::rp201::{BlockKind, System};

use super::ale::{Ale, AleArgs};
use super::source::{RawSize, Source};
use crate::failure::say;
use crate::progress;
use crate::records::{Field, Format};
use crate::video::block_fields::{BlockFields, BlockPrinter, bare, keys_with};
use crate::video::transfer_args::SystemArg;

/// The rows that are always searched: the whole vertical interval of both fields.
const TOP_ROWS: usize = 48;
/// The rows that are searched after each line found, for the rest of its two blocks.
const FURTHER_ROWS: usize = 16;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum FormatArg {
    /// A line of text for each VITC line
    Text,
    /// A header, then a row for each VITC line
    Csv,
    /// One object a line
    Json,
    /// An Avid log, with an event for each unbroken run
    Ale,
}

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Y4M, or anything that ffmpeg decodes; - is standard input
    video: PathBuf,
    /// What to print
    #[arg(long, value_enum, ignore_case = true, default_value = "text")]
    format: FormatArg,
    /// Television system [default: told from the picture's height, the frame rate and the code]
    #[arg(long, value_enum, ignore_case = true)]
    system: Option<SystemArg>,
    /// Take the file as headerless 8-bit grey pictures of this size
    #[arg(long, value_name = "WIDTHxHEIGHT")]
    size: Option<RawSize>,
    #[command(flatten)]
    ale: AleArgs,
}

enum Printer<W: Write> {
    Lines(BlockPrinter<W, 4, { keys_with(4) }>),
    Ale(Ale<W>),
}

impl Args {
    pub fn run(self) -> Result<()> {
        let name = crate::names::of_input(&self.video);
        let unreadable = || format!("cannot read {name}");
        let mut source = Source::open(&self.video, self.size, true).with_context(unreadable)?;
        let mut printer = self.printer(BufWriter::new(io::stdout().lock()));
        let mut system = match (self.system, source.header.height) {
            (Some(system), _) => system.into(),
            (None, 576 | 608 | 625) => System::Lines625,
            (None, _) => source.header.system().unwrap_or_default(),
        };
        let bar = progress::bar_beside_output(source.length);
        let mut search = Search::default();
        let (mut found, mut doubtful) = (0, 0);
        let outcome = loop {
            let frame = match search.next_picture(&mut source) {
                Ok(Some(frame)) => frame,
                other => break other,
            };
            let Search { lines, previous, .. } = &mut search;
            if self.system.is_none() && counts_thirty(lines) {
                system = System::Lines525;
            }
            compare_lines(lines, previous, system);
            found += lines.len();
            doubtful += lines.iter().filter(|line| is_doubtful(line, system)).count();
            printer.print(frame, lines, system)?;
            if source.is_live() {
                printer.flush()?;
            }
            bar.inc(1);
        };
        drop(bar);
        let logged = printer.finish()?;
        outcome.with_context(unreadable)?;
        match (found, source.finish().with_context(unreadable)?) {
            (0, None) => bail!("no VITC found in {name}"),
            (0, Some(damage)) => bail!("no VITC found in {name}: {damage}"),
            _ if !logged => bail!("{name} has no video address, and an ALE event needs one"),
            (_, Some(damage)) => say(format_args!("warning: {name}: {damage}")),
            (_, None) => {}
        }
        if doubtful > 0 {
            say(format_args!(
                "warning: {name}: {doubtful} of {found} lines are suspect or hold a reserved value"
            ));
        }
        Ok(())
    }

    fn printer<W: Write>(&self, out: W) -> Printer<W> {
        let format = match self.format {
            FormatArg::Text => Format::Text,
            FormatArg::Csv => Format::Csv,
            FormatArg::Json => Format::Json,
            FormatArg::Ale => return Printer::Ale(Ale::new(out, &self.ale, &self.video)),
        };
        Printer::Lines(BlockPrinter::new(format, out, ["frame", "line", "field", "suspect"]))
    }
}

fn is_doubtful(line: &FoundLine, system: System) -> bool {
    line.suspect || line.block.check(Some(system)).is_err()
}

/// Whether every video address in the picture is one that 625/50 does not have.
fn counts_thirty(lines: &[FoundLine]) -> bool {
    let video = lines.iter().filter(|line| line.block.kind == BlockKind::Video);
    let mut addresses = video.filter_map(|line| line.block.word.address().ok()).peekable();
    let in_625 = |address| Counting::Frames25.index(address).is_ok();
    addresses.peek().is_some() && !addresses.any(in_625)
}

impl<W: Write> Printer<W> {
    fn print(&mut self, frame: u64, lines: &[FoundLine], system: System) -> io::Result<()> {
        let printer = match self {
            Self::Ale(ale) => return ale.push(frame, lines, system),
            Self::Lines(printer) => printer,
        };
        for FoundLine { row, block, field, suspect, .. } in lines {
            let (block, field) =
                (BlockFields::new(*block, Some(system)), field.map(|f| f.number()));
            let digit = field.map_or('?', |number| char::from(b'0' + number));
            let note = if *suspect { "  suspect" } else { "" };
            printer.print(
                [Field::Bare(&frame), Field::Bare(row), bare(field.as_ref()), Field::Bare(suspect)],
                &block,
                format_args!("frame {frame}  line {row:2}  field {digit}  {block}{note}"),
            )?;
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Lines(printer) => printer.flush(),
            Self::Ale(_) => Ok(()),
        }
    }

    /// Prints what is left, and says whether there was anything to make a log of.
    fn finish(mut self) -> io::Result<bool> {
        match self {
            Self::Lines(_) => self.flush().map(|()| true),
            Self::Ale(ale) => ale.finish(),
        }
    }
}

/// The lines of this picture and the last.
#[derive(Default)]
struct Search {
    slicer: Box<Slicer>,
    samples: Vec<u8>,
    lines: Vec<FoundLine>,
    previous: Vec<FoundLine>,
}

impl Search {
    /// Reads the next picture from the top until its lines are found, and returns its number.
    fn next_picture(&mut self, source: &mut Source) -> Result<Option<u64>> {
        std::mem::swap(&mut self.lines, &mut self.previous);
        self.lines.clear();
        let Some(frame) = source.next_frame()? else { return Ok(None) };
        let luma = source.header.luma();
        for row in 0..luma.rows {
            let passed = |last: &FoundLine| row >= TOP_ROWS && row > last.row + FURTHER_ROWS;
            if self.lines.last().is_some_and(passed)
                || !source.read(luma.row_bytes, &mut self.samples)?
            {
                break;
            }
            // Down among the picture, a line has to make sense to be taken for one.
            let block = source.header.slice(&mut self.slicer, &self.samples);
            let block = block.filter(|block| row < TOP_ROWS || block.check(None).is_ok());
            self.lines.extend(block.map(|block| FoundLine::new(row, block)));
        }
        Ok(Some(frame))
    }
}
