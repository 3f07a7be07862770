//! Where the first picture lies among the samples, in movies that ffmpeg makes.

use std::fs::File;
use std::process::Command;

use filmtc_media::sound::{Depth, Recording, WavWriter};
use filmtc_model::audio::Waveform;
use filmtc_model::{CodeType, Rate, Word};

/// Makes a movie from `flags`, and gives the seconds from its first picture to the start of word
/// 5, which lies 0.2 s into `code.wav`.
fn picture_to_word(flags: &str, name: &str) -> Option<f64> {
    let folder = tempfile::tempdir().unwrap();
    let track = Waveform::new((0..10).map(Word), CodeType::C, Rate::Fps25, 48_000).unwrap();
    let file = File::create(folder.path().join("code.wav")).unwrap();
    WavWriter::new(48_000, Depth::Bits16).with_level(0.5).write(file, track).unwrap();
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.current_dir(folder.path()).args(["-v", "error", "-nostdin"]);
    assert!(ffmpeg.args(flags.split_whitespace()).arg(name).status().unwrap().success());
    let recording = Recording::open(folder.path().join(name)).unwrap();
    let (picture, sample_rate) = (recording.first_picture()?, recording.sample_rate());
    let word = recording.words().flatten().find(|word| word.address.frames() == 5).unwrap();
    Some((word.start - picture) / f64::from(sample_rate))
}

#[test]
#[ignore = "needs ffmpeg"]
fn sound_that_starts_late_or_early_keeps_its_place() {
    let picture = "-f lavfi -i color=s=64x64:r=25:d=1";
    let second = "-f lavfi -i sine=r=48000:d=0.1 -map 0 -map 2 -map 1";
    let slower = "-f lavfi -i sine=r=32000:d=0.1 -map 0 -map 2 -map 1";
    let cases = [
        ("-c:v mpeg4 -c:a pcm_s16le", "a.mov"),
        ("-c:v mpeg4 -bf 2 -c:a aac", "a.mp4"),
        ("-c:v mpeg4 -c:a ac3", "a.mp4"),
        ("-c:v mpeg4 -c:a alac -movflags frag_keyframe+delay_moov", "a.mp4"),
        (&format!("{second} -c:v mpeg4 -c:a pcm_s16le"), "a.mov"),
        (&format!("{slower} -c:v mpeg4 -c:a pcm_s16le"), "a.mov"),
        (&format!("{slower} -c:v mpeg4 -c:a flac"), "a.mkv"),
        ("-c:v mpeg4 -c:a aac", "a.mkv"),
        ("-c:v mpeg2video -bf 2 -c:a mp2", "a.ts"),
    ];
    for (flags, name) in cases {
        for (video, sound) in [(0.0, 0.4), (0.12, 0.0)] {
            let flags = format!(
                "-itsoffset {video} {picture} -itsoffset {sound} -i code.wav {flags} -fps_mode passthrough"
            );
            let error = picture_to_word(&flags, name).unwrap() - (0.2 + sound - video);
            // Some of these containers keep times in milliseconds.
            assert!(error.abs() < 0.0015, "{flags} {name}: {error} s out");
        }
    }
    let mxf = picture_to_word(&format!("{picture} -i code.wav -bf 2"), "a.mxf").unwrap();
    assert!((mxf - 0.2).abs() < 1e-4, "{mxf}");
}

#[test]
#[ignore = "needs ffmpeg"]
fn sound_alone_has_no_first_picture() {
    for name in ["a.wav", "a.m4a", "a.mka"] {
        assert_eq!(picture_to_word("-i code.wav", name), None);
    }
}
