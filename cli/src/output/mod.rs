//! Output files that appear whole or not at all.

mod interrupt;

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tempfile::NamedTempFile;

use self::interrupt::watched_draft_in;

/// A file being written. It takes its name at [`Output::finish`], and leaves nothing if dropped.
///
/// The name `-` is standard output. That, and a device or pipe, gets the bytes at `finish`.
pub struct Output {
    name: PathBuf,
    /// The regular file to replace, with links followed; `None` for a stream.
    target: Option<PathBuf>,
    draft: BufWriter<NamedTempFile>,
}

impl Output {
    pub fn create(name: &Path) -> Result<Self> {
        let context = || format!("cannot write {}", name.display());
        let existing = fs::metadata(name).ok();
        let target = match &existing {
            _ if name == Path::new("-") => None,
            Some(file) if file.is_dir() => bail!("{}: it is a folder", context()),
            Some(file) if !file.is_file() => None,
            Some(file) if file.permissions().readonly() => bail!("{}: it is read-only", context()),
            Some(_) => Some(fs::canonicalize(name).with_context(context)?),
            None => Some(std::path::absolute(name).with_context(context)?),
        };
        let folder = target
            .as_deref()
            .and_then(Path::parent)
            .map_or_else(std::env::temp_dir, Path::to_path_buf);
        let draft = watched_draft_in(&folder).with_context(context)?;
        if let (Some(_), Some(file)) = (&target, existing) {
            draft.as_file().set_permissions(file.permissions()).with_context(context)?;
        }
        Ok(Self { name: name.to_owned(), target, draft: BufWriter::with_capacity(1 << 16, draft) })
    }

    /// Where to write. It can seek.
    pub fn writer(&mut self) -> &mut BufWriter<NamedTempFile> {
        &mut self.draft
    }

    pub fn finish(self) -> Result<()> {
        let Self { name, target, draft } = self;
        let deliver = || -> io::Result<()> {
            let mut draft = draft.into_inner()?;
            if let Some(target) = target {
                return Ok(draft.persist(target).map(drop)?);
            }
            let mut stream: Box<dyn Write> = if name == Path::new("-") {
                Box::new(io::stdout())
            } else {
                Box::new(File::create(&name)?)
            };
            draft.rewind()?;
            io::copy(&mut draft, &mut stream).and_then(|_| stream.flush())
        };
        deliver().with_context(|| format!("cannot write {}", name.display()))
    }
}

/// Writes the file `name` with `write`, whole or not at all.
pub fn write(
    name: &Path,
    write: impl FnOnce(&mut BufWriter<NamedTempFile>) -> Result<()>,
) -> Result<()> {
    let mut output = Output::create(name)?;
    write(output.writer()).with_context(|| format!("cannot write {}", name.display()))?;
    output.finish()
}
