//! Frequencies and times as people type them.

use std::time::Duration;

use filmtc_media::sound::parts::SAMPLE_RATES;

/// Reads `48000`, `12_000_000`, `12e6`, `44.1k` or `12.288 MHz`, if that is a whole number of hertz.
pub fn hertz(text: &str) -> Option<u32> {
    let text = text.trim().to_ascii_lowercase().replace(['_', ' '], "");
    let text = text.strip_suffix("hz").unwrap_or(&text);
    let scaled = |suffix, scale| Some((text.strip_suffix(suffix)?, scale));
    let (number, scale) = scaled('k', 1e3).or_else(|| scaled('m', 1e6)).unwrap_or((text, 1.0));
    let hertz = number.parse::<f64>().ok()? * scale;
    let fits = (0.0..=u32::MAX.into()).contains(&hertz) && (hertz - hertz.round()).abs() < 1e-6;
    fits.then_some(hertz.round() as u32)
}

/// Reads a flag that gives a time in seconds.
pub fn seconds(text: &str) -> Result<Duration, String> {
    match text.trim().trim_end_matches('s').parse() {
        Ok(seconds) if seconds > 0.0 && seconds <= 1e6 => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("it must be a number of seconds, above 0 and up to a million".into()),
    }
}

/// Parses a sample rate as people type it: `48000`, `48k`, `44.1 kHz`.
pub fn sample_rate(text: &str) -> Result<u32, String> {
    hertz(text).filter(|hertz| SAMPLE_RATES.contains(hertz)).ok_or_else(|| {
        let (least, most) = (SAMPLE_RATES.start(), SAMPLE_RATES.end());
        format!("a sample rate is a whole number of hertz from {least} to {most}, such as 48000 or 44.1k")
    })
}
