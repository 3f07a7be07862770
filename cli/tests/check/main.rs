//! `filmtc check`, run as a user would.

#[path = "../common/mod.rs"]
mod common;
mod contents;
mod corpus;
mod plot;
mod report;

use std::fs;
use std::path::Path;

use common::{Outcome, filmtc};
use serde_json::Value;
use tempfile::TempDir;

/// A folder of files to check.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn run(&self, line: &str) -> Outcome {
        filmtc(self.path(), &line.split(' ').collect::<Vec<_>>())
    }

    /// Writes `code.wav`, and returns its samples.
    fn encode(&self, flags: &str) -> Vec<i16> {
        self.run(&format!("encode code.wav {flags}")).ok();
        let wav = hound::WavReader::open(self.path().join("code.wav")).unwrap();
        wav.into_samples().map(Result::unwrap).collect()
    }

    /// Writes a WAV file that says nothing of framelines.
    fn save(&self, name: &str, sample_rate: u32, samples: &[i16]) {
        let sample_format = hound::SampleFormat::Int;
        let spec = hound::WavSpec { channels: 1, sample_rate, bits_per_sample: 16, sample_format };
        let mut wav = hound::WavWriter::create(self.path().join(name), spec).unwrap();
        samples.iter().for_each(|&sample| wav.write_sample(sample).unwrap());
        wav.finalize().unwrap();
    }

    /// Makes a WAV file a BWF file.
    fn stamp(&self, name: &str, time_reference: u64) {
        let mut bext = [&b"bext"[..], &602_u32.to_le_bytes(), &[0; 602]].concat();
        bext[8 + 338..][..8].copy_from_slice(&time_reference.to_le_bytes());
        let mut bytes = fs::read(self.path().join(name)).unwrap();
        bytes.splice(12..12, bext);
        let size = bytes.len() as u32 - 8;
        bytes[4..8].copy_from_slice(&size.to_le_bytes());
        fs::write(self.path().join(name), bytes).unwrap();
    }

    fn check(&self, flags: &str) -> Records {
        Records::of(self.run(&format!("check {flags} --format json")))
    }

    /// Writes `rough.wav`: a dropout at 1 s, a jump at 3 s, and a new take after a stop at 4 s.
    fn rough(&self) {
        let mut samples = self.encode("--frames 72");
        samples[48_100..71_900].fill(0);
        samples.extend(self.encode("--frames 24 --start 02:00:00:05 --level -20"));
        samples.extend([0; 48_000]);
        samples.extend(self.encode("--frames 24 --start 03:00:00:05"));
        self.save("rough.wav", 48_000, &samples);
    }
}

#[derive(Debug)]
struct Records(Vec<Value>);

impl Records {
    /// Also asserts that the exit status and the error agree with the report.
    #[track_caller]
    fn of(outcome: Outcome) -> Self {
        let records =
            Self(outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect());
        assert!(!records.0.is_empty(), "{outcome:?}");
        if records.one("summary")["pass"] == true {
            assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
        } else {
            outcome.refused(1, &["breaks RP 13"]);
        }
        records
    }

    fn all(&self, kind: &str) -> Vec<&Value> {
        self.0.iter().filter(|record| record["record"] == kind).collect()
    }

    #[track_caller]
    fn one(&self, kind: &str) -> &Value {
        let [record] = self.all(kind)[..] else { panic!("not one {kind} in {self:#?}") };
        record
    }

    fn rule(&self, name: &str) -> &Value {
        self.all("rule").into_iter().find(|rule| rule["rule"] == name).unwrap()
    }

    /// The names of the rules that have this verdict.
    fn rules(&self, verdict: &str) -> Vec<&Value> {
        let rules = self.all("rule").into_iter();
        rules.filter(|rule| rule["verdict"] == verdict).map(|rule| &rule["rule"]).collect()
    }

    fn warnings(&self) -> Vec<&Value> {
        self.all("warning").into_iter().map(|warning| &warning["kind"]).collect()
    }
}

const NONE: [&str; 0] = [];

#[track_caller]
fn assert_near(value: &Value, expected: f64, error: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() <= error, "{value} is not {expected}");
}
