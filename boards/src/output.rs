//! Output files that appear whole or not at all, and never in place of one that must be kept.
//!
//! Every file that `filmtc` writes for a user goes through here.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// Why an output was not written.
#[derive(Debug, thiserror::Error)]
pub enum OutputError {
    /// [`Keep`] says that the file must stay.
    #[error("{} was not written by filmtc, and will not be replaced", .0.display())]
    Foreign(PathBuf),
    /// The file that is there could not be judged.
    #[error("cannot read {}", .0.display())]
    Read(PathBuf, #[source] io::Error),
    #[error("cannot write {}", .0.display())]
    Write(PathBuf, #[source] io::Error),
}

/// Which files an output must not replace.
#[derive(Clone, Copy)]
pub enum Keep {
    Nothing,
    /// Those that lack `mark` in their first `lines` lines.
    Unmarked {
        mark: &'static str,
        lines: usize,
    },
    /// Those that this picks out.
    If(fn(&Path) -> bool),
}

impl Keep {
    /// Fails if the file at `name` must stay. A command can ask before its long work.
    pub fn check(self, name: &Path) -> Result<(), OutputError> {
        let is_foreign = match self {
            _ if name == Path::new("-") => false,
            Self::Nothing => false,
            Self::Unmarked { mark, lines } => match fs::read(name) {
                Ok(text) => {
                    !String::from_utf8_lossy(&text).lines().take(lines).any(|l| l.contains(mark))
                }
                Err(cause) if cause.kind() == ErrorKind::NotFound => false,
                Err(cause) => return Err(OutputError::Read(name.into(), cause)),
            },
            Self::If(is_foreign) => is_foreign(name),
        };
        if is_foreign { Err(OutputError::Foreign(name.into())) } else { Ok(()) }
    }
}

/// The drafts that may not be finished yet. None can be made while the lock is held.
pub fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file being written. It takes its name at [`Output::finish`], and leaves nothing if dropped.
pub struct Output {
    name: PathBuf,
    /// The file to replace; `None` for a stream.
    target: Option<PathBuf>,
    draft: BufWriter<NamedTempFile>,
}

impl Output {
    /// An output that follows links, and takes the permissions of the file that it replaces.
    ///
    /// The name `-` is standard output. That, and a device or pipe, gets the bytes at `finish`.
    pub fn create(name: &Path, keep: Keep) -> Result<Self, OutputError> {
        let refuse = |cause: &str| Err(unwritable(name)(io::Error::other(cause)));
        let file = match fs::metadata(name) {
            _ if name == Path::new("-") => return Self::draft(name, None),
            Ok(file) if file.is_dir() => return refuse("it is a folder"),
            Ok(file) if !file.is_file() => return Self::draft(name, None),
            Ok(file) => file,
            Err(_) => return Self::replacing(name),
        };
        keep.check(name)?;
        if file.permissions().readonly() {
            return refuse("it is read-only");
        }
        let output = Self::draft(name, Some(fs::canonicalize(name).map_err(unwritable(name))?))?;
        let draft = output.draft.get_ref().as_file();
        draft.set_permissions(file.permissions()).map_err(unwritable(name))?;
        Ok(output)
    }

    /// An output that takes the place of whatever has this name.
    pub(crate) fn replacing(name: &Path) -> Result<Self, OutputError> {
        Self::draft(name, Some(std::path::absolute(name).map_err(unwritable(name))?))
    }

    fn draft(name: &Path, target: Option<PathBuf>) -> Result<Self, OutputError> {
        let folder = target.as_deref().and_then(Path::parent);
        let folder = folder.map_or_else(std::env::temp_dir, Path::to_path_buf);
        let mut drafts = drafts();
        // `File::create_new` gives the permissions that any new file would get.
        let draft = tempfile::Builder::new()
            .prefix(".filmtc-")
            .make_in(folder, |path| File::create_new(path))
            .map_err(unwritable(name))?;
        drafts.retain(|draft| draft.exists());
        drafts.push(draft.path().to_owned());
        Ok(Self { name: name.to_owned(), target, draft: BufWriter::with_capacity(1 << 16, draft) })
    }

    /// Where to write. It can seek.
    pub fn writer(&mut self) -> &mut BufWriter<NamedTempFile> {
        &mut self.draft
    }

    /// Writes some files, each with its contents. None appears until all are whole.
    pub fn write_all<C: AsRef<[u8]>>(
        files: impl IntoIterator<Item = (Result<Self, OutputError>, C)>,
    ) -> Result<(), OutputError> {
        let mut whole = Vec::new();
        for (output, contents) in files {
            let mut output = output?;
            let written = output.draft.write_all(contents.as_ref());
            written.and_then(|()| output.draft.flush()).map_err(unwritable(&output.name))?;
            whole.push(output);
        }
        whole.into_iter().try_for_each(Self::finish)
    }

    pub fn finish(self) -> Result<(), OutputError> {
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
        deliver().map_err(unwritable(&name))
    }
}

fn unwritable(name: &Path) -> impl FnOnce(io::Error) -> OutputError {
    |cause| OutputError::Write(name.to_owned(), cause)
}
