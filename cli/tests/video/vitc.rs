use std::fs::File;

use crate::common::{self, Outcome};
use crate::{Folder, TRANSFER, column, grey, luma};

#[test]
fn a_new_video_reads_back_field_by_field() {
    let folder = Folder::new();
    for flags in ["", "--depth 10"] {
        folder.video(5, flags);
        let lines = folder.lines("t.y4m");
        let film = |key| column(&lines, "film", key);
        assert_eq!(film("pulldown"), "4 12 5 13 3 11 2 10 0 8");
        assert_eq!(film("offset"), "12 12 13 13 13 14 14 15 15 15");
        assert_eq!(film("frame"), "0 0 1 1 2 2 3 3 4 4");
        let first =
            ["line", "maker", "emulsion", "prefix", "feet"].map(|key| lines[2][key].clone());
        assert_eq!(first, [16, 2, 96, 123_456, 7890]);
        assert!(
            column(&lines, "video", "address").ends_with("01:00:00:03 01:00:00:04 01:00:00:04")
        );
        assert_eq!(column(&lines[12..18], "production", "address"), "14:30:00:01 14:30:00:02");
        assert_eq!(column(&lines[12..18], "production", "field"), "1 2");
    }
    let csv = folder.run("vitc read t.y4m --format csv", &[]).ok();
    assert!(csv.starts_with("frame,line,field,suspect,block,address,user_bits,key,"), "{csv}");
    assert_eq!(csv.lines().count(), 31);
}

#[test]
fn every_part_of_a_625_transfer() {
    let folder = Folder::new();
    let flags = "vitc write t.y4m --frames 2 --system PAL --start 9.59.59.24 --user-bits 0a0b0c0d \
        --film 35/3 --key f83-000001-0002+21.3 --pulldown field2 --production 1:00:00:24 \
        --date 2026-12-18 --camera b2 --second-block";
    folder.run(flags, &[]).ok();
    let lines = folder.lines("t.y4m");
    assert_eq!(column(&lines[..12], "video", "line"), "14 15 24 25");
    assert_eq!(column(&lines[12..18], "video", "address"), "10:00:00:00 10:00:00:00");
    assert_eq!(column(&lines[..6], "video", "field"), "1 2");
    assert_eq!(column(&lines[..6], "film", "key"), "F83 000001 0002+21.3 F83 000001 0003+00.1");
    assert_eq!(lines[0]["user_bits"], "0A0B0C0D");
    let production = ["address", "rate", "date", "camera"].map(|key| lines[5][key].clone());
    assert_eq!(production, ["01:00:01:00", "25", "2026-12-18", "00B2"]);
    assert_eq!(luma(&folder.load("t.y4m"))[0].len(), 720 * 608);
}

#[test]
fn wrong_flags_are_refused_and_leave_no_file() {
    let folder = Folder::new();
    for (flags, words) in [
        ("--key KJ1234567890+16", &["--key", "16 frames"][..]),
        ("--key FN6543210070", &["--key", "FN", "two digits"]),
        ("--key KJ1234567890 --film 35/3", &["--key", ".1"]),
        ("--key O001234567890 --film vistavision", &["ORWO", "35mm-8perf"]),
        ("--key KJ1234567890 --film 70", &["--film", "65mm-5perf"]),
        ("--system 625 --pulldown 2:3", &["table 5", "--pulldown-flags"]),
        ("--system 625 --pulldown-flags 1,1,7", &["--pulldown-flags", "25"]),
        ("--pulldown-flags 1111111111111666666666666", &["625/50"]),
        ("--system 625 --start 01:00:00;00", &["--start", "drop frame"]),
        ("--production 1:00:00:24 --production-rate 24", &["--production", "frame 24"]),
        ("--production 1:00:00:00 --date 2026-12-18 --camera 12345", &["--camera"]),
        ("--line 17 --second-block", &["--line"]),
        ("--frames 0", &["--frames"]),
    ] {
        folder.run(&format!("vitc write t.y4m {flags}"), &[]).refused(2, words);
    }
    folder.run("vitc write t.mov", &[]).refused(2, &["t.mov", "Y4M"]);
    assert_eq!(std::fs::read_dir(folder.0.path()).unwrap().count(), 0);
}

#[test]
fn stamping_adds_rows_once_and_keeps_the_picture() {
    let folder = Folder::new();
    let pictures: Vec<Vec<u8>> =
        (0..3).map(|n| (0..720 * 41).map(|at| (at / 7 + n) as u8).collect()).collect();
    folder.save("in.y4m", grey(&pictures));
    folder.run("vitc write out.y4m --input in.y4m --second-block", &TRANSFER).ok();
    assert_eq!(folder.lines("out.y4m").len(), 36);

    // Stamped again in place, it has the new lines alone.
    folder
        .run("vitc write out.y4m --input out.y4m --start 02:00:00:00 --line 10", &["--force"])
        .ok();
    let lines = folder.lines("out.y4m");
    assert_eq!((lines.len(), &lines[5]["address"]), (6, &"02:00:00:02".into()));
    let stamped = luma(&folder.load("out.y4m"));
    assert!(stamped.iter().map(|picture| &picture[720 * 32..]).eq(&pictures));
}

#[test]
fn stamping_follows_the_field_order_and_the_rate() {
    let folder = Folder::new();
    let video = |rate| {
        [format!("YUV4MPEG2 W641 H3 F{rate} Ib\nFRAME\n").into_bytes(), vec![99; 641 * 3 + 321 * 4]]
            .concat()
    };
    folder.save("in.y4m", video("25:1"));
    folder.run("vitc write out.y4m -i in.y4m", &TRANSFER).ok();
    let lines = folder.lines("out.y4m");
    assert_eq!(
        [column(&lines, "film", "line"), column(&lines, "film", "pulldown")],
        ["17 18", "1 9"]
    );
    assert!(folder.load("out.y4m").ends_with(&[[128; 321].as_slice(), &[99; 642]].concat()));

    folder.save("in.y4m", video("24:1"));
    folder.run("vitc write out.y4m -i in.y4m", &[]).refused(2, &["in.y4m", "--system"]);
}

#[test]
fn lines_are_found_anywhere_in_the_picture() {
    let folder = Folder::new();
    let mut frames = luma(&folder.video(3, ""));
    frames[1].rotate_right(720 * 46);
    frames[2].rotate_left(720 * 32);
    folder.save("t.y4m", grey(&frames));
    assert_eq!(column(&folder.lines("t.y4m"), "production", "line"), "18 19 64 65 498 499");
}

#[test]
fn standard_input_and_raw_pictures() {
    let folder = Folder::new();
    let frames = luma(&folder.video(2, ""));
    let expected = folder.run("vitc read t.y4m", &[]).ok();
    let mut piped = common::command(folder.0.path());
    piped.args(["vitc", "read", "-"]).stdin(File::open(folder.path("t.y4m")).unwrap());
    assert_eq!(Outcome::of(&mut piped).ok(), expected);

    for name in ["top-720x512.GRAY8", "plain.gray"] {
        folder.save(name, frames.concat());
    }
    assert_eq!(folder.run("vitc read top-720x512.GRAY8", &[]).ok(), expected);
    assert_eq!(folder.run("vitc read plain.gray --size 720x512", &[]).ok(), expected);
    folder.run("vitc read plain.gray", &[]).refused(1, &["plain.gray", "--size"]);
}
