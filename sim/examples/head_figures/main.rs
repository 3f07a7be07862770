//! Measures the figures in `docs/reference/head-figures.md`, and prints them as Markdown tables.
//!
//! ```text
//! cargo run --release -p filmtc-sim --example head_figures -- soak [FRAMES]
//! cargo run --release -p filmtc-sim --example head_figures -- verilog [FRAMES]
//! cargo run --release -p filmtc-sim --example head_figures -- tolerance [FRAMES]
//! cargo run --release -p filmtc-sim --example head_figures -- cameras
//! ```

mod cameras;

use std::error::Error;

use filmtc_model::check::Rule;
use filmtc_model::cores::head::{MotionTable, PulseSource};
use filmtc_model::{CodeType, Rate};
use filmtc_sim::Engine;
use filmtc_sim::film::{Claw, Footage, Movement, Shot, Tach, Wobble, WrongWord};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The pitch of a frame of 16 mm film, and of 4-perf 35 mm, in micrometres.
const PITCHES: [f64; 2] = [7620.0, 19_000.0];

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let table = arguments.next().unwrap_or_default();
    let frames: Option<u32> = arguments.next().map(|text| text.parse()).transpose()?;
    match table.as_str() {
        "soak" => soak(frames.unwrap_or(10_000)),
        "verilog" => verilog(frames.unwrap_or(24)),
        "tolerance" => tolerance(frames.unwrap_or(24)),
        "cameras" => cameras(),
        _ => Err("name a table: soak, verilog, tolerance or cameras".into()),
    }
}

/// Each type on the transport that it is meant for, with each source.
fn shots(frames: u32) -> Vec<(String, Shot)> {
    let claw = Movement::Claw(Claw::default());
    let sources = ["crystal", "frame pulse", "quadrature, 10", "tach and direction, 10"];
    let mut shots = Vec::new();
    for (kind, movement, code_type) in
        [("C, continuous", Movement::Continuous, CodeType::C), ("B, claw", claw, CodeType::B)]
    {
        for (name, &source) in sources.iter().zip(PulseSource::ALL) {
            shots.push((format!("{kind} | {name}"), Shot::new(movement, source, code_type)));
        }
    }
    let mut on_film = Shot::new(claw, PulseSource::Quadrature, CodeType::B);
    on_film.sensors.tach = Some(Tach::new(254, true));
    on_film.sensors.tach.iter_mut().for_each(|tach| tach.on_film = true);
    shots.push(("B, claw | quadrature on the film, 254".into(), on_film));
    shots.iter_mut().for_each(|(_, shot)| shot.frames = frames);
    shots
}

fn on_film(shot: &Shot) -> bool {
    shot.sensors.tach.is_some_and(|tach| tach.on_film)
}

/// The faults of a good transport, across midnight.
fn roughen(shot: &mut Shot) -> Result<()> {
    shot.start = "23:59:59:12".parse()?;
    shot.transport.wow = Wobble::new(0.0005, 1.3);
    shot.transport.flutter = Wobble::new(0.001, 11.0);
    (shot.sensors.jitter, shot.sensors.bounce) =
        if on_film(shot) { (2e-7, 4e-6) } else { (5e-6, 1e-4) };
    Ok(())
}

/// The developed film, and how many of its pictures lack a right word or have a wrong one.
fn shoot(shot: &Shot, engine: &Engine) -> Result<(Footage, usize)> {
    let mut footage = shot.shoot(engine, |_| {})?;
    footage.track.trim(shot.frames);
    let blank = shot.frames as usize - footage.verdict.covered(0..shot.frames.into());
    let beyond = |word: &&WrongWord| !(0..shot.frames.into()).contains(&word.picture);
    let lost = blank + footage.verdict.wrong.iter().filter(beyond).count();
    Ok((footage, lost))
}

/// Cameras with one pulse a frame, on the whole recorder.
fn cameras() -> Result<()> {
    println!(
        "| Transport | Frames | With a word | Wrong words | Words that break a rule | Worst light on standing film |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for camera in cameras::ALL {
        let verdict = camera.judge()?;
        let (wrong, bent, fog) = (verdict.wrong.len(), verdict.bent.len(), 1e6 * verdict.worst_fog);
        let (name, frames, cover) = (camera.name, camera.frames, 100.0 * camera.cover(&verdict));
        println!("| {name} | {frames} | {cover:.0}% | {wrong} | {bent} | {fog:.0} µs |");
    }
    Ok(())
}

fn soak(frames: u32) -> Result<()> {
    println!(
        "| Type, transport | PulseSource | Words lost or wrong | Violations | Worst bit to bit | Worst edge, 16 mm | 35 mm | Fog |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for (name, mut shot) in shots(frames) {
        roughen(&mut shot)?;
        let (Footage { track, .. }, lost) = shoot(&shot, &Engine::Model)?;
        let report = track.judge(Rate::Fps24);
        let rule = if shot.code_type == CodeType::B { Rule::BitLength } else { Rule::Spacing };
        let margin = report.tally(rule).worst.ok_or("no bit was measured")?.0.value;
        let error = track.words(shot.code_type).iter().map(|word| word.error).fold(0.0, f64::max);
        let [narrow, wide] = PITCHES.map(|pitch| pitch * error);
        let (violations, uneven, fog) =
            (report.violations(), 5.0 - 100.0 * margin, 1e6 * track.fog);
        println!(
            "| {name} | {lost} | {violations} | {uneven:.1}% | {narrow:.0} µm | {wide:.0} µm | {fog:.0} µs |"
        );
    }
    Ok(())
}

fn verilog(frames: u32) -> Result<()> {
    println!(
        "| Type, transport | PulseSource | Words lost or wrong | Violations | Equal to the model |"
    );
    println!("|---|---|--:|--:|---|");
    for (name, mut shot) in shots(frames) {
        roughen(&mut shot)?;
        shot.traced = f64::INFINITY;
        let ((model, _), (found, lost)) =
            (shoot(&shot, &Engine::Model)?, shoot(&shot, &Engine::Verilog)?);
        let violations = found.track.judge(Rate::Fps24).violations();
        println!("| {name} | {lost} | {violations} | {} |", model.outputs == found.outputs);
    }
    Ok(())
}

/// One way for a transport to be wrong. `apply` says whether the shot can be wrong that way.
struct Flaw {
    heading: &'static str,
    /// The most that is tried.
    limit: f64,
    apply: fn(&mut Shot, f64) -> bool,
}

fn flutter(shot: &mut Shot, percent: f64, hertz: f64) -> bool {
    shot.transport.flutter = Wobble::new(percent / 100.0, hertz);
    true
}

/// Changes the claw, and leaves the head with the table that it had.
fn mismatch(shot: &mut Shot, change: impl FnOnce(&mut Claw)) -> bool {
    let Movement::Claw(claw) = &mut shot.transport.movement else { return false };
    change(claw);
    let mut stroke = filmtc_model::cores::head::Stroke::default();
    stroke.delay = shot.sensors.tach.map_or(0.0, |tach| -180.0 / f64::from(tach.pulses));
    shot.table = MotionTable::harmonic(stroke).ok();
    true
}

const FLAWS: [Flaw; 7] = [
    Flaw {
        heading: "Wow at 1.3 Hz, %",
        limit: 25.0,
        apply: |shot, percent| flutter(shot, percent, 1.3),
    },
    Flaw {
        heading: "Flutter at 11 Hz, %",
        limit: 25.0,
        apply: |shot, percent| flutter(shot, percent, 11.0),
    },
    Flaw {
        heading: "At 97 Hz, %",
        limit: 25.0,
        apply: |shot, percent| flutter(shot, percent, 97.0),
    },
    Flaw {
        heading: "Jitter, ± µs",
        limit: 500.0,
        apply: |shot, microseconds| {
            shot.sensors.jitter = microseconds / 1e6;
            shot.source != PulseSource::Crystal
        },
    },
    Flaw {
        heading: "Curve, % cycloidal",
        limit: 100.0,
        apply: |shot, percent| mismatch(shot, |claw| claw.curve = percent / 100.0),
    },
    Flaw {
        heading: "Pull-down, ± °",
        limit: 30.0,
        apply: |shot, degrees| mismatch(shot, |claw| claw.shutter += degrees),
    },
    Flaw {
        heading: "Pulse phase, ± °",
        limit: 30.0,
        apply: |shot, degrees| !on_film(shot) && mismatch(shot, |claw| claw.delay = degrees),
    },
];

fn tolerance(frames: u32) -> Result<()> {
    println!("| Type, transport | PulseSource | {} |", FLAWS.map(|flaw| flaw.heading).join(" | "));
    println!("|---|---|{}", "--:|".repeat(FLAWS.len()));
    for (name, shot) in shots(frames) {
        let cells =
            FLAWS.iter().map(|flaw| most_tolerated(&shot, flaw)).collect::<Result<Vec<_>>>()?;
        println!("| {name} | {} |", cells.join(" | "));
    }
    Ok(())
}

/// The most of `flaw` that loses no word and breaks no rule, to within 6%.
fn most_tolerated(shot: &Shot, flaw: &Flaw) -> Result<String> {
    if !(flaw.apply)(&mut shot.clone(), 0.0) {
        return Ok(String::new());
    }
    let signs: &[f64] = if flaw.heading.ends_with('°') { &[1.0, -1.0] } else { &[1.0] };
    let passes = |amount: f64| -> Result<bool> {
        for sign in signs {
            let mut shot = shot.clone();
            (flaw.apply)(&mut shot, sign * amount);
            // A mismatch is the same in every frame.
            shot.frames = if shot.table.is_some() { 2 } else { shot.frames };
            let (footage, lost) = shoot(&shot, &Engine::Model)?;
            if lost > 0 || !footage.track.judge(shot.rate).passes() {
                return Ok(false);
            }
        }
        Ok(true)
    };
    if passes(flaw.limit)? {
        return Ok(format!("≥ {}", flaw.limit));
    }
    let least = flaw.limit / 1600.0;
    let (mut good, mut bad) = (least, flaw.limit);
    while bad / good > 1.06 {
        let middle = (good * bad).sqrt();
        *(if passes(middle)? { &mut good } else { &mut bad }) = middle;
    }
    if good == least {
        return Ok(format!("< {bad:.2}"));
    }
    // Two figures, rounded down.
    let decimals = (1.0 - good.log10().floor()) as i32;
    let good = (good * 10_f64.powi(decimals)).floor() / 10_f64.powi(decimals);
    Ok(format!("{good:.*}", decimals.max(0) as usize))
}
