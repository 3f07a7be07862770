//! What one run keeps to make the next one quicker.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::hunt::{Outcome, QUICK};
use crate::mutant::{Mutant, Sources};
use crate::rebuild::Candidate;
use crate::suite::{Test, Trace};
use crate::tree::Refusal;
use crate::weave::Switch;

#[derive(Default, Deserialize, Serialize)]
pub struct Memory {
    /// Stands for the source by which mutants and switches are numbered.
    fingerprint: u64,
    pub refused: BTreeMap<usize, Refusal>,
    /// The test that last caught each mutant, by the mutant's key. It is tried first.
    pub catchers: BTreeMap<String, String>,
}

impl Memory {
    /// What still holds for these `mutants` of `sources`.
    pub fn load(path: &Path, sources: &Sources, mutants: &[Mutant]) -> Self {
        let mut hasher = DefaultHasher::new();
        sources.hash(&mut hasher);
        mutants.iter().for_each(|mutant| mutant.name.hash(&mut hasher));
        let fingerprint = hasher.finish();
        let bytes = std::fs::read(path).unwrap_or_default();
        match serde_json::from_slice::<Self>(&bytes).unwrap_or_default() {
            same if same.fingerprint == fingerprint => same,
            Self { catchers, .. } => Self { fingerprint, catchers, ..Self::default() },
        }
    }

    /// Notes who caught what. Mutants of like lines share a key, and one survivor reopens it.
    pub fn remember(&mut self, outcomes: &[(&Mutant, Outcome)]) {
        for (mutant, outcome) in outcomes {
            if let Outcome::Caught(test) | Outcome::Hung(test) = outcome {
                self.catchers.insert(mutant.key.clone(), test.clone());
            }
        }
        for (mutant, _) in outcomes.iter().filter(|(_, end)| matches!(end, Outcome::Survived(..))) {
            self.catchers.remove(&mutant.key);
        }
    }

    /// The tests that reach the code nearest to a mutant with no switch: that of its file, or else
    /// of its folder. The quickest tests come too, and the one that last caught it outweighs all.
    pub fn candidates<'a>(
        &self,
        mutant: &Mutant,
        tests: &[(&'a Test, &'a Trace)],
        switches: &[Switch],
        mutants: &[Mutant],
    ) -> Vec<Candidate<'a>> {
        let within = |place: &Path| -> Vec<&Switch> {
            let inside =
                |switch: &&Switch| Path::new(&mutants[switch.id()].file).starts_with(place);
            switches.iter().filter(inside).collect()
        };
        let mut places = Path::new(&mutant.file).ancestors().map(within);
        let near = places.find(|near| !near.is_empty()).unwrap_or_default();
        let neighbours = near.iter().flat_map(|switch| &switch.mutants);
        let catchers: Vec<_> =
            neighbours.filter_map(|&n| self.catchers.get(&mutants[n].key)).collect();
        let candidate = |&(test, trace): &(&'a Test, &'a Trace)| {
            let favoured = self.catchers.get(&mutant.key) == Some(&test.name);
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

    pub fn save(&self, path: &Path) -> Result<()> {
        Ok(std::fs::write(path, serde_json::to_vec(self)?)?)
    }
}
