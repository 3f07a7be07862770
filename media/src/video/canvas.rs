//! Writes the VITC lines of a transfer on the frames of a Y4M stream.

use std::io::{self, Write};
use std::iter::repeat;

use filmtc_model::rp201::vitc::{BLACK, Line, SAMPLES, Slicer};
use filmtc_model::rp201::{Block, System, Transfer};

use super::y4m::{Header, LARGEST, Plane};
use crate::error::{Result, ensure};

/// The vertical interval at the top of a picture: lines 7 to 22 of both fields, interleaved.
const VBI_ROWS: usize = 32;
const VBI_LINES: std::ops::RangeInclusive<u8> = 7..=21;

fn rows_with_vitc(header: &Header, picture: &[u8], slicer: &mut Slicer) -> Vec<usize> {
    let rows = picture.chunks(header.luma().row_bytes).take(VBI_ROWS.min(header.height));
    let found = rows.enumerate().filter(|(_, row)| header.slice(slicer, row).is_some());
    found.map(|(number, _)| number).collect()
}

/// The frame being written.
pub struct Canvas {
    header: Header,
    samples: Vec<u8>,
    transfer: Transfer,
    /// The first line of each block of three.
    first_lines: Vec<u8>,
    slicer: Box<Slicer>,
    /// The rows that have held old VITC, as a mask. What cannot be read there is worn, not picture.
    old_rows: u32,
    /// Whether each picture is one field.
    pub at_field_rate: bool,
}

impl Canvas {
    /// The header for a new video in `system`.
    pub fn black(system: System, ten_bits: bool) -> Header {
        let (rows, aspect) = match system {
            System::Lines525 => (480, "10:11"),
            System::Lines625 => (576, "59:54"),
        };
        let (frames, seconds) = system.rate().ratio();
        let (height, depth) = (VBI_ROWS + rows, if ten_bits { "p10" } else { "" });
        let parameters =
            format!("W{SAMPLES} H{height} F{frames}:{seconds} It A{aspect} C422{depth}");
        Header::parse(&parameters).expect("the parameters are well formed")
    }

    /// The header for stamped copies of pictures like `first`. They are `taller` by a vertical
    /// interval, by default unless they seem to have one.
    pub fn stamped(header: &Header, first: &[u8], taller: Option<bool>) -> Result<Header> {
        let has_vbi = || {
            let has_vitc = !rows_with_vitc(header, first, &mut Slicer::new()).is_empty();
            match header.height {
                512 | 608 => true,
                // VITC here is on the few lines that were captured above the picture.
                ..VBI_ROWS | 240..=313 | 480..=508 | 576..=592 => false,
                _ => has_vitc,
            }
        };
        let mut stamped = header.clone();
        if taller.unwrap_or_else(|| !has_vbi()) {
            stamped.height += VBI_ROWS;
        }
        ensure!(
            (VBI_ROWS..=LARGEST).contains(&stamped.height),
            "the picture would be {} rows high, outside the limits {VBI_ROWS} to {LARGEST}",
            stamped.height
        );
        Ok(stamped)
    }

    /// A black frame whose blocks begin on line `first`; `None` if a `second_block` has no room.
    pub fn new(header: Header, transfer: Transfer, first: u8, second_block: bool) -> Option<Self> {
        let second = transfer.system().second_block_line().max(first + 3);
        if second_block && !VBI_LINES.contains(&(second + 2)) {
            return None;
        }
        let mut canvas = Self {
            samples: vec![0; header.frame_bytes()],
            header,
            transfer,
            first_lines: if second_block { vec![first, second] } else { vec![first] },
            slicer: Box::default(),
            old_rows: 0,
            at_field_rate: false,
        };
        (0..canvas.header.height).for_each(|row| canvas.blacken(row));
        Some(canvas)
    }

    /// Copies in a picture, below any rows that were added, and with `erase` blacks out the VITC
    /// at its top. Says whether the new lines will cover any of it.
    pub fn draw(&mut self, header: &Header, picture: &[u8], erase: bool) -> bool {
        let mut rest = picture;
        for ((_, samples), plane) in planes(&self.header, &mut self.samples).zip(header.planes()) {
            let new = rest.split_off(..plane.row_bytes * plane.rows).expect("the picture is whole");
            let top = samples.len() - new.len();
            samples[top..].copy_from_slice(new);
        }
        let (added, row_bytes) = (self.header.height - header.height, header.luma().row_bytes);
        for row in rows_with_vitc(header, picture, &mut self.slicer).into_iter().filter(|_| erase) {
            // Its chroma is neutral already, unless it is shared with a row of the picture.
            header.fill(&mut self.samples[(added + row) * row_bytes..][..row_bytes], repeat(BLACK));
            self.old_rows |= 1 << row;
        }
        (0..added).for_each(|row| self.blacken(row));
        let is_picture = |row: usize| {
            self.old_rows >> row & 1 == 0
                && !header.is_black(&self.samples[row * row_bytes..][..row_bytes])
        };
        (0..2).flat_map(|field| self.lines(field)).any(|(row, _)| is_picture(row))
    }

    /// The rows and the blocks of field number `field`.
    fn lines(&self, field: u64) -> Vec<(usize, Block)> {
        // Field 1 has the odd rows of a picture that is bottom field first.
        let top = (field % 2) as usize + usize::from(self.header.bottom_field_first);
        let blocks = self.transfer.field(field);
        let lines = self.first_lines.iter().flat_map(|&first| blocks.on_lines(first));
        lines
            .map(|(line, block)| (top + 2 * usize::from(line - VBI_LINES.start()), block))
            .collect()
    }

    fn blacken(&mut self, row: usize) {
        for (plane, samples) in planes(&self.header, &mut self.samples) {
            let start = (row >> plane.halvings) * plane.row_bytes;
            self.header.fill(&mut samples[start..][..plane.row_bytes], repeat(plane.black));
        }
    }

    /// Adds the lines of picture number `frame`, and writes it.
    pub fn write(&mut self, frame: u64, out: &mut dyn Write) -> io::Result<()> {
        let row_bytes = self.header.luma().row_bytes;
        for field in if self.at_field_rate { frame..frame + 1 } else { 2 * frame..2 * frame + 2 } {
            for (row, block) in self.lines(field) {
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
