//! From margins to verdicts.

use crate::check::report::Outcome;
use crate::check::{Margin, Place, Rule, RuleReport, Tally, Verdict};

fn tally(rule: Rule, margins: &[(f64, f64)]) -> Tally {
    let mut report = RuleReport::default();
    for (number, &(value, doubt)) in margins.iter().enumerate() {
        let place = Place { position: number as f64, address: None };
        report.note(rule, Outcome::Measured(Margin::new(value, doubt)), place);
    }
    *report.tally(rule)
}

#[test]
fn a_rule_is_broken_only_by_more_than_the_error_of_the_measurement() {
    let verdicts = [-0.26, -0.25, 0.24, 0.25].map(|it| tally(Rule::Fill, &[(it, 0.25)]).verdict());
    assert_eq!(verdicts, [Verdict::Fail, Verdict::Unclear, Verdict::Unclear, Verdict::Pass]);
}

#[test]
fn a_doubt_of_a_hundredth_of_a_bit_or_half_that_part_of_a_frame_does_not_count() {
    for (rule, slight) in [(Rule::BitLength, 0.01), (Rule::Frameline, 0.005)] {
        assert_eq!(tally(rule, &[(0.0, slight)]).verdict(), Verdict::Pass);
        assert_eq!(tally(rule, &[(0.0, 1.1 * slight)]).verdict(), Verdict::Unclear);
    }
}

#[test]
fn the_worst_margin_is_the_first_of_the_least_that_are_sure() {
    let margins = [(-0.5, 1.0), (-0.1, 0.0), (-0.2, 0.0), (-0.2, 0.0)];
    assert_eq!(tally(Rule::Fill, &margins).worst.unwrap().1.position, 2.0);
}

#[test]
fn the_total_counts_every_outcome() {
    let tally = Tally { kept: 1000, broken: 200, unclear: 30, waived: 4, ..Tally::default() };
    assert_eq!(tally.total(), 1234);
}
