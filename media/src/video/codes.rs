//! Tells apart the codes of a dub, by the rows that they lie on.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::ops::RangeInclusive;

use filmtc_model::rp201::vitc::FoundLine;
use filmtc_model::rp201::{Block, BlockKind, Field, System};
use filmtc_model::{Address, Counting};

/// The most codes that are told apart.
const MOST_CODES: usize = 8;
/// The most video lines of a picture that are compared: a whole vertical interval.
const MOST_LINES: usize = 48;
/// For how many pictures a row is remembered. Deinterlaced video has it in every other one.
const MEMORY: u64 = 2;

/// One of the time codes in a video.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Code {
    /// Its first address.
    pub first: Address,
    /// The top row on which it was first met.
    pub row: usize,
    latest: Address,
}

/// The lines of a picture, before they are judged.
pub struct Lines {
    pub picture: u64,
    pub found: Vec<FoundLine>,
    /// The code of each.
    pub codes: Vec<usize>,
}

impl Lines {
    pub fn of_code(&self, code: usize) -> impl Iterator<Item = &FoundLine> + Clone {
        let lines = self.found.iter().zip(&self.codes);
        lines.filter(move |&(_, &its)| its == code).map(|(line, _)| line)
    }
}

/// The address in a video line.
pub fn video_address(line: &FoundLine) -> Option<Address> {
    line.block.word.address().ok().filter(|_| line.block.kind == BlockKind::Video)
}

/// The field that a block is in by each system: 525/60, then 625/50.
pub fn marks(block: Block) -> [Option<Field>; 2] {
    [System::Lines525, System::Lines625].map(|system| block.field(system))
}

/// A video line, and the address that its row had just before.
#[derive(Clone, Copy)]
struct Sighting {
    line: FoundLine,
    address: Address,
    before: Option<Address>,
}

impl Sighting {
    /// Whether both are of one code. It takes two pictures to show that they are not.
    fn goes_with(&self, other: &Self) -> bool {
        let are_neighbours = self.line.row.abs_diff(other.line.row) == 1;
        let are_fields = are_neighbours && marks(self.line.block) != marks(other.line.block);
        // The two fields of a line may have been woven from successive frames.
        let agree = |a, b| {
            a == b
                || (are_fields && lies_within(a, b, -1..=1))
                || (are_neighbours && is_blend(a, b))
        };
        agree(self.address, other.address)
            || self.before.zip(other.before).is_some_and(|(a, b)| agree(a, b))
    }
}

/// Sorts the lines of successive pictures into codes.
#[derive(Default)]
pub struct Codes {
    list: Vec<Code>,
    /// The code of each row that has held a video line.
    rows: BTreeMap<usize, usize>,
    /// The latest picture and address of each such row.
    latest: BTreeMap<usize, (u64, Address)>,
}

impl Codes {
    pub fn list(&self) -> &[Code] {
        &self.list
    }

    /// Gives each line its code, and puts the picture at the end of `earlier`.
    pub fn sort(&mut self, mut lines: Lines, earlier: &mut VecDeque<Lines>) {
        let count = self.list.len();
        self.learn(&lines);
        if self.list.len() > count {
            earlier.iter_mut().rev().take(MEMORY as usize).for_each(|lines| self.label(lines));
        }
        self.label(&mut lines);
        earlier.push_back(lines);
    }

    /// Film and production lines belong to the video line above them.
    fn label(&self, lines: &mut Lines) {
        let code =
            |line: &FoundLine| self.rows.range(..=line.row).next_back().map_or(0, |it| *it.1);
        lines.codes = lines.found.iter().map(code).collect();
    }

    fn learn(&mut self, lines: &Lines) {
        let is_first = self.latest.is_empty();
        let sight = |&line: &FoundLine| {
            let address = video_address(&line)?;
            let before = self.latest.insert(line.row, (lines.picture, address));
            let before = before.filter(|&(picture, _)| lines.picture - picture <= MEMORY);
            Some(Sighting { line, address, before: before.map(|(_, address)| address) })
        };
        let seen: Vec<_> = lines.found.iter().filter_map(sight).take(MOST_LINES).collect();
        // One line proves nothing, for the CRC is weak.
        let is_borne_out = |it: &&Sighting| match it.before {
            Some(before) => before == it.address || lies_within(before, it.address, 1..=2),
            None => is_first && seen.iter().filter(|copy| copy.address == it.address).count() > 1,
        };
        let mut groups: Vec<Vec<Sighting>> = Vec::new();
        for sighting in seen.iter().filter(is_borne_out) {
            let joined =
                groups.extract_if(.., |group| group.iter().any(|it| it.goes_with(sighting)));
            let group = joined.flatten().chain([*sighting]).collect();
            groups.push(group);
        }

        // Where rows part, the code stays with those that carry on its count, or have more lines.
        groups.sort_by_key(|group| {
            let carries_on =
                |code: usize| lies_within(self.list[code].latest, group[0].address, 0..=4);
            let under = |line: &&FoundLine| {
                let above = seen.iter().rfind(|it| it.line.row <= line.row);
                above.is_some_and(|above| group.iter().any(|it| it.line.row == above.line.row))
            };
            let has_film =
                lines.found.iter().filter(under).any(|it| it.block.kind == BlockKind::Film);
            let weight = (self.code_of(group).is_some_and(carries_on), has_film, group.len());
            (Reverse(weight), group[0].line.row)
        });
        let mut taken = [false; MOST_CODES];
        for group in groups {
            // A code that has moved to new rows keeps its number.
            let is_free = |code: &usize| {
                !taken[*code] && seen.iter().all(|it| self.rows.get(&it.line.row) != Some(code))
            };
            // New rows that carry on a count are of that code, even if its old rows are misread.
            let is_carried_on = |code: &usize| {
                !taken[*code] && lies_within(self.list[*code].latest, group[0].address, 0..=2)
            };
            let kept = self.code_of(&group).or_else(|| (0..self.list.len()).find(is_carried_on));
            let kept = kept.filter(|&code| !taken[code]);
            let code = kept.or_else(|| (0..MOST_CODES).find(is_free)).unwrap_or(MOST_CODES - 1);
            let Sighting { line, address, before } = group[0];
            match self.list.get_mut(code) {
                Some(code) => code.latest = address,
                None => self.list.push(Code {
                    first: before.unwrap_or(address),
                    row: line.row,
                    latest: address,
                }),
            }
            taken[code] = true;
            self.rows.extend(group.iter().map(|it| (it.line.row, code)));
        }
    }

    fn code_of(&self, group: &[Sighting]) -> Option<usize> {
        group.iter().filter_map(|it| self.rows.get(&it.line.row).copied()).min()
    }
}

/// Whether one address is the other with some bits of its frames lost. A deinterlacer makes such
/// lines from two frames' worth, and they pass the CRC.
fn is_blend(a: Address, b: Address) -> bool {
    let (a, b) = (a.bcd(), b.bcd());
    a >> 8 == b >> 8 && [a, b].contains(&(a & b))
}

/// Whether `to` is some number in `frames` of frames after `from`, at any rate.
fn lies_within(from: Address, to: Address, frames: RangeInclusive<i32>) -> bool {
    let within =
        |counting: &Counting| counting.distance(from, to).is_ok_and(|it| frames.contains(&it));
    Counting::ALL.iter().any(within)
}
