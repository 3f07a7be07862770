//! Tests cargo-mutants' mutants of the model against the whole workspace's tests.
//!
//! The cores' models are tested from `sim`, so cargo-mutants would build four crates again for each
//! of some 7,000 mutants. This takes its list, puts every mutant behind a switch in one copy of the
//! model, builds that once, and runs for each mutant only the tests that reach its switch.

mod hunt;
mod memory;
mod mutant;
mod rebuild;
mod report;
mod sites;
mod suite;
mod survivors;
mod tree;
mod weave;

use std::collections::{BTreeSet, HashMap};
use std::io::Write;
use std::num::NonZero;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Parser;

use crate::hunt::{Hunt, Outcome, in_parallel};
use crate::memory::Memory;
use crate::mutant::Mutant;
use crate::suite::{Test, Trace};
use crate::survivors::Reasons;
use crate::tree::{Refusal, Tree};

/// Tests cargo-mutants' mutants of the model from one build. Run it in the workspace's root.
#[derive(Parser)]
struct Arguments {
    /// Try only the mutants whose keys start with one of these, such as `rp201/`.
    prefixes: Vec<String>,
    /// Run only the tests whose names start with one of these, such as `sim/head/`.
    #[arg(long)]
    tests: Vec<String>,
    /// The most test time that one mutant gets. The first test and the quickest ones always run.
    #[arg(long, default_value_t = f64::INFINITY)]
    seconds: f64,
    /// Try only the mutants that no earlier run caught, and that have no reason to survive.
    #[arg(long)]
    open: bool,
    /// Leave the mutants that need a build each, such as those of constants, untried.
    #[arg(long)]
    no_rebuilds: bool,
    /// How many tests run at once [default: one for each core]
    #[arg(long)]
    jobs: Option<NonZero<usize>>,
    /// Where the copy, its build and the outcomes go.
    #[arg(long, default_value = "target/mutants")]
    folder: PathBuf,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let (root, folder) = (Path::new("."), std::path::absolute(&arguments.folder)?);
    let jobs = arguments.jobs.map_or_else(std::thread::available_parallelism, Ok)?.get();
    let reasons = survivors::load(&root.join("mutate/survivors"))?;

    let (mutants, sources) = mutant::list(root)?;
    for key in reasons.keys().filter(|key| mutants.iter().all(|mutant| mutant.key != **key)) {
        eprintln!("mutate/survivors names a mutant that does not exist:\n  {key}");
    }
    let memory_file = folder.join("memory.json");
    let mut memory = Memory::load(&memory_file, &sources, &mutants);
    let tree = Tree::for_switches(root, folder.join("tree"), &sources)?;
    let plain = Tree::plain(root, folder.join("plain"))?;
    let switches = tree.weave(&sources, &mutants, &mut memory.refused)?;
    memory.save(&memory_file)?;

    let tests = suite::build(&tree, &arguments.tests)?;
    eprintln!("Tracing {} tests", tests.len());
    let traces = trace(&tests, jobs, &folder)?;

    let wanted = |(_, Mutant { key, .. }): &(usize, &Mutant)| {
        let settled = memory.catchers.contains_key(key) || reasons.contains_key(key);
        suite::is_chosen(key, &arguments.prefixes) && !(arguments.open && settled)
    };
    let chosen: Vec<_> = mutants.iter().enumerate().filter(wanted).collect();
    let positions: HashMap<_, _> = switches
        .iter()
        .flat_map(|switch| switch.mutants.iter().zip(1..).map(move |(n, at)| (*n, (switch, at))))
        .collect();
    let hunt = Hunt {
        tests: tests.iter().zip(&traces).collect(),
        budget: arguments.seconds,
        scores: Default::default(),
    };
    let log_file = folder.join("outcomes.tsv");
    let log = std::fs::File::create(&log_file)?;
    eprintln!("Trying {} mutants; each outcome goes to {}", chosen.len(), log_file.display());
    let record = |mutant: &Mutant, outcome: &Outcome| {
        let column = report::column(mutant, outcome, &reasons);
        (&log).write_all(
            format!("{column}\t{}\t{}\t{outcome:?}\n", mutant.key, mutant.name).as_bytes(),
        )
    };
    let mut outcomes = in_parallel(&chosen, jobs, &folder, |&(number, mutant), scratch| {
        let outcome = match (positions.get(&number), memory.refused.get(&number)) {
            (Some(&at), _) => {
                hunt.try_mutant(mutant, at, memory.catchers.get(&mutant.key), scratch)?
            }
            (None, Some(Refusal::Unviable)) => Outcome::Unviable,
            (None, _) => Outcome::Untried,
        };
        if outcome != Outcome::Untried {
            record(mutant, &outcome)?;
        }
        Ok((mutant, outcome))
    })?;
    memory.remember(&outcomes);
    memory.save(&memory_file)?;

    if !arguments.no_rebuilds {
        for (mutant, outcome) in outcomes.iter_mut().filter(|(_, end)| *end == Outcome::Untried) {
            let candidates = rebuild::candidates(&memory, mutant, &hunt.tests, &switches, &mutants);
            let (source, scratch) = (&sources[&mutant.file], folder.join("scratch-0"));
            *outcome = rebuild::try_mutant(&plain, mutant, source, candidates, &scratch)?;
            record(mutant, outcome)?;
        }
        memory.remember(&outcomes);
        memory.save(&memory_file)?;
    }
    conclude(&outcomes, &reasons)
}

/// Runs every test on the true code, and fails unless they all pass.
fn trace(tests: &[Test], jobs: usize, folder: &Path) -> Result<Vec<Trace>> {
    let traces = in_parallel(tests, jobs, folder, |test, scratch| Ok(test.trace(scratch)))?;
    let failures = traces.iter().filter_map(|trace| trace.as_ref().err());
    let failures: String = failures.map(|failure| format!("\n{failure:#}")).collect();
    ensure!(failures.is_empty(), "some tests fail with no mutant:{failures}");
    traces.into_iter().collect()
}

/// Prints the table, and fails if a mutant survives with no reason.
fn conclude(outcomes: &[(&Mutant, Outcome)], reasons: &Reasons) -> Result<()> {
    print!("{}", report::table(outcomes, reasons));
    let keys = |which: fn(&Outcome) -> bool| -> BTreeSet<&String> {
        outcomes.iter().filter(|(_, end)| which(end)).map(|(mutant, _)| &mutant.key).collect()
    };
    let survivors = keys(|end| matches!(end, Outcome::Survived(..)));
    let caught = keys(|end| matches!(end, Outcome::Caught(_) | Outcome::Hung(_)));
    for key in caught.difference(&survivors).filter(|key| reasons.contains_key(**key)) {
        eprintln!("mutate/survivors names a mutant that a test caught:\n  {key}");
    }
    let open: Vec<_> = survivors.iter().filter(|key| !reasons.contains_key(**key)).collect();
    let list: String = open.iter().map(|key| format!("\n  {key}")).collect();
    ensure!(open.is_empty(), "these mutants need a test, or a reason in mutate/survivors:{list}");
    Ok(())
}
