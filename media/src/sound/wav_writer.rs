//! Writes a track as a WAV file.

use std::io::{self, Seek, SeekFrom, Write};

use filmtc_model::Rate;
use hound::{SampleFormat, WavSpec};

use super::samples::SAMPLE_RATES;
use super::wav::Framelines;

/// Where an extensible header names its speakers, and the name for mono.
const CHANNEL_MASK: u64 = 40;
const FRONT_CENTRE: u32 = 4;
/// The bytes of samples that a WAV header can count, with room for the other chunks.
const MAX_BYTES: u64 = u32::MAX as u64 - 200;

/// The bits in a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// 16-bit integers.
    Bits16,
    /// 24-bit integers.
    Bits24,
    /// Floating point.
    Float32,
}

/// Writes one channel of samples, such as a [`Waveform`](filmtc_model::audio::Waveform).
///
/// ```
/// use filmtc_media::sound::{Depth, WavWriter};
///
/// let mut file = std::io::Cursor::new(Vec::new());
/// WavWriter::new(48_000, Depth::Bits16).with_level(0.5).write(&mut file, [-1.0, 1.0])?;
/// assert!(file.get_ref().ends_with(&16_384_i16.to_le_bytes()));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WavWriter {
    spec: WavSpec,
    level: f32,
    framelines: Option<Rate>,
    seal: Option<&'static str>,
}

impl WavWriter {
    /// A writer for which a sample of 1 is full scale.
    pub fn new(sample_rate: u32, depth: Depth) -> Self {
        let (bits_per_sample, sample_format) = match depth {
            Depth::Bits16 => (16, SampleFormat::Int),
            Depth::Bits24 => (24, SampleFormat::Int),
            Depth::Float32 => (32, SampleFormat::Float),
        };
        let spec = WavSpec { channels: 1, sample_rate, bits_per_sample, sample_format };
        Self { spec, level: 1.0, framelines: None, seal: None }
    }

    /// Multiplies every sample by `level`.
    #[must_use]
    pub fn with_level(self, level: f32) -> Self {
        Self { level, ..self }
    }

    /// Notes in the file that sample 0 is a frameline, and that samples measure length along film
    /// that runs at `rate`.
    #[must_use]
    pub fn with_framelines(self, rate: Rate) -> Self {
        Self { framelines: Some(rate), ..self }
    }

    /// Adds an `ftcs` chunk with a few characters, by which the command knows its own files.
    #[doc(hidden)]
    #[must_use]
    pub fn with_seal(self, seal: &'static str) -> Self {
        Self { seal: Some(seal), ..self }
    }

    /// The most samples that a file can hold.
    pub fn capacity(&self) -> u64 {
        MAX_BYTES / u64::from(self.spec.bits_per_sample / 8)
    }

    /// Writes a whole file into `file`, which should be empty and buffered.
    ///
    /// # Errors
    /// If writing fails, an integer sample is beyond full scale, the samples are more than the
    /// [capacity](Self::capacity), or the sample rate is outside 1 to 3072 kHz.
    pub fn write(
        &self,
        mut file: impl Write + Seek,
        samples: impl IntoIterator<Item = f32>,
    ) -> io::Result<()> {
        let Self { spec, level, framelines, seal } = *self;
        if !SAMPLE_RATES.contains(&spec.sample_rate) {
            return Err(io::Error::other("the sample rate is outside 1 to 3072 kHz"));
        }
        let mut wav = hound::WavWriter::new(&mut file, spec).map_err(cause)?;
        let peak = level * ((1_u64 << (spec.bits_per_sample - 1)) - 1) as f32;
        let mut samples = samples.into_iter();
        for sample in samples.by_ref().take(self.capacity() as usize) {
            let written = if spec.sample_format == SampleFormat::Float {
                wav.write_sample(sample * level)
            } else {
                wav.write_sample(
                    (f64::from(sample * peak) + 0.5_f64.copysign(sample.into())) as i32,
                )
            };
            written.map_err(cause)?;
        }
        let count = wav.len().into();
        if count == self.capacity() && samples.next().is_some() {
            return Err(io::Error::other("that is more than a WAV file's 4 GB"));
        }
        let note =
            framelines.map(|rate| Framelines { ratio: rate.ratio(), samples: count }.chunk());
        wav.finalize().map_err(cause)?;

        // Above 16 bits, hound calls the one channel front left, which some encoders refuse.
        if spec.bits_per_sample > 16 {
            file.seek(SeekFrom::Start(CHANNEL_MASK))?;
            file.write_all(&FRONT_CENTRE.to_le_bytes())?;
        }

        // A chunk starts at an even offset, and the file's header counts it.
        let padding = file.seek(SeekFrom::End(0))? as usize % 2;
        let seal = seal.map(seal_chunk).unwrap_or_default();
        file.write_all(&[&[0][..padding], &seal, &note.unwrap_or_default()].concat())?;
        let size = u32::try_from(file.stream_position()? - 8).map_err(io::Error::other)?;
        file.seek(SeekFrom::Start(4))?;
        file.write_all(&size.to_le_bytes())
    }
}

fn seal_chunk(seal: &str) -> Vec<u8> {
    let mut text = seal.as_bytes().to_vec();
    text.resize(text.len().next_multiple_of(2), 0);
    [b"ftcs", &(text.len() as u32).to_le_bytes(), &text[..]].concat()
}

fn cause(error: hound::Error) -> io::Error {
    match error {
        hound::Error::IoError(error) => error,
        other => io::Error::other(other.to_string()),
    }
}
