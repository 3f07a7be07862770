//! How fast the next frame will run, and how far that can be trusted.

use super::STEPS_PER_TURN;

/// A trend of the whole interval. The trend is the part by which an interval is shorter than the
/// last.
const WHOLE: i32 = 512;
/// The pulses for which too great a change of trend is held against a transport.
const ROUGH_PULSES: u8 = 3;

/// Whether `trend` lies within one part in `parts`, either way.
pub(super) fn is_within(trend: i32, parts: i32) -> bool {
    (-WHOLE / parts..WHOLE / parts).contains(&trend)
}

/// Foretells the next interval of a transport with one pulse a frame.
#[derive(Clone, Debug, Default)]
pub(super) struct Forecast {
    /// The trends at the last pulse and the one before, if they were on time.
    trends: [Option<i32>; 2],
    rough: u8,
}

impl Forecast {
    /// Takes a pulse, and returns whether a block after it can be expected to keep the rules.
    /// `promptly` says that the stroke comes soon after the pulse.
    pub fn pulse(&mut self, trend: Option<i32>, promptly: bool, doubt: bool) -> bool {
        let last = self.trends[0];
        self.trends = [trend, last];
        let (now, calm) = (trend.unwrap_or(0), self.rough == 0);
        let bend = now - last.unwrap_or(0);
        let fading = bend < 0 && now >= 0;
        let borne = match (promptly, fading) {
            (true, true) => is_within(bend, 16),
            (true, false) => is_within(bend, 32),
            (false, _) => is_within(bend, 64),
        };
        self.rough = match trend.and(last) {
            _ if doubt => 0,
            Some(_) if !borne && !fading => ROUGH_PULSES,
            _ => self.rough.saturating_sub(1),
        };
        trend.is_some() && borne && calm && (is_within(now, 16) || (promptly && now > 0))
    }

    /// The steps of the shaft in the time of the last turn, if the speed is uneven.
    pub fn rate(&self) -> Option<u64> {
        let uneven = self.trends.iter().flatten().any(|&trend| !is_within(trend, 256));
        let rate = |trend: i32| u64::from(STEPS_PER_TURN) / WHOLE as u64 * (WHOLE + trend) as u64;
        self.trends[0].filter(|_| uneven).map(rate)
    }
}
