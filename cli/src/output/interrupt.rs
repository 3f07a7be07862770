//! Removes the drafts of outputs when Ctrl-C or `kill` ends the command.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use filmtc_boards::files::draft_in;
use tempfile::NamedTempFile;

/// Every draft that has been made. The name of one that is finished leads nowhere.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A new draft in `folder`, which no interrupt leaves behind.
pub fn watched_draft_in(folder: &Path) -> io::Result<NamedTempFile> {
    let mut drafts = drafts();
    #[cfg(unix)]
    if drafts.is_empty() {
        watch()?;
    }
    let draft = draft_in(folder)?;
    drafts.push(draft.path().to_owned());
    Ok(draft)
}

#[cfg(unix)]
fn watch() -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            // The lock keeps another draft from being made before the process ends.
            let drafts = drafts();
            drafts.iter().for_each(|draft| drop(std::fs::remove_file(draft)));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}
