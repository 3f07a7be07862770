//! The report as one JSON object a line. Keys that do not apply are left out.

use std::io::{self, Write};

use filmtc_model::check::{Event, Place, Rule, Run, Tally};
use serde_json::{Map, Value, json};

use super::survey::Findings;
use super::units::{dbfs, rounded};
use crate::audio::elsewhere;

/// Changes when a key goes or changes its meaning, and not when one is added.
const VERSION: u32 = 1;

pub fn write_event(out: &mut impl Write, event: &Event, sample_rate: u32) -> io::Result<()> {
    match event {
        Event::Damaged(at) => write(out, "damaged", place(*at)),
        Event::Dropout(dropout) => {
            let fields = json!({
                "start": samples(dropout.start),
                "end": samples(dropout.end),
                "from": dropout.from.to_string(),
                "to": dropout.to.to_string(),
                "missing": dropout.frames,
            });
            write(out, "dropout", fields)
        }
        Event::Hold(hold) => {
            let fields = json!({
                "start": samples(hold.start),
                "end": samples(hold.end),
                "address": hold.address.to_string(),
                "frames": hold.frames,
            });
            write(out, "hold", fields)
        }
        Event::Slate(at, entry) => {
            let mut fields = place(*at);
            fields["entry"] = entry.name().into();
            fields["value"] = entry.value().to_string().into();
            write(out, "slate", fields)
        }
        Event::Run(run) => {
            if let Some(entry) = run.entry {
                let fields = json!({
                    "kind": entry.kind.name(),
                    "start": samples(entry.start),
                    "end": samples(run.start),
                    "from": entry.from.to_string(),
                    "to": run.first.to_string(),
                });
                write(out, "break", fields)?;
            }
            write(out, "run", run_fields(run, sample_rate))
        }
        _ => Ok(()),
    }
}

fn run_fields(run: &Run, sample_rate: u32) -> Value {
    let pace = run.pace(sample_rate);
    let entries =
        run.slate.entries().map(|entry| (entry.name().into(), entry.value().to_string().into()));
    let slate: Map<String, Value> = entries.collect();
    json!({
        "start": samples(run.start),
        "end": samples(run.end),
        "first": run.first.to_string(),
        "last": run.last.to_string(),
        "type": run.code_type.to_string(),
        "reverse": run.reverse,
        "words": run.words,
        "missing": run.missing,
        "leader": run.leader,
        "drop_frame": run.first.drop_frame(),
        "slate": (!slate.is_empty()).then_some(slate),
        "fps": pace.map(|pace| rounded(pace.fps, 6)),
        "rate": pace.map(|pace| pace.rate.to_string()),
        "drift_ppm": pace.map(|pace| rounded(pace.drift_ppm, 2)),
        "steady": pace.map(|pace| pace.steady),
        "min_dbfs": run.levels.map(|(least, _)| rounded(dbfs(least), 1)),
        "max_dbfs": run.levels.map(|(_, most)| rounded(dbfs(most), 1)),
    })
}

pub fn write_findings(out: &mut impl Write, findings: &Findings) -> io::Result<()> {
    let Findings { survey, report, framelines, .. } = findings;
    for code in &findings.elsewhere {
        let fields = json!({
            "channel": code.channel,
            "start": samples(code.start),
            "address": code.address.to_string(),
            "dbfs": rounded(dbfs(code.level), 1),
            "followed": code.followed,
        });
        write(out, "channel", fields)?;
    }
    for &rule in Rule::ALL {
        write(out, "rule", rule_fields(rule, report.tally(rule)))?;
    }
    let own =
        survey.warnings().map(|warning| (warning.kind, warning.message.clone(), warning.count));
    for (kind, message, count) in own.chain(elsewhere::warnings(&findings.elsewhere)) {
        write(out, "warning", json!({ "kind": kind, "message": message, "count": count }))?;
    }
    let (start, reference, picture) = (findings.start(), findings.reference(), findings.picture());
    let summary = json!({
        "version": VERSION,
        "file": findings.name,
        "channel": findings.channel,
        "sample_rate": survey.sample_rate,
        "samples": findings.samples,
        "framelines": framelines.map(|film| json!({ "rate": film.rate().to_string(), "sample": film.origin() })),
        "words": report.words(),
        "runs": survey.runs.count,
        "dropouts": survey.dropouts.count,
        "missing": survey.missing,
        "damaged": survey.damaged.count,
        "jumps": survey.jumps,
        "holds": survey.holds.count,
        "start_address": start.map(|(address, _)| address.to_string()),
        "start_fraction": start.map(|(_, fraction)| fraction),
        "picture_sample": survey.first_picture.map(samples),
        "picture_address": picture.map(|picture| picture.address.to_string()),
        "picture_of_pair": picture.and_then(|picture| picture.of_pair),
        "picture_offset": picture.map(|picture| picture.offset),
        "time_reference": findings.time_reference,
        "reference_address": reference.map(|((address, _), _)| address.to_string()),
        "reference_fraction": reference.map(|((_, fraction), _)| fraction),
        "frames_ahead": reference.map(|(_, ahead)| rounded(ahead, 2)),
        "violations": report.violations(),
        "pass": report.passes(),
    });
    write(out, "summary", summary)
}

fn rule_fields(rule: Rule, tally: &Tally) -> Value {
    let worst = tally.worst.map(|(margin, at)| {
        let mut fields = place(at);
        fields["margin"] = rounded(margin.value, 6).into();
        fields["doubt"] = rounded(margin.doubt, 6).into();
        fields["unit"] = rule.unit().into();
        fields
    });
    json!({
        "rule": rule.name(),
        "clause": rule.clause(),
        "verdict": tally.verdict().to_string(),
        "kept": tally.kept,
        "broken": tally.broken,
        "unclear": tally.unclear,
        "waived": tally.waived,
        "first": tally.first.map(place),
        "worst": worst,
    })
}

fn place(at: Place) -> Value {
    let mut fields = json!({ "start": samples(at.position) });
    if let Some(address) = at.address {
        fields["address"] = address.to_string().into();
    }
    fields
}

fn samples(position: f64) -> f64 {
    rounded(position, 3)
}

/// Writes `fields`, with the kind of record first where a reader's eye can find it.
fn write(out: &mut impl Write, record: &str, fields: Value) -> io::Result<()> {
    write!(out, "{{\"record\":\"{record}\"")?;
    for (key, value) in
        fields.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null())
    {
        write!(out, ",\"{key}\":{value}")?;
    }
    writeln!(out, "}}")
}
