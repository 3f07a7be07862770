//! Seeded random days. The example `days` runs many more.

use filmtc_sim::Engine;
use filmtc_sim::film::Oracle;

use crate::random;
use crate::set_up::{Failures, judge};

#[test]
fn random_days_have_no_wrong_word() {
    let (mut failures, mut frames, mut covered) = (Failures::default(), 0, 0);
    for seed in 0..16 {
        let verdict = judge(&random::day(seed, 200, 12_000_000));
        failures.note(format!("seed {seed}"), verdict.wrong.first().map(ToString::to_string));
        (frames, covered) = (frames + verdict.frames, covered + verdict.right.len());
    }
    failures.assert_none();
    assert!(2 * covered > frames, "{covered} words on {frames} frames");
}

#[test]
#[ignore = "needs Verilator"]
fn verilog_exposes_what_the_model_does_and_no_word_is_wrong() {
    let mut covered = 0;
    for seed in 0..3 {
        let day = random::day(seed, 80, 4_000_000);
        let track = day.shoot(&Engine::Verilog).unwrap_or_else(|error| panic!("{error}"));
        assert!(track == day.shoot(&Engine::Model).unwrap(), "seed {seed}");
        let verdict = Oracle::new(&day).unwrap().judge(&track);
        assert_eq!(verdict.wrong, [], "seed {seed}");
        covered += verdict.right.len();
    }
    assert!(covered > 80, "{covered} words");
}
