//! `filmtc encode`: time code as a WAV file.

use std::path::PathBuf;

use anyhow::Result;
use filmtc_model::audio::Waveform;

use super::sound_args::SoundArgs;
use crate::code_args::CodeArgs;
use crate::output;

#[derive(clap::Args)]
pub struct Args {
    /// The WAV file to write, or - for standard output
    #[arg(value_name = "OUT.wav")]
    out: PathBuf,
    #[command(flatten)]
    sound: SoundArgs,
    #[command(flatten)]
    code: CodeArgs,
}

pub fn run(Args { out, sound, code }: &Args) -> Result<()> {
    let code = code.code()?;
    let count = sound.samples(&code)?;
    SoundArgs::check_name(out)?;
    let words = code.words().take(sound.frames as usize);
    let samples = Waveform::new(words, code.code_type, code.rate, sound.sample_rate)?;
    output::write(out, sound.force.guard(), |file| sound.write(file, samples, count, code.rate))
}
