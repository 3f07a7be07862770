//! Seeded property tests of the parsers that `fuzz/` also exercises.

use std::io::Cursor;

use filmtc_media::sound::Encoding;
use filmtc_media::sound::parts::{Framelines, Layout, WavHeader, edit_list_starts};
use filmtc_testkit::riff::{chunk, format, riff};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn atom(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [&(body.len() as u32 + 8).to_be_bytes(), name, body].concat()
}

/// A movie whose track `id` has an empty edit of 10/40 s, and then one from `start`/1024 s.
fn movie(id: u32, start: u32) -> Vec<u8> {
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
    let edits = atom(b"elst", &words(&[0, 2, 10, u32::MAX, 1 << 16, 99, start, 1 << 16]));
    let media = atom(b"mdia", &atom(b"mdhd", &words(&[0, 7, 7, 1024, 0])));
    let track = [atom(b"tkhd", &words(&[0, 7, 7, id, 0])), atom(b"edts", &edits), media].concat();
    let movie = [atom(b"mvhd", &words(&[0, 7, 7, 40, 0])), atom(b"trak", &track)].concat();
    [atom(b"ftyp", b"isom"), atom(b"moov", &movie)].concat()
}

/// `bytes` with some overwritten, and cut to `length`.
fn damaged(mut bytes: Vec<u8>, damage: &[(usize, u8)], length: usize) -> Cursor<Vec<u8>> {
    let size = bytes.len();
    damage.iter().for_each(|&(at, byte)| bytes[at % size] = byte);
    bytes.truncate(length);
    Cursor::new(bytes)
}

fn damage() -> impl Strategy<Value = Vec<(usize, u8)>> {
    vec((any::<usize>(), prop_oneof![Just(0), Just(1), Just(255), any::<u8>()]), 0..8)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(136),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_wav_header_is_read_whatever_chunks_surround_it(
        junk in vec(any::<u8>(), 0..400),
        channels in 1..=128_u16,
        reference: u64,
        frames in 1..9_usize,
        bext_follows: bool,
    ) {
        let data = vec![0; 3 * usize::from(channels) * frames];
        let bext = chunk(b"bext", &[&[0; 338][..], &reference.to_le_bytes(), &junk].concat());
        let mut chunks = vec![chunk(b"fmt ", &format(1, channels, 3, 24)), chunk(b"LIST", &junk), chunk(b"data", &data)];
        chunks.insert(if bext_follows { 3 } else { 0 }, bext);
        let mut file = Cursor::new(riff(&chunks));
        let mut header = WavHeader::read(&mut file).unwrap();
        header.read_trailer(&mut file).unwrap();
        let layout = Layout { encoding: Encoding::S24le, channels: channels.into(), sample_rate: 48_000 };
        prop_assert_eq!(
            (header.layout, header.data_bytes, header.time_reference),
            (Some(layout), Some(data.len() as u64), Some(reference))
        );
        prop_assert_eq!(&file.get_ref()[file.position() as usize - 8..][..4], b"data");
    }

    #[test]
    fn a_damaged_wav_header_is_refused_or_usable(damage in damage(), length in 0..200_usize) {
        let note = Framelines { ratio: (24, 1), samples: 2 }.chunk();
        let chunks = [chunk(b"ds64", &[9; 28]), chunk(b"fmt ", &format(1, 2, 2, 16)), chunk(b"data", &[1; 8]), note];
        let mut file = damaged(riff(&chunks), &damage, length);
        if let Ok(mut header) = WavHeader::read(&mut file) {
            header.read_trailer(&mut file).unwrap();
            if let Some(layout) = header.layout {
                let mut samples = Vec::new();
                layout.extract(file.get_ref(), layout.channels - 1, &mut samples);
                prop_assert_eq!(samples.len(), file.get_ref().len() / layout.frame_bytes());
            }
        }
    }

    #[test]
    fn an_edit_list_gives_its_start(id: u32, start in 0..1_u32 << 31) {
        let found = edit_list_starts(&mut Cursor::new(movie(id, start))).unwrap()[0];
        prop_assert_eq!((found.id, found.time, found.skipped), (id, 0.25, f64::from(start) / 1024.0));
    }

    #[test]
    fn a_damaged_movie_gains_no_tracks(damage in damage(), length in 0..300_usize) {
        prop_assert!(edit_list_starts(&mut damaged(movie(1, 1024), &damage, length)).unwrap().len() <= 1);
    }
}
