//! A smooth curve through points that never fall.

/// Cubic pieces that meet with one slope at each point, and never turn back between two.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Smooth {
    /// Each point, and the slope there.
    knots: Vec<(f64, f64, f64)>,
}

impl Smooth {
    /// The curve through two or more `points`, whose first numbers rise.
    pub fn new(points: &[(f64, f64)]) -> Self {
        let chords: Vec<(f64, f64)> = points
            .array_windows()
            .map(|[from, to]| (to.0 - from.0, (to.1 - from.1) / (to.0 - from.0)))
            .collect();
        let last = chords.len() - 1;
        let slope = |number: usize| {
            // That of the parabola through this point and its two nearest.
            let second = number.clamp(1, last.max(1)).min(last);
            let (before, after) = (chords[second.saturating_sub(1)], chords[second]);
            let bend = (after.1 - before.1) / (before.0 + after.0);
            let beyond = points[number].0 - points[second].0;
            let slope = before.1 + bend * (before.0 + 2.0 * beyond);
            // Within three times each chord beside it, a cubic cannot turn back.
            let gentler = chords[number.saturating_sub(1)].1.min(chords[number.min(last)].1);
            slope.max(0.0).min(3.0 * gentler)
        };
        Self { knots: (0..).zip(points).map(|(number, &(x, y))| (x, y, slope(number))).collect() }
    }

    /// The value at `x`, which is that of the last point from there on.
    pub fn at(&self, x: f64) -> f64 {
        let after = self.knots.partition_point(|knot| knot.0 <= x).max(1);
        let (start, from, leaving) = self.knots[after - 1];
        let Some(&(end, to, arriving)) = self.knots.get(after) else { return from };
        let (width, rise, part) = (end - start, to - from, (x - start) / (end - start));
        let bow = (1.0 - part) * (leaving * width - rise) - part * (arriving * width - rise);
        from + part * (rise + (1.0 - part) * bow)
    }
}
