//! `filmtc vitc read`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use filmtc_media::ale::TransferLog;
use filmtc_media::video::parts::RawSize;
use filmtc_media::video::{Picture, VitcReader};
use filmtc_model::rp201::System;
use filmtc_model::rp201::vitc::FoundLine;

use super::ale_args::AleArgs;
use crate::failure::{if_no_header, say};
use crate::records::{Field, Format};
use crate::video::block_fields::{BlockFields, BlockPrinter, bare, keys_with};
use crate::video::transfer_args::SystemArg;
use crate::{names, progress};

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
    Ale(TransferLog<W>),
}

impl Args {
    pub fn run(self) -> Result<()> {
        let input = names::input(&self.video);
        let name = input.name().to_owned();
        let video = match self.size {
            Some(RawSize(width, height)) => VitcReader::open_raw(input, width, height),
            None => VitcReader::open(input),
        };
        let mut video = video.map_err(if_no_header(": give their --size"))?;
        if let Some(system) = self.system {
            video = video.with_system(system.into());
        }
        let mut printer = self.printer(BufWriter::new(io::stdout().lock()));
        let bar = progress::bar_beside_output(progress::if_shown(|| video.length()));
        let (mut found, mut doubtful) = (0, 0);
        let outcome = loop {
            let picture = match video.next() {
                Some(Ok(picture)) => picture,
                other => break other.transpose(),
            };
            found += picture.lines.len();
            doubtful +=
                picture.lines.iter().filter(|line| is_doubtful(line, picture.system)).count();
            printer.print(&picture)?;
            if video.is_live() {
                printer.flush()?;
            }
            bar.inc(1);
        };
        drop(bar);
        let logged = printer.finish()?;
        outcome?;
        match (found, video.damage()) {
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
            FormatArg::Ale => return Printer::Ale(self.ale.log(out, &self.video)),
        };
        Printer::Lines(BlockPrinter::new(format, out, ["frame", "line", "field", "suspect"]))
    }
}

fn is_doubtful(line: &FoundLine, system: System) -> bool {
    line.suspect || line.block.check(Some(system)).is_err()
}

impl<W: Write> Printer<W> {
    fn print(&mut self, picture: &Picture) -> io::Result<()> {
        let &Picture { frame, system, ref lines, .. } = picture;
        let printer = match self {
            Self::Ale(ale) => return ale.push(frame, system, picture.blocks()),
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
            Self::Ale(ale) => Ok(ale.finish()? > 0),
        }
    }
}
