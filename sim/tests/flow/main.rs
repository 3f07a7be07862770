//! The build flow and the `bitstream` engine, on cores small enough to place in a moment.

use std::fs;
use std::time::Duration;

use filmtc_boards::tool::{Tool, ToolError};
use filmtc_boards::{Board, Build, BuildReport, Design, Error, Pin, build};
use filmtc_gateware::{GlitchFilter, verilog};
use filmtc_model::cores::GlitchFilterConfig;
use filmtc_model::host::{Map, Settings};
use filmtc_sim::{Bench, Bitstream, Engine};

fn config(cycles: u32) -> GlitchFilterConfig {
    GlitchFilterConfig::new(cycles).unwrap()
}

fn filter(clock_hz: u32) -> Design {
    let pins = vec![
        Pin::new("clock", "21").clock(clock_hz),
        Pin::new("raw", "78").pulled_up(),
        Pin::new("level", "99"),
    ];
    Design::new(Board::IceStick, verilog::<GlitchFilter>(&config(1000)), pins)
}

#[test]
#[ignore = "needs the iCE40 tools and Verilator"]
fn the_bitstream_engine_runs_the_bitstream_and_nothing_else() {
    let built = build(&filter(12_000_000), [1]).unwrap();
    let engine = Engine::Bitstream(Bitstream::unpack(&built.bitstream, &built.design).unwrap());
    let run = |cycles| {
        Bench::<GlitchFilter>::new(config(cycles))
            .toggle([10, 1009, 2000, 3000], |inputs| &mut inputs.raw)
            .until(5000)
            .check(&engine)
    };
    assert_eq!(run(1000).unwrap().edges(|outputs| outputs.level), [3000, 4000]);

    let Err(filmtc_sim::Error::Mismatch(mismatch)) = run(999) else {
        panic!("another filter's model matches")
    };
    fs::remove_file(&mismatch.vcd).unwrap();
    assert_eq!(mismatch.cycle, 1009);
}

#[test]
#[ignore = "needs the iCE40 tools"]
fn a_design_that_misses_timing_fails_and_names_the_path() {
    let error = build(&filter(900_000_000), [1, 2]).unwrap_err();
    let Error::Timing { required_mhz, reached_mhz, path, .. } = &error else { panic!("{error}") };
    assert!(*required_mhz == 900.0 && (50.0..700.0).contains(reached_mhz), "{error}");
    assert!(
        path.starts_with("from ")
            && ["count", "ripe", "held"].iter().any(|name| path.contains(name)),
        "{error}"
    );
}

#[test]
#[ignore = "needs the iCE40 tools"]
fn a_failing_tool_shows_its_log() {
    let mut design = filter(12_000_000);
    design.pins[1].pad = "Z99".into();
    let error = build(&design, [1]).unwrap_err().to_string();
    assert!(error.contains("nextpnr-ice40 failed") && error.contains("Z99"), "{error}");
}

#[test]
#[ignore = "needs the iCE40 tools"]
fn saving_leaves_other_files_alone() {
    let (built, folder) = (build(&filter(12_000_000), [1]).unwrap(), tempfile::tempdir().unwrap());
    let path = |name: &str| folder.path().join(name);
    fs::write(path("notes.txt"), "mine").unwrap();
    built.save(folder.path()).unwrap();
    built.save(folder.path()).unwrap();

    let mut names: Vec<_> =
        fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["notes.txt", "report.json", "top.bin", "top.pcf", "top.v"]);
    let report: BuildReport =
        serde_json::from_slice(&fs::read(path("report.json")).unwrap()).unwrap();
    assert!(
        report.board == "icestick"
            && report.logic_cells_available == 1280
            && report.icetime_mhz > 12.0,
        "{report}"
    );

    fs::write(path("top.v"), "module top; endmodule").unwrap();
    assert!(matches!(built.save(folder.path()), Err(Error::Foreign(_))));
    assert_eq!(fs::read_to_string(path("top.v")).unwrap(), "module top; endmodule");
}

#[test]
#[ignore = "needs sleep"]
fn a_tool_that_never_ends_is_stopped() {
    let tool = Tool::new("sleep", "coreutils").with_time_limit(Duration::from_millis(100));
    assert!(matches!(tool.run(|command| command.arg("600")), Err(ToolError::TimedOut { .. })));
}

#[test]
fn a_folder_that_is_a_file_is_refused_before_building() {
    let file = tempfile::NamedTempFile::new().unwrap();
    assert!(matches!(Build::check_folder(file.path()), Err(Error::File { .. })));
}

#[test]
fn the_settings_of_another_design_are_refused() {
    static OTHER: Map = Map::new("other", 200, &[]);
    for &board in Board::ALL {
        let settings = Settings::at_clock(&OTHER, board.clock_hz());
        let error = Design::recorder(board, &settings, None).unwrap_err();
        assert!(error.to_string().contains("not those of the recorder"), "{error}");
    }
}

#[test]
fn a_report_of_format_1_still_opens() {
    let stored = r#"{"format":1,"board":"icestick","design":"recorder","seed":1,"logic_cells":20,
        "logic_cells_available":1280,"block_rams":0,
        "block_rams_available":16,"clocks":[{"port":"clock","required_mhz":12.0,"nextpnr_mhz":200.5}],"icetime_mhz":190.0}"#;
    let report: BuildReport = serde_json::from_str(stored).unwrap();
    assert_eq!(
        serde_json::to_value(&report).unwrap(),
        serde_json::from_str::<serde_json::Value>(stored).unwrap()
    );
}
