//! Runs nextpnr-ice40 and reads its report.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::scratch::ScratchFolder;
use crate::error::Error;
use crate::tool::Tool;

pub(super) const NAME: &str = "nextpnr-ice40";

/// The part of nextpnr's JSON report that matters here.
#[derive(Deserialize)]
pub(super) struct Placed {
    utilization: BTreeMap<String, Usage>,
    #[serde(default)]
    fmax: BTreeMap<String, Speed>,
    #[serde(default)]
    critical_paths: Vec<Path>,
}

#[derive(Clone, Copy, Default, Deserialize)]
pub(super) struct Usage {
    pub used: u32,
    pub available: u32,
}

#[derive(Deserialize)]
struct Speed {
    achieved: f64,
}

#[derive(Deserialize)]
struct Path {
    from: String,
    to: String,
    path: Vec<Hop>,
}

#[derive(Deserialize)]
struct Hop {
    net: Option<String>,
    to: End,
}

#[derive(Deserialize)]
struct End {
    cell: String,
}

/// Runs nextpnr on `top.json`. Timing is for the caller to judge.
pub(super) fn run(scratch: &ScratchFolder, arguments: &str) -> Result<Placed, Error> {
    scratch.run(
        Tool::NEXTPNR,
        &format!("--quiet --json top.json --timing-allow-fail --report placed.json {arguments}"),
    )?;
    serde_json::from_slice(&scratch.take(NAME, "placed.json")?)
        .map_err(|error| Error::report(NAME, error))
}

impl Placed {
    pub fn cells(&self) -> Usage {
        self.utilization.get("ICESTORM_LC").copied().unwrap_or_default()
    }

    pub fn block_rams(&self) -> Usage {
        self.utilization.get("ICESTORM_RAM").copied().unwrap_or_default()
    }

    /// The top frequency of the clock on `port`, in MHz, and the ends of its slowest path.
    pub fn speed(&self, port: &str) -> Result<(f64, String), Error> {
        // The net takes the port's name, with suffixes for the buffers that it has passed.
        let is_clock = |net: &str| {
            net.strip_prefix(port).is_some_and(|rest| {
                rest.is_empty() || rest.starts_with('$') || rest.starts_with("_$")
            })
        };
        let nets = self.fmax.iter().filter(|(net, _)| is_clock(net));
        let Some((net, speed)) = nets.min_by(|a, b| a.1.achieved.total_cmp(&b.1.achieved)) else {
            return Err(Error::report(NAME, format_args!("it gives no frequency for `{port}`")));
        };
        let ends = |path: &Path| {
            let first = path.path.iter().find_map(|hop| hop.net.as_deref())?;
            Some(format!("from {first} to {}", path.path.last()?.to.cell))
        };
        let within = self
            .critical_paths
            .iter()
            .filter(|path| path.from.ends_with(net) && path.to.ends_with(net));
        Ok((
            speed.achieved,
            within.filter_map(ends).next().unwrap_or_else(|| format!("clocked by {port}")),
        ))
    }
}
