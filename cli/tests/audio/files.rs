//! WAV files as people have them, raw samples, channels, and files that cannot be read.

use std::fs::{self, File};
use std::io::{Seek, SeekFrom, Write};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use filmtc_testkit::riff::{chunk, format, riff};

use crate::common::{Outcome, command, filmtc};
use crate::sound::*;

fn samples(encode: impl Fn(f64) -> Vec<u8>) -> Vec<u8> {
    code(1, FRAMES).into_iter().flat_map(|sample| encode(sample.into())).collect()
}

/// Signed samples of `bytes` bytes, low byte first.
fn integers(bytes: usize) -> Vec<u8> {
    samples(|sample| ((sample * i64::MAX as f64) as i64).to_le_bytes()[8 - bytes..].to_vec())
}

#[test]
fn wav_is_read_at_every_depth_plain_and_extensible() {
    let cases = [
        (1, 1, 8, samples(|sample| vec![(sample * 128.0 + 128.5) as u8])),
        (1, 2, 16, integers(2)),
        (1, 3, 20, integers(3)),
        (1, 3, 24, integers(3)),
        (1, 4, 32, integers(4)),
        (1, 8, 64, integers(8)),
        (3, 4, 32, samples(|sample| (sample as f32 * 1000.0).to_le_bytes().to_vec())),
        (3, 8, 64, samples(|sample| sample.to_le_bytes().to_vec())),
    ];
    for (tag, bytes, bits, data) in cases {
        let guid = [&[tag as u8, 0][..], b"\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71"].concat();
        let extension = [&[22, 0, bits as u8, 0, 4, 0, 0, 0][..], &guid].concat();
        let extensible = [format(0xFFFE, 1, bytes, 8 * bytes), extension].concat();
        for format in [format(tag, 1, bytes, bits), extensible] {
            let chunks = [
                chunk(b"JUNK", b"odd"),
                chunk(b"fmt ", &format),
                chunk(b"data", &data),
                chunk(b"iXML", &[b'x'; 9999]),
            ];
            assert_reads(decode(&riff(&chunks), &[]), &format!("{tag} {bits}"));
        }
    }
}

#[test]
fn a_length_that_was_never_filled_in_or_is_stale_loses_nothing() {
    for length in [0, u32::MAX, 0x7FFF_FFFF, 0x7FFF_F000, 10_000] {
        let mut bytes = wav(&[code(1, FRAMES)]);
        bytes[4..8].fill(0);
        bytes[40..44].copy_from_slice(&length.to_le_bytes());
        assert_reads(decode(&bytes, &[]), &format!("{length:X}"));
    }
}

#[test]
#[ignore = "needs a sparse file of 4.5 GB"]
fn rf64_is_read_beyond_4_gb() {
    // Only the last frames are written, so the file takes no room where holes are supported.
    let (channels, silent) = (128, 4_400_000_u64);
    let tail =
        code(1, FRAMES).into_iter().flat_map(|x| [f64::from(x); 128]).flat_map(f64::to_le_bytes);
    let tail: Vec<u8> = tail.collect();
    let size = silent * 1024 + tail.len() as u64;
    let sizes = [size + 72, size, size / 1024].map(u64::to_le_bytes).concat();
    let ds64 = chunk(b"ds64", &[&sizes[..], &[0; 4]].concat());
    let format = chunk(b"fmt ", &format(3, channels, 8, 64));
    let header =
        [b"RF64\xFF\xFF\xFF\xFFWAVE", &ds64[..], &format, b"data\xFF\xFF\xFF\xFF"].concat();
    let folder = folder_with("long.wav", &header);
    let mut file = File::options().write(true).open(folder.path().join("long.wav")).unwrap();
    file.seek(SeekFrom::End(silent as i64 * 1024)).unwrap();
    file.write_all(&tail).unwrap();

    let words =
        filmtc(folder.path(), &["decode", "long.wav", "--channel", "128", "--format", "json"])
            .json();
    assert_eq!((addresses(&words), &words[1]["start"]), (expected(1, FRAMES), &4_402_000.0.into()));
}

#[test]
fn raw_samples_and_standard_input_are_read() {
    let swapped = |bytes: usize| {
        integers(bytes).chunks(bytes).flat_map(|sample| sample.iter().rev().copied()).collect()
    };
    let cases: [(&str, Vec<u8>); 6] = [
        ("s8", integers(1)),
        ("S16", integers(2)),
        ("s16be", swapped(2)),
        ("s24be", swapped(3)),
        ("s32be", swapped(4)),
        ("f32be", samples(|sample| (sample as f32).to_be_bytes().to_vec())),
    ];
    for (kind, bytes) in cases {
        assert_reads(decode(&bytes, &["--raw", kind]), kind);
    }
    let stereo = [vec![0.0; FRAMES * 2000], code(1, FRAMES)];
    for (bytes, flags) in
        [(wav(&stereo), ""), (s16(&interleave(&stereo)), "--raw s16le --channels 2")]
    {
        let folder = folder_with("input", &bytes);
        let mut command = command(folder.path());
        command.args(["decode", "-", "--format", "json"]).args(flags.split_whitespace());
        assert_reads(
            Outcome::of(command.stdin(File::open(folder.path().join("input")).unwrap())),
            flags,
        );
    }
}

#[test]
fn the_name_does_not_matter() {
    for name in ["TAKE.WAV", "take", "take.mp3", "-take.wav", "a:b é 7.Wav"] {
        let folder = folder_with(name, &wav(&[code(1, FRAMES)]));
        assert_reads(filmtc(folder.path(), &["decode", "--format", "json", "--", name]), name);
    }
}

#[test]
fn the_channel_with_the_code_is_found_and_its_bleed_is_not_taken_for_it() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for place in 0..4 {
        let noise = (0..FRAMES * 2000).map(|_| random.gen_range(-0.9..0.9)).collect();
        let tone = (0..FRAMES * 2000).map(|at| (at as f32 / 4.0).sin()).collect();
        let bleed = code(2, FRAMES).iter().map(|sample| sample / 100.0).collect();
        let mut channels = vec![bleed, noise, tone];
        channels.insert(place, code(1, FRAMES));
        assert_reads(decode(&wav(&channels), &[]), &format!("channel {place}"));
    }
    let two = wav(&[code(2, FRAMES), code(1, FRAMES), vec![0.0; FRAMES * 2000]]);
    assert_reads(decode(&two, &["--channel", "2"]), "chosen");
    decode(&two, &["--channel", "3"]).refused(1, &["take.wav", "no time code", "channel 3"]);
    decode(&two, &["--channel", "4"]).refused(2, &["--channel 4", "take.wav"]);
    decode(&two, &["--channel", "0"]).refused(2, &["--channel"]);
}

#[test]
fn a_cut_file_gives_its_words_and_a_warning() {
    let outcome = decode(&wav(&[code(1, FRAMES)])[..44 + 2 * 11_000 + 1], &[]);
    assert_eq!(
        outcome.stderr,
        "filmtc: warning: take.wav: the file is cut short: it holds 11000 of 24000 samples\n"
    );
    assert_eq!(addresses(&outcome.json()), expected(1, 5));
}

#[test]
fn an_empty_foreign_or_lying_file_gets_one_line_that_names_it() {
    let good = wav(&[code(1, 1)]);
    let with = |at: usize, bytes: &[u8]| [&good[..at], bytes, &good[at + bytes.len()..]].concat();
    let with_format = |format: Vec<u8>| riff(&[chunk(b"fmt ", &format), chunk(b"data", &[0; 999])]);
    let cases = [
        (vec![], "empty"),
        (b"not sound at all, but a letter\n".to_vec(), "--raw"),
        (good[..30].to_vec(), "ends"),
        (wav(&[vec![]]), "no samples"),
        (wav(&[vec![0.0; 9000]]), "no time code"),
        (with(16, &[0xF0; 4]), "claims"),
        (with(12, b"JUNK"), "no format"),
        (with(22, &[0, 0]), "no channels"),
        (with(24, &[0; 4]), "sample rate is 0"),
        (with(24, &[0xFF; 4]), "limit"),
        (with(34, &[99, 0]), "contradicts"),
        (with_format(format(1, 5000, 2, 16)), "5000 channels"),
        (with_format(format(3, 1, 2, 16)), "no known size"),
        ([&b"fLaC"[..], &[0xFF; 99]].concat(), "cannot read"),
    ];
    for (bytes, cause) in cases {
        decode(&bytes, &[]).refused(1, &["take.wav", cause]);
    }
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("reels")).unwrap();
    filmtc(folder.path(), &["decode", "reels"]).refused(1, &["reels", "folder"]);
    filmtc(folder.path(), &["decode", "gone.wav"]).refused(1, &["gone.wav", "No such file"]);
}
