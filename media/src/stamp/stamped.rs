//! The stamped copy of one clip.

use std::fs::File;
use std::io::{self, BufReader, Cursor, ErrorKind, Read, Write};
use std::path::Path;

use super::patch::{Patch, apply};
use super::{movie, mxf, wave};
use crate::clip::Clip;
use crate::container::bytes::Seekable;
use crate::error::{Cause, Result, ensure, invalid};
use crate::header::{Kind, Start};
use crate::input::Input;
use crate::timecode::Timecode;

const BUFFER: usize = 1 << 18;

/// A clip that cannot be stamped, and the cause.
#[derive(Debug, thiserror::Error)]
#[error("cannot stamp {file}: {cause}")]
pub struct StampError {
    file: String,
    cause: Cause,
}

impl StampError {
    /// What is wrong with the clip.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }
}

/// A copy of a clip, ready to be written. The original is only ever read.
pub struct Stamped {
    original: BufReader<File>,
    length: u64,
    patches: Vec<Patch>,
}

impl Stamped {
    /// Works out the copy's header. A clip whose address came from its header is copied as it is.
    ///
    /// # Errors
    /// If the clip has no address, is damaged, or is not WAV, QuickTime, MP4 or MXF.
    pub fn new(clip: &Clip) -> Result<Self, StampError> {
        let file = Input::from(&clip.path).name().into();
        Self::plan(clip).map_err(|cause| StampError { file, cause })
    }

    fn plan(clip: &Clip) -> Result<Self> {
        let (address, source) =
            clip.address.zip(clip.source).ok_or_else(|| invalid!("it has no address"))?;
        let mut file = File::open(&clip.path)?;
        let kind = Kind::of(&mut file)?;
        ensure!(kind != Kind::Dpx, "DPX pictures hold their addresses already, and are not copied");
        let patches = if source.is_header() {
            Vec::new()
        } else {
            patches(kind, &mut file, clip.labelling(address), clip.time_reference)?
        };
        let length = file.length()?;
        Ok(Self { original: BufReader::with_capacity(BUFFER, file), length, patches })
    }

    /// Writes the copy. `out` must not be the original.
    ///
    /// # Errors
    /// If reading or writing fails.
    pub fn write(&mut self, mut out: impl Write) -> io::Result<()> {
        apply(&mut self.original, self.length, &self.patches, &mut out)
    }

    /// Whether the file at `path` is this very copy, to the byte.
    pub fn is_at(&mut self, path: &Path) -> bool {
        let growth = self.patches.iter().map(Patch::growth).sum();
        let length = self.length.saturating_add_signed(growth);
        path.metadata().is_ok_and(|there| there.is_file() && there.len() == length)
            && File::open(path).and_then(|file| self.write(Comparison(file, Vec::new()))).is_ok()
    }
}

/// Fails when what is written to it is not what the file holds.
struct Comparison(File, Vec<u8>);

impl Write for Comparison {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Self(file, held) = self;
        held.resize(bytes.len(), 0);
        file.read_exact(held)?;
        if held == bytes { Ok(bytes.len()) } else { Err(ErrorKind::InvalidData.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn patches(
    kind: Kind,
    file: &mut impl Seekable,
    address: Timecode,
    reference: Option<u64>,
) -> Result<Vec<Patch>> {
    let mut patches = match (kind, reference) {
        (Kind::Wave, Some(reference)) => wave::patches(file, reference, address)?,
        (Kind::Movie, _) => movie::patches(file, address)?,
        (Kind::Mxf, _) => mxf::patches(file, address)?,
        _ => return Err(invalid!("only WAV, QuickTime, MP4 and MXF files can be stamped")),
    };
    patches.sort_by_key(|patch| (patch.range.start, patch.range.end));
    let are_apart = patches.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start);
    ensure!(are_apart, "its header is damaged");
    Ok(patches)
}

/// For tests of the parsers: the frames or samples since midnight that the header of `bytes` gives,
/// and a copy that is stamped with `address`, or with as many samples as that has frames.
pub fn exercise(bytes: &[u8], address: Timecode) -> (Option<u64>, Option<Vec<u8>>) {
    let file = &mut Cursor::new(bytes);
    let Ok(kind) = Kind::of(file) else { return (None, None) };
    let start = kind.parse(file).ok().and_then(|facts| facts.start).map(|start| match start {
        Start::Frame(start) | Start::Unrated(start) => start.frame().into(),
        Start::Samples { count, .. } => count,
    });
    let copy = patches(kind, file, address, Some(address.frame().into())).ok().map(|patches| {
        let mut copy = Vec::new();
        apply(file, bytes.len() as u64, &patches, &mut copy).expect("patches lie within the file");
        copy
    });
    (start, copy)
}
