//! yosys, nextpnr, icetime and icepack, in turn.

use super::report::{BuildReport, ClockTiming};
use super::scratch::ScratchFolder;
use super::yosys::Aim;
use super::{icetime, nextpnr};
use crate::design::Design;
use crate::error::Error;
use crate::tool::Tool;

/// A design that meets timing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Build {
    /// What was built.
    pub design: Design,
    /// The contents of `top.bin`.
    pub bitstream: Vec<u8>,
    /// Size and speed.
    pub report: BuildReport,
}

/// Builds `design`, trying each of the placer's `seeds` until one meets timing by both nextpnr
/// and icetime. If none does, the error names the slowest path of the last. With no seeds, it
/// tries seed 1.
///
/// It needs yosys, nextpnr-ice40 and icestorm on `PATH`, or else YoWASP's builds of them. Those
/// have no icetime, and without it nextpnr alone judges the timing, as the report then says.
///
/// ```no_run
/// use filmtc_boards::{Board, Design, build};
///
/// let board = Board::IceStick;
/// let built = build(&Design::recorder(board, &board.recorder_settings(), None)?, 1..=4)?;
/// assert!(built.report.icetime_mhz >= 12.0);
/// built.save("build".as_ref())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn build(design: &Design, seeds: impl IntoIterator<Item = u32>) -> Result<Build, Error> {
    let mut netlist = Netlist::synthesise(design)?;
    let mut seeds = seeds.into_iter().peekable();
    loop {
        match netlist.place(seeds.next().unwrap_or(1)) {
            Err(Error::Timing { .. }) if seeds.peek().is_some() => {}
            outcome => return outcome,
        }
    }
}

/// A design that has been synthesised, and can be placed any number of times.
pub struct Netlist<'a> {
    design: &'a Design,
    scratch: ScratchFolder,
    slowest_clock: f64,
}

impl<'a> Netlist<'a> {
    /// Runs yosys.
    pub fn synthesise(design: &'a Design) -> Result<Self, Error> {
        let slowest_clock =
            design.clocks().map(|(_, mhz)| mhz).reduce(f64::min).ok_or(Error::NoClock)?;
        let scratch = ScratchFolder::new()?;
        scratch.write("top.pcf", design.pcf())?;
        scratch.write("pads.pcf", design.plain_pcf())?;
        let aim = if design.board.is_small() { Aim::Room } else { Aim::Speed };
        scratch.synthesise(&design.verilog, "top", aim)?;
        Ok(Self { design, scratch, slowest_clock })
    }

    /// Places and routes with `seed`, and packs the result if it meets timing.
    pub fn place(&mut self, seed: u32) -> Result<Build, Error> {
        let report = self.route(seed)?;
        self.scratch.run(Tool::ICEPACK, "top.asc top.bin")?;
        let bitstream = self.scratch.take("icepack", "top.bin")?;
        Ok(Build { design: self.design.clone(), bitstream, report })
    }

    fn route(&self, seed: u32) -> Result<BuildReport, Error> {
        let Self { design, ref scratch, slowest_clock } = *self;
        let require = |tool, required_mhz, (reached_mhz, path)| {
            if reached_mhz >= required_mhz {
                Ok(reached_mhz)
            } else {
                Err(Error::Timing { tool, required_mhz, reached_mhz, path })
            }
        };
        let board = design.board;
        let arguments = format!(
            "--{} --package {} --pcf top.pcf --seed {seed} --asc top.asc",
            board.device(),
            board.package()
        );
        // By default the placer leaves a tenth of each region free, and gives slow paths a weight
        // of 10.
        let placing = if board.is_small() { "beta 0.99" } else { "timingweight 30" };
        let placed = nextpnr::run(scratch, &format!("{arguments} --placer-heap-{placing}"))?;
        let timing = |(port, required_mhz): (&str, f64)| {
            let nextpnr_mhz = require(nextpnr::NAME, required_mhz, placed.speed(port)?)?;
            Ok(ClockTiming { port: port.to_owned(), required_mhz, nextpnr_mhz })
        };
        Ok(BuildReport {
            format: BuildReport::FORMAT,
            board: board.name().to_owned(),
            design: self.design.name.clone(),
            seed,
            logic_cells: placed.cells().used,
            logic_cells_available: placed.cells().available,
            block_rams: placed.block_rams().used,
            block_rams_available: placed.block_rams().available,
            clocks: design.clocks().map(timing).collect::<Result<_, Error>>()?,
            icetime_mhz: icetime::speed(scratch, board)?
                .map_or(Ok(0.0), |speed| require(icetime::NAME, slowest_clock, speed))?,
        })
    }
}
