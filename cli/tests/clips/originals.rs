//! What `stamp` must never replace.

use crate::folder::Folder;

/// Two cards, each with a clip of one name.
fn cards() -> Folder {
    let folder = Folder::new();
    for (card, start) in [("shoot/a", "01:00:00:00"), ("shoot/b", "02:00:00:00")] {
        std::fs::create_dir_all(folder.path(card)).unwrap();
        folder.code(&format!("{card}/x.wav"), start, "24", 12);
    }
    folder
}

#[test]
fn an_original_is_kept_even_by_force() {
    let folder = cards();
    let originals = || ["shoot/a/x.wav", "shoot/b/x.wav"].map(|name| folder.load(name));
    let before = originals();
    let mut lines = vec![
        "shoot/a --out shoot/a",
        "shoot/a/x.wav --out shoot/b/../a",
        "shoot/a shoot/b --out shoot/b",
        "shoot --out shoot/b",
        "shoot/a --out hard",
    ];
    std::fs::create_dir(folder.path("hard")).unwrap();
    std::fs::hard_link(folder.path("shoot/a/x.wav"), folder.path("hard/x.wav")).unwrap();
    #[cfg(unix)]
    {
        use std::os::unix::fs::symlink;
        symlink("shoot/a", folder.path("link")).unwrap();
        std::fs::create_dir(folder.path("soft")).unwrap();
        symlink("../shoot/b/x.wav", folder.path("soft/x.wav")).unwrap();
        symlink("shoot/b/x.wav", folder.path("y.wav")).unwrap();
        lines.extend(["shoot/a --out link", "shoot/a y.wav --out soft"]);
    }
    for line in lines {
        assert_eq!(folder.run(&format!("stamp --force {line}")).status, Some(1), "{line}");
        assert!(originals() == before, "{line}");
    }
}

#[test]
fn clips_of_one_name_are_both_refused() {
    let folder = cards();
    folder.code("shoot/y.wav", "03:00:00:00", "24", 12);
    let outcome = folder.run("stamp shoot shoot/y.wav --out out --force");
    assert_eq!((outcome.status, outcome.stderr.matches("same name").count()), (Some(1), 2));
    assert!(folder.path("out/y.wav").exists() && !folder.path("out/x.wav").exists());
}

#[test]
fn a_rerun_works_but_another_file_is_kept() {
    let folder = cards();
    for line in ["stamp shoot/a --out out", "stamp shoot/a --out shoot/a/stamped"] {
        assert_eq!(folder.run(line).ok(), folder.run(line).ok());
    }
    let first = folder.load("out/x.wav");
    folder.run("stamp shoot/b --out out").refused(1, &["x.wav", "--force"]);
    assert!(folder.load("out/x.wav") == first);
    folder.run("stamp shoot/b --out out --force").ok();
    assert_eq!(folder.log("out")["header_address"], "02:00:00:00");
    assert_eq!(folder.path("out").read_dir().unwrap().count(), 1);
}
