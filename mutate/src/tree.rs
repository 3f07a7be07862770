//! A copy of the workspace, in which the model is changed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::mutant::{Mutant, Sources};
use crate::sites;
use crate::weave::{Blame, Switch, Woven, switches};

const LIB: &str = "model/src/lib.rs";
const SWITCH: &str = "model/src/switch.rs";
/// `const fn`s can read a switch only through an intrinsic.
const ATTRIBUTES: &str = "#![no_std]
#![feature(const_eval_select, core_intrinsics)]
#![allow(warnings, arithmetic_overflow, unconditional_panic)]";

/// Why a mutant is not in the build.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
pub enum Refusal {
    /// The changed code does not compile.
    Unviable,
    /// It may compile alone, but not beside the true code: its type differs.
    Unswitchable,
}

/// What a command prints, if it succeeds.
pub fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed:\n{complaint}");
    Ok(String::from_utf8(output.stdout)?)
}

pub struct Tree {
    pub folder: PathBuf,
}

impl Tree {
    /// A copy of the workspace at `root`, in `folder`.
    pub fn plain(root: &Path, folder: PathBuf) -> Result<Self> {
        Self::copy(root, folder, |_| true)
    }

    /// Copies the `wanted` files, and removes those that the workspace no longer has.
    fn copy(root: &Path, folder: PathBuf, wanted: impl Fn(&str) -> bool) -> Result<Self> {
        let tree = Self { folder };
        let listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
        let files = output_of(Command::new("git").args(listing).current_dir(root))?;
        for file in files.split_terminator('\0').filter(|file| root.join(file).is_file()) {
            if wanted(file) {
                tree.write(file, &std::fs::read(root.join(file))?)?;
            }
        }
        tree.prune(root, Path::new(""))?;
        Ok(tree)
    }

    /// A copy that can hold switches. It lacks the files that will be woven.
    pub fn for_switches(root: &Path, folder: PathBuf, woven: &Sources) -> Result<Self> {
        let tree = Self::copy(root, folder, |file| file != LIB && !woven.contains_key(file))?;
        let lib = std::fs::read_to_string(root.join(LIB))?.replacen("#![no_std]", ATTRIBUTES, 1);
        tree.write(LIB, (lib + "mod switch;\n").as_bytes())?;
        tree.write(SWITCH, include_bytes!("switch.rs.in"))?;
        Ok(tree)
    }

    fn prune(&self, root: &Path, folder: &Path) -> Result<()> {
        for entry in std::fs::read_dir(self.folder.join(folder))? {
            let entry = entry?;
            let name = folder.join(entry.file_name());
            if name == Path::new("target") || name == Path::new(SWITCH) {
                continue;
            } else if entry.file_type()?.is_dir() {
                self.prune(root, &name)?;
            } else if !root.join(&name).is_file() {
                std::fs::remove_file(entry.path())?;
            }
        }
        Ok(())
    }

    /// Leaves a file alone if it is right already, so that cargo does not build it again.
    pub fn write(&self, file: &str, contents: &[u8]) -> Result<()> {
        let path = self.folder.join(file);
        if std::fs::read(&path).ok().as_deref() != Some(contents) {
            std::fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
            std::fs::write(&path, contents).with_context(|| path.display().to_string())?;
        }
        Ok(())
    }

    /// Runs cargo in the copy, and gives its messages and whether it succeeded.
    pub fn cargo(&self, arguments: &[&str]) -> Result<(Vec<Value>, bool)> {
        let mut command = Command::new("cargo");
        command.args(arguments).arg("--message-format=json").current_dir(&self.folder);
        command.env("CARGO_INCREMENTAL", "1");
        command.env("RUSTC_BOOTSTRAP", "filmtc_model").env_remove("CARGO_TARGET_DIR");
        let output = command.stderr(std::process::Stdio::inherit()).output()?;
        let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
        Ok((messages.collect::<Result<_, _>>()?, output.status.success()))
    }

    /// Weaves in every mutant that is not `refused`, and refuses more until the model compiles.
    pub fn weave(
        &self,
        sources: &Sources,
        mutants: &[Mutant],
        refused: &mut BTreeMap<usize, Refusal>,
    ) -> Result<Vec<Switch>> {
        loop {
            let (mut all, mut files) = (Vec::new(), BTreeMap::new());
            for (file, source) in sources {
                let here = mutants.iter().enumerate();
                let here = here.filter(|(n, one)| one.file == *file && !refused.contains_key(n));
                let switches = switches(&sites::find(source).context(file.clone())?, here);
                let woven = Woven::new(source, &switches, mutants);
                self.write(file, woven.text.as_bytes())?;
                files.insert(file.as_str(), woven);
                all.extend(switches);
            }
            let (messages, compiled) = self.cargo(&["check", "--quiet", "-p", "filmtc-model"])?;
            if compiled {
                return Ok(all);
            }
            let blamed: Vec<_> = errors(&messages).filter_map(|e| blame(e, &files)).collect();
            // An error in a mutant can cause others around it, so those wait for the next round.
            let direct = blamed.iter().any(|(_, blame, _)| *blame == Blame::Mutant);
            for (those, _, refusal) in blamed.iter().filter(|b| !direct || b.1 == Blame::Mutant) {
                refused.extend(those.iter().map(|&mutant| (mutant, *refusal)));
            }
            if blamed.is_empty() {
                bail!("the model does not compile:\n{}", rendered(&messages));
            }
        }
    }
}

fn errors(messages: &[Value]) -> impl Iterator<Item = &Value> {
    messages.iter().map(|line| &line["message"]).filter(|message| message["level"] == "error")
}

/// The compiler's errors, as it would have printed them.
pub fn rendered(messages: &[Value]) -> String {
    errors(messages).filter_map(|error| error["rendered"].as_str()).collect()
}

fn blame<'a>(
    error: &Value,
    files: &'a BTreeMap<&str, Woven>,
) -> Option<(&'a [usize], Blame, Refusal)> {
    let mut span = error["spans"].as_array()?.iter().find(|span| span["is_primary"] == true)?;
    while span["expansion"].is_object() {
        span = &span["expansion"]["span"];
    }
    let woven = files.get(span["file_name"].as_str()?)?;
    let (those, blame) = woven.blame(span["byte_start"].as_u64()? as usize)?;
    let apart = blame == Blame::Switch || error["message"].as_str()?.starts_with("`match` arms");
    Some((those, blame, if apart { Refusal::Unswitchable } else { Refusal::Unviable }))
}
