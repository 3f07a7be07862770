//! What was done to the recorder, and when.

use std::ops::Range;

use filmtc_model::cores::head::{CountMode, PulseSource};
use filmtc_model::host::{Register, Settings, recorder as map};
use filmtc_model::{Address, Counting, Rate};

use crate::film::{Action, Day};

/// The registers and the switch through a day.
#[derive(Clone, Debug)]
pub(super) struct Diary {
    at_power_up: Settings,
    /// Each write in order: its time, its register's number and its value.
    pub writes: Vec<(f64, u8, u32)>,
    /// The times for which `run`, `reset` or the `run` register forbid recording, in order.
    pub off: Vec<Range<f64>>,
    /// When `picture_start` rises.
    pub cues: Vec<f64>,
}

impl Diary {
    pub fn new(day: &Day) -> Self {
        let (writes, off, cues) = Default::default();
        let mut diary = Self { at_power_up: day.settings, writes, off, cues };
        let (mut run, mut reset, mut cue) = (false, false, false);
        let mut off_from = None;
        for (time, action) in [(0.0, Action::Run(false))].into_iter().chain(day.timeline()) {
            match action {
                Action::Run(level) => run = level,
                Action::Reset(level) => reset = level,
                Action::PictureStart(level) => {
                    diary.cues.extend((level && !cue).then_some(time));
                    cue = level;
                }
                Action::Write(number, value) => diary.writes.push((time, number, value)),
            }
            let on = !reset && [run, true, false, false][diary.get(&map::RUN, time) as usize];
            if on {
                diary.off.extend(off_from.take().map(|from| from..time));
            } else {
                off_from.get_or_insert(time);
            }
        }
        diary.off.extend(off_from.map(|from| from..f64::INFINITY));
        diary
    }

    pub fn is_on(&self, time: f64) -> bool {
        !self.is_off(time..time)
    }

    /// Whether the recorder is switched off for the whole of `times`.
    pub fn is_off(&self, times: Range<f64>) -> bool {
        self.off.iter().any(|off| off.start <= times.start && times.end < off.end)
    }

    /// The value of `register` at `time`.
    pub fn get(&self, register: &Register, time: f64) -> u32 {
        let written =
            self.writes.iter().rfind(|write| write.1 == register.number && write.0 <= time);
        written.map_or(self.at_power_up.word(register.number), |write| write.2)
            & register.mask() as u32
    }

    /// When `register` is written within `times`.
    pub fn written(
        &self,
        register: &Register,
        times: Range<f64>,
    ) -> impl Iterator<Item = f64> + use<'_> {
        let number = register.number;
        self.writes
            .iter()
            .filter(move |write| write.1 == number && times.contains(&write.0))
            .map(|write| write.0)
    }

    pub fn mode(&self, time: f64) -> CountMode {
        CountMode::from_code(self.get(&map::COUNT, time) as u8)
    }

    pub fn source(&self) -> PulseSource {
        PulseSource::from_code(self.get(&map::SOURCE, f64::INFINITY) as u8)
    }

    /// The frame rate at `time`, and how it is counted.
    pub fn rate(&self, time: f64) -> (Rate, Counting) {
        let mut settings = self.at_power_up;
        settings.set(&map::RATE, self.get(&map::RATE, time).into());
        let (rate, drop_frame) = map::rate(&settings);
        let counting = Counting::new(rate, drop_frame).or(Counting::new(rate, false));
        (rate, counting.expect("every rate can be counted non-drop"))
    }
}

/// The number in the day of the address `bcd`, if `counting` has it. Its flag is not heeded.
pub(super) fn index(counting: Counting, bcd: u32) -> Option<i64> {
    let address = Address::from_bcd(bcd & !0x40, counting.drop_frame()).ok()?;
    counting.index(address).ok().map(i64::from)
}
