use std::process::Command;

use crate::common::Outcome;
use crate::folder::Folder;
use crate::headers::bwf;

/// The name, first frame and length of each clip in the log of `line`, by OpenTimelineIO.
fn loaded(folder: &Folder, line: &str) -> String {
    folder.save("log.ale", folder.run(&format!("log --format ale {line}")).ok());
    let script = "import sys, opentimelineio as otio\n\
        clips = otio.adapters.read_from_file(sys.argv[1])\n\
        for clip in clips: \
        print(clip.name, round(clip.source_range.start_time.value), round(clip.duration().value))";
    let python = std::env::var_os("FILMTC_PYTHON").unwrap_or("python3".into());
    Outcome::of(Command::new(python).args(["-c", script]).arg(folder.path("log.ale"))).ok()
}

#[test]
#[ignore = "needs ffmpeg and otio-ale-adapter"]
fn opentimelineio_loads_the_log() {
    let folder = Folder::new();
    folder.movie("25", 0.4, "-timecode 01:00:00:24 a.mov");
    folder.movie("50", 0.4, "-timecode 02:00:00:48 b.mov");
    folder.movie("25", 0.4, "-timecode 23:59:59:20 c.mov");
    folder.save("d.wav", bwf(1_728_001_920, "", &[]));
    folder.code("e.wav", "00:00:01;15", "29.97", 30);
    assert_eq!(
        loaded(&folder, "."),
        "a 90024 10\nb 180024 10\nc 2159995 10\nd 900001 25\ne 37 25\n"
    );
    let warned = folder.run("log . --format ale").stderr;
    assert!(warned.lines().count() == 1 && warned.contains("e.wav"), "{warned}");
    assert_eq!(loaded(&folder, "e.wav"), "e 45 30\n");
    assert_eq!(loaded(&folder, "e.wav --rate 30"), "e 45 30\n");
    // 36,000.04 seconds are 863,137.8 frames at 24000/1001.
    assert_eq!(loaded(&folder, "d.wav --rate 23.976"), "d 863137 24\n");
}
