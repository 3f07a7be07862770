//! Knows the lists that `filmtc atc write` makes. A seal would break the scripts that read them, so
//! a list is ours if it is laid out as that command would: one unbroken run of whole frames.

use std::io::{self, BufRead, Read};

use filmtc_model::rp201::atc::{FLAG, Origin, Packet, WORDS};
use filmtc_model::rp201::{BlockKind, Field, System};
use filmtc_model::{Address, Counting};

const CSV_HEADER: &[u8] = b"frame,field,line,block,dbb1,dbb2,words\n";
const LONGEST_LINE: u64 = 256;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Text,
    Csv,
    Json,
}

pub(super) fn are_ours(mut list: impl BufRead + io::Seek) -> io::Result<bool> {
    let format = match list.fill_buf()? {
        start if start.starts_with(CSV_HEADER) => Format::Csv,
        [b'{', ..] => Format::Json,
        _ => Format::Text,
    };
    for system in [System::Lines525, System::Lines625] {
        let header = if format == Format::Csv { CSV_HEADER.len() } else { 0 };
        list.seek(io::SeekFrom::Start(header as u64))?;
        if read_run(&mut list, format, system).is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Reads to the end, or gives `None` at the first line that is out of place.
fn read_run(list: &mut impl BufRead, format: Format, system: System) -> Option<()> {
    // The first field shows which blocks every field has, and the first address.
    let mut lines = std::iter::from_fn(|| {
        let mut line = String::new();
        match list.by_ref().take(LONGEST_LINE).read_line(&mut line) {
            Ok(0) => None,
            read => Some(read.ok().and_then(|_| Some((packet(&line)?, line)))),
        }
    })
    .peekable();
    let mut start = vec![lines.next()??];
    while start.len() < BlockKind::ALL.len()
        && let Some((next, _)) = lines.peek()?
        && next.kind()? != BlockKind::Video
    {
        start.push(lines.next()??);
    }
    let blocks: Vec<Packet> = start.iter().map(|&(packet, _)| packet).collect();
    let origins = [Origin::Local, Origin::Reader];
    let origin =
        origins.into_iter().find(|origin| origin.dbb1(BlockKind::Video) == blocks[0].dbb1)?;
    let first: Address = blocks[0].word.address().ok()?;
    let addresses = Counting::starting_at(first, system.rate()).ok()?.addresses(first).ok()?;

    let mut lines = start.into_iter().map(Some).chain(lines).peekable();
    for (frame, address) in (0..).zip(addresses) {
        if lines.peek().is_none() {
            return Some(());
        }
        for field in [Field::First, Field::Second] {
            for block in &blocks {
                let (kind, (packet, line)) = (block.kind()?, lines.next()??);
                let in_place = (packet.dbb1, packet.dbb2)
                    == (origin.dbb1(kind), blocks[0].dbb2.checked_add(kind as u8)?)
                    && (kind != BlockKind::Video || packet.word.address() == Ok(address));
                (in_place && line == row(format, system, frame, field, packet)?).then_some(())?;
            }
        }
    }
    None
}

/// The packet whose words are in `line`.
fn packet(line: &str) -> Option<Packet> {
    let words = line[line.find("000 3FF 3FF ")?..].split(' ').skip(FLAG.len()).take(WORDS);
    let words = words.map(|word| u16::from_str_radix(word.get(..3)?, 16).ok());
    Packet::from_words(&words.collect::<Option<Vec<_>>>()?).ok()
}

fn row(format: Format, system: System, frame: u64, field: Field, packet: Packet) -> Option<String> {
    let Packet { dbb1, dbb2, .. } = packet;
    let (line, field, block) = (system.line_in(field, dbb2), field.number(), packet.kind()?);
    let words = packet.words().map(|word| format!("{word:03X}")).join(" ");
    Some(match format {
        Format::Text => words + "\n",
        Format::Csv => format!("{frame},{field},{line},{block},{dbb1},{dbb2},{words}\n"),
        Format::Json => format!(
            "{{\"frame\":{frame},\"field\":{field},\"line\":{line},\"block\":\"{block}\",\
             \"dbb1\":{dbb1},\"dbb2\":{dbb2},\"words\":\"{words}\"}}\n"
        ),
    })
}
