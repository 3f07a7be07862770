//! Compiles a simulator with Verilator, and keeps it for next time.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use filmtc_boards::output::leftover::Leftover;
use filmtc_boards::tool::Tool;
use filmtc_model::cores::Port;
use sha2::{Digest, Sha256};

use crate::Error;

const HARNESS: &str = include_str!("harness.cpp");

const ARGUMENTS: &str = "--cc --exe -O3 --x-assign 0 --x-initial 0 --no-timing --output-split 0 \
    -Wno-fatal -Wno-lint -Wno-style --top-module top -o simulator top.v harness.cpp";
const MAKE_ARGUMENTS: &str = "-C obj_dir -f Vtop.mk OPT_FAST=-O2 OPT_GLOBAL=-O1";

/// The path of a program that simulates `verilog`.
pub(super) fn simulator(
    verilog: &str,
    inputs: &[Port],
    outputs: &[Port],
) -> Result<PathBuf, Error> {
    let mut toolchain = format!("{ARGUMENTS} {MAKE_ARGUMENTS}");
    for tool in [Tool::VERILATOR, Tool::MAKE, Tool::GXX] {
        toolchain += &tool.run(|command| command.arg("--version"))?.stdout;
    }
    let cache = cache_folder(&hash(&[&toolchain]))?;
    let glue = glue(inputs, outputs);
    let program = cache.join(format!("simulator-{}", hash(&[HARNESS, &glue, verilog])));

    // The lock makes parallel callers wait for one build.
    let lock =
        File::create(program.with_extension("lock")).and_then(|lock| lock.lock().map(|()| lock));
    let _lock = lock.map_err(Error::io(format!("write to {}", cache.display())))?;
    if !program.exists() {
        compile(
            &[("top.v", verilog), ("ports.h", &glue), ("harness.cpp", HARNESS)],
            &cache,
            &program,
        )?;
    }
    Ok(program)
}

fn compile(sources: &[(&str, &str)], cache: &Path, program: &Path) -> Result<(), Error> {
    let (_leftover, folder) =
        Leftover::temporary_folder().map_err(Error::io("make a temporary folder"))?;
    for (name, text) in sources {
        fs::write(folder.join(name), text).map_err(Error::io(format!("write {name}")))?;
    }
    let run = |tool: Tool, arguments: &str| {
        tool.run(|command| command.current_dir(&folder).args(arguments.split_whitespace()))
    };
    // An unpacked bitstream is one huge module, which g++ takes minutes to optimise in one piece.
    let huge = sources.iter().any(|(_, text)| text.contains("SB_RAM40_4K"));
    let (split, optimise) =
        if huge { ("--output-split-cfuncs 300", "OPT_FAST=-O1") } else { ("", "") };
    run(Tool::VERILATOR, &format!("{ARGUMENTS} {split}"))?;

    // Verilator's own library is half the work of a build, and the same for every design.
    let built = |name: &str| folder.join("obj_dir").join(name);
    let mut library = vec!["verilated.o", "verilated_threads.o"];
    library.retain(|name| fs::copy(cache.join(name), built(name)).is_err());
    run(Tool::MAKE, &format!("{MAKE_ARGUMENTS} {optimise}"))?;
    for name in library.into_iter().filter(|name| built(name).exists()) {
        keep(&built(name), &cache.join(name), program)?;
    }
    keep(&built("simulator"), program, program)
}

/// Copies `file` to `kept`, where it appears whole. The caller holds the lock on `program`.
fn keep(file: &Path, kept: &Path, program: &Path) -> Result<(), Error> {
    // Another process copies it. A file that this one held open for writing could leak into a
    // child forked by another thread, and could not be run until that child let go of it.
    let partial = program.with_extension("partial");
    Tool::new("cp", "coreutils").run(|command| command.arg(file).arg(&partial))?;
    fs::rename(&partial, kept).map_err(Error::io(format!("write {}", kept.display())))
}

/// The C++ that reaches each port by its number.
fn glue(inputs: &[Port], outputs: &[Port]) -> String {
    let mut text = format!("static const uint64_t OUTPUTS = {};\n", outputs.len());
    text += "static inline void set_input(Vtop &top, uint64_t port, uint64_t value) {\n";
    for (number, Port { name, .. }) in inputs.iter().enumerate() {
        text += &format!("    if (port == {number}) top.{name} = value;\n");
    }
    text += "}\nstatic inline void read_outputs(const Vtop &top, uint64_t *values) {\n";
    for (number, Port { name, strobe, .. }) in outputs.iter().enumerate() {
        let shown = strobe.map_or_else(|| "true".to_owned(), |strobe| format!("top.{strobe}"));
        text += &format!("    values[{number}] = {shown} ? top.{name} : 0;\n");
    }
    text + "}\n"
}

fn hash(parts: &[&str]) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update(part.len().to_le_bytes());
        hasher.update(part);
    }
    hasher.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

fn cache_folder(toolchain: &str) -> Result<PathBuf, Error> {
    let chosen = std::env::var_os("FILMTC_CACHE").map(PathBuf::from);
    let folder =
        chosen.or_else(|| dirs::cache_dir().map(|cache| cache.join("filmtc"))).ok_or_else(
            || Error::io("find a cache folder")(std::io::Error::other("set FILMTC_CACHE")),
        )?;
    let folder = folder.join(toolchain);
    fs::create_dir_all(&folder)
        .and_then(|()| std::path::absolute(&folder))
        .map_err(Error::io(format!("make {}", folder.display())))
}
