//! `filmtc board status`.

use std::io::{self, Write};

use anyhow::Result;
use filmtc_model::host::{Format as ValueFormat, Map, Register, Role, Settings};
use serde_json::Value;

use super::connect;
use crate::records::{Field, Format, Records};

#[derive(clap::Args)]
pub struct Args {
    /// How to print: a line for each register, or one JSON object
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    format: Format,
}

impl Args {
    pub fn run(self, port: Option<&str>) -> Result<()> {
        let settings = connect::board(port)?.settings()?;
        let with_role =
            |role| settings.map().registers().filter(move |register| register.role == role);
        let rows = with_role(Role::Status).chain(with_role(Role::Setting));
        let rows = rows.map(|register| (register.name, value(&settings, register)));

        let mut out = io::stdout().lock();
        match self.format {
            Format::Text => {
                for register in with_role(Role::Status).chain(with_role(Role::Setting)) {
                    let line = format!("{:<17}{}", register.name, text(&settings, register));
                    writeln!(out, "{}", line.trim_end())?;
                }
            }
            Format::Csv => {
                let mut records = Records::csv(out, ["name", "value"]);
                for (name, value) in rows {
                    let field = match &value {
                        Value::String(text) => Field::Text(text),
                        bare => Field::Bare(bare),
                    };
                    records.write([Field::Text(&name), field])?;
                }
                records.flush()?;
            }
            Format::Json => {
                let object = rows.map(|(name, value)| (name.replace('-', "_"), value)).collect();
                writeln!(out, "{}", Value::Object(object))?;
            }
        }
        Ok(())
    }
}

fn text(settings: &Settings, register: &Register) -> String {
    if register.number == Map::DESIGN.number {
        settings.map().name.into()
    } else {
        settings.show(register).to_string()
    }
}

/// Flags and quantities get their own JSON types, and the rest is text that `set` takes back.
fn value(settings: &Settings, register: &Register) -> Value {
    let text = text(settings, register);
    let quantity = matches!(
        register.format,
        ValueFormat::Number { .. }
            | ValueFormat::Cycles
            | ValueFormat::Custom { hint: "PPM" | "FRAMES" | "1 to 23", .. }
    );
    match register.format {
        ValueFormat::Flag => Value::Bool(settings.get(register) != 0),
        _ if quantity => {
            text.trim_start_matches('+').parse().map_or(Value::String(text), Value::Number)
        }
        _ => Value::String(text),
    }
}
