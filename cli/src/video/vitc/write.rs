//! `filmtc vitc write`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use filmtc_media::video::parts::{Canvas, Frames, Header};
use filmtc_model::rp201::{System, Transfer};

use crate::failure::{WrongCall, if_no_header, say};
use crate::names;
use crate::output::{ForceArg, seal};
use crate::progress;
use crate::video::transfer_args::TransferArgs;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Vbi {
    /// Make the picture 32 rows taller
    Add,
    /// Write into its top 32 rows, whatever they hold, and erase any VITC there
    Replace,
}

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The Y4M file to write; - is standard output
    out: PathBuf,
    /// Number of video frames [default: 30, or all of the input]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    /// Stamp this video instead of making a black one; - is standard input
    #[arg(long, short, visible_alias = "stamp", value_name = "VIDEO")]
    input: Option<PathBuf>,
    /// Where the lines go [default: replace if the input has a vertical interval with room]
    #[arg(long, value_enum, ignore_case = true, requires = "input")]
    vbi: Option<Vbi>,
    /// Bits in a sample of a new video
    #[arg(long, value_name = "BITS", default_value = "8", value_parser = ["8", "10"], conflicts_with = "input")]
    depth: String,
    /// Repeat the three lines in the optional second block
    #[arg(long, alias = "redundant")]
    second_block: bool,
    #[command(flatten)]
    force: ForceArg,
    #[command(flatten)]
    transfer: TransferArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let contents = "Y4M: name it .y4m, or write to - and pipe that into ffmpeg";
        names::refuse_misleading(&self.out, &["avi", "mkv", "mov", "mp4", "mxf"], contents)?;
        if self.out == Path::new("-") {
            let mut out = BufWriter::new(io::stdout().lock());
            return self.write(&mut out, None).and_then(|()| Ok(out.flush()?));
        }
        let (guard, seal) = match &self.input {
            Some(input) => (self.force.guard().copying(input), seal::BLANK_OF_COPY),
            None => (self.force.guard(), seal::BLANK),
        };
        let mut output = guard.create(&self.out)?;
        // A video that is stamped in place is the only one of its pictures, and stays the user's.
        let seal = (!output.replaces_input()).then_some(seal);
        self.write(output.writer(), seal)?;
        Ok(output.finish()?)
    }

    fn write(&self, out: &mut dyn Write, seal: Option<&str>) -> Result<()> {
        match &self.input {
            Some(input) => self.stamp(input, out, seal),
            None => self.make(out, seal),
        }
    }

    fn make(&self, out: &mut dyn Write, seal: Option<&str>) -> Result<()> {
        let transfer = self.transfer.transfer(System::default())?;
        let header = Canvas::black(transfer.system(), self.depth == "10");
        let mut canvas = self.canvas(header, transfer, seal)?;
        let frames = self.frames.unwrap_or(30).into();
        let bar = progress::bar(Some(frames));
        bar.wrap_iter(0..frames)
            .try_for_each(|frame| canvas.write(frame, out).with_context(|| self.unwritable()))
    }

    fn stamp(&self, input: &Path, out: &mut dyn Write, seal: Option<&str>) -> Result<()> {
        let input = names::input(input);
        let name = input.name().to_owned();
        let mut video =
            Frames::open(input, None, false).map_err(if_no_header(": give their --size"))?;
        let header = video.header.clone();
        let Some(system) = self.transfer.system.map(System::from).or(header.system()) else {
            bail!(WrongCall(format!("{name} runs at neither 29.97 nor 25 fps: give --system")));
        };
        let scan = header.scan_rate(system);
        if scan.is_some() && self.transfer.has_pulldown() {
            say(format_args!(
                "warning: {name} is not at the rate of {system}, but is stamped with pulldown as if it were"
            ));
        }
        let transfer =
            self.transfer.of_scan(system, scan.filter(|_| !self.transfer.has_pulldown()))?;
        let new_canvas = |first: &[u8], taller| -> Result<Canvas> {
            let stamped = Canvas::stamped(&header, first, taller).context("--vbi")?;
            let mut canvas = self.canvas(stamped, transfer, seal)?;
            canvas.at_field_rate = header.is_at_field_rate(system);
            Ok(canvas)
        };
        let (erase, mut has_covered) = (self.vbi != Some(Vbi::Add), false);
        let limit = self.frames.map_or(u64::MAX, u64::from);
        let bar =
            progress::bar(progress::if_shown(|| video.length()).map(|length| length.min(limit)));
        let (mut picture, mut canvas, mut written) = (Vec::new(), None, 0);
        while written < limit
            && video.next_frame()?.is_some()
            && video.read(header.frame_bytes(), &mut picture)?
        {
            let canvas = match &mut canvas {
                Some(canvas) => canvas,
                None => canvas.insert(new_canvas(&picture, self.vbi.map(|vbi| vbi == Vbi::Add))?),
            };
            if canvas.draw(&header, &picture, erase) {
                match (self.vbi, written) {
                    (None, 0) => {
                        *canvas = new_canvas(&picture, Some(true))?;
                        canvas.draw(&header, &picture, erase);
                    }
                    (None, _) => bail!(
                        "the lines would cover picture in frame {written} of {name}: give --vbi add"
                    ),
                    (Some(_), _) => has_covered = true,
                }
            }
            canvas.write(written, out).with_context(|| self.unwritable())?;
            written += 1;
            bar.inc(1);
        }
        drop(bar);
        if has_covered {
            say(format_args!("warning: {name}: --vbi replace has covered some of the picture"));
        }
        if written < limit {
            let short = || self.frames.map(|_| format!("it has only {written} frames"));
            match video.finish()?.or_else(short) {
                Some(damage) if written == 0 => bail!("cannot read {name}: {damage}"),
                Some(damage) => say(format_args!("warning: {name}: {damage}")),
                None => {}
            }
        }
        Ok(())
    }

    fn canvas(
        &self,
        mut header: Header,
        transfer: Transfer,
        seal: Option<&str>,
    ) -> Result<Canvas, WrongCall> {
        if let Some(seal) = seal {
            header = header.sealed(seal);
        }
        let first = self.transfer.line;
        Canvas::new(header, transfer, first, self.second_block)
            .ok_or_else(|| WrongCall(format!("--line {first} leaves no room for --second-block")))
    }

    fn unwritable(&self) -> String {
        format!("cannot write {}", self.out.display())
    }
}
