//! Just enough of SQLite's file format to read the first row of a table.
//!
//! Two numbers are wanted from a `.tbc.db`, which does not justify building the C library.

use std::io::{Read, Seek, SeekFrom};

use crate::error::{Result, ensure, invalid};
use crate::input::take;

const MAGIC: &[u8] = b"SQLite format 3\0";
/// The bytes of the file's header, at the start of page 1.
const HEADER: usize = 100;
const INTERIOR: u8 = 5;
const LEAF: u8 = 13;
/// The most pages that are read, so that a circle of them ends.
const MOST_PAGES: u32 = 1000;
/// The most bytes of a row that are read. Columns after them are left out.
const LONGEST_ROW: usize = 16 << 10;

pub enum Value {
    Integer(u64),
    Text(String),
    /// Null, a negative or real number, or a blob.
    Other,
}

/// The first row of `table`, as the name and the value of each column.
pub fn first_row(mut file: impl Read + Seek, table: &str) -> Result<Vec<(String, Value)>> {
    let header = take(&mut file, HEADER as u64)?;
    ensure!(header.len() == HEADER && header.starts_with(MAGIC), "it is no SQLite database");
    let size = Some(number(&header[16..18])).filter(|&size| size != 1).unwrap_or(1 << 16);
    ensure!(size >= 512, "it is damaged");
    let usable = size as usize - usize::from(header[20]);
    let mut database = Database { file, size, usable, pages_left: MOST_PAGES };

    let schema = database.find(1, |row| match &row[..] {
        [_, Value::Text(name), _, Value::Integer(root), Value::Text(sql)] if name == table => {
            Some((*root, columns(sql)))
        }
        _ => None,
    });
    let row = schema.and_then(|(root, columns)| Some((columns, database.find(root, Some)?)));
    let (columns, values) =
        row.ok_or_else(|| invalid!("no row of its table {table} can be read"))?;
    Ok(columns.into_iter().zip(values).collect())
}

struct Database<R> {
    file: R,
    /// The bytes in a page, and how many of them hold data.
    size: u64,
    usable: usize,
    pages_left: u32,
}

impl<R: Read + Seek> Database<R> {
    fn page(&mut self, number: u64) -> Option<Vec<u8>> {
        self.pages_left = self.pages_left.checked_sub(1)?;
        self.file.seek(SeekFrom::Start(number.checked_sub(1)?.checked_mul(self.size)?)).ok()?;
        take(&mut self.file, self.usable as u64).ok().filter(|page| page.len() == self.usable)
    }

    /// What `pick` makes of the first row that it wants, in the tree whose root is page `root`.
    fn find<T>(&mut self, root: u64, pick: impl Fn(Vec<Value>) -> Option<T>) -> Option<T> {
        let (mut pages, mut rows_left) = (vec![root], MOST_PAGES);
        while let Some(page_number) = pages.pop() {
            let page = self.page(page_number)?;
            let head = &page[if page_number == 1 { HEADER } else { 0 }..];
            let pointers = head[if head[0] == LEAF { 8 } else { 12 }..].chunks(2);
            let cells = pointers.take(number(&head[3..5]) as usize);
            let cells = cells.filter_map(|pointer| page.get(number(pointer) as usize..));
            match head[0] {
                INTERIOR if pages.len() < MOST_PAGES as usize => {
                    pages.push(number(&head[8..12]));
                    pages.extend(cells.rev().filter_map(|cell| cell.get(..4).map(number)));
                }
                LEAF => {
                    for cell in cells {
                        rows_left = rows_left.checked_sub(1)?;
                        if let Some(picked) = pick(values(&self.payload(cell)?)?) {
                            return Some(picked);
                        }
                    }
                }
                _ => return None,
            }
        }
        None
    }

    /// The record in a cell of a leaf, with whatever has spilled onto overflow pages.
    fn payload(&mut self, mut cell: &[u8]) -> Option<Vec<u8>> {
        let (length, _row_id) = (usize::try_from(varint(&mut cell)?).ok()?, varint(&mut cell)?);
        let (most, least) = (self.usable - 35, (self.usable - 12) * 32 / 255 - 23);
        if length <= most {
            return cell.get(..length).map(Vec::from);
        }
        let local = least + (length - least) % (self.usable - 4);
        let mut payload = cell.split_off(..if local <= most { local } else { least })?.to_vec();
        let mut next = number(cell.get(..4)?);
        while payload.len() < length.min(LONGEST_ROW) {
            let page = self.page(next)?;
            next = number(&page[..4]);
            payload.extend(&page[4..]);
        }
        Some(payload)
    }
}

/// The values in a record.
fn values(record: &[u8]) -> Option<Vec<Value>> {
    let mut rest = record;
    let header = usize::try_from(varint(&mut rest)?).ok()?;
    let (mut types, mut body) = (record.get(record.len() - rest.len()..header)?, &record[header..]);
    let values = std::iter::from_fn(|| {
        let kind = usize::try_from(varint(&mut types)?).ok()?;
        let length = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0]
            .get(kind)
            .map_or_else(|| (kind - 12) / 2, |&it| it);
        let bytes = body.split_off(..length)?;
        Some(match kind {
            1..=6 if bytes[0] < 0x80 => Value::Integer(number(bytes)),
            8 | 9 => Value::Integer(kind as u64 - 8),
            13.. if kind % 2 == 1 => Value::Text(String::from_utf8_lossy(bytes).into()),
            _ => Value::Other,
        })
    });
    Some(values.collect())
}

/// The names of the columns in a `CREATE TABLE` statement.
fn columns(sql: &str) -> Vec<String> {
    let sql: Vec<_> = sql.lines().filter_map(|line| line.split("--").next()).collect();
    let (sql, mut depth) = (sql.join(" "), 0);
    let parts = sql.split(|mark| {
        depth += i32::from(mark == '(') - i32::from(mark == ')');
        depth == 1 && matches!(mark, '(' | ',')
    });
    let names = parts.skip(1).filter_map(|part| part.split_whitespace().next());
    names.map(|name| name.trim_matches(|mark: char| !mark.is_alphanumeric()).into()).collect()
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// Takes a number of one to nine bytes off the front.
fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0;
    for _ in 0..8 {
        let byte = bytes.split_off_first()?;
        number = number << 7 | u64::from(byte & 0x7F);
        if byte & 0x80 == 0 {
            return Some(number);
        }
    }
    Some(number << 8 | u64::from(*bytes.split_off_first()?))
}
