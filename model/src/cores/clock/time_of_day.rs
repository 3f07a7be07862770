//! The time-of-day clock.

use super::frame_timer::{Correction, FrameTimer};
use super::jam_guard::JamGuard;
use super::{TimeOfDayConfig, TimeOfDayInputs, TimeOfDayOutputs};
use crate::cores::{AddressCounter, CounterInputs, CycleModel, Delay};
use crate::host::Trim;
use crate::{Address, Rate};

/// What the address counter is told to do.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Order {
    Count,
    Load(u32),
}

/// Model of the time-of-day clock.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::clock::{TimeOfDay, TimeOfDayConfig, TimeOfDayInputs};
///
/// let mut model = TimeOfDay::new(&TimeOfDayConfig::new(1_000_000)?);
/// let mut inputs = TimeOfDayInputs::default();
/// inputs.preset = 0x1430_0000;
/// let first = (0..100).map(|cycle| model.step(cycle, &inputs)).find(|outputs| outputs.start);
/// assert_eq!(first.map(|first| (first.address, first.jammed)), Some((0x1430_0000, false)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TimeOfDay {
    timer: FrameTimer,
    guard: JamGuard,
    /// Holds the address of the next frame, and what it was counted with.
    counter: AddressCounter,
    counted_with: (u8, bool),
    loading: bool,
    agrees: bool,
    state: TimeOfDayOutputs,
    trusted: Delay<Option<Address>, 2>,
    present: Delay<bool, 1>,
    correction: Delay<Option<Correction>, 1>,
    jam_load: Delay<Option<Order>, 5>,
    jam_count: Delay<Option<Order>, 4>,
    order: Delay<Option<Order>, 1>,
    shown: Delay<TimeOfDayOutputs, 1>,
    restless: bool,
}

impl TimeOfDay {
    /// What to do about trusted code, by which this should be the middle of frame `expected`.
    fn judge(&mut self, expected: Address, inputs: &TimeOfDayInputs) -> Option<Correction> {
        self.agrees = self.timer.is_near() && self.state.address == expected.bcd();
        match inputs.jam {
            TimeOfDayInputs::JAM_OFF => None,
            TimeOfDayInputs::JAM_ONCE if self.state.jammed => None,
            TimeOfDayInputs::JAM_CONTINUOUS.. if self.agrees => Some(Correction::Pull),
            _ => (!inputs.hold).then_some(Correction::Step),
        }
    }
}

impl CycleModel for TimeOfDay {
    type Config = TimeOfDayConfig;
    type Inputs = TimeOfDayInputs;
    type Outputs = TimeOfDayOutputs;

    fn new(config: &TimeOfDayConfig) -> Self {
        Self {
            timer: FrameTimer::new(config),
            guard: JamGuard::new(config),
            counter: AddressCounter::default(),
            counted_with: (0, false),
            loading: true,
            agrees: false,
            state: TimeOfDayOutputs::default(),
            trusted: Delay::default(),
            present: Delay::default(),
            correction: Delay::default(),
            jam_load: Delay::default(),
            jam_count: Delay::default(),
            order: Delay::default(),
            shown: Delay::default(),
            restless: false,
        }
    }

    fn step(&mut self, cycle: u64, inputs: &TimeOfDayInputs) -> TimeOfDayOutputs {
        let tick = cycle == self.timer.due;
        let start = tick && self.timer.is_last();

        let was_present = self.guard.is_present();
        let present = self.present.step(cycle, was_present);
        self.state.locked = self.agrees && present;
        let due = self.guard.step(cycle, inputs, tick);
        let trusted = self.trusted.step(cycle, self.guard.expected.filter(|_| due));
        let decided = trusted.and_then(|expected| self.judge(expected, inputs));
        self.state.jammed = decided.is_some() || (self.state.jammed && !inputs.rearm);

        // A step gives the counter the address of this frame, and then counts to the next.
        let jam = trusted.filter(|_| decided == Some(Correction::Step));
        let jam_load = self.jam_load.step(cycle, jam.map(|address| Order::Load(address.bcd())));
        let jam_count = self.jam_count.step(cycle, jam_load.map(|_| Order::Count));
        let preset = (tick && !start && self.loading).then_some(Order::Load(inputs.preset));
        self.loading = inputs.load || (self.loading && preset.is_none());
        let order = start.then_some(Order::Count).or(preset).or(jam_load).or(jam_count);
        let restless = tick || due || trusted.is_some() || order.is_some() || inputs.word;
        let order = self.order.step(cycle, order);

        let mut told = CounterInputs::default();
        (told.step, told.rate, told.drop_frame) = (order.is_some(), inputs.rate, inputs.drop_frame);
        if let Some(Order::Load(address)) = order {
            (told.load, told.address) = (true, address);
        }
        let next = self.counter.step(cycle, &told);
        if start {
            self.state.address = next.current | if next.legal { 0 } else { 0xF };
            (self.state.frame_rate, self.state.frame_drop) = self.counted_with;
        }
        if order.is_some() {
            self.counted_with = (inputs.rate, inputs.drop_frame);
        }

        let correction = self.correction.step(cycle, decided);
        let rate = Rate::from_code(self.state.frame_rate);
        self.timer.step(cycle, rate, Trim::from_port(inputs.trim), correction);
        self.restless = restless || was_present != self.guard.is_present();
        self.shown.step(cycle, TimeOfDayOutputs { start, tick, ..self.state })
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.restless {
            return cycle + 1;
        }
        let delays =
            [self.trusted.wake(), self.present.wake(), self.correction.wake(), self.shown.wake()];
        let orders = [self.jam_load.wake(), self.jam_count.wake(), self.order.wake()];
        let parts = self.timer.due.min(self.guard.wake()).min(self.counter.wake(cycle));
        delays.into_iter().chain(orders).fold(parts, u64::min)
    }
}
