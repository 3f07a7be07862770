//! The CSV file that gives a claw's stroke, for a motion table or for the simulated claw.

use std::fs::File;
use std::path::Path;

use crate::error::{Error, Result, ensure, invalid};
use crate::input::{Input, take};

/// The names of the columns, which also name the format.
const HEADER: [&str; 2] = ["degrees", "travel"];
const LARGEST_FILE: u64 = 1 << 22;

/// The cells of a row, and its line in the file.
type Row = (u64, Vec<String>);

/// How far the film has moved at one angle of the shaft.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The angle after the frame pulse.
    pub degrees: f64,
    /// The film's travel, in any unit.
    pub travel: f64,
    /// The line of the file, counted from 1.
    pub line: u64,
}

/// Reads the columns `degrees` and `travel` as a spreadsheet saves them: in UTF-8 or UTF-16, and
/// parted by commas, semicolons or tabs. Whether the points make a pull-down is not judged.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("claw.csv");
/// std::fs::write(&path, "degrees;travel\n0;0\n180;7,62\n")?;
/// assert_eq!(filmtc_media::motion_table::read(&path)?[1].travel, 7.62);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the file cannot be read, is over 4 MiB, lacks the header, or has a row that is not two numbers.
pub fn read(path: impl AsRef<Path>) -> Result<Vec<Point>, Error> {
    points(path.as_ref()).map_err(|cause| cause.of(Input::from(path).name()))
}

fn points(path: &Path) -> Result<Vec<Point>> {
    let bytes = take(&mut File::open(path)?, LARGEST_FILE + 1)?;
    ensure!(bytes.len() as u64 <= LARGEST_FILE, "it is larger than 4 MiB");
    let text = decode(&bytes);
    let table = [b',', b';', b'\t'].into_iter().find_map(|delimiter| Table::find(&text, delimiter));
    let table = table.ok_or_else(|| invalid!("its first line must be \"{}\"", HEADER.join(",")))?;
    table.rows.iter().map(|row| table.point(row)).collect()
}

/// UTF-16 if the bytes are marked so, and otherwise UTF-8. Only their ASCII matters.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The rows under the header.
struct Table {
    /// Where the degrees and the travel are, among the header's `width` columns.
    columns: [usize; 2],
    width: usize,
    /// The cells are not parted by commas, so a comma in one is a decimal point.
    decimal_comma: bool,
    rows: Vec<Row>,
}

impl Table {
    /// `None` if no row has the header with this `delimiter`. A title may come before it.
    fn find(text: &str, delimiter: u8) -> Option<Self> {
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(delimiter).has_headers(false).flexible(true);
        let records = reader.from_reader(text.as_bytes()).into_records().map_while(Result::ok);
        let rows = records.map(|record| {
            // The reader gives the place where it began to look, which is before any empty lines.
            let skipped = |at: &csv::Position| {
                text.bytes().skip(at.byte() as usize).take_while(|&byte| byte == b'\n').count()
            };
            let line = record.position().map_or(0, |at| at.line() + skipped(at) as u64);
            (line, record.iter().map(|cell| cell.trim().to_lowercase()).collect::<Vec<_>>())
        });
        // Spreadsheets save empty rows.
        let mut rows = rows.filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()));
        let (columns, width) = rows.find_map(|(_, cells)| {
            let [degrees, travel] = HEADER.map(|name| cells.iter().position(|cell| cell == name));
            Some(([degrees?, travel?], cells.iter().rposition(|cell| !cell.is_empty())? + 1))
        })?;
        Some(Self { columns, width, decimal_comma: delimiter != b',', rows: rows.collect() })
    }

    fn point(&self, (line, cells): &Row) -> Result<Point> {
        let number = |column: usize| {
            let cell = cells.get(column)?.replace('\u{2212}', "-");
            let cell = if self.decimal_comma { cell.replace(',', ".") } else { cell };
            cell.parse().ok().filter(|number: &f64| number.is_finite())
        };
        match self.columns.map(number) {
            [Some(degrees), Some(travel)]
                if cells.iter().skip(self.width).all(String::is_empty) =>
            {
                Ok(Point { degrees, travel, line: *line })
            }
            _ => Err(invalid!("line {line} must be two numbers")),
        }
    }
}
