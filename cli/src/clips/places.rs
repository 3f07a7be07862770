//! Where each stamped copy goes, and what it must never replace.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use filmtc_media::Error;
use filmtc_media::clip::Entry;

use super::survey::name;

pub struct Places<'a> {
    folder: &'a Path,
    /// How many clips were taken out for lying in that folder.
    pub passed_over: usize,
    /// Every clip that was found, with its links followed.
    found: HashSet<PathBuf>,
    /// The clips to be copied, by their names in lower case, as many disks do not tell cases apart.
    by_name: HashMap<String, Vec<PathBuf>>,
}

impl<'a> Places<'a> {
    /// Takes out of `entries` any clip that is there twice. If `folder` lies within one of the
    /// `given` folders, it also takes out the clips in it, which may be the copies of a run before.
    pub fn new(
        folder: &'a Path,
        given: &[PathBuf],
        entries: &mut Vec<Result<Entry, Error>>,
    ) -> Self {
        let out = folder.canonicalize().ok();
        let is_in_out = |path: &Path| out.as_ref().is_some_and(|out| real(path).starts_with(out));
        let asked: Vec<_> = given.iter().filter(|path| is_in_out(path)).collect();
        let mut places =
            Self { folder, passed_over: 0, found: HashSet::new(), by_name: HashMap::new() };
        let mut taken = HashSet::new();
        entries.retain(|entry| {
            let Ok(path) = entry.as_ref().map(Entry::path) else { return true };
            places.found.insert(real(path));
            let is_asked = asked.iter().any(|asked| path.starts_with(asked));
            let is_wanted = is_asked || path.parent().is_none_or(|it| Some(real(it)) != out);
            places.passed_over += usize::from(!is_wanted);
            let is_new = is_wanted && taken.insert((real(path), key(path)));
            if is_new && path.is_file() {
                places.by_name.entry(key(path)).or_default().push(path.into());
            }
            is_new
        });
        places
    }

    /// The name of the copy of `original`.
    pub fn copy_of(&self, original: &Path) -> Result<PathBuf> {
        let copy = self.folder.join(original.file_name().unwrap_or_default());
        let mut namesakes = self.by_name.get(&key(original)).into_iter().flatten();
        if let Some(other) = namesakes.find(|other| *other != original) {
            bail!("{} has the same name: stamp them into different folders", name(other));
        } else if real(&copy) == real(original) {
            bail!("its copy would replace it: give --out another folder");
        }
        Ok(copy)
    }

    /// Whether `path` is one of the clips that were found, and so may be an original.
    pub fn is_found(&self, path: &Path) -> bool {
        self.found.contains(&real(path))
    }
}

fn real(path: &Path) -> PathBuf {
    let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
    path.canonicalize().unwrap_or_else(|_| path.into())
}

fn key(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}
