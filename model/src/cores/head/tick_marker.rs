//! The shaft angle at which the film reaches its next tick.

use super::{MotionTable, STEPS_PER_TURN};
use crate::cores::{CycleModel, Delay};
use crate::track::TICKS_PER_FRAME;

crate::shared_ports! {
    /// The inputs of [`TickMarker`].
    pub struct MarkerInputs {
        /// Strobe: the shaft reached `mark`.
        tick: bool,
        /// Follow the motion table. Otherwise the ticks are evenly spaced.
        use_table: bool,
        /// Strobe: store an entry of the table.
        table_write: bool,
        /// The tick whose entry it is, from 0 to 1,279.
        table_index: u16 [11] if table_write,
        /// The entry: see [`MotionTable`].
        table_entry: u16 [16] if table_write,
    }

    /// The outputs of [`TickMarker`].
    pub struct MarkerOutputs {
        /// The number of the next tick, from the frameline at the gate.
        position: u16 [11],
        /// The step at which that tick is due.
        mark: u16 [15],
        /// The table says that the film may have been standing at the last tick.
        still: bool,
    }
}

/// Names the step of each tick in turn. `position` and `still` answer a tick after one cycle, and
/// `mark` within three.
#[derive(Clone, Debug)]
pub struct TickMarker {
    table: [u16; TICKS_PER_FRAME as usize],
    position: u16,
    still: bool,
    read: Delay<u16, 1>,
    entry: Delay<u16, 1>,
    busy_until: u64,
}

impl CycleModel for TickMarker {
    type Config = MotionTable;
    type Inputs = MarkerInputs;
    type Outputs = MarkerOutputs;

    fn new(table: &MotionTable) -> Self {
        let (read, entry) = Default::default();
        Self { table: *table.entries(), position: 0, still: false, read, entry, busy_until: 0 }
    }

    #[inline]
    fn step(&mut self, cycle: u64, inputs: &MarkerInputs) -> MarkerOutputs {
        let Self { position, still, .. } = *self;
        let read = self.read.step(cycle, self.table[usize::from(position)]);
        // Half a tick is 13 steps.
        let even = (u32::from(position) * STEPS_PER_TURN / TICKS_PER_FRAME) as u16 + 13;
        let entry = self.entry.step(cycle, if inputs.use_table { read } else { even });
        if inputs.tick {
            self.position = (position + 1) % TICKS_PER_FRAME as u16;
            self.still = entry & MotionTable::STILL != 0;
        }
        if inputs.table_write
            && let Some(stored) = self.table.get_mut(usize::from(inputs.table_index))
        {
            *stored = inputs.table_entry;
        }
        if inputs.tick || inputs.table_write {
            self.busy_until = cycle + 1;
        }
        MarkerOutputs { position, mark: entry & !MotionTable::STILL, still }
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.busy_until > cycle { cycle + 1 } else { self.read.wake().min(self.entry.wake()) }
    }
}
