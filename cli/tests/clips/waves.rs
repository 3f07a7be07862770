//! Stamping WAV files.

use filmtc_testkit::riff::{chunk, riff};

use crate::folder::{Folder, said};

/// The chunks of a plain WAV file, whose sizes must add up.
fn chunks(file: &[u8]) -> Vec<Vec<u8>> {
    let size = |chunk: &[u8]| 8 + u32::from_le_bytes(chunk[4..8].try_into().unwrap()) as usize;
    assert_eq!(size(file), file.len());
    let (mut rest, mut chunks) = (&file[12..], Vec::new());
    while !rest.is_empty() {
        let chunk;
        (chunk, rest) = rest.split_at(size(rest).next_multiple_of(2));
        chunks.push(chunk.to_vec());
    }
    chunks
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_time_reference_is_exact_to_the_sample() {
    let folder = Folder::new();
    // The frames from midnight to 10:00:00:00, and the samples in five frames.
    for (rate, hertz, frames, five, options) in [
        ("24", 48_000, 864_000_u64, 10_000, ""),
        ("23.976", 48_000, 864_000, 10_010, "-write_bext 1 -metadata originator=us"),
        ("25", 44_100, 900_000, 8820, "-rf64 always"),
        ("29.97df", 48_000, 1_078_920, 8008, "-c:a pcm_s24le"),
        ("29.97", 192_000, 1_080_000, 32_032, "-rf64 always -write_bext 1"),
    ] {
        let code = format!("--start 10:00:00:00 --frames 70 --rate {rate} --sample-rate {hertz}");
        folder.run(&format!("encode code.wav {code}")).ok();
        folder.ffmpeg(&format!("-i code.wav -af atrim=start_sample=1237 {options} a.wav"));
        folder.run("stamp a.wav --out out --force").ok();
        let reference = (frames / 5 * five + 1237).to_string();
        assert_eq!(folder.probe("out/a.wav", "format_tags=time_reference"), [reference], "{rate}");
        assert_eq!(
            folder.packets("out/a.wav").lines().last(),
            folder.packets("a.wav").lines().last()
        );
        let copy = folder.load("out/a.wav");
        if options.contains("rf64") {
            assert_eq!(copy[4..8], [0xFF; 4]);
            assert_eq!(copy[20..28], (copy.len() as u64 - 8).to_le_bytes());
        } else {
            let others = |file: &[u8]| chunks(file).into_iter().filter(|it| &it[..4] != b"bext");
            assert!(others(&copy).eq(others(&folder.load("a.wav"))));
        }
    }
}

#[test]
fn every_other_chunk_is_kept_and_ixml_is_in_step() {
    let folder = Folder::new();
    folder.run("encode code.wav --start 20:00:00:00 --frames 25 --rate 25 --sample-rate 96k").ok();
    let around = |reference: u64, rate: &str| {
        let xml = format!(
            "<BWFXML><NOTE>é</NOTE><SPEED><TIMECODE_RATE>{rate}</TIMECODE_RATE>\
             <TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI>{}</TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI>\
             <TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO>{}</TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO>\
             </SPEED></BWFXML>",
            reference >> 32,
            reference as u32
        );
        let bext = [&[b'd'; 338][..], &reference.to_le_bytes(), &[b'h'; 301]].concat();
        let mut all = vec![chunk(b"odd ", b"abc"), chunk(b"iXML", xml.as_bytes())];
        all.extend(chunks(&folder.load("code.wav")));
        all.extend([chunk(b"bext", &bext), chunk(b"cue ", b"last")]);
        riff(&all)
    };
    folder.save("a.wav", around(96_000, "24000/1001"));
    folder.run("stamp a.wav --out out").ok();
    assert!(folder.load("out/a.wav") == around(20 * 3600 * 96_000, "25/1"));
    assert_eq!(said(&folder.log("out/a.wav"), "header_address header_rate"), "20:00:00:00 25");
}

#[test]
fn the_rate_in_a_recorders_description_is_in_step() {
    let folder = Folder::new();
    folder.code("code.wav", "00:00:00;00", "29.97", 30);
    let described = |speed: &str| {
        let mut bext = format!("sTAKE=1\r\nsSPEED={speed}\r\nsNOTE=é\r\n").into_bytes();
        bext.resize(602, 0);
        riff(&[vec![chunk(b"bext", &bext)], chunks(&folder.load("code.wav"))].concat())
    };
    for (old, new) in [("024.000-ND", "029.970-DF"), ("25.000ND", "29.970DF"), ("fast", "fast")] {
        folder.save("a.wav", described(old));
        folder.run("stamp a.wav --out out --force").ok();
        assert!(folder.load("out/a.wav") == described(new), "{old}");
    }
}
