//! Tells the kinds of clip apart, and reads the header of each.

use std::path::Path;

use super::bytes::Source;
use super::facts::Facts;
use super::movie::Movie;
use super::wave::Wave;
use super::{dpx, mxf, probe};
use crate::error::{Result, ensure};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Wave,
    /// QuickTime or MP4.
    Movie,
    Mxf,
    Dpx,
    Other,
}

impl Kind {
    pub fn of(file: &mut impl Source) -> Result<Self> {
        let start = file.bytes_at(0, 16)?;
        ensure!(!start.is_empty(), "it is empty");
        Ok(match (start.get(..4), start.get(4..8), start.get(8..12)) {
            (Some(b"RIFF" | b"RF64" | b"BW64"), _, Some(b"WAVE")) => Self::Wave,
            (Some(b"SDPX" | b"XPDS"), ..) => Self::Dpx,
            (_, Some(b"ftyp" | b"moov" | b"mdat" | b"wide" | b"free" | b"skip"), _) => Self::Movie,
            _ if mxf::is_partition(&start) => Self::Mxf,
            _ => Self::Other,
        })
    }

    /// What can be learnt of `file` without ffprobe.
    pub fn parse(self, file: &mut impl Source) -> Result<Facts> {
        match self {
            Self::Wave => Wave::read(file)?.facts(file),
            Self::Movie => Movie::read(file)?.facts(file),
            Self::Mxf => Ok(Facts { start: mxf::start(file)?, ..Facts::default() }),
            Self::Dpx => dpx::facts(file),
            Self::Other => Ok(Facts::default()),
        }
    }

    /// All that can be learnt of `file`, which is at `path`.
    pub fn read(self, file: &mut impl Source, path: &Path) -> Result<Facts> {
        let facts = self.parse(file)?;
        if matches!(self, Self::Wave | Self::Dpx) || facts.seconds.is_some() {
            return Ok(facts);
        }
        Ok(Facts { start: facts.start, is_cut: facts.is_cut, ..probe::facts(path)? })
    }
}
