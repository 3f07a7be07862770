//! Turns a bitstream back into Verilog.

use super::scratch::ScratchFolder;
use crate::design::Design;
use crate::error::Error;
use crate::tool::Tool;

/// The Verilog of what `bitstream` configures: a module `top` whose ports are the pads that
/// `design` names. Nothing but the board and the pins is taken from `design`.
pub fn unpack(bitstream: &[u8], design: &Design) -> Result<String, Error> {
    let scratch = ScratchFolder::new()?;
    scratch.write("top.bin", bitstream)?;
    scratch.write("pads.pcf", design.plain_pcf())?;
    scratch.run(Tool::ICEUNPACK, "top.bin top.asc")?;
    let arguments = format!("-s -c -n top -d {} -p pads.pcf top.asc", design.board.package());
    let netlist = scratch.run(Tool::ICEBOX_VLOG, &arguments)?.stdout;

    let mut verilog = ports_in_body(&netlist)
        .ok_or_else(|| Error::report("icebox_vlog", "it wrote no module"))?;
    if verilog.contains("SB_RAM40_4K") {
        verilog += &block_ram_model(&scratch)?;
    }
    Ok(verilog)
}

/// Moves the port directions out of the module's header. icebox_vlog declares the ports again as
/// wires and registers, which Verilog allows only in that older style.
fn ports_in_body(netlist: &str) -> Option<String> {
    let (ports, body) = netlist.split_once("module top (")?.1.split_once(");")?;
    let names: Vec<&str> =
        ports.split(',').filter_map(|port| port.split_whitespace().last()).collect();
    // The spaces end escaped names.
    Some(format!("module top ({} );\n{} ;\n{body}", names.join(" , "), ports.replace(',', " ;\n")))
}

/// yosys's simulation model of the block RAM.
fn block_ram_model(scratch: &ScratchFolder) -> Result<String, Error> {
    scratch.yosys("write_file cells.v +/ice40/cells_sim.v\n")?;
    let cells = String::from_utf8_lossy(&scratch.take("yosys", "cells.v")?).into_owned();
    Ok(format!("`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{cells}"))
}
