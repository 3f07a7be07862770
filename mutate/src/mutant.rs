//! The mutants, as cargo-mutants lists them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::tree::output_of;

/// One change to the source.
#[derive(Clone, Debug)]
pub struct Mutant {
    /// What cargo-mutants calls it, with its line and column.
    pub name: String,
    /// A name that lasts while other lines come and go: the file, the function and the changed line.
    pub key: String,
    pub file: String,
    pub function: String,
    pub replaced: Range<usize>,
    pub replacement: String,
}

/// The text of each file that has mutants.
pub type Sources = BTreeMap<String, String>;

#[derive(Deserialize)]
struct Listed {
    name: String,
    file: String,
    function: Option<Function>,
    genre: String,
    span: Span,
    replacement: String,
}

#[derive(Deserialize)]
struct Function {
    function_name: String,
}

#[derive(Deserialize)]
struct Span {
    start: Place,
    end: Place,
}

/// Both count from 1, and columns count characters.
#[derive(Deserialize)]
struct Place {
    line: usize,
    column: usize,
}

impl Place {
    fn offset(&self, text: &str) -> usize {
        let line: usize = text.split_inclusive('\n').take(self.line - 1).map(str::len).sum();
        line + text[line..].chars().take(self.column - 1).map(char::len_utf8).sum::<usize>()
    }
}

/// Every mutant of the model in the workspace at `root`.
pub fn list(root: &Path) -> Result<(Vec<Mutant>, Sources)> {
    let arguments = ["mutants", "--list", "--json", "--package", "filmtc-model"];
    let listed: Vec<Listed> = serde_json::from_str(&output_of(
        Command::new("cargo-mutants").args(arguments).current_dir(root),
    )?)?;

    let (mut mutants, mut sources) = (Vec::new(), Sources::new());
    for one in listed {
        if !sources.contains_key(&one.file) {
            let text = std::fs::read_to_string(root.join(&one.file)).context(one.file.clone())?;
            sources.insert(one.file.clone(), text);
        }
        let text = &sources[&one.file];
        mutants.push(Mutant::new(text, one));
    }
    Ok((mutants, sources))
}

impl Mutant {
    fn new(text: &str, listed: Listed) -> Self {
        let replaced = listed.span.start.offset(text)..listed.span.end.offset(text);
        let before = text[..replaced.start].rsplit('\n').next().unwrap_or_default();
        let after = text[replaced.end..].lines().next().unwrap_or_default();
        let old = text[replaced.clone()].lines().next().unwrap_or_default();
        let change = match listed.genre.as_str() {
            "FnValue" => format!("returns {}", listed.replacement),
            "MatchArm" | "StructField" => format!("without {old}"),
            "UnaryOperator" => format!("{before}«no {old}»{after}"),
            _ => format!("{before}«{}»{after}", listed.replacement),
        };
        let function = listed.function.map_or("const".into(), |function| function.function_name);
        let short = listed.file.trim_start_matches("model/src/");
        Self {
            key: format!("{short} {function}: {}", change.trim()),
            name: listed.name,
            file: listed.file,
            function,
            replaced,
            replacement: listed.replacement,
        }
    }

    /// The part `range` of the file's `text`, with this change made.
    pub fn applied(&self, text: &str, range: &Range<usize>) -> String {
        let (before, after) = (range.start..self.replaced.start, self.replaced.end..range.end);
        format!("{} {} {}", &text[before], self.replacement, &text[after])
    }
}
