//! The size and speed of a core that has no board.

use filmtc_gateware::{Config, Core, Inputs, Outputs};
use filmtc_model::cores::{Port, Ports};

use super::nextpnr;
use super::scratch::ScratchFolder;
use super::yosys::Aim;
use crate::error::Error;

/// A core on an iCE40HX8K.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// Logic cells of the core alone.
    pub logic_cells: u32,
    /// 4-kbit block RAMs.
    pub block_rams: u32,
    /// For each seed, the top frequency in MHz and the ends of the slowest path.
    pub speeds: Vec<(f64, String)>,
}

const DEVICE: &str = "--hx8k --package ct256";

/// Measures core `C`, placing it once for each of `seeds`.
///
/// The frequency is that of the core with a register on every port, so the paths into and out of
/// it count. Those registers are not among its cells.
pub fn measure<C: Core>(
    config: &Config<C>,
    seeds: impl IntoIterator<Item = u32>,
) -> Result<Measurement, Error> {
    let verilog = filmtc_gateware::verilog::<C>(config);
    let scratch = ScratchFolder::new()?;
    scratch.synthesise(&verilog, "top", Aim::Plain)?;
    let packed = nextpnr::run(&scratch, &format!("{DEVICE} --pack-only"))?;

    scratch.synthesise(
        &(verilog + &fixture(Inputs::<C>::TABLE, Outputs::<C>::TABLE)),
        "fixture",
        Aim::Plain,
    )?;
    let speed = |seed| {
        nextpnr::run(&scratch, &format!("{DEVICE} --freq 150 --seed {seed}"))?.speed("clock")
    };
    let speeds = seeds.into_iter().map(speed).collect::<Result<_, _>>()?;
    Ok(Measurement {
        logic_cells: packed.cells().used,
        block_rams: packed.block_rams().used,
        speeds,
    })
}

/// A module that feeds `top` from one shift register and folds its outputs into another, so that
/// any core fits on three pins and none of it can be optimised away.
fn fixture(inputs: &[Port], outputs: &[Port]) -> String {
    let mut connections = String::new();
    let mut connect = |ports: &[Port], bus: &str| {
        ports.iter().fold(0, |lowest, Port { name, width, .. }| {
            connections += &format!(", .{name}({bus}[{lowest} +: {width}])");
            lowest + width
        })
    };
    let (fed, folded) = (connect(inputs, "fed"), connect(outputs, "shown"));
    format!(
        "module fixture(input clock, input serial_in, output serial_out);
            reg [{fed}:0] fed;
            reg [{folded}:0] folded;
            wire [{folded} - 1:0] shown;
            always @(posedge clock) fed <= {{fed, serial_in ^ fed[{fed}]}};
            always @(posedge clock) folded <= (folded << 1) ^ shown;
            assign serial_out = folded[{folded}];
            top core(.clock(clock){connections});
        endmodule\n"
    )
}
