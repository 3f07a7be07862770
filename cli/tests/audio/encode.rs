//! What `encode` writes and refuses.

use std::fs;

use tempfile::TempDir;

use crate::common::filmtc;
use crate::sound::addresses;

fn encode(flags: &str) -> (TempDir, crate::common::Outcome) {
    let folder = TempDir::new().unwrap();
    let arguments: Vec<&str> = ["encode", "out.wav"].into_iter().chain(flags.split(' ')).collect();
    let outcome = filmtc(folder.path(), &arguments);
    (folder, outcome)
}

#[test]
fn the_defaults_are_type_c_at_24_fps_from_one_hour_at_48_khz() {
    let (folder, outcome) = encode("--frames 2");
    assert_eq!(outcome.ok(), "");
    let wav = hound::WavReader::open(folder.path().join("out.wav")).unwrap();
    assert_eq!((wav.spec().sample_rate, wav.spec().channels, wav.len()), (48_000, 1, 4000));
    assert_eq!(wav.into_samples::<i16>().map(Result::unwrap).max(), Some(16_422));
    assert_eq!(
        filmtc(folder.path(), &["decode", "out.wav"]).ok(),
        "01:00:00:00  C  00000000  forward          0.000\n\
         01:00:00:01  C  00000000  forward       2000.000\n"
    );
}

#[test]
fn each_type_rate_and_depth_reads_back_from_first_word_to_last() {
    let cases = [
        ("--rate 23.98 --start 23:59:59:23", 2002.0, ["23:59:59:23", "00:00:00:00"]),
        (
            "--rate 25 --start 1.00.00.24 --sample-rate 44.1k --bits 24",
            1764.0,
            ["01:00:00:24", "01:00:01:00"],
        ),
        (
            "--rate 29.97df --start 00:00:59:29 --bits 32 --level 0",
            1601.6,
            ["00:00:59;29", "00:01:00;02"],
        ),
        (
            "--rate 30 --start 00:00:59:29 --sample-rate 96000 --level -60dBFS",
            3200.0,
            ["00:00:59:29", "00:01:00:00"],
        ),
    ];
    for (flags, frame, expected) in cases {
        for (code_type, first) in [("C", 0.0), ("B", 1.0 / 16.0)] {
            let (folder, outcome) =
                encode(&format!("{flags} --type {code_type} --frames 2 --user-bits deadbeef"));
            outcome.ok();
            let words = filmtc(folder.path(), &["decode", "out.wav", "--format", "json"]).json();
            assert_eq!(addresses(&words), expected);
            for (number, word) in (0..).zip(&words) {
                let error = word["start"].as_f64().unwrap() - (f64::from(number) + first) * frame;
                assert!(error.abs() < 0.1 && word["type"] == code_type, "{flags}: {word}");
                assert!(word["user_bits"] == "DEADBEEF" && word["phase_ok"] == true, "{word}");
            }
        }
    }
}

#[test]
fn the_header_counts_the_whole_file_when_the_samples_end_on_an_odd_byte() {
    let (folder, outcome) = encode("--frames 1 --rate 29.97 --sample-rate 44100 --bits 24");
    outcome.ok();
    let bytes = fs::read(folder.path().join("out.wav")).unwrap();
    assert_eq!((bytes.len() % 2, &bytes[4..8]), (0, &(bytes.len() as u32 - 8).to_le_bytes()[..]));
}

#[test]
fn a_wrong_call_names_its_cause_and_writes_nothing() {
    let cases: [(&str, &[&str]); 9] = [
        ("--start 24:00:00:00", &["--start", "hour 24"]),
        ("--start 01:00:00:24", &["--start", "frame 24"]),
        ("--rate 29.97 --start 00:01:00;00", &["--start", "dropped"]),
        ("--scene a~", &["--scene", "'~'"]),
        ("--frames 0", &["--frames"]),
        ("--frames 2000000", &["--frames", "4 GB"]),
        ("--type b --sample-rate 8000", &["--sample-rate", "12288"]),
        ("--sample-rate 48", &["--sample-rate", "48000"]),
        ("--level 3", &["--level", "-80 to 0"]),
    ];
    for (flags, words) in cases {
        let (folder, outcome) = encode(flags);
        outcome.refused(2, words);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }
}

#[test]
fn a_recording_is_replaced_only_by_force_and_our_own_file_freely() {
    let (folder, outcome) = encode("--frames 1");
    outcome.ok();
    let (path, run) = (folder.path().join("out.wav"), |line: &str| {
        filmtc(folder.path(), &line.split(' ').collect::<Vec<_>>())
    });
    run("encode out.wav --frames 2").ok();

    let spec = hound::WavReader::open(&path).unwrap().spec();
    let mut recorder = hound::WavWriter::create(&path, spec).unwrap();
    recorder.write_sample(7_i16).and_then(|()| recorder.finalize()).unwrap();
    let recording = fs::read(&path).unwrap();
    for command in ["encode", "shoot"] {
        run(&format!("{command} out.wav --frames 2")).refused(1, &["out.wav", "--force"]);
        assert_eq!(fs::read(&path).unwrap(), recording);
    }
    // A recording whose header is damaged may still be rescued.
    fs::write(&path, &recording[..30]).unwrap();
    run("encode out.wav --frames 2").refused(1, &["out.wav", "--force"]);
    run("encode out.wav --frames 2 --force").ok();
    assert_eq!(run("decode out.wav").ok().lines().count(), 2);
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let folder = TempDir::new().unwrap();
    filmtc(folder.path(), &["encode", "out.MP3"]).refused(2, &["out.MP3", "WAV"]);
    filmtc(folder.path(), &["shoot", "out.wav", "--picture", "a.jpg"])
        .refused(2, &["a.jpg", "PNG"]);
    filmtc(folder.path(), &["atc", "write", "a.pcap1"]).refused(2, &["a.pcap1", "not a capture"]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
#[cfg(unix)]
fn a_command_that_is_interrupted_leaves_no_draft() {
    use std::os::unix::process::ExitStatusExt;

    for signal in [2, 15] {
        let folder = TempDir::new().unwrap();
        let files = || fs::read_dir(folder.path()).unwrap().count();
        let mut command = crate::common::command(folder.path());
        let mut child = command.args(["encode", "out.wav", "--frames", "900000"]).spawn().unwrap();
        while files() == 0 && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        let kill = format!("kill -{signal} {}", child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!((child.wait().unwrap().signal(), files()), (Some(signal), 0));
    }
}
