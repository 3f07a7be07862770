//! How fast the motor turns.

/// A motor's speed over time: straight lines between points, and level after the last.
///
/// ```
/// use filmtc_sim::film::{Movement, Speed, Transport};
///
/// // A second to reach 24 fps, two at speed and one to stop.
/// let speed = Speed::steady(0.0).ramp(1.0, 24.0).hold(2.0).ramp(1.0, 0.0);
/// assert_eq!(Transport::new(Movement::Continuous, speed).film(10.0), 72.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Speed {
    points: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Point {
    pub time: f64,
    pub fps: f64,
    pub turns: f64,
}

impl Speed {
    /// `fps` frames a second from time zero; negative is backward.
    pub fn steady(fps: f64) -> Self {
        Self { points: vec![Point { time: 0.0, fps, turns: 0.0 }] }
    }

    /// Then changes evenly to `fps` over `seconds`.
    #[must_use]
    pub fn ramp(mut self, seconds: f64, fps: f64) -> Self {
        let last = self.last();
        let turns = last.turns + seconds * (last.fps + fps) / 2.0;
        self.points.push(Point { time: last.time + seconds, fps, turns });
        self
    }

    /// Then holds for `seconds`.
    #[must_use]
    pub fn hold(self, seconds: f64) -> Self {
        let fps = self.last().fps;
        self.ramp(seconds, fps)
    }

    /// Then closes on `fps` as a motor does, by 63% of what is left in each `time_constant`
    /// seconds. It is there after ten of them.
    ///
    /// ```
    /// use filmtc_sim::film::{Movement, Speed, Transport};
    ///
    /// // The run-up loses as many frames as pass, at full speed, in its time constant.
    /// let transport = Transport::new(Movement::Continuous, Speed::steady(0.0).approach(0.25, 24.0));
    /// assert!((transport.film(10.0) - (240.0 - 6.0)).abs() < 0.001);
    /// ```
    #[must_use]
    pub fn approach(self, time_constant: f64, fps: f64) -> Self {
        /// Straight lines this short keep within 0.003% of the curve.
        const LINES: u32 = 64;
        let (short, step) = (fps - self.last().fps, time_constant / f64::from(LINES));
        let left = |line: u32| short * (-f64::from(line) / f64::from(LINES)).exp();
        (1..10 * LINES).fold(self, |speed, line| speed.ramp(step, fps - left(line))).ramp(step, fps)
    }

    /// Then makes one turn in `seconds` and rests for `dwell`, as a clutch drives a step printer.
    /// The motor must be at rest before.
    #[must_use]
    pub fn step(self, seconds: f64, dwell: f64) -> Self {
        let slip = seconds / 25.0;
        self.ramp(slip, 1.0 / (seconds - slip))
            .hold(seconds - 2.0 * slip)
            .ramp(slip, 0.0)
            .hold(dwell)
    }

    /// The same up to `time`, and level from there.
    #[must_use]
    pub(super) fn until(mut self, time: f64) -> Self {
        let last = self.at(time);
        self.points.truncate(self.points.partition_point(|point| point.time <= time).max(1));
        self.points.push(last);
        self
    }

    /// Whether every number is finite, and time runs forward.
    pub(super) fn is_possible(&self) -> bool {
        self.points.iter().all(|point| point.time.is_finite() && point.fps.is_finite())
            && self.points.is_sorted_by_key(|point| point.time)
    }

    /// The highest speed either way, in frames a second.
    pub(super) fn peak(&self) -> f64 {
        self.points.iter().map(|point| point.fps.abs()).fold(0.0, f64::max)
    }

    pub(super) fn last(&self) -> Point {
        *self.points.last().expect("there is a first point")
    }

    pub(super) fn at(&self, time: f64) -> Point {
        let next = self.points.partition_point(|point| point.time <= time).max(1);
        let from = self.points[next - 1];
        let slope =
            self.points.get(next).map_or(0.0, |to| (to.fps - from.fps) / (to.time - from.time));
        let elapsed = time - from.time;
        let fps = from.fps + slope * elapsed;
        Point { time, fps, turns: from.turns + elapsed * (from.fps + fps) / 2.0 }
    }
}
