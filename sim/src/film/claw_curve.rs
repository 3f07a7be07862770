//! A claw's stroke, as a table of measured points.

use filmtc_model::cores::head::{MotionTable, MotionTableError, Stroke};

/// One pull-down: how far the film has moved at each of some angles of the shaft, with straight
/// lines between them. The film rests for the remainder of the turn.
///
/// ```
/// use filmtc_sim::film::{Claw, ClawCurve, Movement, Speed, Transport};
///
/// // Degrees after the frame pulse, and millimetres.
/// let curve = ClawCurve::new([(0.0, 0.0), (90.0, 1.905), (180.0, 7.62)])?;
/// let mut transport = Transport::new(Movement::Claw(Claw::default()), Speed::steady(1.0));
/// transport.claw_curve = Some(curve);
/// assert_eq!([transport.film(0.25), transport.film(0.75)], [0.25, 1.0]);
/// # Ok::<(), filmtc_sim::film::ClawCurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ClawCurve {
    /// The degrees from the frame pulse to the first point.
    delay: f64,
    /// Degrees from the first point, and travel from 0 to 1.
    points: Vec<(f64, f64)>,
}

/// Why points are not a pull-down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ClawCurveError {
    /// There are none.
    #[error("it has no points")]
    Empty,
    /// The point of this number, from 0, is not finite or is not beyond the one before.
    #[error("the degrees must rise and the travel must not fall")]
    Order(usize),
    /// The last point has the travel of the first.
    #[error("the film never moves")]
    Still,
    /// The points span more than a turn, or begin more than a turn from the frame pulse.
    #[error("the pull-down and its delay must each fit in 360°")]
    Long,
}

impl ClawCurve {
    /// The stroke through `points`: degrees after the frame pulse, and travel in any unit.
    pub fn new(points: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, ClawCurveError> {
        let points: Vec<_> = points.into_iter().collect();
        let (&first, &last) = points.first().zip(points.last()).ok_or(ClawCurveError::Empty)?;
        let onward = |number: usize| {
            let (degrees, travel) = points[number];
            let follows = |before: &(f64, f64)| degrees > before.0 && travel >= before.1;
            (degrees + (travel - first.1)).is_finite()
                && points[..number].last().is_none_or(follows)
        };
        if let Some(number) = (0..points.len()).find(|&number| !onward(number)) {
            return Err(ClawCurveError::Order(number));
        }
        if last.1 == first.1 {
            return Err(ClawCurveError::Still);
        }
        if last.0 - first.0 > 360.0 || first.0.abs() > 360.0 {
            return Err(ClawCurveError::Long);
        }
        let scaled =
            |(degrees, travel)| (degrees - first.0, (travel - first.1) / (last.1 - first.1));
        Ok(Self { delay: first.0, points: points.into_iter().map(scaled).collect() })
    }

    /// The motion table that fits this stroke, with the default dark ticks at each end.
    pub fn table(&self) -> Result<MotionTable, MotionTableError> {
        let mut stroke = Stroke::default();
        (stroke.delay, stroke.degrees) = (self.delay, self.points[self.points.len() - 1].0);
        MotionTable::from_curve(stroke, |part| self.travel(part * stroke.degrees))
    }

    /// The film's position when the shaft is at `angle`.
    pub(super) fn film(&self, angle: f64) -> f64 {
        let angle = angle - self.delay / 360.0;
        angle.floor() + self.travel(360.0 * (angle - angle.floor()))
    }

    /// The film's highest speed, as a multiple of its mean.
    pub(super) fn peak(&self) -> f64 {
        let slope = |[from, to]: &[(f64, f64); 2]| 360.0 * (to.1 - from.1) / (to.0 - from.0);
        self.points.array_windows().map(slope).fold(1.0, f64::max)
    }

    fn travel(&self, degrees: f64) -> f64 {
        let after = self.points.partition_point(|point| point.0 <= degrees).max(1);
        let from = self.points[after - 1];
        self.points
            .get(after)
            .map_or(1.0, |to| from.1 + (to.1 - from.1) * (degrees - from.0) / (to.0 - from.0))
    }
}
