//! Sets a recorder's clock from the host's.

use std::time::{Duration, Instant};

use filmtc_model::host::recorder::{self, RATE, TIME};
use filmtc_model::host::{Format, Settings};
use filmtc_model::{Address, Counting, Rate};

use super::{Client, Result};

/// How often the time is written, if it keeps being slow to arrive.
const TRIES: u32 = 3;

impl Client {
    /// Sets a recorder's clock to the time since midnight that `now` gives. `settings` are those
    /// that the board holds.
    ///
    /// The clock's framelines do not move, so it ends up within a frame of that time, give or take
    /// half of the result, which is how long the write took.
    ///
    /// # Errors
    /// As for [`write`](Self::write).
    pub fn set_time(
        &mut self,
        settings: &Settings,
        mut now: impl FnMut() -> Duration,
    ) -> Result<Duration> {
        let rate = recorder::rate(settings).0;
        let frame = Duration::from_secs_f64(1.0 / rate.fps());
        let asked = Instant::now();
        self.read(&RATE)?;
        let mut took = asked.elapsed();
        for _ in 0..TRIES {
            // The request takes half a round trip, and the next frame is half a frame off on average.
            let (sent, lead) = (Instant::now(), (took.min(frame) + frame) / 2);
            let address = address_at(counting(settings), now().saturating_add(lead));
            self.write(&TIME, &[Format::from_address(address) as u32])?;
            took = sent.elapsed();
            if took <= frame {
                break;
            }
        }
        Ok(took)
    }
}

/// How the clock counts. Drop frame means nothing at a rate that has none.
pub fn counting(settings: &Settings) -> Counting {
    match recorder::rate(settings) {
        (Rate::Fps23_976 | Rate::Fps24, _) => Counting::Frames24,
        (Rate::Fps25, _) => Counting::Frames25,
        (_, true) => Counting::DropFrame,
        (_, false) => Counting::Frames30,
    }
}

/// The address that reads most nearly as `time`. A day's addresses are spread evenly over the day,
/// whatever the true frame rate, which in drop frame skips those that do not exist.
fn address_at(counting: Counting, time: Duration) -> Address {
    let days = time.as_secs_f64() / 86_400.0 % 1.0;
    counting.address((days * f64::from(counting.frames_per_day())).round() as i64)
}

#[test]
fn an_address_reads_as_the_time_of_day() {
    let at = |counting, seconds| address_at(counting, Duration::from_secs_f64(seconds)).to_string();
    assert_eq!(at(Counting::Frames24, 82_800.5), "23:00:00:12");
    assert_eq!(at(Counting::Frames25, 86_399.99), "00:00:00:00");
    assert_eq!(at(Counting::DropFrame, 82_800.0), "23:00:00;00");
    assert_eq!(at(Counting::DropFrame, 60.07), "00:01:00;02");
}
