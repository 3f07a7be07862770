//! The time code tracks in the header metadata of an MXF file (SMPTE ST 377-1).

use std::collections::HashMap;
use std::ops::Range;

use super::facts::Start;
use crate::container::bytes::{Seekable, big};
use crate::error::{Result, ensure};
use crate::timecode::{FrameRate, Timecode};

const PARTITION: &[u8] = b"\x06\x0e\x2b\x34\x02\x05\x01\x01\x0d\x01\x02\x01\x01";
/// The key of a structural set, up to the byte that gives its class.
const SET: &[u8] = b"\x06\x0e\x2b\x34\x02\x53\x01\x01\x0d\x01\x01\x01\x01\x01";
/// The key of an element of essence, from its ninth byte.
const ESSENCE: &[u8] = b"\x0d\x01\x03\x01";

/// Classes of set.
const TIMECODE_COMPONENT: u8 = 0x14;
const MATERIAL_PACKAGE: u8 = 0x36;
const SOURCE_PACKAGE: u8 = 0x37;
/// The descriptors of a tape, or of another source that is not this file.
const PHYSICAL_DESCRIPTORS: [u8; 5] = [0x2D, 0x2E, 0x49, 0x4A, 0x4B];

/// Local tags.
const INSTANCE: u16 = 0x3C0A;
const PACKAGE_ID: u16 = 0x4401;
const TRACKS: u16 = 0x4403;
const DESCRIPTOR: u16 = 0x4701;
const SEQUENCE: u16 = 0x4803;
const EDIT_RATE: u16 = 0x4B01;
const ORIGIN: u16 = 0x4B02;
const COMPONENTS: u16 = 0x1001;
const SOURCE_ID: u16 = 0x1101;
const SOURCE_POSITION: u16 = 0x1201;
const START: u16 = 0x1501;
const BASE: u16 = 0x1502;
const DROP_FRAME: u16 = 0x1503;

/// The most bytes of sets, and the most packets before the essence, that a partition may have.
const MAX_METADATA: u64 = 32 << 20;
const MAX_PACKETS: usize = 200_000;

/// What a package describes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Package {
    /// What is played.
    Material,
    /// The essence in this file.
    File,
    /// The tape or card that it came from, whose time code is shown as that of the source.
    Tape,
}

/// The first time code track of a package.
pub struct Clock {
    pub package: Package,
    /// The address at which the clip starts, which is `origin` frames into the track.
    pub start: Timecode,
    pub origin: i64,
    pub edit_rate: FrameRate,
    /// Whether it counts on to its end.
    pub is_unbroken: bool,
    /// Where in the file its start (8 bytes), base (2) and drop frame flag (1) lie.
    pub places: [u64; 3],
}

pub fn is_partition(key: &[u8]) -> bool {
    key.starts_with(PARTITION) && matches!(key.get(PARTITION.len()), Some(2..=4))
}

/// The address at which the file starts to play.
pub fn start(file: &mut impl Seekable) -> Result<Option<Start>> {
    let clock = clocks(file, false)?.into_iter().find(|clock| clock.package == Package::Material);
    Ok(clock.map(|clock| Start::Frame(clock.start)))
}

/// The clocks of the header or, with `everywhere`, of each copy of it in any partition.
pub fn clocks(file: &mut impl Seekable, everywhere: bool) -> Result<Vec<Clock>> {
    let length = file.length()?;
    let (mut clocks, mut sets, mut kept, mut at) = (Vec::new(), Vec::new(), 0, 0);
    for count in 0.. {
        let opening = file.bytes_at(at, 25)?;
        let Some(value) = value(&opening, at).filter(|value| value.end <= length) else {
            ensure!(at == length || !everywhere, "the MXF file is cut or damaged at byte {at}");
            break;
        };
        let is_past_header = is_partition(&opening) || opening[8..].starts_with(ESSENCE);
        if !everywhere && count > 0 && (is_past_header || count > MAX_PACKETS) {
            break;
        }
        if is_partition(&opening) {
            clocks.extend(Metadata::new(&std::mem::take(&mut sets)).clocks());
            kept = 0;
        } else if opening[..7] == SET[..7] && opening[8..].starts_with(&SET[8..]) {
            kept += 64 + value.end - value.start;
            ensure!(kept <= MAX_METADATA, "the MXF header has over {MAX_METADATA} bytes");
            let bytes = file.bytes_at(value.start, value.end - value.start)?;
            sets.push(Set { class: opening[SET.len()], at: value.start, bytes });
        }
        at = value.end;
    }
    clocks.extend(Metadata::new(&sets).clocks());
    Ok(clocks)
}

/// Where the value lies of the packet at `at`, which opens with a key and a BER length.
fn value(opening: &[u8], at: u64) -> Option<Range<u64>> {
    let (width, size) = match *opening.get(16).filter(|_| opening.starts_with(&SET[..4]))? {
        short @ ..0x80 => (0, short.into()),
        long => (long & 0x7F, big(opening, 17, (long & 0x7F).into())?),
    };
    let start = at + 17 + u64::from(width);
    Some(start..start.checked_add(size)?)
}

struct Set {
    class: u8,
    at: u64,
    bytes: Vec<u8>,
}

impl Set {
    /// The place in the file and the value of the item `tag`.
    fn item(&self, tag: u16) -> Option<(u64, &[u8])> {
        let mut at = 0;
        // A set has a few dozen items at most.
        for _ in 0..256 {
            let size = big(&self.bytes, at + 2, 2)? as usize;
            if big(&self.bytes, at, 2)? == u64::from(tag) {
                return Some((self.at + at as u64 + 4, self.bytes.get(at + 4..at + 4 + size)?));
            }
            at += 4 + size;
        }
        None
    }

    fn number(&self, tag: u16, width: usize) -> Option<(u64, u64)> {
        let (place, value) = self.item(tag).filter(|(_, value)| value.len() == width)?;
        Some((place, big(value, 0, width)?))
    }

    fn edit_rate(&self) -> Option<FrameRate> {
        let (_, ratio) = self.number(EDIT_RATE, 8)?;
        FrameRate::near((ratio >> 32) as f64 / f64::from(ratio as u32))
    }

    /// The frames of a track that come before its zero point.
    fn origin(&self) -> i64 {
        self.number(ORIGIN, 8).map_or(0, |(_, origin)| origin as i64)
    }

    /// The IDs in a batch of references.
    fn batch(&self, tag: u16) -> std::slice::ChunksExact<'_, u8> {
        self.item(tag).and_then(|(_, batch)| batch.get(8..)).unwrap_or_default().chunks_exact(16)
    }
}

/// The sets of one partition.
struct Metadata<'a> {
    sets: &'a [Set],
    by_id: HashMap<&'a [u8], &'a Set>,
}

impl<'a> Metadata<'a> {
    fn new(sets: &'a [Set]) -> Self {
        let by_id = sets.iter().filter_map(|set| Some((set.item(INSTANCE)?.1, set))).collect();
        Self { sets, by_id }
    }

    fn follow(&self, set: &Set, tag: u16) -> Option<&'a Set> {
        self.by_id.get(set.item(tag)?.1).copied()
    }

    fn package(&self, set: &Set) -> Option<Package> {
        match set.class {
            MATERIAL_PACKAGE => Some(Package::Material),
            SOURCE_PACKAGE => {
                let is_tape = PHYSICAL_DESCRIPTORS.contains(&self.follow(set, DESCRIPTOR)?.class);
                Some(if is_tape { Package::Tape } else { Package::File })
            }
            _ => None,
        }
    }

    fn tracks(&self, package: &'a Set) -> impl Iterator<Item = &'a Set> {
        package.batch(TRACKS).filter_map(|id| self.by_id.get(id).copied())
    }

    /// A track's first component, and whether it is the only one.
    fn first_component(&self, track: &Set) -> Option<(&'a Set, bool)> {
        // A track holds a sequence of components, or just one.
        let sequence = self.follow(track, SEQUENCE)?;
        let mut ids = sequence.batch(COMPONENTS);
        let first = ids.next().map_or(Some(sequence), |id| self.by_id.get(id).copied())?;
        Some((first, ids.next().is_none()))
    }

    /// The package that `track` was taken from and the rate of its frames, and how many of those
    /// into that package it starts.
    fn source(&self, track: &Set) -> Option<((&'a [u8], FrameRate), i64)> {
        let (clip, _) = self.first_component(track)?;
        let position = (clip.number(SOURCE_POSITION, 8)?.1 as i64).checked_add(track.origin())?;
        Some(((clip.item(SOURCE_ID)?.1, track.edit_rate()?), position))
    }

    fn clocks(&self) -> Vec<Clock> {
        let packages = self.sets.iter().filter_map(|set| Some((set, self.package(set)?)));
        // How far into each package the clip starts, by the package's ID and the rate of the count.
        let mut starts = HashMap::new();
        let start = |starts: &HashMap<_, i64>, set: &'a Set, track: &Set| {
            starts.get(&(set.item(PACKAGE_ID)?.1, track.edit_rate()?)).copied()
        };
        for kind in [Package::Material, Package::File] {
            for (set, _) in packages.clone().filter(|&(_, package)| package == kind) {
                for track in self.tracks(set) {
                    let Some((source, position)) = self.source(track) else { continue };
                    let own = start(&starts, set, track).unwrap_or(0);
                    starts.entry(source).or_insert(position.saturating_add(own));
                }
            }
        }
        let first_clock = |(set, package): (&'a Set, Package)| {
            self.tracks(set).find_map(|track| {
                let position = match package {
                    Package::Material => 0,
                    Package::File => start(&starts, set, track).unwrap_or(0),
                    Package::Tape => start(&starts, set, track)?,
                };
                self.clock(track, package, position)
            })
        };
        packages.filter_map(first_clock).collect()
    }

    /// The clock of a clip that starts `position` frames after the track's zero point.
    fn clock(&self, track: &Set, package: Package, position: i64) -> Option<Clock> {
        let (component, is_unbroken) = self.first_component(track)?;
        let component = Some(component).filter(|set| set.class == TIMECODE_COMPONENT)?;
        let (edit_rate, origin) = (track.edit_rate()?, track.origin().checked_add(position)?);
        let (start, base) = (component.number(START, 8)?, component.number(BASE, 2)?);
        let drop_frame = component.number(DROP_FRAME, 1)?;
        let rate = edit_rate.with_nominal(u8::try_from(base.1).ok().filter(|&base| base > 0)?);
        let lead_in = origin.checked_mul(base.1 as i64)? / i64::from(edit_rate.nominal());
        Some(Clock {
            package,
            start: Timecode::new(start.1 as i64, rate, drop_frame.1 != 0).offset(lead_in),
            origin,
            edit_rate,
            is_unbroken,
            places: [start.0, base.0, drop_frame.0],
        })
    }
}
