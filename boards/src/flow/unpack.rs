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
    // yosys names the files that it has read, and so says where its own are installed.
    scratch.write("script.ys", "read_verilog -lib +/ice40/cells_sim.v\n")?;
    scratch.run(Tool::YOSYS, "-q -E read.d -s script.ys")?;
    let read = String::from_utf8_lossy(&scratch.take("yosys", "read.d")?).replace("\\ ", "\0");
    let path = read.split_whitespace().find(|path| path.ends_with("cells_sim.v"));
    let path = path
        .ok_or_else(|| Error::report("yosys", "it does not say where cells_sim.v is"))?
        .replace('\0', " ");
    let cells = std::fs::read_to_string(&path).map_err(Error::file(&path))?;
    Ok(format!("`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{cells}"))
}
