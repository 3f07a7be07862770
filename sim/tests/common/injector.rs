//! Shows that a core's benches can fail: puts faults into its generated Verilog, one at a time,
//! and expects a bench to see each.

#[path = "slips.rs"]
mod slips;

use std::cell::OnceCell;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;
use std::{fs, io};

use filmtc_gateware::{Config, Core, verilog};
use filmtc_sim::{Engine, Error};
use rand::Rng;
use sha2::{Digest, Sha256};

use crate::common::rng;
use slips::{Slip, slips, weave};

/// The faults drawn for each core, if it has so many places for one.
const DRAWN: usize = 16;

/// The faults that change no output: a paragraph with the reason, and under it those that it
/// explains, indented.
const EQUIVALENT: &str = include_str!("equivalent_faults.txt");

pub type Bench = fn(&Engine) -> Result<(), Error>;

/// Benches that all run one design in one configuration.
pub struct Rig {
    verilog: String,
    path: &'static str,
    benches: Vec<Bench>,
}

impl Rig {
    /// The design is `C`, and the core is its instance `path`, or all of it if that is empty.
    pub fn of<C: Core>(config: &Config<C>, path: &'static str, benches: &[Bench]) -> Self {
        Self { verilog: verilog::<C>(config), path, benches: benches.to_vec() }
    }

    /// The benches, quickest first. Each must pass on `sound`, or it would catch every fault.
    fn passing(&self, sound: &Engine) -> Vec<Bench> {
        // The first to run would be charged for the build.
        let time = |bench: Bench| {
            let start = Instant::now();
            bench(sound).unwrap_or_else(|error| panic!("with no fault: {error}"));
            start.elapsed()
        };
        let mut benches = self.benches.clone();
        time(benches[0]);
        benches.sort_by_cached_key(|&bench| time(bench));
        benches
    }
}

/// Whether any of `benches` fails on `engine`: by an assertion, or by differing from the model.
pub fn caught(benches: &[Bench], engine: &Engine) -> bool {
    benches.iter().any(|bench| match catch_unwind(AssertUnwindSafe(|| bench(engine))) {
        Ok(Ok(())) => false,
        Ok(Err(Error::Mismatch(mismatch))) => fs::remove_file(&mismatch.vcd).is_ok(),
        Ok(Err(error)) => panic!("{error}"),
        Err(_) => true,
    })
}

/// Prints a row of the table that `scripts/mutate` gathers, past the harness's capture.
pub fn report(core: &str, places: usize, [caught, equivalent, survived]: [usize; 3]) {
    let faults = caught + equivalent + survived;
    let row =
        format!("\n| `{core}` | {places} | {faults} | {caught} | {equivalent} | {survived} |\n");
    io::stdout().write_all(row.as_bytes()).expect("the output is open");
}

/// The slips in a core, but for those in the instances `except`, which get faults of their own.
fn own_slips<'a>(rig: &'a Rig, except: &[&str]) -> Vec<Slip<'a>> {
    let mut slips = slips(&rig.verilog, rig.path);
    for other in except {
        let count = slips.len();
        slips.retain(|slip| !format!("{}$", slip.instance).starts_with(&format!("{other}$")));
        assert!(slips.len() < count, "there is no instance `{other}`");
    }
    assert!(!slips.is_empty(), "there is no logic in `{}`", rig.path);
    slips
}

/// Draws faults in `core`, leaving out the instances `except`, and fails unless each is caught in
/// one of the `rigs` or is known to be equivalent.
pub fn inject(core: &str, except: &[&str], rigs: &[Rig]) {
    let mut drawn = own_slips(&rigs[0], except);
    let (places, prefix) = (drawn.len(), format!("  {core}/"));
    let excuses = Vec::from_iter(EQUIVALENT.lines().filter_map(|line| line.strip_prefix(&prefix)));
    for excuse in &excuses {
        assert!(drawn.iter().any(|slip| slip.name == *excuse), "there is no `{excuse}`");
    }
    // A slip's lot depends on no other line, so a change to a core keeps most of its faults.
    let salt = rng(1).r#gen::<u64>();
    drawn.sort_by_cached_key(|slip| Sha256::digest(format!("{salt} {}", slip.name)).to_vec());
    drawn.truncate(DRAWN);

    let selector = format!("{}/fault-in-{core}", env!("CARGO_TARGET_TMPDIR"));
    let select = |number: usize| fs::write(&selector, format!("{number:x}\n")).unwrap();
    let build = |rig: &Rig| {
        let slips = own_slips(rig, except);
        let same = |drawn: &Slip| {
            let place =
                |slip: &&Slip| (slip.instance, slip.number) == (drawn.instance, drawn.number);
            slips.iter().find(place).expect("every rig has the same logic")
        };
        let woven = weave(&rig.verilog, &Vec::from_iter(drawn.iter().map(same)), &selector);
        let engine = Engine::Source(woven.into());
        select(0);
        (rig.passing(&engine), engine)
    };
    // A rig is built only once a fault has got past those before it.
    let built = vec![OnceCell::new(); rigs.len()];

    let (mut counts, mut complaints) = ([0; 3], Vec::new());
    for (number, Slip { name, .. }) in (1..).zip(&drawn) {
        let seen = rigs.iter().zip(&built).any(|(rig, built)| {
            let (benches, engine) = built.get_or_init(|| build(rig));
            select(number);
            caught(benches, engine)
        });
        let (column, complaint) = match (seen, excuses.contains(&name.as_str())) {
            (true, false) => (0, None),
            (true, true) => (0, Some("caught, so not equivalent")),
            (false, true) => (1, None),
            (false, false) => (2, Some("survived")),
        };
        counts[column] += 1;
        complaints.extend(complaint.map(|complaint| format!("{complaint}:\n{prefix}{name}")));
    }
    report(core, places, counts);
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n"));
}
