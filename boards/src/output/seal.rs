//! The mark by which filmtc knows a file for its own: `filmtc:`, then the CRC-32 of all the rest.
//!
//! A writer puts [`BLANK`] where its format allows a comment, in the file's first or last
//! kilobyte. Any edit breaks the seal, as does copying it into another file.

use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write};

/// A seal that is yet to be filled in.
pub const BLANK: &str = "filmtc:????????";
/// The same, for a file that holds a copy of the user's own material.
pub const BLANK_OF_COPY: &str = "filmtc+????????";
/// In a PNG file, the seal is the text of a `tEXt` chunk with this keyword.
pub const PNG_KEYWORD: &str = "Comment";

pub(super) const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const DIGITS: usize = 8;
/// How far from an end of the file a seal may be.
const REACH: u64 = 1024;

pub(super) struct Seal {
    pub is_of_copy: bool,
    /// Where the digits start, and what they are.
    at: u64,
    digits: Vec<u8>,
    /// Whether the digits are followed by the CRC of a PNG chunk, which depends on them.
    in_png: bool,
}

impl Seal {
    /// The last seal at the end of `file`, or else the first at its start.
    pub fn find(file: &mut (impl Read + Seek)) -> io::Result<Option<Self>> {
        let tail_at = file.seek(SeekFrom::End(0))?.saturating_sub(REACH);
        let (head, tail) = (read_at(file, 0, REACH)?, read_at(file, tail_at, REACH)?);
        let parse = |(offset, text): (usize, &[u8]), from: u64| {
            let (&kind, digits) = text.strip_prefix(b"filmtc")?.split_first()?;
            let is_digit = |digit: &u8| digit.is_ascii_hexdigit() || *digit == b'?';
            (matches!(kind, b':' | b'+') && digits.iter().all(is_digit)).then(|| Self {
                is_of_copy: kind == b'+',
                at: from + (offset + BLANK.len() - DIGITS) as u64,
                digits: digits.into(),
                in_png: head.starts_with(PNG_SIGNATURE),
            })
        };
        let last =
            tail.windows(BLANK.len()).enumerate().rev().find_map(|text| parse(text, tail_at));
        Ok(last.or_else(|| head.windows(BLANK.len()).enumerate().find_map(|text| parse(text, 0))))
    }

    pub fn is_whole(&self, file: &mut (impl Read + Seek)) -> io::Result<bool> {
        Ok(self.due(file)?.as_bytes() == self.digits)
    }

    /// The digits that the rest of `file` calls for.
    fn due(&self, file: &mut (impl Read + Seek)) -> io::Result<String> {
        file.rewind()?;
        let mut hasher = crc32fast::Hasher::new();
        hash(&mut hasher, file.take(self.at))?;
        file.seek_relative(DIGITS as i64 + if self.in_png { 4 } else { 0 })?;
        hash(&mut hasher, file)?;
        Ok(format!("{:08x}", hasher.finalize()))
    }
}

/// Fills in the seal of `file`, if it has a blank one.
pub(super) fn fill(file: &mut (impl Read + Write + Seek)) -> io::Result<()> {
    let Some(seal) = Seal::find(file)?.filter(|seal| seal.digits == [b'?'; DIGITS]) else {
        return Ok(());
    };
    let digits = seal.due(file)?;
    file.seek(SeekFrom::Start(seal.at))?;
    file.write_all(digits.as_bytes())?;
    if seal.in_png {
        let chunk = format!("tEXt{PNG_KEYWORD}\0filmtc:{digits}");
        file.write_all(&crc32fast::hash(chunk.as_bytes()).to_be_bytes())?;
    }
    Ok(())
}

/// `text`, with its blank seal filled in.
pub fn filled(text: String) -> String {
    let mut file = Cursor::new(text.into_bytes());
    fill(&mut file).expect("memory can be read and written");
    String::from_utf8(file.into_inner()).expect("only ASCII has changed")
}

/// The CRC-32 of a file that has no room for a seal, for a sealed file beside it to hold.
pub(crate) fn checksum(contents: impl Read) -> io::Result<String> {
    let mut hasher = crc32fast::Hasher::new();
    hash(&mut hasher, contents).map(|()| format!("{:08x}", hasher.finalize()))
}

fn hash(hasher: &mut crc32fast::Hasher, bytes: impl Read) -> io::Result<()> {
    let mut bytes = BufReader::with_capacity(1 << 18, bytes);
    while let block @ [_, ..] = bytes.fill_buf()? {
        hasher.update(block);
        let count = block.len();
        bytes.consume(count);
    }
    Ok(())
}

/// The `count` bytes from `at` on, or as many as there are.
pub(super) fn read_at(file: &mut (impl Read + Seek), at: u64, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(at))?;
    file.take(count).read_to_end(&mut bytes).map(|_| bytes)
}
