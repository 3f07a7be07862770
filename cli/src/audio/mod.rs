//! The audio commands, and the reading of recordings for any command that needs it.

mod decode;
mod encode;
mod engine;
mod recording;
mod sound_args;
mod source;
mod tracks;
mod wav_writer;

use anyhow::Result;

pub use engine::EngineArg;
pub use recording::{InputArgs, Recording};
pub use sound_args::SoundArgs;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write time code as a WAV file
    Encode(encode::Args),
    /// Read the time code in a recording
    Decode(decode::Args),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Encode(args) => encode::run(&args),
            Self::Decode(args) => decode::run(&args),
        }
    }
}

/// Parses a sample rate as people type it: `48000`, `48k`, `44.1 kHz`.
pub fn sample_rate(text: &str) -> Result<u32, String> {
    let rates = source::SAMPLE_RATES;
    crate::quantity::hertz(text).filter(|hertz| rates.contains(hertz)).ok_or_else(|| {
        let (least, most) = (rates.start(), rates.end());
        format!("a sample rate is a whole number of hertz from {least} to {most}, such as 48000 or 44.1k")
    })
}
