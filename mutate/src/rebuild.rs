//! Tries the mutants that cannot stand behind a switch, such as those of constants, a build each.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::hunt::{Outcome, QUICK};
use crate::memory::Memory;
use crate::mutant::Mutant;
use crate::suite::{self, Ending, Target, Test, Trace};
use crate::tree::{Tree, rendered};
use crate::weave::Switch;

/// A test to try, and how many mutants near the one in hand it has caught.
pub struct Candidate<'a> {
    test: &'a Test,
    trace: &'a Trace,
    catches: usize,
}

/// The tests that reach the code nearest to a mutant with no switch: that of its file, or else
/// of its folder. The quickest tests come too, and the one that last caught it outweighs all.
pub fn candidates<'a>(
    memory: &Memory,
    mutant: &Mutant,
    tests: &[(&'a Test, &'a Trace)],
    switches: &[Switch],
    mutants: &[Mutant],
) -> Vec<Candidate<'a>> {
    let within = |place: &Path| -> Vec<&Switch> {
        let inside = |switch: &&Switch| Path::new(&mutants[switch.id()].file).starts_with(place);
        switches.iter().filter(inside).collect()
    };
    let mut places = Path::new(&mutant.file).ancestors().map(within);
    let near = places.find(|near| !near.is_empty()).unwrap_or_default();
    let neighbours = near.iter().flat_map(|switch| &switch.mutants);
    let catchers: Vec<_> =
        neighbours.filter_map(|&n| memory.catchers.get(&mutants[n].key)).collect();
    let candidate = |&(test, trace): &(&'a Test, &'a Trace)| {
        let favoured = memory.catchers.get(&mutant.key) == Some(&test.name);
        let catches = catchers.iter().filter(|name| ***name == test.name).count();
        let catches = if favoured { mutants.len() } else { catches };
        let reaches = near.iter().any(|switch| trace.reached.contains(&switch.id()));
        (reaches || favoured || trace.seconds <= QUICK).then_some(Candidate {
            test,
            trace,
            catches,
        })
    };
    tests.iter().filter_map(candidate).collect()
}

/// Makes the change in `tree`, a plain copy whose file holds `source`, tests it, and undoes it.
pub fn try_mutant(
    tree: &Tree,
    mutant: &Mutant,
    source: &str,
    candidates: Vec<Candidate>,
    scratch: &Path,
) -> Result<Outcome> {
    tree.write(&mutant.file, mutant.applied(source, &(0..source.len())).as_bytes())?;
    let outcome = test(tree, &by_binary(candidates), scratch);
    tree.write(&mutant.file, source.as_bytes())?;
    outcome
}

/// The candidates of each binary that has caught something. The model's come first, since the
/// others take longer to build, and then those that caught the most.
fn by_binary(mut candidates: Vec<Candidate>) -> Vec<Vec<Candidate>> {
    let promise = |one: &Candidate| (one.catches as f64 + 0.1) / one.trace.seconds;
    candidates.sort_by(|one, other| promise(other).total_cmp(&promise(one)));
    let mut binaries = BTreeMap::<&Target, Vec<_>>::new();
    for candidate in candidates {
        binaries.entry(&candidate.test.target).or_default().push(candidate);
    }
    let catches = |binary: &[Candidate]| binary.iter().map(|one| one.catches).sum::<usize>();
    let mut binaries: Vec<_> = binaries.into_values().filter(|one| catches(one) > 0).collect();
    binaries.sort_by_key(|one| (!one[0].test.name.starts_with("model/"), Reverse(catches(one))));
    binaries
}

fn test(tree: &Tree, binaries: &[Vec<Candidate>], scratch: &Path) -> Result<Outcome> {
    let mut passed = 0;
    for candidates in binaries {
        let mut arguments = vec!["test", "--no-run", "--quiet"];
        arguments.extend(candidates[0].test.target.iter().map(String::as_str));
        let (messages, built) = tree.cargo(&arguments)?;
        if !built {
            ensure!(
                !rendered(&messages).is_empty(),
                "cargo failed with no error from the compiler"
            );
            return Ok(Outcome::Unviable);
        }
        let built = suite::list(&messages)?;
        for Candidate { test: Test { name, .. }, trace, .. } in candidates {
            let test = built.iter().find(|test| test.name == *name).context(name.clone())?;
            match test.run("", trace, scratch)? {
                Ending::Failed => return Ok(Outcome::Caught(name.clone())),
                Ending::Hung => return Ok(Outcome::Hung(name.clone())),
                Ending::Passed => passed += 1,
            }
        }
    }
    Ok(if passed == 0 { Outcome::Untried } else { Outcome::Survived(passed, passed) })
}
