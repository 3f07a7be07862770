//! Which pulse is the frameline.

use crate::cores::{CycleModel, NEVER};

crate::shared_ports! {
    /// The inputs of [`FramelineFinder`].
    pub struct FinderInputs {
        /// Strobe: the film passed a pulse. At least 2 cycles apart.
        pulse: bool,
        /// With `pulse`: it has been made up, and so comes late.
        missed: bool,
        /// With `pulse`: the film had stopped, or nearly.
        stalled: bool,
        /// The count of pulses may be wrong.
        doubt: bool,
        /// Strobe: it is lost.
        miscount: bool,
        /// The pulses have stopped coming.
        overdue: bool,
        /// Strobe: the next pulse is a frameline.
        index: bool,
        /// Whether to heed `index`. Otherwise the first pulse after `align` is a frameline.
        indexed: bool,
        /// The [`PulseSource`](super::PulseSource).
        source: u8 [2],
        /// Forward and reverse are exchanged.
        invert_direction: bool,
        /// The pulses in a frame. With zero, nothing comes out.
        pulses: u8 [8],
        /// Strobe: forget where the frameline is.
        align: bool,
    }

    /// The outputs of [`FramelineFinder`].
    pub struct FinderOutputs {
        /// Strobe: the film passed a pulse whose place is known.
        advance: bool,
        /// Strobe, with `advance`: this is a frameline, and the count starts afresh from it.
        home: bool,
        /// Strobe: the search has been told to start again.
        restarted: bool,
        /// Strobe: the count is lost.
        lost: bool,
        /// The frameline is known.
        aligned: bool,
        /// And no index has said otherwise.
        sure: bool,
        /// It was lost, and only an index or `align` can find it.
        adrift: bool,
        /// `pulses`.
        per_frame: u8 [8],
    }
}

/// Counts pulses round the frame. Its outputs answer a cycle later.
#[derive(Clone, Debug, Default)]
pub struct FramelineFinder {
    /// From 1, after the frameline, to the pulses in a frame, before it.
    place: u8,
    /// The indexes since the last pulse, up to two.
    indexes: u8,
    adrift: bool,
    /// `source`, `invert_direction` and `pulses`, as they were one and two cycles ago.
    wiring: [(u8, bool, u8); 2],
    rewired: bool,
    /// The next pulse is the frameline.
    frame_done: bool,
    /// The outputs of the next cycle.
    outputs: FinderOutputs,
    wake: u64,
}

impl FramelineFinder {
    /// The outputs of the next step, for the parts that this one's inputs depend on.
    pub(super) const fn upcoming(&self) -> FinderOutputs {
        self.outputs
    }

    /// Counts a pulse, and returns whether it shows the count to be lost.
    fn count(&mut self, at_index: bool, stalled: bool) -> bool {
        self.place = if self.frame_done { 1 } else { self.place.wrapping_add(1) };
        if !at_index {
            return self.frame_done && !self.outputs.sure;
        }
        self.outputs.sure = self.frame_done;
        stalled && (self.indexes > 1 || !self.frame_done)
    }
}

impl CycleModel for FramelineFinder {
    type Config = ();
    type Inputs = FinderInputs;
    type Outputs = FinderOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &FinderInputs) -> FinderOutputs {
        let (outputs, [last, older]) = (self.outputs, self.wiring);
        let (rewired, several, frame_done) = (self.rewired, older.2 > 1, self.place == last.2);
        // A pulse that is made up leaves the index for the frameline to take.
        let takes_index = inputs.pulse && (self.frame_done || !inputs.missed);
        let at_index = takes_index && inputs.indexed && self.indexes > 0;
        let is_frameline = if inputs.indexed { at_index } else { !(self.adrift && several) };
        let any_pulses = several || last.2 % 2 == 1;
        let home = inputs.pulse && !outputs.aligned && !inputs.doubt && any_pulses && is_frameline;
        let counted = inputs.pulse && outputs.aligned;

        let mut lost = inputs.miscount || (rewired && !inputs.overdue);
        if home {
            (self.place, self.outputs.sure) = (1, true);
            self.adrift &= !inputs.indexed;
        } else if counted {
            lost |= self.count(at_index, inputs.stalled);
        }
        self.adrift = !inputs.align && (self.adrift || (lost && outputs.aligned && several));
        let restarted = rewired || inputs.align;
        let aligned = (outputs.aligned || home) && !lost && !restarted;
        self.outputs = FinderOutputs {
            advance: home || counted,
            home,
            restarted,
            lost,
            aligned,
            sure: aligned && self.outputs.sure,
            adrift: self.adrift && !aligned,
            per_frame: inputs.pulses,
        };

        self.indexes = 2.min(if takes_index { 0 } else { self.indexes } + u8::from(inputs.index));
        self.wiring = [(inputs.source, inputs.invert_direction, inputs.pulses), last];
        self.rewired = inputs.pulses != last.2 || (self.wiring[0] != last && !inputs.overdue);
        let settled = self.outputs == outputs && self.wiring[0] == last && last == older;
        self.wake = if settled && !inputs.pulse && !inputs.index { NEVER } else { cycle + 1 };
        self.frame_done = frame_done;
        outputs
    }

    fn wake(&self, _: u64) -> u64 {
        self.wake
    }
}
