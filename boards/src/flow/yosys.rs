//! Synthesis.

use super::scratch::ScratchFolder;
use crate::error::Error;
use crate::tool::Tool;

impl ScratchFolder {
    /// Runs a yosys script.
    pub fn yosys(&self, script: &str) -> Result<(), Error> {
        self.write("script.ys", script)?;
        self.run(Tool::YOSYS, "-q -s script.ys").map(drop)
    }

    /// Synthesises the module `top` of `verilog` into `top.json`.
    pub fn synthesise(&self, verilog: &str, top: &str, crowded: bool) -> Result<(), Error> {
        let mut steps = format!("synth_ice40 -top {top}");
        // The eight cells of a tile share one enable and one reset. On a crowded device nextpnr
        // never finds room for many different ones, so the rare ones become logic.
        if crowded {
            steps = format!(
                "{steps} -run :map_ffs\ndffunmap -srst-only\n{steps} -dffe_min_ce_use 8 -run map_ffs:"
            );
        }
        self.write("top.v", verilog)?;
        self.yosys(&format!("read_verilog top.v\n{steps} -json top.json\n"))
    }
}
