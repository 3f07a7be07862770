//! The files of ld-decode and vhs-decode.

use std::process::Command;

use crate::common::Outcome;
use crate::drawn::{MARK_525, MARK_625, bits, word};
use crate::rates::log;
use crate::{Folder, column};

/// Twelve composite fields from 00:00:00:20, with sync, burst, and VITC on line 14.
fn fields(width: usize, height: usize, count: u64, mark: u32) -> Vec<u8> {
    let field = |number: u64| {
        let bits = bits(word(20 + number / 2, count, number % 2, mark));
        (0..width * height).flat_map(move |at| {
            // A line lasts 115 bits, and the code starts some 10.5 µs into it.
            let ire = match at % width * 115 / width {
                ..8 => -40,
                10..14 => [0, 20, 0, -20][at % 4],
                bit @ 19..109 if at / width == 13 && bits[bit - 19] => 80,
                _ => 0,
            };
            ((15_360 + 358 * ire) as u16).to_le_bytes()
        })
    };
    (0..12).flat_map(field).collect()
}

#[test]
fn fields_are_read_by_their_json() {
    let folder = Folder::new();
    for (width, height, count, mark, expected) in [
        (910, 263, 30, MARK_525, "29.97 00:00:00:20-00:00:00:26"),
        (1135, 313, 25, MARK_625, "25 00:00:00:20-00:00:01:01"),
    ] {
        folder.save("t.tbc", fields(width, height, count, mark));
        let sizes =
            format!(r#""isSourcePal": false, "fieldWidth": {width}, "fieldHeight": {height}"#);
        folder.save(
            "t.tbc.json",
            format!(r#"{{"fields": [{{"seqNo": 1}}], "videoParameters": {{{sizes}}}}}"#),
        );
        assert_eq!(log(&folder, "t.tbc", &[]), (expected.into(), "".into()));
        assert_eq!(column(&folder.lines("t.tbc"), "video", "field"), ["1 2"; 6].join(" "));
    }
    folder.run("vitc write out.y4m -i t.tbc", &[]).refused(1, &["t.tbc", "export"]);
    folder.save("t.tbc.json", r#"{"videoParameters": {"fieldWidth": 910"#);
    folder.run("vitc read t.tbc", &[]).refused(1, &["t.tbc", ".tbc.json"]);
    folder.save("alone.TBC", [0; 9]);
    folder.run("vitc read alone.TBC", &[]).refused(1, &["alone.TBC", ".tbc.db"]);
}

#[test]
#[ignore = "needs Python"]
fn fields_are_read_by_a_database_that_sqlite_wrote() {
    const SCRIPT: &str = r#"
import sqlite3, sys
db = sqlite3.connect('t.tbc.db')
db.execute(f'PRAGMA page_size = {sys.argv[1]}')
for n in range(60): db.execute(f'CREATE TABLE other_{n} (field_width INTEGER, notes TEXT)')
db.execute("""CREATE TABLE capture (capture_id INTEGER PRIMARY KEY, -- one, as a rule
    system TEXT CHECK (system IN ('NTSC','PAL')), notes TEXT, video_sample_rate REAL,
    "field_height" INTEGER, field_width INTEGER, is_mapped INTEGER CHECK (is_mapped IN (0,1)))""")
db.execute("INSERT INTO capture VALUES (1, 'NTSC', ?, 14318181.8, 263, 910, 0)", ['x' * 5000])
db.commit()"#;
    for page_size in ["512", "4096", "65536"] {
        let folder = Folder::new();
        folder.save("t.tbc", fields(910, 263, 30, MARK_525));
        let python = std::env::var_os("FILMTC_PYTHON").unwrap_or("python3".into());
        Outcome::of(Command::new(python).current_dir(&folder.0).args(["-c", SCRIPT, page_size]))
            .ok();
        assert_eq!(log(&folder, "t.tbc", &[]).0, "29.97 00:00:00:20-00:00:00:26");
    }
}
