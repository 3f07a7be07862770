//! Files that are made from the pin tables and the register map. `FILMTC_UPDATE=1` rewrites them.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use filmtc_boards::{Board, Design};
use filmtc_model::cores::video;
use filmtc_model::host::{Format, Map, Register, Role, Settings, recorder};

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

#[track_caller]
fn assert_fresh(name: &str, fresh: &str) {
    if std::env::var_os("FILMTC_UPDATE").is_some() {
        fs::write(path(name), fresh).unwrap();
    }
    let found = fs::read_to_string(path(name)).unwrap_or_default();
    assert!(
        found == fresh,
        "{name} is stale: run `FILMTC_UPDATE=1 cargo test -p filmtc-sim --test board generated`"
    );
}

/// Checks the tables of a page. Each stands between `<!-- NAME -->` and `<!-- end -->`.
#[track_caller]
fn assert_tables(page: &str, tables: &[(&str, String)]) {
    let mut text = fs::read_to_string(path(page)).unwrap();
    for (name, table) in tables {
        let mark = format!("<!-- {name} -->\n");
        let (before, rest) =
            text.split_once(&mark).unwrap_or_else(|| panic!("{page} lacks {mark}"));
        text = format!("{before}{mark}{table}{}", &rest[rest.find("<!-- end -->").unwrap()..]);
    }
    assert_fresh(page, &text);
}

#[test]
fn the_constraints_are_fresh_and_give_each_port_a_pad_of_its_own() {
    let recorders = Board::ALL
        .iter()
        .map(|&board| ("", Design::recorder(board, &board.recorder_settings(), None)));
    let telecines = [Board::AlchitryCu, Board::AlchitryCuV2].map(|board| {
        ("-telecine", Design::telecine(board, video::TelecineConfig::default().settings()))
    });
    for (suffix, design) in recorders.chain(telecines) {
        let design = design.unwrap();
        let board = design.board;
        assert_fresh(&format!("constraints/{board}{suffix}.pcf"), &design.pcf());

        let pads: BTreeSet<_> = design.pins.iter().map(|pin| &pin.pad).collect();
        assert_eq!(pads.len(), design.pins.len(), "{board}");
        let header = design.verilog.split_once("module top(").unwrap().1.split_once(')').unwrap().0;
        let ports: BTreeSet<_> =
            design.pins.iter().map(|pin| pin.port.split('[').next().unwrap()).collect();
        assert_eq!(ports, header.split(',').map(str::trim).collect(), "{board}");
    }
}

#[test]
fn the_wiring_page_has_the_pins() {
    let mut table = format!(
        "| Signal |{}\n",
        Board::ALL.iter().map(|board| format!(" `{board}` |")).collect::<String>()
    );
    table += &format!("|{}\n", "---|".repeat(1 + Board::ALL.len()));
    for port in Board::AlchitryCu.connections().into_iter().map(|connection| connection.pin.port) {
        table += &format!("| `{port}` |");
        for board in Board::ALL {
            let connection =
                board.connections().into_iter().find(|connection| connection.pin.port == port);
            table += &connection
                .map_or(" |".into(), |found| format!(" {} ({}) |", found.place, found.pin.pad));
        }
        table += "\n";
    }
    assert_tables("docs/reference/wiring.md", &[("pins", table)]);
}

fn register_table<'a>(map: &'static Map, registers: impl Iterator<Item = &'a Register>) -> String {
    let defaults = Settings::new(map);
    let mut table = String::from(
        "| Number | Name | Bits | Access | Values | Default | Meaning |\n|---|---|---|---|---|---|---|\n",
    );
    for register in registers {
        let Register { name, number, width, format, doc, .. } = register;
        let numbers = match register.numbers().end - 1 {
            last if last == *number => number.to_string(),
            last => format!("{number}-{last}"),
        };
        let (access, values, default) = match (register.role, format) {
            (Role::Setting, _) => {
                ("read, write", format.to_string(), defaults.show(register).to_string())
            }
            (Role::Status, Format::Number { .. }) => ("read", String::new(), String::new()),
            (Role::Status, _) => ("read", format.to_string(), String::new()),
            _ => ("write", String::new(), String::new()),
        };
        table += &format!(
            "| {numbers} | `{name}` | {width} | {access} | {values} | {default} | {doc} |\n"
        );
    }
    table
}

#[test]
fn the_host_page_has_the_registers() {
    let own = |map: &'static Map| {
        register_table(map, map.registers().filter(|register| register.number >= 8))
    };
    let link = register_table(
        &recorder::MAP,
        recorder::MAP.registers().filter(|register| register.number < 8),
    );
    let (recorder, telecine) = (own(&recorder::MAP), own(&video::registers::MAP));
    let tables = [
        ("link registers", link),
        ("recorder registers", recorder),
        ("telecine registers", telecine),
    ];
    assert_tables("docs/reference/host.md", &tables);
}
