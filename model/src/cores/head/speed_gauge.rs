//! The film's speed, measured against the clock.

use crate::cores::{CycleModel, NEVER};
use crate::track::TICKS_PER_FRAME;

crate::shared_ports! {
    /// The inputs of [`SpeedGauge`].
    pub struct SpeedGaugeInputs {
        /// Strobe: a tick of the time-of-day clock, 1,280 to its frame.
        clock_tick: bool,
        /// Strobe: a frameline passed the gate.
        gate: bool,
        /// The film is meant to run at the clock's rate.
        sync_speed: bool,
    }

    /// The outputs of [`SpeedGauge`].
    pub struct SpeedGaugeOutputs {
        /// A frameline at the gate now would show that the film runs at a speed fit for a take.
        fit: bool,
        /// The film has stopped.
        stopped: bool,
    }
}

/// Times each frame of film in ticks of the clock. The outputs trail the strobes by two cycles.
#[derive(Clone, Debug, Default)]
pub struct SpeedGauge {
    elapsed: u32,
    outputs: SpeedGaugeOutputs,
    wake: u64,
}

impl SpeedGauge {
    /// The ticks by which a frame at sync speed may be short or long: 1.25%.
    #[doc(hidden)]
    pub const SYNC_WINDOW: u32 = 16;
    /// A frame of this many ticks, 3.2 of the clock's frames, is a stop from sync speed.
    const SYNC_STOP: u32 = 1 << 12;
    /// A frame of this many ticks, 38.4 of the clock's frames, is a stop from any speed.
    const STOP: u32 = 3 << 14;

    fn reading(&self, sync_speed: bool) -> SpeedGaugeOutputs {
        let sync = TICKS_PER_FRAME - Self::SYNC_WINDOW..TICKS_PER_FRAME + Self::SYNC_WINDOW;
        SpeedGaugeOutputs {
            fit: !sync_speed || sync.contains(&self.elapsed),
            stopped: self.elapsed >= if sync_speed { Self::SYNC_STOP } else { Self::STOP },
        }
    }
}

impl CycleModel for SpeedGauge {
    type Config = ();
    type Inputs = SpeedGaugeInputs;
    type Outputs = SpeedGaugeOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    #[inline]
    fn step(&mut self, cycle: u64, inputs: &SpeedGaugeInputs) -> SpeedGaugeOutputs {
        let reading = self.reading(inputs.sync_speed);
        let outputs = core::mem::replace(&mut self.outputs, reading);
        let counted = Self::STOP.min(self.elapsed + u32::from(inputs.clock_tick));
        self.elapsed = if inputs.gate { 0 } else { counted };
        let settled = outputs == reading && !inputs.gate && !inputs.clock_tick;
        self.wake = if settled { NEVER } else { cycle + 1 };
        outputs
    }

    fn wake(&self, _: u64) -> u64 {
        self.wake
    }
}
