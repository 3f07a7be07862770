//! A second opinion on timing, from the placed design alone.

use super::scratch::ScratchFolder;
use crate::board::Board;
use crate::error::Error;
use crate::tool::{Tool, ToolError};

pub(super) const NAME: &str = "icetime";

/// The frequency, in MHz, that the slowest path of `top.asc` allows, and that path's ends.
/// `None` if icetime is not installed.
pub(super) fn speed(scratch: &ScratchFolder, board: Board) -> Result<Option<(f64, String)>, Error> {
    let arguments = format!("-d {} -P {} -p pads.pcf -t top.asc", board.device(), board.package());
    let report = match scratch.run(Tool::ICETIME, &arguments) {
        Err(Error::Tool(ToolError::Missing { .. })) => return Ok(None),
        outcome => outcome?.stdout,
    };
    parse(&report).map(Some).ok_or_else(|| Error::report(NAME, "it gives no path delay"))
}

fn parse(report: &str) -> Option<(f64, String)> {
    let (body, total) = report.rsplit_once("Total path delay:")?;
    let mhz = total.split_once('(')?.1.split_once("MHz")?.0.trim().parse().ok()?;
    let listing =
        body.rsplit_once("Resolvable net names on path:").map_or("", |(_, listing)| listing);
    let names: Vec<&str> = listing
        .lines()
        .filter(|line| line.contains("..") || line.contains("->"))
        .filter_map(|line| line.split_whitespace().last())
        .collect();
    Some(match names[..] {
        [first, .., last] => (mhz, format!("from {first} to {last}")),
        _ => (mhz, "between unnamed nets".to_owned()),
    })
}
