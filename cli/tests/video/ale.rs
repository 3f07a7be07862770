use std::collections::HashMap;
use std::process::Command;

use crate::common::Outcome;
use crate::{Folder, grey, luma};

/// Two shots, cut together, with the first block of lines worn away.
fn two_shots(folder: &Folder) {
    let mut frames = luma(&folder.video(10, "--second-block"));
    let second = "vitc write t.y4m --frames 4 --second-block --start 01:00:00:10 --pulldown x \
        --film 35/3 --key K45-000111-0100+20.1 --production 15:00:00;00";
    folder.run(second, &[]).ok();
    frames.extend(luma(&folder.load("t.y4m")));
    frames.iter_mut().for_each(|frame| frame[..720 * 20].fill(16));
    frames[5].fill(16);
    folder.save("reel.y4m", grey(&frames));
}

pub fn events(ale: &str) -> Vec<HashMap<&str, &str>> {
    let (head, data) = ale.split_once("\n\nData\n").unwrap();
    let titles: Vec<_> = head.rsplit('\n').next().unwrap().split('\t').collect();
    let rows = data.lines().inspect(|row| assert_eq!(row.split('\t').count(), titles.len()));
    rows.map(|row| titles.iter().copied().zip(row.split('\t')).collect()).collect()
}

#[test]
fn one_event_for_each_run() {
    let folder = Folder::new();
    two_shots(&folder);
    let ale = folder.run("vitc read reel.y4m --format ale --letters kz", &[]).ok();
    assert!(ale.starts_with("Heading\nFIELD_DELIM\tTABS\nVIDEO_FORMAT\tNTSC\nFPS\t29.97\n"));
    let titles =
        ["Name", "Start", "End", "KN Start", "KN End", "Pullin", "Pullout", "Film TC", "Sound TC"];
    let rows: Vec<_> =
        events(&ale).iter().map(|event| titles.map(|title| event[title]).join(",")).collect();
    assert_eq!(
        rows,
        [
            "reel-001,01:00:00:00,01:00:00:10,KJ123456-7890+12,KJ123456-7891+03,A,D,14:30:00:00,",
            "reel-002,01:00:00:10,01:00:00:14,KZ000111-0100+20.1,KZ000111-0101+02.2,X,A,,15:00:00;00",
        ]
    );
}

#[test]
fn the_gauge_the_tape_and_the_user_bits_are_within_avids_limits() {
    let folder = Folder::new();
    for (film, heading, column) in [
        ("35mm", Some("35mm,4perf"), "35.4"),
        ("16mm-20", Some("16mm"), "16.20"),
        // These two are from the release notes of Baselight.
        ("65mm-5perf", None, "65.24"),
        ("65mm-8perf", None, "65.15"),
        ("65mm-5perf-80", None, ""),
    ] {
        // Leader with no key numbers comes first.
        folder.run("vitc write t.y4m --frames 8 --start 00:58:00:00", &[]).ok();
        let mut frames = luma(&folder.load("t.y4m"));
        let flags = format!("--film {film} --user-bits 0A0B0C0D --production-user-bits 12345678");
        frames.extend(luma(&folder.video(2, &flags)));
        folder.save("reel.y4m", grey(&frames));
        let (long, tape) = ("é".repeat(40), "é".repeat(32));
        let ale =
            folder.run("vitc read reel.y4m --format ale", &["--name", &long, "--tape", &long]).ok();
        let title = |title| ale.lines().find_map(|line| line.strip_prefix(title));
        assert_eq!([title("FILM_FORMAT\t"), title("TAPE\t")], [heading, Some(&*tape)]);
        let cells = ["Name", "Tape", "KN Film", "User Bits", "Production User Bits"];
        let name = "é".repeat(28) + "-002";
        assert_eq!(
            cells.map(|title| events(&ale)[1][title]),
            [&name, &tape, column, "0A0B0C0D", "12345678"]
        );
    }
}

#[test]
fn users_text_stays_text() {
    let folder = Folder::new();
    folder.save("=1+1\tx.y4m", folder.video(1, ""));
    let flags = ["=1+1\tx.y4m", "--tape", " @SUM(A1)\r\nData", "--camroll", "\"=2\"\u{2028}"];
    let ale = folder.run("vitc read --format ale", &flags).ok();
    let cells = ["Name", "Tape", "Camroll"].map(|title| events(&ale)[0][title]);
    assert_eq!(cells, ["'=1+1 x-001", "'@SUM(A1)  Data", "'=2'"]);
}

#[test]
#[ignore = "needs otio-ale-adapter"]
fn opentimelineio_loads_the_log() {
    let folder = Folder::new();
    two_shots(&folder);
    folder.save("reel.ale", folder.run("vitc read reel.y4m --format ale", &[]).ok());
    let script = "import sys, opentimelineio as otio\n\
        clips = otio.adapters.read_from_file(sys.argv[1])\n\
        for clip in clips: \
        print(clip.name, clip.duration().value, clip.metadata['ALE']['KN Start'])";
    let python = std::env::var_os("FILMTC_PYTHON").unwrap_or("python3".into());
    let loaded =
        Outcome::of(Command::new(python).args(["-c", script]).arg(folder.path("reel.ale")));
    assert_eq!(loaded.ok(), "reel-001 10.0 KJ123456-7890+12\nreel-002 4.0 KK000111-0100+20.1\n");
}
