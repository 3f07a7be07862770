//! `filmtc flash`, through the real openFPGALoader to emulated boards.

#![cfg(target_os = "linux")]

use std::fs;

use filmtc_testkit::UsbBoards;

use crate::common::Outcome;
use crate::isolated;

/// The start of an iCE40 bitstream, and some pages of anything.
fn bitstream() -> Vec<u8> {
    let opening = [0xFF, 0, 0, 0xFF, 0x7E, 0xAA, 0x99, 0x7E];
    opening.into_iter().chain((0..=250).cycle().take(5000)).collect()
}

fn bench() -> UsbBoards {
    let usb = UsbBoards::build();
    fs::write(usb.folder().join("top.bin"), bitstream()).unwrap();
    usb
}

fn flash(usb: &UsbBoards, boards: &[&str], arguments: &str) -> Outcome {
    usb.attach(boards);
    isolated(usb.folder(), &format!("flash --board {arguments}"))
}

#[test]
#[ignore = "needs openFPGALoader"]
fn a_write_that_fails_is_named_and_its_log_is_shown() {
    let usb = bench();
    for (state, cause, log) in [
        ("protected", "write-protected", "Error: block protection is set"),
        ("corrupting", "does not hold what was written", "Verification failed at 299"),
        ("unstarted", "did not start", "FAIL"),
        ("flashless", "does not hold what was written", "write en: Error"),
    ] {
        let outcome = flash(&usb, &[&format!("1 2 {state} Alchitry Cu")], "alchitry-cu top.bin");
        let (first, rest) = outcome.stderr.split_once('\n').unwrap();
        assert!(outcome.status == Some(1) && first.contains(cause), "{outcome:?}");
        assert!(rest.contains(log) && !rest.contains('\r'), "{outcome:?}");
    }
}

#[test]
#[ignore = "needs openFPGALoader"]
fn only_a_bitstream_is_written_whatever_its_name() {
    let (usb, board) = (bench(), ["1 2 good Dual RS232-HS"]);
    fs::write(usb.folder().join("text.bin"), "text").unwrap();
    flash(&usb, &board, "icebreaker text.bin").refused(1, &["not an iCE40 bitstream"]);
    flash(&usb, &board, "icebreaker absent.bin").refused(1, &["absent.bin"]);
    assert_eq!(usb.take_written(1, 2), None);

    fs::write(usb.folder().join("bare"), bitstream()).unwrap();
    flash(&usb, &board, "icebreaker bare").ok();
    assert_eq!(usb.take_written(1, 2), Some(bitstream()));
}

#[test]
#[ignore = "needs openFPGALoader"]
fn a_board_that_is_absent_or_closed_is_said_to_be() {
    let usb = bench();
    flash(&usb, &[], "alchitry-cu").refused(1, &["no board is attached", "filmtc build"]);
    flash(&usb, &[], "alchitry-cu top.bin").refused(1, &["no board is attached"]);
    let boards = ["1 2 closed Alchitry Cu", "1 3 good Alchitry Cu"];
    assert!(!flash(&usb, &boards[..1], "alchitry-cu").stderr.contains("no board"));
    flash(&usb, &boards[..1], "alchitry-cu top.bin").refused(1, &["udev"]);
    flash(&usb, &boards, "alchitry-cu top.bin").refused(1, &["udev"]);
    flash(&usb, &boards, "alchitry-cu top.bin --usb 1:3").ok();
}

#[test]
#[ignore = "needs openFPGALoader"]
fn a_board_takes_only_its_own_bitstream() {
    let usb = bench();
    let products = [
        ("alchitry-cu", "Alchitry Cu"),
        ("alchitry-cu-v2", "Alchitry Cu V2"),
        ("icebreaker", "iCEBreaker V1.0e"),
        ("icestick", "Lattice FTUSB Interface Cable"),
    ];
    for (found, product) in products {
        let board = format!("1 2 good {product}");
        for (wanted, _) in products.iter().filter(|(wanted, _)| *wanted != found) {
            flash(&usb, &[&board], &format!("{wanted} top.bin"))
                .refused(1, &[&format!("--board {found},"), "--ignore-product"]);
        }
        assert_eq!(usb.take_written(1, 2), None);
        flash(&usb, &[&board], &format!("{found} top.bin")).ok();
        assert_eq!(usb.take_written(1, 2), Some(bitstream()));
    }
    flash(&usb, &["1 2 good Alchitry Cu"], "alchitry-cu-v2 top.bin --ignore-product").ok();
}

#[test]
#[ignore = "needs openFPGALoader"]
fn among_several_boards_only_the_chosen_one_is_written() {
    let usb = bench();
    let places = [(1, 8), (1, 10), (0, 3), (250, 19)];
    let boards = places.map(|(bus, device)| format!("{bus} {device} good Alchitry Cu"));
    let run = |flag: &str| {
        flash(&usb, &boards.each_ref().map(String::as_str), &format!("alchitry-cu top.bin{flag}"))
    };
    run("").refused(1, &["several boards", "1:8 (", "250:19 (", "Alchitry Cu", "--usb"]);
    run(" --usb 1:9").refused(1, &["no board is at 1:9", "1:10"]);
    run(" --usb 1").refused(2, &["--usb", "1:7"]);
    for chosen @ (bus, device) in places {
        run(&format!(" --usb {bus:03}:{device:03}")).ok();
        for place in places {
            assert_eq!(usb.take_written(place.0, place.1).is_some(), place == chosen, "{place:?}");
        }
    }
}

#[test]
#[ignore = "needs openFPGALoader"]
fn only_the_design_that_is_asked_for_is_written() {
    let (usb, board) = (bench(), ["1 2 good Alchitry Cu"]);
    let built = usb.folder().join("build/alchitry-cu-telecine");
    let report = r#"{"format": 1, "board": "alchitry-cu", "design": "telecine", "seed": 1,
        "logic_cells": 1, "logic_cells_available": 1, "block_rams": 1, "block_rams_available": 1,
        "clocks": [], "icetime_mhz": 70}"#;
    fs::create_dir_all(&built).unwrap();
    fs::write(built.join("report.json"), report).unwrap();
    fs::write(built.join("top.bin"), bitstream()).unwrap();
    flash(&usb, &board, "alchitry-cu build/alchitry-cu-telecine")
        .refused(1, &["other pins", "--design telecine"]);
    assert_eq!(usb.take_written(1, 2), None);
    flash(&usb, &board, "alchitry-cu --design telecine").ok();
    assert_eq!(usb.take_written(1, 2), Some(bitstream()));
}
