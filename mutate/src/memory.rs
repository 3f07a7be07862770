//! What one run keeps to make the next one quicker.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::hunt::Outcome;
use crate::mutant::{Mutant, Sources};
use crate::tree::Refusal;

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

    pub fn save(&self, path: &Path) -> Result<()> {
        Ok(std::fs::write(path, serde_json::to_vec(self)?)?)
    }
}
