//! The values that the flags take, and flags that need others.

use std::ops::RangeInclusive;

use filmtc_sim::film::Wobble;

use crate::failure::WrongCall;

/// What a flag needs if the crystal cannot follow it.
pub const SENSED: &str = "a --source that senses the film, not the crystal";

/// Parses a number in `range`, which may be followed by its `unit`.
pub fn number(
    range: RangeInclusive<f64>,
    unit: &'static str,
) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let text = text.trim().to_lowercase().replace(['µ', 'μ'], "u");
        let digits = text.strip_suffix(&unit.to_lowercase()).unwrap_or(&text);
        let value = digits.trim().parse().ok().filter(|value| range.contains(value));
        value.ok_or_else(|| format!("it must be from {} to {} {unit}", range.start(), range.end()))
    }
}

/// Parses a clock in MHz, or in Hz as `export` takes it.
pub fn megahertz(text: &str) -> Result<f64, String> {
    let in_hertz =
        crate::quantity::hertz(text).filter(|hertz| (1_000_000..=125_000_000).contains(hertz));
    in_hertz.map_or_else(|| number(1.0..=125.0, "MHz")(text), |hertz| Ok(f64::from(hertz) / 1e6))
}

pub fn wobble(usual_hertz: f64) -> impl Fn(&str) -> Result<Wobble, String> + Clone {
    move |text| {
        let (depth, hertz) =
            text.split_once('@').map_or((text, None), |(depth, hertz)| (depth, Some(hertz)));
        let hertz = hertz.map_or(Ok(usual_hertz), number(0.1..=500.0, "Hz"))?;
        Ok(Wobble::new(number(0.0..=25.0, "%")(depth)? / 100.0, hertz))
    }
}

pub fn curve(text: &str) -> Result<f64, &'static str> {
    match text.trim().to_lowercase().as_str() {
        "harmonic" => Ok(0.0),
        "cycloidal" => Ok(1.0),
        blend => number(0.0..=1.0, "")(blend)
            .map_err(|_| "it must be harmonic, cycloidal or from 0 to 1"),
    }
}

/// Refuses the first of `flags` that was given, if they would have no effect.
pub fn only_with(needed: &str, holds: bool, flags: &[(&str, bool)]) -> Result<(), WrongCall> {
    match flags.iter().find(|(_, given)| *given && !holds) {
        Some((flag, _)) => Err(WrongCall(format!("{flag} needs {needed}"))),
        None => Ok(()),
    }
}
