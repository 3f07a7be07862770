//! The mean length of a frame.

/// A least-squares line through the positions of frames.
///
/// Samples can be lost with a dropout, so the stretches between dropouts share only their slope.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fit {
    /// The points of this stretch, and their means.
    count: f64,
    frame: f64,
    position: f64,
    /// Sums of products of distances from the means, over all stretches.
    variance: f64,
    covariance: f64,
}

impl Fit {
    pub fn add(&mut self, frame: f64, position: f64) {
        self.count += 1.0;
        let ahead = frame - self.frame;
        self.frame += ahead / self.count;
        self.position += (position - self.position) / self.count;
        self.variance += ahead * (frame - self.frame);
        self.covariance += ahead * (position - self.position);
    }

    pub fn interrupt(&mut self) {
        (self.count, self.frame, self.position) = (0.0, 0.0, 0.0);
    }

    pub fn slope(&self) -> Option<f64> {
        (self.variance > 0.0).then(|| self.covariance / self.variance)
    }
}
