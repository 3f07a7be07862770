//! The reasons why some mutants survive, from `mutate/survivors/*.txt`.
//!
//! A paragraph opens with a kind, a colon and the reason. Its indented lines are mutants' keys.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

/// What sort of reason a survivor has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// No input gives another output.
    Equivalent,
    /// An output can differ, but not in a way that anything promises.
    Tolerated,
}

/// The kind of each explained mutant, by its key.
pub type Reasons = BTreeMap<String, Kind>;

pub fn load(folder: &Path) -> Result<Reasons> {
    let mut reasons = Reasons::new();
    for entry in std::fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        let path = entry?.path();
        let parsed = parse(&std::fs::read_to_string(&path)?);
        reasons.extend(parsed.with_context(|| path.display().to_string())?);
    }
    Ok(reasons)
}

fn parse(text: &str) -> Result<Reasons> {
    let mut reasons = Reasons::new();
    for paragraph in text.split("\n\n").map(str::trim).filter(|paragraph| !paragraph.is_empty()) {
        let kind = match paragraph.split_once(": ") {
            Some(("equivalent", _)) => Kind::Equivalent,
            Some(("tolerated", _)) => Kind::Tolerated,
            _ => bail!("this opens with neither `equivalent: ` nor `tolerated: `:\n{paragraph}"),
        };
        let keys: Vec<_> = paragraph.lines().filter(|line| line.starts_with(' ')).collect();
        ensure!(!keys.is_empty(), "this names no mutant:\n{paragraph}");
        reasons.extend(keys.iter().map(|key| (key.trim().to_owned(), kind)));
    }
    Ok(reasons)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reason_covers_the_indented_lines_below_it() {
        let reasons = parse("equivalent: A\nlong one.\n  a\n  b\n\ntolerated: B.\n  c\n").unwrap();
        let kinds: Vec<_> = reasons.iter().map(|(key, kind)| (key.as_str(), *kind)).collect();
        assert_eq!(
            kinds,
            [("a", Kind::Equivalent), ("b", Kind::Equivalent), ("c", Kind::Tolerated)]
        );
    }

    #[test]
    fn a_mutant_needs_a_reason_and_a_reason_a_mutant() {
        assert!(parse("  a\n").is_err());
        assert!(parse("equivalent: A.\n").is_err());
    }
}
