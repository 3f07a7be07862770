//! Knows filmtc's own files that have no seal: those of a format with no room for one, and those
//! of the first release. Each must have exactly the form that filmtc gives it.

use std::fs::{self, File};
use std::io::{self, BufReader, Seek};
use std::path::Path;
use std::time::Duration;

use super::packets;
use super::seal::{self, PNG_SIGNATURE, Seal, read_at};
use crate::design::GENERATED;

/// Enough of a file's start to tell its kind.
const HEAD: u64 = 256;
/// The longest that the first release takes to write the files of a folder.
const MOMENT: Duration = Duration::from_millis(100);

const VCD_START: &[u8] = b"$timescale 1 ns $end\n$scope module inputs $end\n\
    $var wire 1 ! run $end\n$var wire 1 \" frame_pulse $end\n$var wire 1 # tach_a $end\n";

/// Whether `file`, which is called `name` and is one of the outputs `all`, is ours.
pub(super) fn is_ours(file: &mut File, name: &Path, all: &[&Path]) -> io::Result<bool> {
    let (head, length) = (read_at(file, 0, HEAD)?, file.metadata()?.len());
    let tail = read_at(file, length.saturating_sub(28), 28)?;
    Ok(is_track(&head, &tail, length).is_some()
        || is_strip(&head, length).is_some()
        || is_plot(&head, &tail)
        || head.starts_with(VCD_START)
        || is_black_video(file, &head, length)?
        || file.rewind().and_then(|()| packets::are_ours(BufReader::new(&*file)))?
        || is_reported_bitstream(name).is_some()
        || is_untouched_folder(all).is_some())
}

fn bytes<const COUNT: usize>(from: &[u8], at: usize) -> Option<[u8; COUNT]> {
    from.get(at..)?.first_chunk().copied()
}

/// A WAV file of a format, samples and an `ftcf` chunk that counts them, and nothing else.
fn is_track(head: &[u8], tail: &[u8], length: u64) -> Option<()> {
    let number = |at| bytes(head, at).map(u32::from_le_bytes).map(u64::from);
    let data = 20 + usize::from(head.get(16).copied()?);
    let size = number(data + 4)?;
    let samples = u64::from_le_bytes(bytes(tail, 20)?);
    (head.starts_with(b"RIFF")
        && bytes(head, 8)? == *b"WAVEfmt "
        && bytes(head, data)? == *b"data"
        && tail.starts_with(b"ftcf\x14\0\0\0\x01\0\0\0")
        && samples.checked_mul(head[32].into())? == size
        && length == data as u64 + 8 + size.next_multiple_of(2) + 28)
        .then_some(())
}

/// A PNG file with the size of a strip of film, and no chunk but one of 8-bit RGB pixels.
fn is_strip(head: &[u8], length: u64) -> Option<()> {
    let number = |at| bytes(head, at).map(u32::from_be_bytes);
    let size = (number(16)?, number(20)?);
    (head.starts_with(PNG_SIGNATURE)
        && matches!(size, (576 | 1088, 304) | (1600, 304 | 624 | 944 | 1264))
        && bytes(head, 24)? == [8, 2, 0, 0, 0]
        && bytes(head, 37)? == *b"IDAT\x78\xDA"
        && length == u64::from(number(33)?) + 57)
        .then_some(())
}

fn is_plot(head: &[u8], tail: &[u8]) -> bool {
    head.starts_with(br#"<svg font-family="sans-serif" font-size="12" height=""#)
        && String::from_utf8_lossy(head).contains("/svg\">\n<title>Time code in ")
        && tail.ends_with(b"</text>\n</g>\n</svg>")
}

/// A Y4M file as `vitc write` makes it with no input: every picture is black below its VITC.
fn is_black_video(file: &mut File, head: &[u8], length: u64) -> io::Result<bool> {
    let systems = [(512, "F30000:1001 It A10:11"), (608, "F25:1 It A59:54")];
    let depths: [(_, &[u8], &[u8]); 2] = [("", &[0x10], &[0x80]), ("p10", &[0x40, 0], &[0, 2])];
    for ((rows, system), (depth, black, grey)) in
        systems.into_iter().flat_map(|system| depths.map(|depth| (system, depth)))
    {
        let header = format!("YUV4MPEG2 W720 H{rows} {system} C422{depth}\n");
        if !head.starts_with(header.as_bytes()) {
            continue;
        }
        let picture = [black.repeat(720 * (rows - 32)), grey.repeat(720 * rows)].concat();
        let size = "FRAME\n".len() + 720 * 32 * black.len() + picture.len();
        for at in (header.len() as u64..length).step_by(size) {
            let frame = read_at(file, at, size as u64)?;
            if !(frame.len() == size && frame.starts_with(b"FRAME\n") && frame.ends_with(&picture))
            {
                return Ok(false);
            }
        }
        return Ok(true);
    }
    Ok(false)
}

/// A `top.bin` whose checksum is in the sealed `report.json` beside it.
fn is_reported_bitstream(name: &Path) -> Option<()> {
    let path = name.with_file_name("report.json");
    let mut report =
        (name.ends_with("top.bin") && path.is_file()).then(|| File::open(path))?.ok()?;
    Seal::find(&mut report).ok()?.filter(|seal| seal.is_whole(&mut report).unwrap_or(false))?;
    report.rewind().ok()?;
    let report: serde_json::Value = serde_json::from_reader(BufReader::new(report)).ok()?;
    (report["bitstream_crc32"] == File::open(name).and_then(seal::checksum).ok()?).then_some(())
}

/// The four files of an export or a build by the first release. Their marks do not show an edit,
/// but their times do: they were written in this order, and in one moment.
fn is_untouched_folder(all: &[&Path]) -> Option<()> {
    let all: [&Path; 4] = all.try_into().ok()?;
    let marks = if all[3].ends_with("top.bin") {
        let report = b"{\n  \"format\": 1,\n  \"board\": ";
        [GENERATED.as_bytes(), GENERATED.as_bytes(), report, b"\x7E\xAA\x99\x7E"]
    } else {
        [b"Generated by filmtc export".as_slice(); 4]
    };
    let mut times = Vec::new();
    for (name, mark) in all.into_iter().zip(marks) {
        times.push(fs::metadata(name).ok().filter(|file| file.is_file())?.modified().ok()?);
        let mut file = File::open(name).ok()?;
        read_at(&mut file, 0, HEAD).ok()?.windows(mark.len()).find(|&bytes| bytes == mark)?;
        Seal::find(&mut file).ok()?.is_none().then_some(())?;
    }
    (times.is_sorted() && times[3].duration_since(times[0]).ok()? <= MOMENT).then_some(())
}
