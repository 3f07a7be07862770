//! Addresses from headers that ffmpeg wrote, or that are made here byte by byte.

use filmtc_testkit::riff::{chunk, format, riff};

use crate::folder::{Folder, said};

/// A second of silence with a time reference, a description and any further chunks.
pub fn bwf(reference: u64, description: &str, others: &[Vec<u8>]) -> Vec<u8> {
    let mut bext = vec![0; 602];
    bext[..description.len()].copy_from_slice(description.as_bytes());
    bext[338..346].copy_from_slice(&reference.to_le_bytes());
    let format = chunk(b"fmt ", &format(1, 1, 2, 16));
    riff(&[&[chunk(b"bext", &bext), format, chunk(b"data", &[0; 96_000])], others].concat())
}

/// The header of a big-endian DPX picture.
pub fn dpx(time_code: u32, fps: f32) -> Vec<u8> {
    let mut header = [&b"SDPX\0\0\x08\0"[..], &[0xFF; 2040]].concat();
    header[1724..1728].copy_from_slice(&fps.to_be_bytes());
    header[1920..1924].copy_from_slice(&time_code.to_be_bytes());
    header
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_time_code_track_is_read_at_any_rate() {
    let folder = Folder::new();
    for (rate, address, shown) in [
        ("24000/1001", "01:02:03:23", "23.976"),
        ("25", "23:59:59:24", "25"),
        ("30000/1001", "00:01:00;02", "29.97"),
        ("50", "10:00:00:37", "50"),
        ("60000/1001", "10:01:00;05", "59.94"),
    ] {
        for name in ["a.mov", "a.mp4", "a.mxf"] {
            folder.movie(rate, 0.2, &format!("-c:v mpeg2video -timecode {address} {name}"));
            let clip = said(&folder.log(name), "address source rate header_address picture_rate");
            assert_eq!(clip, format!("{address} tmcd {shown} {address} {shown}"), "{name}");
        }
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn sound_that_cannot_be_decoded_leaves_the_header_and_a_warning() {
    let folder = Folder::new();
    folder.movie("25", 0.2, "-f lavfi -i sine=d=0.2 -c:a pcm_mulaw -timecode 05:00:00:00 a.mov");
    let mut movie = folder.load("a.mov");
    let codec = movie.windows(4).rposition(|name| name == b"ulaw").unwrap();
    movie[codec..codec + 4].copy_from_slice(b"zzzz");
    movie[codec + 22..codec + 24].copy_from_slice(&[0, 5]);
    folder.save("a.mov", movie);
    let clip = said(&folder.log("a.mov"), "address notes");
    assert!(clip.starts_with("05:00:00:00 it was not searched for LTC"), "{clip}");
}

#[test]
fn a_time_reference_is_counted_at_the_rate_that_the_file_states() {
    let folder = Folder::new();
    let xml = "<BWFXML><SCENE>4 &amp; 5</SCENE><TAKE>2</TAKE><UBITS>20261218</UBITS><SPEED>\
        <TIMECODE_RATE>30000/1001</TIMECODE_RATE><TIMECODE_FLAG>DF</TIMECODE_FLAG></SPEED></BWFXML>";
    // An hour of drop frame is 107,892 frames of 1,601.6 samples.
    folder.save("ixml.wav", bwf(172_799_827, "", &[chunk(b"iXML", xml.as_bytes())]));
    folder.save("text.wav", bwf(172_972_800, "sSPEED=023.976-ND\r\nsTAKE=1\r\n", &[]));
    folder.save("bare.wav", bwf(1_728_024_000, "", &[]));
    let keys = "address source rate scene take user_bits";
    assert_eq!(said(&folder.log("ixml.wav"), keys), "01:00:00;00 bwf 29.97 4 & 5 2 20261218");
    assert_eq!(said(&folder.log("text.wav"), "address rate"), "01:00:00:00 23.976");
    assert!(folder.run("log bare.wav").ok().starts_with("10:00:00:12  bwf      24?"));
    assert_eq!(said(&folder.log("bare.wav --rate 30"), "address notes"), "10:00:00:15 null");
}

#[test]
fn a_dpx_sequence_is_one_clip() {
    let folder = Folder::new();
    for (number, frames) in [(8, 0x08), (9, 0x09), (10, 0x10), (12, 0x12), (13, 0x20)] {
        folder.save(&format!("scan/a.{number}.dpx"), dpx(0x0102_0300 + frames, 25.0));
    }
    folder.save("scan/b.dpx", dpx(0x0001_0042, 29.97));
    let clips = folder.run("log scan --format json").json();
    assert_eq!(
        clips.iter().map(|clip| said(clip, "address source rate length notes")).collect::<Vec<_>>(),
        [
            "01:02:03:08 dpx 25 3 null",
            "01:02:03:12 dpx 25 2 its last picture has the address 01:02:03:20, not 01:02:03:13",
            "00:01:00;02 dpx 29.97 1 null"
        ]
    );
    folder.save("unset.dpx", dpx(u32::MAX, 24.0));
    folder.run("log unset.dpx").refused(1, &["unset.dpx", "no time code"]);
    folder.run("stamp scan/b.dpx --out out").refused(1, &["b.dpx", "DPX"]);
}
