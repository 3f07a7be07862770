//! Counts the outcomes.

use std::collections::BTreeMap;

use crate::hunt::Outcome;
use crate::mutant::Mutant;
use crate::survivors::{Kind, Reasons};

const COLUMNS: [&str; 7] =
    ["Caught", "Hung", "Equivalent", "Tolerated", "Unexplained", "Unviable", "Untried"];

/// The column of the table in which a mutant counts.
pub fn column(mutant: &Mutant, outcome: &Outcome, reasons: &Reasons) -> &'static str {
    match (outcome, reasons.get(&mutant.key)) {
        (Outcome::Caught(_), _) => "Caught",
        (Outcome::Hung(_), _) => "Hung",
        (Outcome::Survived(..), Some(Kind::Equivalent)) => "Equivalent",
        (Outcome::Survived(..), Some(Kind::Tolerated)) => "Tolerated",
        (Outcome::Survived(..), None) => "Unexplained",
        (Outcome::Unviable, _) => "Unviable",
        (Outcome::Untried, _) => "Untried",
    }
}

fn part(file: &str) -> &'static str {
    match file.split('/').nth(2) {
        Some("audio") => "Audio front end",
        Some("check") => "Judge",
        Some("cores") => "Cores",
        Some("host") => "Host protocol",
        _ => "Standards",
    }
}

/// A Markdown table with a row for each part of the model. The rate is the share of the mutants
/// tried that made a test fail or hang.
pub fn table(outcomes: &[(&Mutant, Outcome)], reasons: &Reasons) -> String {
    let mut rows = BTreeMap::<_, BTreeMap<_, u32>>::new();
    for (mutant, outcome) in outcomes {
        for row in [part(&mutant.file), "Whole model"] {
            *rows.entry(row).or_default().entry(column(mutant, outcome, reasons)).or_default() += 1;
        }
    }
    let rule = "---:|".repeat(COLUMNS.len() + 1);
    let mut table = format!("| Part | {} | Rate |\n|---|{rule}\n", COLUMNS.join(" | "));
    for (row, counts) in rows {
        let counts = COLUMNS.map(|column| counts.get(column).copied().unwrap_or(0));
        let (found, tried) = (counts[0] + counts[1], counts[..5].iter().sum::<u32>());
        let rate = 100.0 * f64::from(found) / f64::from(tried.max(1));
        table +=
            &format!("| {row} | {} | {rate:.1}% |\n", counts.map(|n| n.to_string()).join(" | "));
    }
    table
}
