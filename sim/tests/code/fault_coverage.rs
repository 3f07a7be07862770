//! No core goes without injected faults.

use std::fs;

use filmtc_sim::export::CATALOG;

/// The cores in the manual's table of those that are promised but not exported, named as the
/// exported ones are.
fn promised() -> Vec<String> {
    let manual =
        fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/reference/cores.md"))
            .unwrap();
    let section = manual.split("\n## ").find(|it| it.starts_with("What is promised")).unwrap();
    let cells = section.lines().filter_map(|row| row.split('|').nth(1));
    let hyphenated = |name: &str| {
        let words =
            name.chars().flat_map(|it| it.is_uppercase().then_some('-').into_iter().chain([it]));
        String::from_iter(words.skip(1)).to_lowercase()
    };
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(hyphenated).collect()
}

#[test]
fn every_promised_core_gets_injected_faults() {
    let targets = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests")).unwrap();
    let files = targets.map(|target| target.unwrap().path().join("injected_faults.rs"));
    let text = String::from_iter(files.filter_map(|file| fs::read_to_string(file).ok()));
    let text = String::from_iter(text.split_whitespace());

    let mut cores = promised();
    assert!(cores.contains(&"glitch-filter".to_owned()), "{cores:?}");
    cores.extend(CATALOG.iter().map(|entry| entry.name.to_owned()));
    cores.retain(|core| !text.contains(&format!("inject(\"{core}\",")));
    assert!(cores.is_empty(), "no faults are injected into {cores:?}");
}
