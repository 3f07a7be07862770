//! Stamping QuickTime, MP4 and MXF files.

use std::process::Command;

use crate::common::{Outcome, paths_to_each_ffmpeg};
use crate::folder::{Folder, said};

/// Stamps `name`, and sees that ffprobe finds only `address`, and every packet as it was.
#[track_caller]
fn stamps(folder: &Folder, name: &str, address: &str) {
    let (before, copy) = (folder.load(name), format!("out/{name}"));
    folder.run(&format!("stamp {name} --out out --force")).ok();
    let mut found = folder.probe(&copy, "stream_tags=timecode:format_tags=timecode");
    found.dedup();
    assert_eq!(found, [address], "{name}");
    assert_eq!(folder.packets(&copy), folder.packets(name));
    assert_eq!(said(&folder.log(&copy), "address header_address"), format!("{address} {address}"));
    assert!(folder.load(name) == before);
}

#[test]
#[ignore = "needs ffmpeg, and FFmpeg 9 from imageio-ffmpeg"]
fn each_kind_of_movie_is_stamped_at_each_rate() {
    let folder = Folder::new();
    let [_, newest] = paths_to_each_ffmpeg();
    for (pictures, code, start, address) in [
        ("24000/1001", "23.976", "14:30:00:23", "14:30:00:23"),
        ("30000/1001", "29.97", "00:10:59;28", "00:10:59;28"),
        ("25", "25", "23:59:59:20", "23:59:59:20"),
        ("50", "25", "10:00:00:20", "10:00:00:40"),
        ("60000/1001", "29.97", "10:01:00;02", "10:01:00;04"),
        ("24000/1001", "24", "10:00:00:05", "10:00:00:05"),
    ] {
        folder.code("code.wav", start, code, 30);
        for (name, options) in [
            ("a.mov", "-c:a pcm_s24le"),
            ("a.mp4", "-movflags faststart -timecode 01:00:00:00"),
            ("a.mxf", "-timecode 01:00:00:00"),
        ] {
            folder.movie(pictures, 1.0, &format!("-i code.wav {options} {name}"));
            stamps(&folder, name, address);
            let mut ffmpeg = Command::new("ffmpeg");
            ffmpeg.env("PATH", &newest).arg("-i").arg(folder.path("out").join(name));
            assert!(Outcome::of(&mut ffmpeg).stderr.contains(address));
        }
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn other_tracks_and_metadata_are_kept() {
    let folder = Folder::new();
    folder.code("code.wav", "10:00:00:00", "25", 25);
    folder.save("a.srt", "1\n00:00:00,000 --> 00:00:00,500\nHello\n");
    let tracks = "-f lavfi -i sine=r=48000:d=1 -i code.wav -i a.srt -map 0 -map 1 -map 2 -map 3";
    let tags = "-metadata title=Day1 -metadata:s:v reel_name=A007 -timecode 01:00:00:00";
    folder.movie("25", 1.0, &format!("{tracks} {tags} -c:s mov_text a.mov"));
    let foreign = b"\0\0\0\x1cuuid0123456789abcdefdata";
    folder.save("a.mov", [&folder.load("a.mov")[..], foreign, b"a maker's trailer"].concat());
    stamps(&folder, "a.mov", "10:00:00:00");
    let entries = "format_tags:stream=codec_type,duration:stream_tags=reel_name,handler_name";
    assert_eq!(folder.probe("out/a.mov", entries), folder.probe("a.mov", entries));
    let copy = folder.load("out/a.mov");
    assert!(copy.ends_with(b"trailer") && copy.windows(foreign.len()).any(|it| it == foreign));
}

#[test]
#[ignore = "needs ffmpeg"]
fn sound_alone_late_pictures_and_unrelated_rates_are_stamped() {
    let folder = Folder::new();
    folder.code("code.wav", "10:00:00:10", "25", 40);
    folder.ffmpeg("-i code.wav -c:a alac a.m4a");
    stamps(&folder, "a.m4a", "10:00:00:10");
    folder.movie("30", 1.0, "-i code.wav b.mp4");
    stamps(&folder, "b.mp4", "10:00:00:10");
    assert!(folder.run("log b.mp4").stderr.contains("at 25 fps, and its pictures at 30"));
    folder.movie("25", 1.0, "c.mov");
    folder.ffmpeg("-itsoffset 0.4 -i c.mov -i code.wav -c copy late.mov");
    stamps(&folder, "late.mov", "10:00:00:20");
}

#[test]
#[ignore = "needs ffmpeg"]
fn what_cannot_be_stamped_is_named_and_the_rest_is_done() {
    let folder = Folder::new();
    folder.code("code.wav", "10:00:00:00", "25", 75);
    folder.movie("25", 0.2, "-timecode 05:00:00:00 good.mov");
    folder.movie("25", 0.2, "silent.mov");
    folder.movie("25", 3.0, "-i code.wav a.mkv");
    folder.movie("25", 3.0, "-i code.wav -movflags frag_keyframe+empty_moov parts.mp4");
    folder.movie("25", 3.0, "-i code.wav -c:a pcm_s16le -movflags faststart cut.mov");
    folder.movie("30000/1001", 1.0, "-i code.wav other.mxf");
    let whole = folder.load("cut.mov");
    folder.save("cut.mov", &whole[..whole.len() - 9000]);
    for (name, why) in [
        ("silent.mov", "no time code"),
        ("a.mkv", "only WAV"),
        ("parts.mp4", "fragmented"),
        ("cut.mov", "cut short"),
        ("other.mxf", "cannot hold"),
    ] {
        let outcome = folder.run(&format!("stamp {name} good.mov --out out"));
        let error = outcome.stderr.lines().last().unwrap_or_default();
        assert!(
            outcome.status == Some(1) && error.contains(name) && error.contains(why),
            "{error}"
        );
        assert_eq!(folder.path("out").read_dir().unwrap().count(), 1);
        assert!(folder.load("out/good.mov") == folder.load("good.mov"));
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_tape_of_an_mxf_file_keeps_its_name_and_takes_the_address() {
    let folder = Folder::new();
    folder.code("code.wav", "10:00:00:00", "25", 25);
    folder.movie("25", 1.0, "-i code.wav -timecode 02:00:00:00 -metadata reel_name=R1 a.mxf");
    stamps(&folder, "a.mxf", "10:00:00:00");
    assert_eq!(folder.probe("out/a.mxf", "stream_tags=reel_name"), ["R1", "R1"]);

    // The material now starts 5 frames into the file, and the file 5 frames into the tape.
    let (mut bytes, item) = (folder.load("a.mxf"), b"\x12\x01\0\x08\0\0\0\0\0\0\0\0");
    while let Some(at) = bytes.windows(item.len()).position(|it| it == item) {
        bytes[at + item.len() - 1] = 5;
    }
    folder.save("b.mxf", &bytes);
    assert_eq!(folder.probe("b.mxf", "stream_tags=timecode")[0], "02:00:00:05");
    folder.run("stamp b.mxf --out out").ok();
    assert_eq!(folder.probe("out/b.mxf", "format_tags=timecode"), ["10:00:00:05"]);
    assert_eq!(folder.probe("out/b.mxf", "stream_tags=timecode")[0], "10:00:00:00");

    folder.save("cut.mxf", &bytes[..2000]);
    folder.run("log cut.mxf").refused(1, &["cut.mxf", "cut short"]);
}
