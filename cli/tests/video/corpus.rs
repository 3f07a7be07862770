//! Other people's pictures and captures.

use filmtc_model::Counting;
use serde_json::Value;

use crate::{Folder, common};

/// The addresses in a file, which is read without a warning.
fn addresses(command: &str, name: &str) -> Vec<String> {
    let path = common::corpus(&format!("{command}/{name}"));
    let outcome =
        Folder::new().run(&format!("{command} read --format json"), &[path.to_str().unwrap()]);
    assert_eq!(outcome.stderr, "");
    let address = |record: &Value| record["address"].as_str().unwrap().to_owned();
    outcome.json().iter().map(address).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn lines_from_a_tape() {
    assert_eq!(addresses("vitc", "qctools-720x4.gray8"), ["01:52:43;05"; 4]);
}

#[test]
#[ignore = "needs the corpus and ffmpeg"]
fn lines_that_fill_a_narrow_picture() {
    let expected = (0..251 * 4).map(|line| Counting::Frames25.address(line / 4).to_string());
    assert_eq!(addresses("vitc", "unai-360x4-251-frames.png"), Vec::from_iter(expected));
}

#[test]
#[ignore = "needs the corpus and ffmpeg"]
fn video_of_other_rates_and_layouts() {
    for (name, expected) in [
        ("vitc-24fps.mkv", "24 01:00:00:18-01:00:01:06"),
        ("vitc-pal-fields.mkv", "25 10:00:00:10-10:00:00:16"),
        ("bob5994.mkv", "29.97 01:00:00:00-01:00:01:00"),
        ("vitc-486.png", "29.97 01:02:03:04-01:02:03:05"),
        ("vitc-two-codes.mkv", "25 10:00:00:00-10:00:00:12"),
    ] {
        let folder = Folder::new();
        std::fs::copy(common::corpus(&format!("../faults/{name}")), folder.path(name)).unwrap();
        assert_eq!(crate::rates::log(&folder, name, &[]).0, expected);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn captures() {
    for (name, count, first, last) in [
        ("misc_anc_2110-40.pcap", 3598, "01:04:33;23", "01:05:03;24"),
        ("ST2110-40_ancillary_data.pcap", 500, "07:39:12;24", "07:39:16;28"),
    ] {
        let found = addresses("atc", name);
        assert_eq!((found.len(), &*found[0], &*found[found.len() - 1]), (count, first, last));
    }
}
