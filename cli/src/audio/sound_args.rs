//! The flags that say how to write a track as a WAV file.

use std::io::{self, Seek, Write};
use std::path::Path;

use filmtc_media::sound::{Depth, WavWriter};
use filmtc_model::Rate;
use filmtc_model::audio::lowest_sample_rate;

use crate::code_args::Code;
use crate::failure::WrongCall;
use crate::output::{ForceArg, seal};
use crate::{names, progress, quantity};

const PROGRESS_SAMPLES: u64 = 1 << 16;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum DepthArg {
    #[value(name = "16")]
    Bits16,
    #[value(name = "24")]
    Bits24,
    /// Floating point
    #[value(name = "32")]
    Float32,
}

#[derive(Clone, Debug, clap::Args)]
pub struct SoundArgs {
    /// How many frames to write
    #[arg(long, value_name = "N", default_value_t = 240, allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub frames: u32,
    /// Samples a second, such as 48000 or 44.1k
    #[arg(long, value_name = "HZ", default_value = "48000", value_parser = quantity::sample_rate)]
    pub sample_rate: u32,
    /// Peak level in dB below full scale, from -80 to 0
    #[arg(long, value_name = "DBFS", default_value = "-6", allow_hyphen_values = true)]
    #[arg(value_parser = amplitude)]
    level: f32,
    /// Bits a sample
    #[arg(long, value_enum, default_value = "16")]
    bits: DepthArg,
    #[command(flatten)]
    pub force: ForceArg,
}

fn amplitude(text: &str) -> Result<f32, &'static str> {
    let number = text.trim_end_matches(char::is_alphabetic).trim();
    match number.parse::<f32>() {
        Ok(level @ -80.0..=0.0) => Ok(10_f32.powf(level / 20.0)),
        _ => Err("the level runs from -80 to 0 dBFS"),
    }
}

impl SoundArgs {
    /// How many samples the frames take, if they can carry `code` and fit in a file.
    pub fn samples(&self, code: &Code) -> Result<u64, WrongCall> {
        let (&Self { frames, sample_rate, .. }, &Code { code_type, rate, .. }) = (self, code);
        let least = lowest_sample_rate(code_type, rate);
        if sample_rate < least {
            return Err(WrongCall(format!(
                "--sample-rate {sample_rate}: type {code_type} at {rate} fps needs at least {least} Hz"
            )));
        }
        let samples = (f64::from(frames) * f64::from(sample_rate) / rate.fps()).round() as u64;
        if samples > self.writer().capacity() {
            return Err(WrongCall(format!(
                "--frames {frames}: that is more than a WAV file's 4 GB"
            )));
        }
        Ok(samples)
    }

    /// Writes about `count` samples from -1 to 1, as a track along film that runs at `rate`.
    pub fn write(
        &self,
        file: impl Write + Seek,
        samples: impl Iterator<Item = f32>,
        count: u64,
        rate: Rate,
    ) -> io::Result<()> {
        let bar = progress::bar(Some(count));
        let samples = samples.zip(0..).map(|(sample, number)| {
            if number % PROGRESS_SAMPLES == 0 {
                bar.set_position(number);
            }
            sample
        });
        self.writer().with_framelines(rate).with_seal(seal::BLANK).write(file, samples)
    }

    fn writer(&self) -> WavWriter {
        let depth = match self.bits {
            DepthArg::Bits16 => Depth::Bits16,
            DepthArg::Bits24 => Depth::Bits24,
            DepthArg::Float32 => Depth::Float32,
        };
        WavWriter::new(self.sample_rate, depth).with_level(self.level)
    }

    /// Refuses a name that promises another format.
    pub fn check_name(name: &Path) -> Result<(), WrongCall> {
        let others = ["aac", "aif", "aiff", "caf", "flac", "m4a", "mp3", "mp4", "ogg", "opus"];
        names::refuse_misleading(
            name,
            &others,
            "WAV: name it .wav, or write to - and pipe that into ffmpeg",
        )
    }
}
