//! What light does to the film.

use std::collections::VecDeque;

use filmtc_model::track::TICKS_PER_FRAME;

/// The track as it is developed.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Track {
    /// Where the track changes, in frames from the frameline that begins picture 0. It is clear
    /// before the first edge, so the even edges begin exposed marks and the odd ones end them.
    pub edges: Vec<f64>,
    /// The least and the most exposure that a mark reached, where 1 is what the stock needs.
    pub exposure: Option<(f64, f64)>,
    /// The seconds of light that fell on film that was standing or running backward.
    pub fog: f64,
    /// The most of those seconds that fell on one spot.
    pub worst_fog: f64,
}

/// The points along a frame at which exposure is summed.
const GRAINS: f64 = 4.0 * TICKS_PER_FRAME as f64;
/// The light falls off evenly to nothing this many grains to either side of the head: 12 µm on
/// 16 mm film, and 30 µm on 35 mm.
const SLIT: i64 = 8;
/// Film is developed once it is this many frames past the head.
const LOOP: f64 = 4.0;

/// Sums the light on the film near the head, and develops the film that has gone by.
pub(super) struct Emulsion {
    /// The seconds of light that the stock needs for each frame of track.
    need: f64,
    /// The number of the first grain of `latent`.
    first: i64,
    latent: VecDeque<f64>,
    /// The exposure of the grain before that one, and the highest in the mark so far.
    previous: f64,
    peak: f64,
    /// Where the film last stood in the light, and the seconds of light that it had there.
    spot: (f64, f64),
    track: Track,
}

impl Emulsion {
    /// Raw stock, with the head at `position`.
    pub fn new(need: f64, position: f64) -> Self {
        let first = ((position - LOOP) * GRAINS) as i64;
        let (latent, spot, track) = Default::default();
        Self { need, first, latent, previous: 0.0, peak: 0.0, spot, track }
    }

    /// Shines for `seconds` while the film moves evenly from one position to another.
    pub fn expose(&mut self, from: f64, to: f64, seconds: f64) {
        if to <= from {
            let same = (from - self.spot.0).abs() * GRAINS < SLIT as f64;
            self.spot = if same { (self.spot.0, self.spot.1 + seconds) } else { (from, seconds) };
            self.track.fog += seconds;
            self.track.worst_fog = self.track.worst_fog.max(self.spot.1);
        }
        self.develop_before(((from - LOOP) * GRAINS) as i64);
        let parts = ((to - from).abs() * GRAINS).ceil().max(1.0);
        let light = seconds / parts * GRAINS / self.need / SLIT as f64;
        for part in 0..parts as u32 {
            let centre = (from + (to - from) * (f64::from(part) + 0.5) / parts) * GRAINS;
            let nearest = centre.floor() as i64;
            for grain in (nearest + 1 - SLIT).max(self.first)..=nearest + SLIT {
                let index = (grain - self.first) as usize;
                self.latent.resize(self.latent.len().max(index + 1), 0.0);
                self.latent[index] += light * (1.0 - (grain as f64 - centre).abs() / SLIT as f64);
            }
        }
    }

    /// Develops the rest.
    pub fn finish(mut self) -> Track {
        self.develop_before(self.first + self.latent.len() as i64 + 1);
        self.track
    }

    /// A mark is where the film had over half the light that it needs.
    fn develop_before(&mut self, end: i64) {
        while self.first < end {
            let exposure = self.latent.pop_front().unwrap_or(0.0);
            let previous = std::mem::replace(&mut self.previous, exposure);
            self.peak = self.peak.max(exposure);
            if (exposure > 0.5) != (previous > 0.5) {
                let short = (exposure - 0.5) / (exposure - previous);
                self.track.edges.push((self.first as f64 - short) / GRAINS);
                let peak = std::mem::replace(&mut self.peak, exposure);
                if previous > 0.5 {
                    let (least, most) = self.track.exposure.unwrap_or((peak, peak));
                    self.track.exposure = Some((least.min(peak), most.max(peak)));
                }
            }
            self.first += 1;
        }
    }
}
