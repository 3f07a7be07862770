//! The flags that choose a motion table.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use filmtc_model::cores::head::{MotionTable, Stroke};

use crate::failure::WrongCall;

/// The first line of a curve file, which also names its format.
const HEADER: [&str; 2] = ["degrees", "travel"];
const LARGEST_FILE: u64 = 1 << 22;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Motion table (for a claw transport)")]
pub struct TableArgs {
    /// The part of the shaft's turn that a harmonic pull-down takes [default: 180]
    #[arg(long, value_name = "DEGREES")]
    pull_down: Option<f64>,
    /// From the frame pulse to the start of that pull-down [default: 0]
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    pull_down_delay: Option<f64>,
    /// Any other movement, as a CSV file with the header "degrees,travel"
    #[arg(long, value_name = "FILE", conflicts_with_all = ["pull_down", "pull_down_delay"])]
    motion_table: Option<PathBuf>,
}

impl TableArgs {
    /// The table, if any of the flags is given.
    pub fn table(&self) -> Result<Option<MotionTable>> {
        if let Some(path) = &self.motion_table {
            return read(path).map(Some).with_context(|| format!("cannot use {}", path.display()));
        }
        if (self.pull_down, self.pull_down_delay) == (None, None) {
            return Ok(None);
        }
        let mut stroke = Stroke::default();
        stroke.degrees = self.pull_down.unwrap_or(stroke.degrees);
        stroke.delay = self.pull_down_delay.unwrap_or(stroke.delay);
        let table = MotionTable::harmonic(stroke).map_err(|cause| {
            let Stroke { degrees, delay, .. } = stroke;
            WrongCall(format!("--pull-down {degrees} with --pull-down-delay {delay}: {cause}"))
        });
        Ok(Some(table?))
    }
}

/// Reads points of one pull-down, and joins them with straight lines. Travel may be in any unit.
fn read(path: &Path) -> Result<MotionTable> {
    let mut text = Vec::new();
    File::open(path)?.take(LARGEST_FILE + 1).read_to_end(&mut text)?;
    ensure!(text.len() as u64 <= LARGEST_FILE, "it is larger than 4 MiB");
    let mut reader =
        csv::ReaderBuilder::new().trim(csv::Trim::All).flexible(true).from_reader(&text[..]);
    let header = reader.byte_headers()?.iter().map(<[u8]>::to_ascii_lowercase);
    ensure!(
        header.eq(HEADER.map(str::as_bytes)),
        "its first line must be \"{}\"",
        HEADER.join(",")
    );

    let mut points: Vec<(f64, f64)> = Vec::new();
    for row in reader.records() {
        let row = row?;
        // Spreadsheets save empty rows.
        if row.iter().all(str::is_empty) {
            continue;
        }
        let line = row.position().map_or(0, csv::Position::line);
        let number = |cell: &str| cell.parse().ok().filter(|number: &f64| number.is_finite());
        let [Some(degrees), Some(travel)] = row.iter().map(number).collect::<Vec<_>>()[..] else {
            bail!("line {line} must be two numbers");
        };
        let onward = points.last().is_none_or(|last| degrees > last.0 && travel >= last.1);
        ensure!(onward, "on line {line}, the degrees must rise and the travel must not fall");
        points.push((degrees, travel));
    }
    let (Some(&first), Some(&last)) = (points.first(), points.last()) else {
        bail!("it has no points")
    };
    ensure!(last.1 > first.1, "the film never moves");

    let mut stroke = Stroke::default();
    (stroke.delay, stroke.degrees) = (first.0, last.0 - first.0);
    let travel = |part: f64| {
        let degrees = first.0 + part * stroke.degrees;
        let after = points.partition_point(|point| point.0 < degrees).clamp(1, points.len() - 1);
        let (from, to) = (points[after - 1], points[after]);
        let moved = from.1 + (to.1 - from.1) * (degrees - from.0) / (to.0 - from.0);
        (moved - first.1) / (last.1 - first.1)
    };
    Ok(MotionTable::from_curve(stroke, travel)?)
}
