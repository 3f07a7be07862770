//! Many clips at once.

use crate::common::filmtc;
use crate::folder::{Folder, said};
use crate::headers::bwf;

#[test]
fn clips_come_in_order_and_a_bad_one_is_named() {
    let folder = Folder::new();
    let mut names = vec!["z.wav".to_owned(), "card/a/x.WAV".into()];
    names.extend((1..=100).map(|take| format!("card/take{take}.wav")));
    names.iter().for_each(|name| folder.save(name, bwf(0, "", &[])));
    for other in ["card/._take1.wav", "card/notes.txt", "card/.Trashes/old.wav", "card/README"] {
        folder.save(other, "no clip");
    }
    folder.save("card/take50b.mov", b"\0\0\0\x10ftypqt  \0\0\0\0\0\0\x10\0mdat");
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path("card/a/loop")).unwrap();
    let outcome = folder.run("log z.wav card --format csv");
    let files = outcome.stdout.lines().skip(1).map(|row| row.split(',').next().unwrap());
    assert_eq!(files.map(|file| file.replace('\\', "/")).collect::<Vec<_>>(), names);
    outcome.refused(1, &["take50b.mov", "moov"]);
}

#[test]
fn what_is_no_clip_is_refused() {
    let folder = Folder::new();
    folder.save("none/notes.txt", "some words\n".repeat(1000));
    folder.save("empty.wav", "");
    folder.run("log none").refused(1, &["no clips", "none"]);
    for name in ["empty.wav", "missing.mov", "none/notes.txt"] {
        folder.run(&format!("log {name}")).refused(1, &["cannot read", name]);
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs ffmpeg"]
fn a_name_is_never_a_flag_a_protocol_or_a_formula() {
    let folder = Folder::new();
    folder.code("code.wav", "10:00:00:00", "25", 25);
    folder.movie("25", 1.0, "-i code.wav -c:a flac a.mkv");
    for name in ["-i.mkv", "concat:a.mkv|b.mkv", "=1+1,\".mkv"] {
        folder.save(name, folder.load("a.mkv"));
        let log = |format| filmtc(folder.0.path(), &["log", "--format", format, "--", name]);
        assert_eq!(log("json").json()[0]["file"], name);
        assert_eq!(said(&log("json").json()[0], "address"), "10:00:00:00");
        for row in [log("csv").ok(), log("ale").ok()] {
            assert!(!row.lines().last().unwrap().trim_matches('"').starts_with(['=', '-']));
        }
    }
}
