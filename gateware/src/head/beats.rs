//! The rhythm of the parts that time pulses.

use crate::hdl::*;

/// Gives *beats* of two cycles, and stops for four cycles at each pulse, so that the sums that the
/// beats drive stand still while the pulse is judged.
///
/// ```text
/// pulse    _/‾\________________
/// adding   _/‾\_________/‾\_/‾\   even cycles
/// stepping ___/‾\_________/‾\_/   odd cycles
/// deciding _________/‾\________
/// acting   ___________/‾\______
/// ```
///
/// The stop begins with the first even cycle that is 2 or more after the pulse. Pulses are ignored
/// while `busy`, which is from the cycle after one up to `acting`.
#[derive(LogicBlock, Default)]
pub(super) struct Beats {
    pub clock: Signal<In, Clock>,
    pub pulse: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    pub adding: Signal<Out, Bit>,
    pub stepping: Signal<Out, Bit>,
    pub deciding: Signal<Out, Bit>,
    pub acting: Signal<Out, Bit>,
    /// A pulse has come, and the stop for it is not over.
    pending: DFF<Bit>,
    /// This is the second cycle of a beat.
    odd: DFF<Bit>,
    /// Inverted, so that cycle 0 is the first of a beat.
    not_adding: DFF<Bit>,
    /// A one that walks through the four cycles of a stop.
    pause: DFF<Bits<4>>,
}

impl Logic for Beats {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pending, odd, not_adding, pause);
        self.busy.next = self.pending.q.val();
        self.adding.next = !self.not_adding.q.val();
        self.stepping.next = self.odd.q.val();
        self.deciding.next = self.pause.q.val().get_bit(2);
        self.acting.next = self.pause.q.val().get_bit(3);

        self.pending.d.next = self.pending.q.val() | self.pulse.val();
        self.odd.d.next = !self.not_adding.q.val();
        self.not_adding.d.next = !self.odd.q.val();
        self.pause.d.next = self.pause.q.val() << 1.index();
        if self.odd.q.val() & self.pending.q.val() {
            self.pause.d.next = 1.into();
            self.not_adding.d.next = true;
        }
        if self.pause.q.val().get_bit(3) {
            self.not_adding.d.next = false;
            self.pending.d.next = false;
        }
    }
}
