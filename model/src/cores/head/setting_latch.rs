//! The settings that must not change within a take.

use crate::cores::{CycleModel, Delay};

crate::shared_ports! {
    /// The inputs of [`SettingLatch`].
    pub struct SettingLatchInputs {
        /// Keep the settings as they are.
        hold: bool,
        /// The [`CountMode`](super::CountMode).
        count_mode: u8 [2],
        /// The [`Rate`](crate::Rate).
        rate: u8 [3],
        /// Count drop frame.
        drop_frame: bool,
        /// Type B, and not type C.
        type_b: bool,
        /// Follow the motion table.
        use_table: bool,
        /// The head-to-gate distance's fraction.
        fraction: u16 [11],
        /// Its whole frames.
        distance: u8 [8],
    }

    /// The outputs of [`SettingLatch`].
    pub struct SettingLatchOutputs {
        /// `count_mode` in force.
        held_count_mode: u8 [2],
        /// `rate` in force.
        held_rate: u8 [3],
        /// `drop_frame` in force.
        held_drop_frame: bool,
        /// `type_b` in force.
        held_type_b: bool,
        /// `use_table` in force.
        held_use_table: bool,
        /// `fraction` in force.
        held_fraction: u16 [11],
        /// `distance` in force.
        held_distance: u8 [8],
        /// Strobe: one of the first three has just changed, so the last address means nothing.
        recount: bool,
        /// Strobe: one of the others changed 2 cycles ago, so the last ticks may be misplaced.
        rearranged: bool,
    }
}

/// Passes the settings on a cycle later, unless it is told to hold them.
#[derive(Clone, Debug, Default)]
pub struct SettingLatch {
    held: SettingLatchOutputs,
    outputs: Delay<SettingLatchOutputs, 1>,
    rearranged: Delay<bool, 3>,
    changed: bool,
}

impl CycleModel for SettingLatch {
    type Config = ();
    type Inputs = SettingLatchInputs;
    type Outputs = SettingLatchOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    #[inline]
    fn step(&mut self, cycle: u64, inputs: &SettingLatchInputs) -> SettingLatchOutputs {
        let held = &mut self.held;
        held.recount = false;
        let rearranged = !inputs.hold
            && (inputs.type_b, inputs.use_table, inputs.fraction, inputs.distance)
                != (held.held_type_b, held.held_use_table, held.held_fraction, held.held_distance);
        self.changed = rearranged;
        if !inputs.hold {
            *held = SettingLatchOutputs {
                held_count_mode: inputs.count_mode,
                held_rate: inputs.rate,
                held_drop_frame: inputs.drop_frame,
                held_type_b: inputs.type_b,
                held_use_table: inputs.use_table,
                held_fraction: inputs.fraction,
                held_distance: inputs.distance,
                rearranged: false,
                recount: (inputs.count_mode, inputs.rate, inputs.drop_frame)
                    != (held.held_count_mode, held.held_rate, held.held_drop_frame),
            };
        }
        let rearranged = self.rearranged.step(cycle, rearranged);
        SettingLatchOutputs { rearranged, ..self.outputs.step(cycle, self.held) }
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.changed { cycle + 1 } else { self.outputs.wake().min(self.rearranged.wake()) }
    }
}
