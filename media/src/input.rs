//! A file or stream to be read.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use crate::error::{Result, ensure};

pub type Stream = Box<dyn Read + Send + Sync>;

/// What a reader reads. Any path converts into one.
pub struct Input {
    name: String,
    /// Empty for a stream.
    pub(crate) path: PathBuf,
    stream: Option<Stream>,
}

/// An input that stands at its first byte.
pub enum Opened {
    /// A regular file, with its path and length.
    File(File, PathBuf, u64),
    Stream(Stream),
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        let name = path.as_ref().display().to_string().replace(char::is_control, "?");
        Self { name, path: path.as_ref().into(), stream: None }
    }
}

impl Input {
    /// Bytes that are read once, as they come, such as standard input. MP4, QuickTime and
    /// compressed WAV give their sound only from a file.
    pub fn stream(name: &str, bytes: impl Read + Send + Sync + 'static) -> Self {
        Self { name: name.into(), path: PathBuf::new(), stream: Some(Box::new(bytes)) }
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Opens it, and gives its first `count` bytes, which tell the kinds of file apart.
    pub(crate) fn open(self, count: usize) -> Result<(Vec<u8>, Opened)> {
        let mut stream = match self.stream {
            Some(stream) => stream,
            None => {
                let mut file = File::open(&self.path)?;
                let metadata = file.metadata()?;
                ensure!(!metadata.is_dir(), "it is a folder");
                if metadata.is_file() {
                    let start = start(&mut file, count)?;
                    file.rewind()?;
                    return Ok((start, Opened::File(file, self.path, metadata.len())));
                }
                Box::new(file)
            }
        };
        let start = start(&mut stream, count)?;
        Ok((start.clone(), Opened::Stream(Box::new(Cursor::new(start).chain(stream)))))
    }
}

fn start(input: &mut impl Read, count: usize) -> Result<Vec<u8>> {
    let start = take(input, count as u64)?;
    ensure!(!start.is_empty(), "it is empty");
    Ok(start)
}

/// The next `count` bytes, or as many as there are.
pub fn take(input: &mut impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(count).read_to_end(&mut bytes).map(|_| bytes)
}
