//! Addresses from LTC and VITC.

use crate::common::{Outcome, command, paths_to_each_ffmpeg};
use crate::folder::{Folder, said};

#[test]
fn a_sound_file_gives_its_first_sample_and_its_slate() {
    let folder = Folder::new();
    folder.run("encode a.wav --start 14:30:00:00 --frames 48 --scene 12A --take 3").ok();
    folder.run("encode b.wav --start 14:30:00:00 --frames 5 --type b --user-bits 1234ABCD").ok();
    let keys = "address source rate length seconds time_reference channel";
    assert_eq!(said(&folder.log("a.wav"), keys), "14:30:00:00 ltc 24 48 2 2505600000 1");
    assert_eq!(said(&folder.log("a.wav"), "scene take header_address"), "12A 3 null");
    assert_eq!(said(&folder.log("b.wav"), "time_reference user_bits"), "2505600000 1234ABCD");
}

#[test]
#[ignore = "needs ffmpeg"]
fn late_code_is_carried_back_at_its_own_rate() {
    let folder = Folder::new();
    // Each starts 5.005 or 5 seconds in, which is a whole number of its frames.
    for (start, rate, samples, first) in [
        ("10:00:00:00", "24", 240_000, "09:59:55:00 24"),
        ("10:00:00:00", "23.976", 240_240, "09:59:55:00 23.976"),
        ("00:00:02:00", "25", 240_000, "23:59:57:00 25"),
        ("00:01:01;00", "29.97", 240_240, "00:00:55;28 29.97"),
        ("00:01:01:00", "29.97", 240_240, "00:00:56:00 29.97"),
        ("23:59:59:10", "30", 240_000, "23:59:54:10 30"),
    ] {
        folder.code("code.wav", start, rate, 90);
        folder.ffmpeg(&format!("-i code.wav -af adelay={samples}S,pan=stereo|c1=c0 late.wav"));
        let clip = folder.log("late.wav");
        assert_eq!(said(&clip, "address rate offset channel"), format!("{first} 0 2"));
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn stale_held_and_garbled_code_is_passed_over() {
    let folder = Folder::new();
    folder.code("good.wav", "12:00:01:00", "25", 75);
    folder.code("stale.wav", "03:00:00:00", "25", 25);
    folder.code("two.wav", "12:00:00:00", "25", 2);
    folder.ffmpeg("-i two.wav -af atrim=end_sample=1920,aloop=24:1920 held.wav");
    folder.ffmpeg("-f lavfi -i anoisesrc=d=1:r=48000:seed=1 noise.wav");
    for lead in ["stale", "held", "noise"] {
        folder.ffmpeg(&format!("-i {lead}.wav -i good.wav -lavfi concat=v=0:a=1 clip.wav"));
        assert_eq!(said(&folder.log("clip.wav"), "time_reference"), "2073600000", "{lead}");
    }
    // A later jump does not move the start.
    folder.ffmpeg("-i good.wav -i stale.wav -lavfi concat=v=0:a=1 clip.wav");
    assert_eq!(folder.log("clip.wav")["address"], "12:00:01:00");
}

#[test]
#[ignore = "needs ffmpeg"]
fn doubtful_code_gives_no_address() {
    let folder = Folder::new();
    folder.code("a.wav", "03:00:00:00", "25", 8);
    folder.code("b.wav", "05:00:00:00", "25", 8);
    folder.code("long.wav", "05:00:00:00", "25", 60);
    for recipe in [
        "-i a.wav -af apad=whole_dur=5",
        "-i a.wav -i b.wav -lavfi concat=v=0:a=1",
        "-i a.wav -af atrim=end_sample=1920,aloop=99:1920",
        "-i long.wav -af areverse",
    ] {
        folder.ffmpeg(&format!("{recipe} clip.wav"));
        let outcome = folder.run("log clip.wav --format json");
        assert!(!outcome.stdout.contains("address"), "{recipe}: {outcome:?}");
        outcome.refused(1, &["clip.wav", "no time code", "not used"]);
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_address_is_that_of_the_first_picture() {
    let folder = Folder::new();
    folder.code("code.wav", "10:00:00:00", "25", 50);
    for name in ["a.mov", "a.mkv"] {
        folder.movie("25", 2.0, &format!("-itsoffset 0.4 -i code.wav -c:a pcm_s16le {name}"));
        assert_eq!(said(&folder.log(name), "address source length"), "09:59:59:15 ltc 50");
    }
    let tracks = "-f lavfi -i sine=r=48000:d=2 -ss 0.03 -i code.wav -map 0 -map 1 -map 2";
    folder.movie("25", 2.0, &format!("{tracks} -timecode 01:00:00:00 b.mp4"));
    let keys = "address offset channel header_address";
    assert!(said(&folder.log("b.mp4"), keys).starts_with("10:00:00:01 -0.2"));
    assert!(folder.run("log b.mp4").ok().ends_with("b.mp4  header 01:00:00:00\n"));
    assert_eq!(said(&folder.log("b.mp4 --channel 1"), "address source"), "01:00:00:00 tmcd");
    folder.run("log b.mp4 --channel 3").refused(1, &["b.mp4", "last channel"]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn only_the_first_minute_is_searched_if_the_header_has_an_address() {
    let folder = Folder::new();
    folder.run("encode code.wav --start 10:01:10:00 --frames 72 --sample-rate 16000").ok();
    folder.ffmpeg("-i code.wav -af adelay=70s bare.wav");
    folder.ffmpeg("-i bare.wav -write_bext 1 -metadata time_reference=16000 bwf.wav");
    let found = ["bare.wav", "bwf.wav", "bwf.wav --whole"].map(|line| folder.log(line));
    assert_eq!(
        found.map(|clip| said(&clip, "address source")),
        ["10:00:00:00 ltc", "00:00:01:00 bwf", "10:00:00:00 ltc"]
    );
}

#[test]
#[ignore = "needs ffmpeg, and FFmpeg 9 from imageio-ffmpeg"]
fn vitc_is_carried_back_to_the_first_picture() {
    let folder = Folder::new();
    folder.run("vitc write ntsc.y4m --frames 12 --start 00:01:00;02").ok();
    folder.run("vitc write pal.y4m --frames 12 --start 10:00:00:20 --system 625").ok();
    let top = "-c:v ffv1 -vf crop=720:32:0:0";
    folder.ffmpeg(&format!("-i ntsc.y4m {top},tpad=start=3 late.mkv"));
    folder.ffmpeg(&format!("-i pal.y4m {top} pal.mkv"));
    folder
        .ffmpeg(&format!("-i pal.y4m {top},fps=50,trim=start_frame=1,setpts=N/50/TB -r 50 50.mkv"));
    folder.run("vitc write other.y4m --frames 3 --start 03:00:00:00 --system 625").ok();
    let stack = "[0]crop=720:24:0:0[a];[1]crop=720:24:0:0[b];[a][b]vstack=shortest=1";
    folder.ffmpeg(&format!("-i pal.y4m -i other.y4m -lavfi {stack} dub.y4m"));
    let dub = said(&folder.log("dub.y4m"), "address notes");
    assert!(dub.starts_with("10:00:00:20") && dub.contains("03:00:00:00"), "{dub}");
    for path in paths_to_each_ffmpeg() {
        let line = "log --format json ntsc.y4m late.mkv pal.mkv 50.mkv".split(' ');
        let clips = Outcome::of(command(folder.0.path()).env("PATH", path).args(line)).json();
        assert_eq!(
            clips.iter().map(|clip| said(clip, "address source rate")).collect::<Vec<_>>(),
            [
                "00:01:00;02 vitc 29.97",
                "00:00:59;27 vitc 29.97",
                "10:00:00:20 vitc 25",
                "10:00:00:41 vitc 50"
            ]
        );
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn log_and_check_agree_on_the_first_picture() {
    let folder = Folder::new();
    folder.code("code.wav", "10:00:00:00", "25", 75);
    folder.code("stale.wav", "03:00:00:00", "25", 25);
    folder.code("before.wav", "15:00:00:00", "25", 60);
    folder.ffmpeg("-i stale.wav -af atrim=end_sample=1920,aloop=49:1920 held.wav");
    for lead in ["stale", "before", "held"] {
        folder.ffmpeg(&format!("-i {lead}.wav -i code.wav -lavfi concat=v=0:a=1 {lead}-code.wav"));
    }
    // The pictures' rate and start, the sound, and the address by each command.
    for (rate, start, sound, logged, checked) in [
        (25, 0.0, "-i stale-code.wav", "09:59:59:00", "09:59:59:00"),
        (25, 0.0, "-i held-code.wav", "09:59:58:00", "09:59:58:00"),
        (25, 2.8, "-i before-code.wav", "10:00:00:10", "10:00:00:10"),
        (25, 0.0, "-ss 0.02 -i code.wav", "10:00:00:00", "10:00:00:00"),
        (100, 0.0, "-ss 0.07 -i code.wav", "10:00:00:07", "10:00:00:01"),
    ] {
        let pictures = format!("-itsoffset {start} -f lavfi -i color=s=16x16:r={rate}:d=0.2");
        folder.ffmpeg(&format!("{pictures} {sound} -c:a pcm_s16le -fps_mode passthrough a.mov"));
        assert_eq!(folder.log("a.mov")["address"], logged, "{sound}");
        let report = folder.run("check a.mov").stdout;
        assert!(report.contains(&format!("first picture        {checked}")), "{sound}: {report}");
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn code_on_another_channel_is_followed_or_named() {
    let folder = Folder::new();
    folder.code("code.wav", "10:00:00:00", "25", 75);
    folder.code("other.wav", "15:00:00:00", "25", 75);
    folder.ffmpeg("-i code.wav -i other.wav -lavfi amerge two.wav");
    let two = said(&folder.log("two.wav"), "address channel notes");
    assert!(two.starts_with("10:00:00:00 1 channel 2 has a second LTC, from 15:00:00:00"), "{two}");
    assert_eq!(said(&folder.log("two.wav --channel 2"), "address notes"), "15:00:00:00 null");
    let halves = "[0]atrim=end=0.4,pan=stereo|c0=c0[a];[0]atrim=0.4,pan=stereo|c1=c0[b]";
    folder
        .ffmpeg(&format!("-i code.wav -lavfi {halves};[a][b]concat=v=0:a=1,asetpts=N/SR/TB m.wav"));
    let moved = said(&folder.log("m.wav"), "address channel notes");
    assert!(moved.starts_with("10:00:00:00 2 its LTC moves to channel 2"), "{moved}");
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_still_gives_its_vitc_at_the_rate_of_its_system() {
    let folder = Folder::new();
    for (system, expected) in [(525, "01:02:03:04 vitc 29.97"), (625, "01:02:03:04 vitc 25")] {
        folder
            .run(&format!("vitc write a.y4m --frames 1 --start 01:02:03:04 --system {system}"))
            .ok();
        folder.ffmpeg("-i a.y4m a.png");
        assert_eq!(said(&folder.log("a.png"), "address source rate"), expected);
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn compressed_wav_has_its_own_length() {
    let folder = Folder::new();
    folder.code("code.wav", "10:00:00:00", "25", 50);
    folder.ffmpeg("-i code.wav -c:a adpcm_ms a.wav");
    let seconds = folder.log("a.wav")["seconds"].as_f64().unwrap();
    // The last block is filled out.
    assert!((2.0..2.05).contains(&seconds), "{seconds}");
}
