//! Synthesis.

use super::scratch::ScratchFolder;
use crate::error::Error;
use crate::tool::Tool;

/// What synthesis aims for.
#[derive(Clone, Copy)]
pub(super) enum Aim {
    /// What yosys gives by default, as it would in someone else's design.
    Plain,
    Speed,
    /// Fitting a device that is nearly full.
    Room,
}

impl ScratchFolder {
    /// Runs a yosys script.
    pub fn yosys(&self, script: &str) -> Result<(), Error> {
        self.write("script.ys", script)?;
        self.run(Tool::YOSYS, "-q -s script.ys").map(drop)
    }

    /// Synthesises the module `top` of `verilog` into `top.json`.
    pub fn synthesise(&self, verilog: &str, top: &str, aim: Aim) -> Result<(), Error> {
        let synth = format!("synth_ice40 -top {top}");
        let steps = match aim {
            Aim::Plain => synth,
            // Newer versions of yosys map to a delay, and take a wire to be 250 ps. Across a design
            // of this size it is nearer 1,200. An enable is slow to route, so small ones become
            // logic.
            Aim::Speed => {
                format!("scratchpad -set synth_ice40.abc9.W 1200\n{synth} -dffe_min_ce_use 4")
            }
            // The eight cells of a tile share one enable and one reset. On a crowded device nextpnr
            // never finds room for many different ones, so the rare ones become logic.
            Aim::Room => format!(
                "{synth} -run :map_ffs\ndffunmap -srst-only\n{synth} -dffe_min_ce_use 8 -run map_ffs:"
            ),
        };
        self.write("top.v", verilog)?;
        self.yosys(&format!("read_verilog top.v\n{steps} -json top.json\n"))
    }
}
