use std::fs::File;
use std::process::Command;

use crate::common::Outcome;
use crate::{Folder, TRANSFER, column};

fn ffmpeg(folder: &Folder, arguments: &str) -> String {
    let mut command = Command::new("ffmpeg");
    command.envs(folder.1.iter().map(|path| ("PATH", path)));
    command.current_dir(folder.0.path()).args(["-v", "error", "-y"]).args(arguments.split(' '));
    Outcome::of(&mut command).ok()
}

/// The addresses that ffmpeg's own reader finds, after `filter`.
fn readvitc(folder: &Folder, name: &str, filter: &str) -> String {
    let printed =
        ffmpeg(folder, &format!("-i {name} -vf {filter},readvitc,metadata=print:file=- -f null -"));
    printed
        .lines()
        .filter_map(|line| line.strip_prefix("lavfi.readvitc.tc_str="))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
#[ignore = "needs ffmpeg"]
fn readvitc_finds_the_video_line_and_no_other() {
    for folder in Folder::with_each_ffmpeg() {
        for flags in ["--depth 8", "--depth 10"] {
            let transfer =
                "--start 00:00:59;28 --key KJ1234567890 --production 14:30:00:00 --frames 3";
            folder.run(&format!("vitc write t.y4m {transfer} {flags}"), &[]).ok();
            assert_eq!(readvitc(&folder, "t.y4m", "null"), "00:00:59;28 00:00:59;29 00:01:00;02");
            assert_eq!(readvitc(&folder, "t.y4m", "crop=720:64:0:16"), "");
        }
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn archive_formats_read_the_same_as_y4m() {
    for folder in Folder::with_each_ffmpeg() {
        folder.video(5, "--depth 10");
        let expected = folder.lines("t.y4m");
        for (codec, name) in [
            ("ffv1", "a.mkv"),
            ("v210", "b.mov"),
            ("prores_ks", "-http:c.MOV"),
            ("ffv1 -pix_fmt bgr0", "d.mkv"),
            ("mpeg2video -q:v 4 -pix_fmt yuv420p -vf scale=640:512,noise=alls=20:allf=t", "e.mkv"),
        ] {
            ffmpeg(&folder, &format!("-i t.y4m -c:v {codec} file:{name}"));
            assert_eq!(folder.lines(name), expected, "{codec}");
        }
        let mut piped = folder.command();
        piped
            .args(["vitc", "read", "-", "--format=json"])
            .stdin(File::open(folder.path("a.mkv")).unwrap());
        assert_eq!(Outcome::of(&mut piped).json(), expected);

        let whole = folder.load("a.mkv");
        folder.save("cut.mkv", &whole[..whole.len() * 3 / 4]);
        let outcome = folder.run("vitc read cut.mkv", &[]);
        assert!(outcome.stdout.lines().count() >= 12);
        outcome.refused(0, &["warning", "cut.mkv"]);
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn any_video_can_be_stamped() {
    for folder in Folder::with_each_ffmpeg() {
        ffmpeg(&folder, "-f lavfi -i testsrc2=720x486:30000/1001 -frames 2 -c:v v210 in.mov");
        folder.run("vitc read in.mov", &[]).refused(1, &["no VITC", "in.mov"]);
        for _ in 0..2 {
            folder.run("vitc write out.y4m --input in.mov", &TRANSFER).ok();
        }
        assert_eq!(readvitc(&folder, "out.y4m", "null"), "01:00:00:00 01:00:00:01");
        assert_eq!(column(&folder.lines("out.y4m"), "film", "offset"), "12 12 13 13");
        let hash = |arguments| ffmpeg(&folder, &format!("{arguments} -f md5 -"));
        assert_eq!(hash("-i out.y4m -vf crop=720:486:0:32"), hash("-i in.mov"));
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn what_is_no_video_is_named() {
    for folder in Folder::with_each_ffmpeg() {
        ffmpeg(&folder, "-f lavfi -i sine -t 0.1 sound.wav");
        folder.run("vitc read sound.wav", &[]).refused(1, &["sound.wav", "no video"]);
        folder.save("junk.mov", [7; 5000]);
        folder.run("vitc read junk.mov", &[]).refused(1, &["junk.mov", "cannot decode"]);
        for name in ["notes.txt", "notes.NFO", "notes.bin", "notes.idf"] {
            folder.save(name, "Some text.\n".repeat(320_000));
            folder.run("vitc read", &[name]).refused(1, &[name, "cannot decode"]);
        }
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_transfer_is_one_event_after_any_filter_that_keeps_its_lines() {
    let folder = Folder::new();
    folder.video(70, "");
    ffmpeg(&folder, "-i t.y4m -vf crop=720:64:0:0 top.y4m");
    for filter in [
        "separatefields",
        "separatefields,scale=720:64:flags=neighbor",
        "yadif=0",
        "yadif=1",
        "bwdif=1",
        "yadif=1:parity=tff",
        "fps=60000/1001",
        "detelecine=pattern=23",
        "fps=24000/1001",
    ] {
        ffmpeg(&folder, &format!("-i top.y4m -vf {filter} new.y4m"));
        let ale = folder.run("vitc read new.y4m --format ale", &[]).ok();
        let titles = ["Start", "End", "KN Start", "KN End", "Film TC"];
        let events = crate::ale::events(&ale);
        let events: Vec<_> =
            events.iter().map(|it| titles.map(|title| it[title]).join(" ")).collect();
        let whole = "01:00:00:00 01:00:02:10 KJ123456-7890+12 KJ123456-7894+03 14:30:00:00";
        assert_eq!(events, [whole], "{filter}");
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn each_subtitle_is_up_while_its_frame_is_shown() {
    let folder = Folder::new();
    folder.video(32, "");
    ffmpeg(&folder, "-i t.y4m -vf crop=720:32:0:0,separatefields fields.y4m");
    for name in ["t.y4m", "fields.y4m"] {
        folder.save("t.srt", folder.run("vitc read --format srt", &[name]).ok());
        let text = ffmpeg(&folder, "-i t.srt -f webvtt -");
        assert_eq!(text.matches("-->").count(), 32);
        // Frame 31 lasts from 31 to 32 times 1001/30000 seconds.
        let last =
            "00:01.034 --> 00:01.067\n01:00:01:01\nKJ12 3456 7892+05\nproduction 14:30:01:01";
        assert!(text.replace('\r', "").trim_end().ends_with(last), "{text}");
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_gap_in_the_timestamps_adds_no_frame() {
    for folder in Folder::with_each_ffmpeg() {
        folder.video(5, "");
        ffmpeg(&folder, "-i t.y4m -vf setpts=PTS+10*floor(N/3) -c:v ffv1 gap.mkv");
        assert_eq!(folder.lines("gap.mkv"), folder.lines("t.y4m"));
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn what_ffmpeg_makes_of_our_files_is_not_ours() {
    for folder in Folder::with_each_ffmpeg() {
        for (command, ours, copy) in
            [("vitc write", "a.y4m", "b.y4m"), ("encode", "a.wav", "b.wav")]
        {
            folder.run(command, &[ours, "--frames", "2"]).ok();
            ffmpeg(&folder, &format!("-i {ours} {copy}"));
            folder.run(command, &[copy]).refused(1, &[copy, "--force"]);
        }
    }
}

#[test]
#[cfg(unix)]
fn an_ffmpeg_without_fps_mode_is_given_vsync() {
    let mut folder = Folder::new();
    folder.video(1, "");
    folder.save("a.mkv", "not Y4M");
    let script = r#"case "$*" in *-h\ long) echo -vsync;; *-vsync*) /bin/cat t.y4m;; esac"#;
    let install = r#"printf '#!/bin/sh\n%s\n' "$0" > ffmpeg && chmod +x ffmpeg"#;
    Outcome::of(Command::new("sh").current_dir(&folder.0).args(["-c", install, script])).ok();
    folder.1 = Some(folder.0.path().into());
    assert_eq!(folder.lines("a.mkv"), folder.lines("t.y4m"));
}
