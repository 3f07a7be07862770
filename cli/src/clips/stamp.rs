//! `filmtc stamp`: copies of clips, with their addresses in their headers.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use filmtc_media::clip::Clip;
use filmtc_media::stamp::Stamped;

use super::places::Places;
use super::rows;
use super::survey::{ClipArgs, Survey, name};
use crate::failure::{describe, say};
use crate::output::Guard;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    clips: ClipArgs,
    /// The folder for the copies, which keep their own names. It is made if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Replace other files of the same names in that folder, but never an original
    #[arg(long)]
    force: bool,
}

pub fn run(args: Args) -> Result<()> {
    let out = &args.out;
    ensure!(out.is_dir() || !out.exists(), "--out {} is not a folder", name(out));
    let mut entries = args.clips.find()?;
    let count = entries.len();
    let places = Places::new(out, &args.clips.paths, &mut entries);
    ensure!(!entries.is_empty(), "no clips found outside {}", name(out));
    if places.passed_over > 0 {
        let some = places.passed_over;
        say(format_args!("{some} of {count} clips are in {} already, and are left", name(out)));
    }
    let survey = Survey::run(entries, &args.clips.search(), |survey, clip| {
        if clip.address.is_none() {
            return Ok(());
        }
        let stamped = Stamped::new(&clip).map_err(|error| error.to_string());
        let copy = stamped.and_then(|stamped| {
            let copy = write(stamped, &clip, &places, &args);
            copy.map_err(|error| format!("cannot stamp {}: {}", name(&clip.path), describe(&error)))
        });
        match copy {
            // The copies matter more than their list, so a closed pipe does not stop them.
            Ok(copy) => _ = writeln!(io::stdout(), "{}", rows::line(&clip, &copy)),
            Err(error) => survey.fail(error),
        }
        Ok(())
    })?;
    survey.finish()
}

/// Writes the copy unless it is there already, and gives its name.
fn write(mut stamped: Stamped, clip: &Clip, places: &Places<'_>, args: &Args) -> Result<PathBuf> {
    let unwritable = |path: &Path| format!("cannot write {}", name(path));
    let copy = places.copy_of(&clip.path)?;
    if stamped.is_at(&copy) {
        return Ok(copy);
    }
    let original = || format!("{} is among the inputs, and is never replaced", name(&copy));
    ensure!(!places.is_found(&copy), original());
    fs::create_dir_all(&args.out).with_context(|| unwritable(&args.out))?;
    let mut output = Guard::new(args.force).reading(&clip.path).create(&copy)?;
    ensure!(!output.replaces_input(), original());
    stamped.write(output.writer()).with_context(|| unwritable(&copy))?;
    output.finish()?;
    Ok(copy)
}
