//! The boxes of a QuickTime or MP4 file (ISO/IEC 14496-12, 4.2), in memory.

use super::bytes::big;

pub type Name = [u8; 4];

#[derive(Clone, Copy)]
pub struct Atom<'a> {
    pub name: Name,
    pub body: &'a [u8],
    /// With its size and name.
    pub whole: &'a [u8],
}

/// The name, the size of the header and the whole size of the box that starts with `bytes`, if it
/// fits in `room`.
pub fn opening(bytes: &[u8], room: u64) -> Option<(Name, u64, u64)> {
    let (header, size) = match big(bytes, 0, 4)? {
        0 => (8, room),
        1 => (16, big(bytes, 8, 8)?),
        size => (8, size),
    };
    (header..=room).contains(&size).then_some((*bytes.get(4..)?.first_chunk()?, header, size))
}

/// The boxes in `parent`, up to the first that does not fit.
pub fn children(mut parent: &[u8]) -> impl Iterator<Item = Atom<'_>> {
    std::iter::from_fn(move || {
        let (name, header, size) = opening(parent, parent.len() as u64)?;
        let whole;
        (whole, parent) = parent.split_at(size as usize);
        Some(Atom { name, body: &whole[header as usize..], whole })
    })
}

/// The body of the first box that `path` leads to.
pub fn find<'a>(parent: &'a [u8], path: &[&Name]) -> Option<&'a [u8]> {
    path.iter().try_fold(parent, |parent, &name| {
        children(parent).find(|child| child.name == *name).map(|child| child.body)
    })
}

/// A new box that holds `parts`.
pub fn make(name: &Name, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&(body.len() as u32 + 8).to_be_bytes(), name, &body[..]].concat()
}

/// The bytes of a time in a full box: 4 in version 0, and 8 in version 1.
pub fn time_width(body: &[u8]) -> usize {
    if body.first() == Some(&1) { 8 } else { 4 }
}

/// The number that follows the times of creation and change: the time scale in `mvhd` and `mdhd`,
/// and the ID in `tkhd`.
pub fn after_dates(body: &[u8]) -> Option<u64> {
    big(body, 4 + 2 * time_width(body), 4)
}
