//! The rule, for every kind of output.

use std::fs;
use std::io::Write;
use std::process::Stdio;

use crate::common::{Outcome, filmtc};
use crate::{Folder, WRITERS};

#[test]
fn somebody_elses_file_is_replaced_only_by_force() {
    for (line, name) in WRITERS {
        let folder = Folder::new();
        folder.save(name, "mine");
        folder.keeps(line, name, "own output");
        folder.run(&format!("{line} --force")).ok();
        assert_ne!(folder.load(name), b"mine");
    }
    for name in ["top.v", "top.pcf", "top.bin", "report.json"] {
        let folder = Folder::new();
        folder.save(name, "mine");
        folder.keeps("build --board icestick --out .", name, "own output");
        folder.would_build("--force");
    }
}

#[test]
fn an_empty_file_and_our_own_are_replaced_until_they_are_edited() {
    for (line, name) in WRITERS {
        let folder = Folder::new();
        folder.save(name, "");
        folder.run(line).ok();
        folder.run(line).ok();
        let ours = folder.load(name);
        let mut changed = ours.clone();
        changed[ours.len() / 2] ^= 1;
        let added = [&ours[..], b"# mine\n"].concat();
        let much_added = [&ours[..], &[b' '; 5000]].concat();
        for edited in [&changed, &added, &much_added, &ours[..ours.len() - 9]] {
            folder.save(name, edited);
            folder.keeps(line, name, "");
        }
    }
}

#[test]
fn a_refusal_names_every_file_that_force_would_replace() {
    let folder = Folder::new();
    ["a.wav", "a.vcd"].iter().for_each(|name| folder.save(name, "mine"));
    folder.run("shoot a.wav --vcd a.vcd").refused(1, &["a.wav", "a.vcd", "--force"]);
}

#[test]
fn a_list_of_packets_is_ours_only_as_one_unbroken_run() {
    let folder = Folder::new();
    let ours = folder.run("atc write --frames 3 --key KJ1234567890").ok();
    let lines: Vec<&str> = ours.split_inclusive('\n').collect();
    let without_a_frame = [&lines[..4], &lines[8..]].concat().concat();
    for edited in [ours.repeat(2), ours.to_lowercase(), lines[1..].concat(), without_a_frame] {
        folder.save("a.txt", edited);
        folder.keeps("atc write a.txt", "a.txt", "own output");
    }
    folder.save("a.txt", ours);
    folder.run("atc write a.txt").ok();
}

#[test]
fn stamped_pictures_are_replaced_only_by_another_stamped_copy() {
    let folder = Folder::new();
    folder.run("vitc write a.y4m --frames 1").ok();
    folder.run("vitc write a.y4m --input in.y4m").ok();
    folder.keeps("vitc write a.y4m", "a.y4m", "pictures");
    folder.keeps("encode a.y4m", "a.y4m", "pictures");
    folder.run("vitc write b.y4m --input a.y4m").ok();
    folder.run("vitc write b.y4m --input in.y4m").ok();

    // What is stamped in place has no original.
    folder.run("vitc write in.y4m --input in.y4m --force").ok();
    folder.keeps("vitc write in.y4m --input a.y4m", "in.y4m", "own output");
}

#[test]
#[cfg(unix)]
fn an_input_is_kept_by_whatever_name() {
    let folder = Folder::new();
    folder.run("vitc write a.y4m --input in.y4m").ok();
    fs::hard_link(folder.path("a.y4m"), folder.path("hard.y4m")).unwrap();
    std::os::unix::fs::symlink("a.y4m", folder.path("soft.y4m")).unwrap();
    for name in ["a.y4m", "./a.y4m", "hard.y4m", "soft.y4m"] {
        folder.keeps(&format!("vitc write {name} --input a.y4m"), name, "also an input");
        folder.keeps(&format!("vitc write a.y4m --input {name}"), "a.y4m", "also an input");
    }
    let mut redirected = folder.command("vitc write a.y4m --input -");
    redirected.stdin(fs::File::open(folder.path("a.y4m")).unwrap());
    Outcome::of(&mut redirected).refused(1, &["a.y4m", "also an input", "--force"]);

    fs::hard_link(folder.path("in.wav"), folder.path("in.svg")).unwrap();
    folder.keeps("check in.wav --plot in.svg", "in.svg", "also an input");
}

#[test]
#[cfg(unix)]
fn one_file_for_two_outputs_is_a_wrong_call_even_with_force() {
    let folder = Folder::new();
    fs::hard_link(folder.path("in.wav"), folder.path("hard.vcd")).unwrap();
    std::os::unix::fs::symlink("new.wav", folder.path("soft.vcd")).unwrap();
    for names in ["in.wav --vcd hard.vcd", "new.wav --vcd soft.vcd", "- --vcd -"] {
        folder.run(&format!("shoot {names} --force")).refused(2, &["two outputs"]);
    }
}

#[test]
#[cfg(unix)]
fn devices_are_written_and_links_are_followed() {
    let folder = Folder::new();
    for line in ["encode", "vitc write --frames 1", "atc write", "check in.wav --plot"] {
        folder.run(&format!("{line} /dev/null")).ok();
    }
    std::os::unix::fs::symlink("new.txt", folder.path("link.txt")).unwrap();
    folder.run("atc write link.txt").ok();
    assert!(folder.path("link.txt").is_symlink());
    assert_eq!(folder.run("atc write /dev/stdout").ok().as_bytes(), folder.load("new.txt"));
}

#[test]
fn a_file_that_appears_during_the_work_is_kept() {
    let folder = Folder::new();
    let mut command = folder.command("vitc write a.y4m --input -");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while fs::read_dir(folder.0.path()).unwrap().count() < 3 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    folder.save("a.y4m", "mine");
    child.stdin.take().unwrap().write_all(&folder.load("in.y4m")).unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(1));
    assert_eq!(folder.load("a.y4m"), b"mine");
}

#[test]
fn a_sealed_picture_has_no_bad_chunk() {
    let folder = Folder::new();
    folder.run("shoot a.wav --frames 1 --picture a.png").ok();
    let png = png::Decoder::new(std::io::Cursor::new(folder.load("a.png"))).read_info().unwrap();
    // The decoder leaves out a text chunk whose CRC is wrong.
    assert!(png.info().uncompressed_latin1_text[0].text.starts_with("filmtc:"));
}

#[test]
#[ignore = "needs the iCE40 tools"]
fn a_build_is_replaced_until_one_of_its_files_is_changed() {
    let folder = Folder::new();
    folder.save("top.bin", "mine");
    filmtc(folder.0.path(), &["build", "--board", "icestick", "--out", ".", "--force"]).ok();
    let report: filmtc_boards::BuildReport =
        serde_json::from_slice(&folder.load("report.json")).unwrap();
    assert_eq!(report.format, 1);
    for name in ["top.v", "top.pcf", "top.bin", "report.json"] {
        folder.would_build("");
        let ours = folder.load(name);
        folder.save(name, [&ours[..], b"\n"].concat());
        folder.keeps("build --board icestick --out .", name, "");
        folder.save(name, ours);
    }
}
