//! Files that ffmpeg makes, in other containers and codecs.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::common::{Outcome, command, filmtc, paths_to_each_ffmpeg};
use crate::sound::{addresses, code, expected, folder_with, wav};

const FRAMES: usize = 48;
const PICTURE: &str = "-f lavfi -i color=s=64x64:r=25:d=3";

fn converted(flags: &str, name: &str) -> TempDir {
    // Silence at both ends, as a lossy codec blurs the ends of a file.
    let folder = folder_with(
        "in.wav",
        &wav(&[[vec![0.0; 2000], code(1, FRAMES), vec![0.0; 2000]].concat()]),
    );
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.current_dir(folder.path()).args(["-v", "error", "-nostdin", "-i", "in.wav"]);
    Outcome::of(ffmpeg.args(flags.split_whitespace()).arg(format!("file:{name}"))).ok();
    folder
}

/// Decodes `name` with the tools on `path`.
fn decode(folder: &Path, name: &str, path: impl AsRef<OsStr>) -> Outcome {
    Outcome::of(command(folder).env("PATH", path).args(["decode", "--format", "json", "--", name]))
}

#[track_caller]
fn assert_reads(flags: &str, name: &str, path: impl AsRef<OsStr>) {
    let outcome = decode(converted(flags, name).path(), name, path);
    assert_eq!(outcome.stderr, "", "{flags} {name}");
    let words = outcome.json();
    assert_eq!(addresses(&words), expected(1, FRAMES), "{flags} {name}");
    let start = words[10]["start"].as_f64().unwrap();
    assert!((start - 22_000.0).abs() < 1.0, "{flags} {name}: word 10 starts at {start}");
}

#[test]
#[ignore = "needs ffmpeg"]
fn common_files_are_read_without_ffmpeg_and_keep_their_timing() {
    let second_track = "-f lavfi -i anoisesrc=d=2:r=48000 -map 1 -map 0 -c:a pcm_s24le";
    let cases = [
        ("", "a.aiff"),
        ("-c:a pcm_s24be", "a.AIF"),
        ("", "a.caf"),
        ("-c:a alac", "a.m4a"),
        ("", "a.flac"),
        ("-b:a 64k", "a.mp3"),
        ("-c:a libvorbis", "a.ogg"),
        ("-c:a pcm_mulaw", "a.wav"),
        ("-rf64 always -write_bext 1 -c:a pcm_s24le", "b.wav"),
        (&format!("{PICTURE} -c:v mpeg4 -c:a aac -b:a 64k"), "a.mp4"),
        (&format!("{PICTURE} -c:v mpeg4 -c:a pcm_s16be -timecode 02:00:00:00"), "a.mov"),
        (second_track, "b.mov"),
    ];
    for (flags, name) in cases {
        assert_reads(flags, name, "");
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn other_files_are_read_through_ffmpeg_whatever_their_names() {
    let mxf =
        format!("{PICTURE} -f lavfi -i anoisesrc=d=3:r=48000 -map 1 -map 2 -map 0 -c:a pcm_s24le");
    for path in paths_to_each_ffmpeg() {
        for (flags, name) in [
            (&*mxf, "-a:b.mxf"),
            ("-c:a flac", "concat:a.mkv"),
            ("", "a.w64"),
            ("-c:a ac3", "a.mp4"),
        ] {
            assert_reads(flags, name, &path);
        }
        let silent_film = converted(&format!("{PICTURE} -map 1 -c:v mpeg4"), "a.mov");
        decode(silent_film.path(), "a.mov", path).refused(1, &["a.mov", "no audio track"]);
    }
    decode(converted("", "a.w64").path(), "a.w64", "")
        .refused(1, &["a.w64", "ffmpeg", "not installed"]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_cut_file_of_any_kind_gives_its_words_and_a_warning() {
    let paths = paths_to_each_ffmpeg();
    for (flags, name) in [
        ("", "a.flac"),
        ("", "a.aiff"),
        ("", "a.mp3"),
        ("-movflags faststart", "a.m4a"),
        ("-c:a flac", "a.mkv"),
    ] {
        let folder = converted(flags, name);
        let bytes = fs::read(folder.path().join(name)).unwrap();
        fs::write(folder.path().join(name), &bytes[..bytes.len() * 2 / 3]).unwrap();
        for path in &paths {
            let outcome = decode(folder.path(), name, path);
            assert!(
                outcome.stderr.contains("cut short") && outcome.stderr.lines().count() == 1,
                "{name}: {}",
                outcome.stderr
            );
            assert_eq!(addresses(&outcome.json())[..16], expected(1, 16), "{name}");
        }
    }
}

#[test]
#[ignore = "needs espeak-ng"]
fn speech_gives_no_word() {
    let folder = TempDir::new().unwrap();
    let text = "Scene twelve, take three. Sound is rolling; mark it, and action! ".repeat(20);
    Outcome::of(
        Command::new("espeak-ng").current_dir(folder.path()).args(["-w", "talk.wav", &text]),
    )
    .ok();
    filmtc(folder.path(), &["decode", "talk.wav"]).refused(1, &["talk.wav", "no time code"]);
}
