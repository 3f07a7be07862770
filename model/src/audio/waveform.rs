//! Time code as samples.

use core::fmt;
use core::iter::Fuse;

use crate::{CodeType, Rate, Word, track};

/// How long an edge takes in all. From 10% to 90% it then takes ST 12-1's 40 µs.
const EDGE_SECONDS: f64 = 79e-6;
/// A shorter edge would alias, and so lose its place between two samples.
const MIN_EDGE_SAMPLES: f64 = 3.5;
/// The edges that can be under way at once.
const OVERLAP: usize = 4;

/// Samples from -1 to 1, with each edge band-limited and at its exact time between samples.
///
/// ```
/// use filmtc_model::{CodeType, Rate, Word, audio::Waveform};
///
/// let samples: Vec<f32> = Waveform::new([Word(0)], CodeType::C, Rate::Fps24, 48_000)?.collect();
/// assert_eq!((samples.len(), samples[0], samples[12], samples[37]), (2000, 0.0, 1.0, -1.0));
/// # Ok::<(), filmtc_model::audio::SampleRateError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Waveform<E> {
    source: Fuse<E>,
    edge_samples: f64,
    /// The times of the first edges that are not over, and the level before them.
    edges: [f64; OVERLAP],
    level: f32,
    sample: f64,
    /// The number of samples; infinite until the last edge gives it.
    length: f64,
}

/// The times of a track's edges, in samples, with the one that closes the last frame.
#[derive(Clone, Debug)]
pub struct TrackEdges<I> {
    /// `None` once they have run out.
    words: Option<I>,
    code_type: CodeType,
    samples_per_half: f64,
    /// The bits of the frame that is being laid, and the next half cell, counted from sample 0.
    frame: u128,
    half: u64,
}

/// The lowest sample rate that can carry a code: two samples to half a bit.
pub const fn lowest_sample_rate(code_type: CodeType, rate: Rate) -> u32 {
    let (frames, seconds) = rate.ratio();
    (4 * track::cells(code_type) * frames).div_ceil(seconds)
}

/// The sample rate is too low to carry the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SampleRateError {
    /// The sample rate given, in Hz.
    pub sample_rate: u32,
    /// The lowest that would do.
    pub lowest: u32,
}

impl fmt::Display for SampleRateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sample_rate, lowest } = self;
        write!(f, "{sample_rate} Hz is too low a sample rate: this code needs {lowest} Hz")
    }
}

impl core::error::Error for SampleRateError {}

impl<I: Iterator<Item = Word>> Waveform<TrackEdges<I>> {
    /// The track that holds `words`. Fails below the [`lowest_sample_rate`].
    ///
    /// Sample 0 is the frameline that starts the first word. The samples stop at the frameline
    /// that ends the last word, to the nearest sample.
    pub fn new(
        words: impl IntoIterator<IntoIter = I>,
        code_type: CodeType,
        rate: Rate,
        sample_rate: u32,
    ) -> Result<Self, SampleRateError> {
        let lowest = lowest_sample_rate(code_type, rate);
        if sample_rate < lowest {
            return Err(SampleRateError { sample_rate, lowest });
        }
        let halves_per_second = rate.fps() * f64::from(2 * track::cells(code_type));
        let samples_per_half = f64::from(sample_rate) / halves_per_second;
        let words = Some(words.into_iter());
        let edges = TrackEdges { words, code_type, samples_per_half, frame: 0, half: 0 };
        Ok(Self::start(edges, sample_rate, f64::INFINITY))
    }
}

impl<E: Iterator<Item = f64>> Waveform<E> {
    /// `length` samples of a signal that starts low and turns over at each of `times`. They are
    /// in samples and must rise; the first may be negative.
    pub fn from_edges(
        times: impl IntoIterator<IntoIter = E>,
        sample_rate: u32,
        length: u64,
    ) -> Self {
        Self::start(times.into_iter(), sample_rate, length as f64)
    }

    fn start(source: E, sample_rate: u32, length: f64) -> Self {
        let mut waveform = Self {
            source: source.fuse(),
            edge_samples: (EDGE_SECONDS * f64::from(sample_rate)).max(MIN_EDGE_SAMPLES),
            edges: [0.0; OVERLAP],
            level: -1.0,
            sample: 0.0,
            length,
        };
        (0..OVERLAP).for_each(|_| waveform.take_edge());
        waveform
    }

    fn take_edge(&mut self) {
        let (last, next) = (self.edges[OVERLAP - 1], self.source.next());
        if next.is_none() && self.length.is_infinite() {
            self.length = (last + 0.5) as u64 as f64;
        }
        self.edges.copy_within(1.., 0);
        self.edges[OVERLAP - 1] = next.unwrap_or(f64::INFINITY);
    }
}

impl<E: Iterator<Item = f64>> Iterator for Waveform<E> {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        let reach = self.edge_samples / 2.0;
        while self.sample >= self.edges[0] + reach {
            self.take_edge();
            self.level = -self.level;
        }
        if self.sample >= self.length {
            return None;
        }
        let (mut value, mut step) = (self.level, -2.0 * self.level);
        for time in self.edges.iter().take_while(|&time| self.sample > time - reach) {
            // A step with no corners, and no overshoot to clip.
            let part = ((self.sample - time) / self.edge_samples + 0.5) as f32;
            value += step * part * part * part * (10.0 + part * (6.0 * part - 15.0));
            step = -step;
        }
        self.sample += 1.0;
        Some(value.clamp(-1.0, 1.0))
    }
}

impl<I: Iterator<Item = Word>> Iterator for TrackEdges<I> {
    type Item = f64;

    fn next(&mut self) -> Option<f64> {
        let words = self.words.as_mut()?;
        let (half, within) = (self.half, self.half % u64::from(2 * track::cells(self.code_type)));
        if within == 0 {
            match words.next() {
                Some(word) => self.frame = track::frame(word, self.code_type),
                None => self.words = None,
            }
        }
        let opens_a_zero = within % 2 == 0 && (self.frame >> (within / 2)) & 1 == 0;
        self.half += 1 + u64::from(opens_a_zero);
        Some(half as f64 * self.samples_per_half)
    }
}
