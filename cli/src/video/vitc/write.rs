//! `filmtc vitc write`.

use std::io::{self, BufWriter, Write};
use std::iter::repeat;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use filmtc_model::rp201::vitc::{Line, SAMPLES, Slicer};
use filmtc_model::rp201::{System, Transfer};

use super::source::Source;
use super::y4m::{Header, LARGEST, Plane};
use crate::failure::{WrongCall, say};
use crate::names;
use crate::output::{self, Keep};
use crate::progress;
use crate::video::transfer_args::TransferArgs;

/// The vertical interval at the top of a picture: lines 7 to 22 of both fields, interleaved.
const VBI_ROWS: usize = 32;
const VBI_LINES: std::ops::RangeInclusive<u8> = 7..=21;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Vbi {
    /// Make the picture 32 rows taller
    Add,
    /// Write into its top 32 rows, and erase any VITC there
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
    /// Where the lines go [default: replace if the input is 512 or 608 rows high or has VITC]
    #[arg(long, value_enum, ignore_case = true, requires = "input")]
    vbi: Option<Vbi>,
    /// Bits in a sample of a new video
    #[arg(long, value_name = "BITS", default_value = "8", value_parser = ["8", "10"], conflicts_with = "input")]
    depth: String,
    /// Repeat the three lines in the optional second block
    #[arg(long, alias = "redundant")]
    second_block: bool,
    #[command(flatten)]
    transfer: TransferArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let contents = "Y4M: name it .y4m, or write to - and pipe that into ffmpeg";
        names::refuse_misleading(&self.out, &["avi", "mkv", "mov", "mp4", "mxf"], contents)?;
        if self.out == Path::new("-") {
            let mut out = BufWriter::new(io::stdout().lock());
            return self.write(&mut out).and_then(|()| Ok(out.flush()?));
        }
        let mut output = output::create(&self.out, Keep::Nothing)?;
        self.write(output.writer())?;
        Ok(output.finish()?)
    }

    fn write(&self, out: &mut dyn Write) -> Result<()> {
        match &self.input {
            Some(input) => self.stamp(input, out),
            None => self.make(out),
        }
    }

    fn make(&self, out: &mut dyn Write) -> Result<()> {
        let transfer = self.transfer.transfer(System::default())?;
        let (rows, aspect) = match transfer.system() {
            System::Lines525 => (480, "10:11"),
            System::Lines625 => (576, "59:54"),
        };
        let (frames, seconds) = transfer.system().rate().ratio();
        let (height, depth) = (VBI_ROWS + rows, if self.depth == "10" { "p10" } else { "" });
        let parameters =
            format!("W{SAMPLES} H{height} F{frames}:{seconds} It A{aspect} C422{depth}");
        let mut canvas = self.canvas(Header::parse(&parameters)?, transfer)?;
        let frames = self.frames.unwrap_or(30).into();
        let bar = progress::bar(Some(frames));
        bar.wrap_iter(0..frames)
            .try_for_each(|frame| canvas.write(frame, out).with_context(|| self.unwritable()))
    }

    fn stamp(&self, input: &Path, out: &mut dyn Write) -> Result<()> {
        let name = names::of_input(input);
        let unreadable = || format!("cannot read {name}");
        let mut source = Source::open(input, None, false).with_context(unreadable)?;
        let header = source.header.clone();
        let Some(system) = self.transfer.system.map(System::from).or(header.system()) else {
            bail!(WrongCall(format!("{name} runs at neither 29.97 nor 25 fps: give --system")));
        };
        let transfer = self.transfer.transfer(system)?;
        let limit = self.frames.map_or(u64::MAX, u64::from);
        let bar = progress::bar(source.length.map(|length| length.min(limit)));
        let (mut picture, mut canvas, mut written) = (Vec::new(), None, 0);
        while written < limit
            && source.next_frame().with_context(unreadable)?.is_some()
            && source.read(header.frame_bytes(), &mut picture).with_context(unreadable)?
        {
            let canvas = match &mut canvas {
                Some(canvas) => canvas,
                None => canvas.insert(self.canvas(self.stamped(&header, &picture)?, transfer)?),
            };
            canvas.draw(&header, &picture);
            canvas.write(written, out).with_context(|| self.unwritable())?;
            written += 1;
            bar.inc(1);
        }
        drop(bar);
        if written < limit {
            let short = || self.frames.map(|_| format!("it has only {written} frames"));
            match source.finish().with_context(unreadable)?.or_else(short) {
                Some(damage) if written == 0 => bail!("{}: {damage}", unreadable()),
                Some(damage) => say(format_args!("warning: {name}: {damage}")),
                None => {}
            }
        }
        Ok(())
    }

    /// The header for stamped copies of pictures like `first`.
    fn stamped(&self, header: &Header, first: &[u8]) -> Result<Header> {
        let has_vbi = || {
            let has_vitc = !rows_with_vitc(header, first, &mut Slicer::new()).is_empty();
            matches!(header.height, 512 | 608) || (header.height >= VBI_ROWS && has_vitc)
        };
        let mut stamped = header.clone();
        if self.vbi.map_or_else(|| !has_vbi(), |vbi| vbi == Vbi::Add) {
            stamped.height += VBI_ROWS;
        }
        ensure!(
            (VBI_ROWS..=LARGEST).contains(&stamped.height),
            "--vbi: the picture would be {} rows high, outside the limits {VBI_ROWS} to {LARGEST}",
            stamped.height
        );
        Ok(stamped)
    }

    fn canvas(&self, header: Header, transfer: Transfer) -> Result<Canvas, WrongCall> {
        let first = self.transfer.line;
        let second = transfer.system().second_block_line().max(first + 3);
        if self.second_block && !VBI_LINES.contains(&(second + 2)) {
            return Err(WrongCall(format!("--line {first} leaves no room for --second-block")));
        }
        let mut canvas = Canvas {
            samples: vec![0; header.frame_bytes()],
            header,
            transfer,
            first_lines: if self.second_block { vec![first, second] } else { vec![first] },
            slicer: Box::default(),
        };
        (0..canvas.header.height).for_each(|row| canvas.blacken(row));
        Ok(canvas)
    }

    fn unwritable(&self) -> String {
        format!("cannot write {}", self.out.display())
    }
}

fn rows_with_vitc(header: &Header, picture: &[u8], slicer: &mut Slicer) -> Vec<usize> {
    let rows = picture.chunks(header.luma().row_bytes).take(VBI_ROWS.min(header.height));
    let found = rows.enumerate().filter(|(_, row)| header.slice(slicer, row).is_some());
    found.map(|(number, _)| number).collect()
}

/// The frame being written.
struct Canvas {
    header: Header,
    samples: Vec<u8>,
    transfer: Transfer,
    /// The first line of each block of three.
    first_lines: Vec<u8>,
    slicer: Box<Slicer>,
}

impl Canvas {
    /// Copies in a picture, below any rows that were added, and erases VITC at the top.
    fn draw(&mut self, header: &Header, mut picture: &[u8]) {
        for ((_, samples), plane) in planes(&self.header, &mut self.samples).zip(header.planes()) {
            let (new, rest) = picture.split_at(plane.row_bytes * plane.rows);
            let top = samples.len() - new.len();
            samples[top..].copy_from_slice(new);
            picture = rest;
        }
        for row in rows_with_vitc(&self.header, &self.samples, &mut self.slicer) {
            self.blacken(row);
        }
    }

    fn blacken(&mut self, row: usize) {
        for (plane, samples) in planes(&self.header, &mut self.samples) {
            let start = (row >> plane.halvings) * plane.row_bytes;
            self.header.fill(&mut samples[start..][..plane.row_bytes], repeat(plane.black));
        }
    }

    /// Adds the lines of video frame number `frame`, and writes it.
    fn write(&mut self, frame: u64, out: &mut dyn Write) -> io::Result<()> {
        let row_bytes = self.header.luma().row_bytes;
        for field in 0..2 {
            let blocks = self.transfer.field(2 * frame + field as u64);
            for (line, block) in
                self.first_lines.clone().into_iter().flat_map(|first| blocks.on_lines(first))
            {
                // Field 1 has the odd rows of a picture that is bottom field first.
                let top = field + usize::from(self.header.bottom_field_first);
                let row = top + 2 * usize::from(line - VBI_LINES.start());
                self.blacken(row);
                let samples = &mut self.samples[row * row_bytes..][..row_bytes];
                self.header.fill(samples, Line::new(block).waveform(self.header.width));
            }
        }
        if frame == 0 {
            writeln!(out, "{}", self.header)?;
        }
        out.write_all(b"FRAME\n")?;
        out.write_all(&self.samples)
    }
}

/// Each plane of a frame, with its samples.
fn planes<'a>(
    header: &Header,
    mut frame: &'a mut [u8],
) -> impl Iterator<Item = (Plane, &'a mut [u8])> + use<'a> {
    header.planes().filter_map(move |plane| {
        Some((plane, frame.split_off_mut(..plane.row_bytes * plane.rows)?))
    })
}
