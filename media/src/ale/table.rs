//! The form of every Avid log: a heading, the titles of the columns, and rows.

use std::fmt::Display;
use std::io::{self, Write};

use filmtc_model::Rate;

use crate::spreadsheet::keep_as_text;

/// The most characters in the name of a clip or a tape.
const LONGEST_NAME: usize = 32;
/// The most characters in any other cell.
const LONGEST_CELL: usize = 250;

/// What holds for a whole log.
pub struct Heading<'a> {
    /// Avid's name for the pictures: `NTSC`, `PAL`, `720`, `1080` or `CUSTOM`.
    pub video_format: &'a str,
    /// The rate of the addresses in `Start` and `End`.
    pub rate: Rate,
    /// Further titles and their values. One with no value is left out.
    pub others: &'a [(&'a str, &'a str)],
}

/// A log that is written a row at a time. With no rows, nothing is written.
pub struct Table<W: Write> {
    out: W,
    rows: u64,
}

impl<W: Write> Table<W> {
    pub fn new(out: W) -> Self {
        Self { out, rows: 0 }
    }

    /// The rows so far.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// Writes a row of cells, each after its title. The first row brings the heading and the titles.
    pub fn write(&mut self, heading: &Heading<'_>, row: &[(&str, String)]) -> io::Result<()> {
        if self.rows == 0 {
            writeln!(self.out, "Heading\nFIELD_DELIM\tTABS")?;
            writeln!(self.out, "VIDEO_FORMAT\t{}\nFPS\t{}", heading.video_format, heading.rate)?;
            for (title, value) in heading.others.iter().filter(|(_, value)| !value.is_empty()) {
                writeln!(self.out, "{title}\t{}", cell(title, value))?;
            }
            let titles: Vec<_> = row.iter().map(|&(title, _)| title).collect();
            writeln!(self.out, "\nColumn\n{}\n\nData", titles.join("\t"))?;
        }
        self.rows += 1;
        let cells: Vec<_> = row.iter().map(|(title, text)| cell(title, text)).collect();
        writeln!(self.out, "{}", cells.join("\t"))
    }

    /// Flushes the log, and says how many rows it has.
    pub fn finish(mut self) -> io::Result<u64> {
        self.out.flush().map(|()| self.rows)
    }
}

/// A name that keeps its `ending`, such as a number, however much of `stem` must go.
pub fn name(stem: &str, ending: &str) -> String {
    text(stem, LONGEST_NAME.saturating_sub(ending.chars().count())) + ending
}

/// The cell for a value that may be missing.
pub fn shown(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn cell(title: &str, value: &str) -> String {
    let is_name = matches!(title, "Name" | "Tape" | "TAPE" | "Camroll" | "Soundroll");
    text(value, if is_name { LONGEST_NAME } else { LONGEST_CELL })
}

/// Text made safe for a format that has no quoting but is opened in spreadsheets.
fn text(text: &str, longest: usize) -> String {
    let breaks =
        |character: char| character.is_control() || matches!(character, '\u{2028}' | '\u{2029}');
    let mut text = text.replace(breaks, " ").replace('"', "'").trim().to_owned();
    keep_as_text(&mut text);
    text.chars().take(longest).collect::<String>().trim_end().into()
}
