//! The time-of-day clock.

mod config;
mod follower;
mod pacer;

pub use config::TimeOfDayConfig;

use self::follower::Follower;
use self::pacer::{Correction, Pacer};
use crate::cores::{AddressCounter, CounterInputs, CycleModel, Delay};
use crate::host::Trim;
use crate::{Address, Rate};

crate::shared_ports! {
    /// The inputs of [`TimeOfDay`].
    pub struct TimeOfDayInputs {
        /// The frame rate: 0 is 24, 1 is 25, 2 is 30, 4 is 23.976 and 6 is 29.97.
        rate: u8 [3],
        /// Count drop frame. Ignored at 23.976, 24 and 25 fps.
        drop_frame: bool,
        /// How much faster than the oscillator to run: two's complement, in steps of 2⁻²⁴.
        trim: u16 [13],
        /// Strobe: give the next frame the address `preset`. Power-up does the same.
        load: bool,
        /// That address, `0xHHMMSSFF`. It must hold for two ticks after `load`.
        preset: u32 [32],
        /// 0: ignore incoming code. 1: jam from it once. 2 or 3: follow it.
        jam: u8 [2],
        /// Strobe: clear `jammed`, so as to jam once more.
        rearm: bool,
        /// Put off any jam that would step the clock.
        hold: bool,
        /// Strobe, at least 16 cycles apart: the reader has read a type C word forwards.
        word: bool,
        /// Its address, `0xHHMMSSFF`.
        word_address: u32 [32] if word,
        /// Its drop frame flag.
        word_drop_frame: bool if word,
        /// The cycle of its first edge, counted from power-up.
        word_start: u32 [32] if word,
    }

    /// The outputs of [`TimeOfDay`].
    pub struct TimeOfDayOutputs {
        /// Strobe: a frame starts.
        start: bool,
        /// Strobe, 1280 times a frame, the first with `start`.
        tick: bool,
        /// The address of the frame, `0xHHMMSSFF`; its last digit is `F` if `preset` did not exist.
        address: u32 [32],
        /// The rate of the frame.
        frame_rate: u8 [3],
        /// The `drop_frame` that its address was counted with.
        frame_drop: bool,
        /// The clock has been set from incoming code since power-up or `rearm`.
        jammed: bool,
        /// Trusted code is coming in, and the clock is within a bit of it.
        locked: bool,
    }
}

impl TimeOfDayInputs {
    /// The value of `jam` that ignores incoming code.
    pub const JAM_OFF: u8 = 0;
    /// The value of `jam` that jams once.
    pub const JAM_ONCE: u8 = 1;
    /// The value of `jam` that follows the code.
    pub const JAM_CONTINUOUS: u8 = 2;
}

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
/// use filmtc_model::cores::host::{TimeOfDay, TimeOfDayConfig, TimeOfDayInputs};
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
    pacer: Pacer,
    follower: Follower,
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
        self.agrees = self.pacer.is_near() && self.state.address == expected.bcd();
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
            pacer: Pacer::new(config),
            follower: Follower::new(config),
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
        let tick = cycle == self.pacer.due;
        let start = tick && self.pacer.is_last();

        let was_present = self.follower.is_present();
        let present = self.present.step(cycle, was_present);
        self.state.locked = self.agrees && present;
        let due = self.follower.step(cycle, inputs, tick);
        let trusted = self.trusted.step(cycle, self.follower.expected.filter(|_| due));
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
        self.pacer.step(cycle, rate, Trim::from_port(inputs.trim), correction);
        self.restless = restless || was_present != self.follower.is_present();
        self.shown.step(cycle, TimeOfDayOutputs { start, tick, ..self.state })
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.restless {
            return cycle + 1;
        }
        let delays =
            [self.trusted.wake(), self.present.wake(), self.correction.wake(), self.shown.wake()];
        let orders = [self.jam_load.wake(), self.jam_count.wake(), self.order.wake()];
        let parts = self.pacer.due.min(self.follower.wake()).min(self.counter.wake(cycle));
        delays.into_iter().chain(orders).fold(parts, u64::min)
    }
}
