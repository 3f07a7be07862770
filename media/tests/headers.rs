//! Seeded property tests of the headers that `log` reads and `stamp` rewrites.

use filmtc_media::clip::{FrameRate, Timecode};
use filmtc_media::stamp::exercise;
use filmtc_testkit::riff::{chunk, format, riff};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const DAY: u32 = 25 * 86_400;

fn at_25(frame: u32) -> Timecode {
    Timecode::new(frame.into(), FrameRate::near(25.0).unwrap(), false)
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn atom(name: &[u8; 4], parts: &[Vec<u8>]) -> Vec<u8> {
    let body = parts.concat();
    [&(body.len() as u32 + 8).to_be_bytes(), name, &body[..]].concat()
}

/// A second of pictures, with a time code track whose edit starts `trimmed` frames in.
fn movie(frame: u32, trimmed: u32, junk: &[u8], moov_is_last: bool) -> Vec<u8> {
    let track = |id, handler: &[u8; 4], description, skipped| {
        let tables = [
            atom(b"stsd", &[words(&[0, 1]), description]),
            atom(b"stts", &[words(&[0, 1, 1, 25])]),
            atom(b"stco", &[words(&[0, 1, 8])]),
        ];
        let media = [
            atom(b"mdhd", &[words(&[0, 0, 0, 25, 25, 0])]),
            atom(b"hdlr", &[words(&[0, 0]), handler.into()]),
            atom(b"minf", &[atom(b"stbl", &tables)]),
        ];
        let edits = atom(b"edts", &[atom(b"elst", &[words(&[0, 1, 600, skipped, 1 << 16])])]);
        atom(b"trak", &[atom(b"tkhd", &[words(&[0, 0, 0, id])]), edits, atom(b"mdia", &media)])
    };
    let moov = [
        atom(b"mvhd", &[words(&[0, 0, 0, 600]), vec![0; 84]]),
        track(1, b"vide", atom(b"raw ", &[]), 0),
        track(2, b"tmcd", atom(b"tmcd", &[words(&[0, 1, 0, 0, 25, 1, 25 << 24])]), trimmed),
    ];
    let mut boxes =
        [atom(b"mdat", &[words(&[frame])]), atom(b"moov", &moov), atom(b"junk", &[junk.into()])];
    boxes.swap(1, 1 + usize::from(moov_is_last));
    boxes.concat()
}

fn wave(reference: u32, junk: &[u8], has_bext: bool) -> Vec<u8> {
    let xml = format!(
        "<TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI>0</TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI>\
         <TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO>{reference}</TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO>"
    );
    let bext = [&[0; 338][..], &u64::from(reference).to_le_bytes()].concat();
    let stamp = if has_bext { chunk(b"bext", &bext) } else { chunk(b"iXML", xml.as_bytes()) };
    riff(&[
        chunk(b"fmt ", &format(1, 1, 1, 8)),
        chunk(b"junk", junk),
        chunk(b"data", b"odd"),
        stamp,
    ])
}

/// A header and a footer, each with a material package whose one track is of time code.
fn mxf(frame: u32, junk: &[u8]) -> Vec<u8> {
    let packet = |key: &[&[u8]], value: &[u8]| {
        [b"\x06\x0e\x2b\x34", &key.concat()[..], &[0x84], &words(&[value.len() as u32]), value]
            .concat()
    };
    let set = |class: u8, id: u8, items: &[(u16, &[u8])]| {
        let item = |&(tag, value): &(u16, &[u8])| {
            [&tag.to_be_bytes(), &(value.len() as u16).to_be_bytes(), value].concat()
        };
        let value: Vec<_> = items.iter().chain([&(0x3C0A, &[id; 16][..])]).flat_map(item).collect();
        packet(&[b"\x02\x53\x01\x01\x0d\x01\x01\x01\x01\x01", &[class, 0]], &value)
    };
    let batch = |id: u8| [words(&[1, 16]), vec![id; 16]].concat();
    let partition = |kind| {
        [
            packet(&[b"\x02\x05\x01\x01\x0d\x01\x02\x01\x01", &[kind, 4, 0]], &[0; 8]),
            set(0x14, 4, &[(0x1501, &words(&[0, frame])), (0x1502, &[0, 25]), (0x1503, &[0])]),
            set(0x36, 1, &[(0x4403, &batch(2))]),
            set(0x3B, 2, &[(0x4B01, &words(&[25, 1])), (0x4803, &[3; 16])]),
            set(0x0F, 3, &[(0x1001, &batch(4))]),
        ]
        .concat()
    };
    let essence = packet(&[b"\x01\x02\x01\x01\x0d\x01\x03\x01\x15\x01\x05\x00"], junk);
    [partition(2), essence, partition(4)].concat()
}

fn dpx(frame: u32, is_big_endian: bool) -> Vec<u8> {
    let parts = [frame / 90_000, frame / 1500 % 60, frame / 25 % 60, frame % 25];
    let digits = parts.iter().fold(0, |digits, part| (digits << 8) | (part / 10 * 16 + part % 10));
    let mut header = [u32::MAX; 512];
    (header[0], header[1]) = (u32::from_be_bytes(*b"SDPX"), 2048);
    (header[1724 / 4], header[1920 / 4]) = (25_f32.to_bits(), digits);
    words(&if is_big_endian { header } else { header.map(u32::swap_bytes) })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(377),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn each_header_gives_its_start_and_takes_another(
        (old, new) in (0..DAY, 0..DAY),
        trimmed in 0..25_u32,
        junk in vec(any::<u8>(), 0..40),
        variant: bool,
    ) {
        let movie = movie((old + DAY - trimmed) % DAY, trimmed, &junk, variant);
        for file in [movie, wave(old, &junk, variant), mxf(old, &junk)] {
            let (start, copy) = exercise(&file, at_25(new));
            let copy = copy.unwrap();
            prop_assert_eq!((start, exercise(&copy, at_25(0)).0), (Some(old.into()), Some(new.into())));
            prop_assert!(junk.is_empty() || copy.windows(junk.len()).any(|bytes| bytes == junk));
        }
        prop_assert_eq!(exercise(&mxf(old, &junk), at_25(new)).1, Some(mxf(new, &junk)));
        prop_assert_eq!(exercise(&dpx(old, variant), at_25(new)), (Some(old.into()), None));
    }

    #[test]
    fn a_damaged_header_is_refused_or_copied_within_bounds(
        damage in vec((any::<usize>(), prop_oneof![Just(0), Just(1), Just(255), any::<u8>()]), 1..8),
        cut in prop_oneof![Just(0), 0..700_usize],
        variant: bool,
    ) {
        for mut file in [movie(7, 1, b"x", variant), wave(7, b"x", variant), mxf(7, b"x"), dpx(7, variant)] {
            let size = file.len();
            damage.iter().for_each(|&(at, byte)| file[at % size] = byte);
            file.truncate(size.saturating_sub(cut));
            prop_assert!(exercise(&file, at_25(9)).1.is_none_or(|copy| copy.len() < 2 * size + 2000));
        }
    }
}
