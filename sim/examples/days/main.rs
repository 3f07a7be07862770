//! Shoots seeded random days with the whole recorder, and prints the oracle's verdict as a
//! Markdown table. It fails if any word is wrong, and names the seed of that day. Asked for one
//! frame, it shoots one day and also tells what happened in it.
//!
//! ```text
//! cargo run --release -p filmtc-sim --example days -- model|verilog [FRAMES [FIRST_SEED]]
//! ```

mod random;
mod story;

use std::collections::BTreeMap;
use std::error::Error;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use filmtc_model::cores::head::PulseSource;
use filmtc_model::host::recorder as map;
use filmtc_sim::Engine;
use filmtc_sim::film::{Day, ShotError, Verdict};

/// The least pictures in a day.
const DAY_FRAMES: u32 = 600;
const USAGE: &str = "usage: days model|verilog [FRAMES [FIRST_SEED]]";

#[derive(Clone, Copy, Default)]
struct Totals {
    days: usize,
    frames: usize,
    wrong: usize,
    broken: u64,
    bent: usize,
    covered: usize,
    worst_fog: f64,
}

impl Totals {
    fn add(&mut self, verdict: &Verdict) {
        self.days += 1;
        self.frames += verdict.frames;
        self.wrong += verdict.wrong.len();
        self.broken += verdict.rules_broken();
        self.bent += verdict.bent.len();
        self.covered += verdict.right.len();
        self.worst_fog = self.worst_fog.max(verdict.worst_fog);
    }

    fn print(&self, name: &str) {
        let Self { days, frames, wrong, broken, bent, covered, worst_fog } = *self;
        let (cover, fog) = (100.0 * covered as f64 / frames.max(1) as f64, 1e6 * worst_fog);
        println!(
            "| {name} | {days} | {frames} | {wrong} | {broken} | {bent} | {cover:.1}% | {fog:.0} µs |"
        );
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // Verilator's time goes by the cycle, and it builds the recorder anew for each day.
    let (engine, clock_hz) = match arguments.first().map(String::as_str) {
        Some("model") => (Engine::Model, 12_000_000),
        Some("verilog") => (Engine::Verilog, 4_000_000),
        _ => return Err(USAGE.into()),
    };
    let number = |place: usize, usual| {
        arguments.get(place).map_or(Ok(usual), |text| text.parse().map_err(|_| USAGE))
    };
    let (frames, seeds) = (number(1, 10_000)? as usize, AtomicU64::new(number(2, 0)?));

    // Each day counts as its nominal length here, so that the same days are shot on any computer.
    let planned = AtomicUsize::new(0);
    let table = Mutex::new((BTreeMap::<_, Totals>::new(), Totals::default()));
    let work = || -> Result<(), ShotError> {
        while planned.fetch_add(DAY_FRAMES as usize, Relaxed) < frames {
            let seed = seeds.fetch_add(1, Relaxed);
            let day = random::day(seed, DAY_FRAMES, clock_hz);
            let verdict = day.judge(&engine)?;
            if let Some(first) = verdict.wrong.first() {
                eprintln!(
                    "seed {seed}, {}: {} wrong words; {first}",
                    source(&day),
                    verdict.wrong.len()
                );
            }
            if frames == 1 {
                story::tell(&day, &verdict);
            }
            let (rows, all) = &mut *table.lock().expect("no worker has panicked");
            rows.entry(source(&day)).or_default().add(&verdict);
            all.add(&verdict);
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("no worker has panicked"))
    })?;

    let (rows, all) = table.into_inner()?;
    println!(
        "| PulseSource | Days | Frames | Wrong words | Rules broken | By words | Frames covered | Worst light on standing film |"
    );
    println!("|---|{}", "--:|".repeat(7));
    rows.iter().for_each(|(name, totals)| totals.print(name));
    all.print("all");
    if all.wrong == 0 { Ok(()) } else { Err(format!("{} words are wrong", all.wrong).into()) }
}

fn source(day: &Day) -> &'static str {
    match (
        PulseSource::from_code(day.settings.get(&map::SOURCE) as u8),
        day.settings.get(&map::INDEXED) == 1,
    ) {
        (PulseSource::Crystal, _) => "crystal",
        (source, _) if !source.is_tach() => "frame pulse",
        (_, true) => "tach with an index",
        (_, false) => "tach with none",
    }
}
