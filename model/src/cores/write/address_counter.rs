//! The address counter.

use crate::cores::{CycleModel, Delay, NEVER};
use crate::{Address, Counting, Rate, UserBits, Word};

crate::shared_ports! {
    /// The inputs of the address counter. All but `step` matter only with it.
    pub struct CounterInputs {
        /// Strobe: move on to the next frame. At least 4 cycles apart.
        step: bool,
        /// Take `address` and do not count. The first step after power-up always does.
        load: bool,
        /// The address to load, `0xHHMMSSFF`.
        address: u32 [32],
        /// The frame rate: 0 is 24, 1 is 25, 2 is 30, 4 is 23.976 and 6 is 29.97.
        rate: u8 [3],
        /// Count drop frame. Ignored at 23.976, 24 and 25 fps.
        drop_frame: bool,
    }

    /// The outputs of the address counter.
    pub struct CounterOutputs {
        /// Strobe: the step of 4 cycles ago is done.
        ready: bool,
        /// The address, `0xHHMMSSFF`. It changes 1 cycle after a load, or with `ready`.
        current: u32 [32],
        /// The last address loaded exists. If not, the counter stands still. Changes with `ready`.
        legal: bool,
    }
}

/// The counter without its latency.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Count {
    started: bool,
    pub digits: u32,
    /// The address, if the digits are one.
    pub address: Option<Address>,
}

impl Count {
    /// Takes a step, and returns whether it was a load.
    pub fn step(&mut self, inputs: &CounterInputs) -> bool {
        let rate = Rate::from_code(inputs.rate);
        let drop_frame = inputs.drop_frame && rate.nominal() == 30;
        let load = inputs.load || !self.started;
        if load {
            self.started = true;
            let address = Address::from_bcd(inputs.address, drop_frame).ok();
            self.address = address.filter(|&address| Counting::starting_at(address, rate).is_ok());
            self.digits = Word::from_halves(inputs.address, UserBits(0)).digits();
        } else if let Some(address) = self.address {
            self.address = following(address, rate, drop_frame);
            self.digits = self.address.map_or(self.digits, Address::bcd);
        }
        load
    }
}

/// The first later address that exists in the new counting, which `address` itself need not.
fn following(address: Address, rate: Rate, drop_frame: bool) -> Option<Address> {
    let later = Counting::Frames30.addresses(address.with_drop_frame(false).ok()?).ok()?.skip(1);
    later
        .filter_map(|next| next.with_drop_frame(drop_frame).ok())
        .find(|next| next.frames() < rate.nominal())
}

/// Model of the address counter.
///
/// ```
/// use filmtc_model::Rate;
/// use filmtc_model::cores::{AddressCounter, CounterInputs, CycleModel};
///
/// let mut model = AddressCounter::new(&());
/// let mut inputs = CounterInputs::default();
/// (inputs.address, inputs.rate, inputs.drop_frame) = (0x0000_5929, Rate::Fps29_97.code(), true);
/// let counted = (0..9).filter_map(|cycle| {
///     inputs.step = cycle % 4 == 0;
///     let outputs = model.step(cycle, &inputs);
///     outputs.ready.then_some(outputs.current)
/// });
/// assert!(counted.eq([0x0000_5929, 0x0001_0002]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct AddressCounter {
    count: Count,
    current: u32,
    loaded: Option<(u64, u32)>,
    strobing: bool,
    results: Delay<CounterOutputs, 4>,
}

impl AddressCounter {
    /// Cycles from `step` to `ready`.
    pub const LATENCY: u64 = 4;
}

impl CycleModel for AddressCounter {
    type Config = ();
    type Inputs = CounterInputs;
    type Outputs = CounterOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &CounterInputs) -> CounterOutputs {
        if let Some((_, digits)) = self.loaded.take_if(|&mut (due, _)| due == cycle) {
            self.current = digits;
        }
        if inputs.step && self.count.step(inputs) {
            self.loaded = Some((cycle + 1, self.count.digits));
        }
        self.strobing = inputs.step;
        let result = CounterOutputs {
            ready: inputs.step,
            current: self.count.digits,
            legal: self.count.address.is_some(),
        };
        let result = self.results.step(cycle, result);
        if result.ready {
            self.current = result.current;
        }
        CounterOutputs { current: self.current, ..result }
    }

    fn wake(&self, cycle: u64) -> u64 {
        self.results.wake().min(if self.strobing { cycle + 1 } else { NEVER })
    }
}
