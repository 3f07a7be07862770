//! The report for people.

use std::io::{self, Write};

use filmtc_model::check::{BreakKind, Place, Rule, Run, Tally, Verdict};

use super::survey::{Findings, KEPT, Stamp, Survey};
use super::units::{clock, count, dbfs, rounded};
use crate::audio::elsewhere;

pub fn write(out: &mut impl Write, findings: &Findings) -> io::Result<()> {
    let Findings { name, channel, survey, report, .. } = findings;
    let sample_rate = survey.sample_rate;
    let length = clock(findings.samples as f64, sample_rate);
    writeln!(out, "{name}: channel {channel}, {sample_rate} Hz, {length}")?;
    let totals = [
        (report.words(), "word"),
        (survey.runs.count, "run"),
        (survey.dropouts.count, "dropout"),
        (survey.jumps, "jump"),
    ];
    let holds = (survey.holds.count > 0).then_some((survey.holds.count, "hold"));
    let totals = totals.into_iter().chain(holds).map(|(number, noun)| count(number, noun));
    writeln!(out, "{}", totals.collect::<Vec<_>>().join(", "))?;

    let runs = survey.runs.first.iter().map(|run| run_row(run, sample_rate));
    table(
        out,
        ["at", "first", "last", "type", "words", "rate", "measured", "drift", "level"],
        runs,
    )?;
    left_out(out, survey.runs.left_out(), "run")?;
    table(out, ["at", "event", ""], events(findings).into_iter())?;
    left_out(out, survey.dropouts.left_out(), "dropout")?;
    left_out(out, survey.damaged.left_out(), "damaged word")?;
    left_out(out, survey.holds.left_out(), "hold")?;
    left_out(out, survey.changes.left_out(), "slate change")?;

    writeln!(out)?;
    write_slates(out, survey)?;
    write_picture(out, findings)?;
    write_start(out, findings)?;

    let rules = Rule::ALL.iter().map(|&rule| (rule, report.tally(rule)));
    let rules = rules.filter(|(_, tally)| tally.total() > 0).map(|(rule, tally)| {
        let verdict = match tally.verdict() {
            Verdict::Fail => "FAIL".into(),
            verdict => verdict.to_string(),
        };
        [rule.clause().into(), rule.summary().into(), verdict, remarks(rule, tally, findings)]
    });
    table(out, ["clause", "rule", "verdict", ""], rules)?;

    writeln!(out)?;
    for warning in survey.warnings() {
        let more = (warning.count > 1).then(|| format!(" (and {} more)", warning.count - 1));
        writeln!(out, "warning: {}{}", warning.message, more.unwrap_or_default())?;
    }
    for (_, message, _) in elsewhere::warnings(&findings.elsewhere) {
        writeln!(out, "warning: {message}")?;
    }
    match (report.passes(), report.violations()) {
        (true, _) => writeln!(out, "PASS"),
        (_, 0) => writeln!(out, "FAIL"),
        (_, violations) => writeln!(out, "FAIL: {}", count(violations, "violation")),
    }
}

fn run_row(run: &Run, sample_rate: u32) -> [String; 9] {
    let pace = run.pace(sample_rate);
    let counting = if run.first.drop_frame() { " drop" } else { "" };
    let drift = pace.map(|pace| match pace.drift_ppm {
        _ if !pace.steady => "varies".into(),
        ppm if ppm.abs() < 1e4 => format!("{:+.1} ppm", rounded(ppm, 1)),
        ppm => format!("{:+.1}%", ppm / 1e4),
    });
    let level =
        run.levels.map(|(least, most)| match [least, most].map(|level| rounded(dbfs(level), 1)) {
            [least, most] if most - least < 1.0 => format!("{most:.1} dBFS"),
            [least, most] => format!("{least:.1} to {most:.1} dBFS"),
        });
    let known = |cell: Option<String>| cell.unwrap_or_else(|| "-".into());
    [
        clock(run.start, sample_rate),
        run.first.to_string(),
        run.last.to_string(),
        format!("{}{}", run.code_type, if run.reverse { " reverse" } else { "" }),
        run.words.to_string(),
        known(pace.map(|pace| format!("{}{counting}", pace.rate))),
        known(pace.map(|pace| format!("{:.3} fps", pace.fps))),
        known(drift),
        known(level),
    ]
}

/// What happened within and between the runs, earliest first.
fn events(findings: &Findings) -> Vec<[String; 3]> {
    let survey = &findings.survey;
    let seconds = |samples: f64| samples.max(0.0) / f64::from(survey.sample_rate);
    let mut events = Vec::new();
    for run in &survey.runs.first {
        if let Some(entry) = run.entry {
            let mut text = format!("from {} to {}", entry.from, run.first);
            if matches!(entry.kind, BreakKind::Restart | BreakKind::Pause) {
                text += &format!(", after {:.3} s without code", seconds(run.start - entry.start));
            }
            events.push((entry.start, entry.kind.name().replace('_', " "), text));
        }
        if run.leader > 0 {
            let held = if run.reverse { run.last } else { run.first };
            events.push((
                run.start,
                "leader".into(),
                format!("{held} is held for {}", count(run.leader, "frame")),
            ));
        }
    }
    for dropout in &survey.dropouts.first {
        let text = format!(
            "{} missing between {} and {}",
            count(dropout.frames, "word"),
            dropout.from,
            dropout.to
        );
        events.push((dropout.start, "dropout".into(), text));
    }
    for place in &survey.damaged.first {
        let text = place
            .address
            .map(|address| format!("read as {address}, which its neighbours contradict"));
        events.push((place.position, "damaged".into(), text.unwrap_or_default()));
    }
    for hold in &survey.holds.first {
        let (frames, time) = (count(hold.frames, "frame"), seconds(hold.end - hold.start));
        events.push((
            hold.start,
            "hold".into(),
            format!("{} is held for {frames}, {time:.3} s", hold.address),
        ));
    }
    for (place, entry) in &survey.changes.first {
        events.push((place.position, "slate".into(), format!("changes to {entry}")));
    }
    for code in findings.elsewhere.iter().filter(|code| code.followed).take(KEPT) {
        events.push((
            code.start,
            "move".into(),
            format!("to channel {} at {}", code.channel, code.address),
        ));
    }
    events.sort_by(|one, other| one.0.total_cmp(&other.0));
    events.into_iter().map(|(at, kind, text)| [clock(at, survey.sample_rate), kind, text]).collect()
}

/// A line for each run that brings a new slate.
fn write_slates(out: &mut impl Write, survey: &Survey) -> io::Result<()> {
    let mut runs: Vec<_> = survey.runs.first.iter().filter(|run| !run.slate.is_empty()).collect();
    runs.dedup_by_key(|run| run.slate);
    for run in &runs {
        let entries: Vec<_> = run.slate.entries().map(|entry| entry.to_string()).collect();
        let from = (runs.len() > 1).then(|| format!(" (from {})", run.first));
        writeln!(out, "slate                {}{}", entries.join(", "), from.unwrap_or_default())?;
    }
    Ok(())
}

fn write_picture(out: &mut impl Write, findings: &Findings) -> io::Result<()> {
    let Some(position) = findings.survey.first_picture else { return Ok(()) };
    write!(out, "first picture        ")?;
    match findings.picture() {
        None => write!(out, "unknown, for want of a steady count")?,
        Some(picture) => {
            write!(out, "{}", picture.address)?;
            if let Some(number) = picture.of_pair {
                write!(out, ", frame {number} of its pair")?;
            }
            if picture.offset != 0.0 {
                write!(out, " ({:+.2} frame)", picture.offset)?;
            }
        }
    }
    let seconds = rounded(position / f64::from(findings.survey.sample_rate), 3);
    if seconds != 0.0 {
        let side = if seconds < 0.0 { "late" } else { "early" };
        write!(out, "; the sound starts {:.3} s {side}", seconds.abs())?;
    }
    writeln!(out)
}

fn write_start(out: &mut impl Write, findings: &Findings) -> io::Result<()> {
    let sample_rate = findings.survey.sample_rate;
    let stamp = |(address, fraction): Stamp| format!("{address} + {fraction:.2} frame");
    let code = findings.start().map_or_else(|| "unknown, for want of a steady speed".into(), stamp);
    write!(out, "address at sample 0  {code}")?;
    match findings.opening_run().filter(|run| run.start > sample_rate.into()) {
        Some(run) if findings.start().is_some() => {
            writeln!(out, ", counted back from {}", clock(run.start, sample_rate))?
        }
        _ => writeln!(out)?,
    }
    let reference = match (findings.time_reference, findings.reference()) {
        (None, _) => "none".into(),
        (Some(samples), None) => {
            format!("{} ({samples} samples)", clock(samples as f64, sample_rate))
        }
        (Some(samples), Some((time, ahead))) => {
            let side = if ahead < 0.0 { "behind" } else { "ahead" };
            let pace = findings.opening_run().and_then(|run| run.pace(sample_rate));
            let difference = match (ahead.abs(), pace) {
                (..0.005, _) => "agrees".into(),
                (frames @ 100.0.., Some(pace)) => {
                    let samples = frames / pace.rate.fps() * f64::from(sample_rate);
                    format!("is {} {side}", clock(samples, sample_rate))
                }
                (frames, _) => format!("is {frames:.2} frames {side}"),
            };
            format!("{} ({samples} samples); the code {difference}", stamp(time))
        }
    };
    writeln!(out, "BWF time reference   {reference}")?;
    match findings.framelines {
        Some(film) => writeln!(
            out,
            "framelines           at sample {} and every {}",
            film.origin(),
            rounded(film.pitch(), 3)
        ),
        None => writeln!(out, "framelines           unknown (see --framelines)"),
    }
}

/// The evidence for a verdict.
fn remarks(rule: Rule, tally: &Tally, findings: &Findings) -> String {
    let at = |place: Place| {
        place.address.map_or_else(
            || clock(place.position, findings.survey.sample_rate),
            |address| address.to_string(),
        )
    };
    let of_all = |number: u64| format!("{number} of {}", tally.total());
    let mut remarks = Vec::new();
    remarks.extend(
        tally
            .first
            .map(|first| format!("broken by {}, first at {}", of_all(tally.broken), at(first))),
    );
    if tally.waived > 0 {
        let reason = match rule {
            Rule::Filler => "asked only where practical",
            Rule::Spacing | Rule::BitLength => "a glitch, as from a click",
            Rule::PhaseBit => "not in use, as ST 12-1 allows",
            _ => "the flags are ST 12-1's",
        };
        remarks.push(format!("{}: {reason}", of_all(tally.waived)));
    }
    if let Some(((margin, place), unit)) = tally.worst.zip(rule.unit()) {
        let [value, doubt] = [margin.value, margin.doubt].map(|part| rounded(100.0 * part, 2));
        remarks.push(format!("worst margin {value:+.2}% ±{doubt:.2} of a {unit} at {}", at(place)));
    }
    if tally.unclear > 0 {
        remarks.push(match rule {
            Rule::Frameline | Rule::Clearance if findings.framelines.is_none() => {
                "needs framelines".into()
            }
            Rule::Complete => format!("{} not read", of_all(tally.unclear)),
            _ => format!("{} cannot be measured", of_all(tally.unclear)),
        });
    }
    remarks.join("; ")
}

/// Writes aligned columns after a blank line, or nothing if there are no rows.
fn table<const COLUMNS: usize>(
    out: &mut impl Write,
    heads: [&str; COLUMNS],
    rows: impl Iterator<Item = [String; COLUMNS]>,
) -> io::Result<()> {
    let rows: Vec<_> = [heads.map(String::from)].into_iter().chain(rows).collect();
    if rows.len() == 1 {
        return Ok(());
    }
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    writeln!(out)?;
    for row in &rows {
        let cells: Vec<_> =
            row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        writeln!(out, "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}

fn left_out(out: &mut impl Write, number: u64, noun: &str) -> io::Result<()> {
    if number == 0 {
        return Ok(());
    }
    writeln!(out, "and {}; --format json lists them all", count(number, &format!("more {noun}")))
}
