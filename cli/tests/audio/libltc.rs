//! libltc reads what we write, and we read what it writes.

use std::process::Command;

use filmtc_model::{Counting, Rate};
use filmtc_testkit::Libltc;

use crate::common::filmtc;
use crate::sound::{addresses, decode};

const FRAMES: usize = 60;

/// Each rate, and the addresses from a second before midnight. libltc drops frames at 29.97.
fn runs() -> impl Iterator<Item = (Rate, Vec<String>)> {
    Rate::ALL.iter().map(|&rate| {
        let counting = Counting::new(rate, rate == Rate::Fps29_97).unwrap();
        let indexes = (-i64::from(rate.nominal())..).take(FRAMES);
        (rate, indexes.map(|index| counting.address(index).to_string()).collect())
    })
}

#[test]
#[ignore = "needs gcc and libltc-dev"]
fn libltc_reads_what_we_write() {
    let libltc = Libltc::build();
    for (rate, expected) in runs() {
        for (code_type, sample_rate) in [("c", 44_100), ("c", 48_000), ("b", 48_000), ("b", 96_000)]
        {
            let flags = format!(
                "encode a.wav --type {code_type} --rate {rate} --start {} --frames {FRAMES} \
                 --sample-rate {sample_rate} --user-bits 87654321",
                expected[0]
            );
            filmtc(libltc.folder(), &flags.split(' ').collect::<Vec<_>>()).ok();
            let wav = hound::WavReader::open(libltc.folder().join("a.wav")).unwrap();
            let samples: Vec<u8> =
                wav.into_samples().flat_map(|x| i16::to_le_bytes(x.unwrap())).collect();
            let words = libltc.read(&samples, sample_rate);
            let read: Vec<String> =
                words.iter().map(|at| at.0.address().unwrap().to_string()).collect();
            // libltc may miss the first word while it finds the speed, and the last of type C.
            let missed = usize::from(read.first() != expected.first());
            assert!(
                read.len() >= FRAMES - 2 && expected[missed..].starts_with(&read),
                "{flags}: {read:?}"
            );
            assert!(words.iter().all(|at| at.0.user_bits().0 == 0x8765_4321), "{flags}");
        }
    }
}

#[test]
#[ignore = "needs gcc and libltc-dev"]
fn we_read_what_libltc_writes() {
    let libltc = Libltc::build();
    for (rate, expected) in runs() {
        for sample_rate in ["8000", "11025", "22050", "44100", "48000", "192000"] {
            let fps = format!("{:.5}", rate.fps()).replace("29.97003", "29.97");
            let mut writer = Command::new(libltc.program());
            let samples = writer
                .args(["write", sample_rate, &fps, &FRAMES.to_string()])
                .output()
                .unwrap()
                .stdout;
            let words = decode(&samples, &["--raw", "s16le"]).json();
            assert_eq!(addresses(&words), expected, "{rate} fps at {sample_rate} Hz");
            assert!(words.iter().all(|at| at["user_bits"] == "87654321" && at["suspect"] == false));
        }
    }
}
