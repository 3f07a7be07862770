//! Writes a track as a WAV file.

use std::io::{Seek, SeekFrom, Write};

use anyhow::Result;
use filmtc_model::Rate;
use hound::{SampleFormat, WavSpec, WavWriter};

use super::sound_args::{Depth, SoundArgs};
use super::source::Framelines;
use crate::progress;

/// Where an extensible header names its speakers, and the name for mono.
const CHANNEL_MASK: u64 = 40;
const FRONT_CENTRE: u32 = 4;
const PROGRESS_SAMPLES: u64 = 1 << 16;

impl SoundArgs {
    /// Writes about `count` samples from -1 to 1, and a note that sample 0 is a frameline of
    /// film at `rate`.
    pub fn write(
        &self,
        mut file: impl Write + Seek,
        samples: impl Iterator<Item = f32>,
        count: u64,
        rate: Rate,
    ) -> Result<()> {
        let is_float = matches!(self.bits, Depth::Float32);
        let spec = WavSpec {
            channels: 1,
            sample_rate: self.sample_rate,
            bits_per_sample: self.bits as u16,
            sample_format: if is_float { SampleFormat::Float } else { SampleFormat::Int },
        };
        let (mut wav, bar) = (WavWriter::new(&mut file, spec)?, progress::bar(Some(count)));
        let peak = self.level * ((1_u64 << (self.bits as u32 - 1)) - 1) as f32;
        for (number, sample) in (0..).zip(samples) {
            if is_float {
                wav.write_sample(sample * self.level)?;
            } else {
                wav.write_sample(
                    (f64::from(sample * peak) + 0.5_f64.copysign(sample.into())) as i32,
                )?;
            }
            if number % PROGRESS_SAMPLES == 0 {
                bar.set_position(number);
            }
        }
        let note = Framelines { ratio: rate.ratio(), samples: wav.len().into() };
        wav.finalize()?;

        // Above 16 bits, hound calls the one channel front left, which some encoders refuse.
        if spec.bits_per_sample > 16 {
            file.seek(SeekFrom::Start(CHANNEL_MASK))?;
            file.write_all(&FRONT_CENTRE.to_le_bytes())?;
        }

        // A chunk starts at an even offset, and the file's header counts it.
        let padding = file.seek(SeekFrom::End(0))? as usize % 2;
        file.write_all(&[&[0][..padding], &note.chunk()].concat())?;
        let size = u32::try_from(file.stream_position()? - 8)?;
        file.seek(SeekFrom::Start(4))?;
        Ok(file.write_all(&size.to_le_bytes())?)
    }
}
