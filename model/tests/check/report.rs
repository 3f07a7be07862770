//! How rules and reports are named and shown.

use filmtc_model::CodeType::C;
use filmtc_model::check::{Rule, Rules};

use crate::film::Film;

#[test]
fn a_report_shows_a_line_for_each_rule_that_applied() {
    let film =
        Film::new(C, 1).with(0, |frame| (frame.start, frame.word.0) = (0.6, frame.word.0 ^ 16));
    let lines = [
        "1 words",
        "complete: pass, 0 of 1 broken",
        "digits: pass, 0 of 1 broken",
        "spacing: pass, 0 of 1 broken, margin 5.000% at 0.600",
        "frameline: fail, 1 of 1 broken, first at 0.600, margin -10.000% at 0.600",
        "flags: pass, 0 of 1 broken",
        "phase_bit: fail, 1 of 1 broken, first at 0.600",
    ];
    assert_eq!(film.judge().to_string(), lines.join("\n"));
}

#[test]
fn a_rule_says_what_it_asks_and_what_its_margin_is_a_part_of() {
    assert_eq!(Rule::Complete.summary(), "a word for every frame");
    let units = [Rule::BitLength, Rule::Clearance, Rule::Complete].map(Rule::unit);
    assert_eq!(units, [Some("bit"), Some("frame"), None]);
}

#[test]
fn a_set_holds_each_rule_once() {
    let rules: Rules = [Rule::Flags, Rule::Gap, Rule::Flags].into_iter().collect();
    assert_eq!(format!("{rules:?}"), "{Gap, Flags}");
}
