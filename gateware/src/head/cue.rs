//! A print's picture start signal, and whether it can be placed.

use crate::hdl::*;

/// Remembers that `picture_start` has risen, and says whether it is known which frame that meant.
///
/// It is known if the shaft was in step with the film at the time. Otherwise the cue is *blind*
/// until the shaft is in step again, and a doubt about the pulses before then spoils the print.
#[derive(LogicBlock, Default)]
pub(super) struct Cue {
    pub clock: Signal<In, Clock>,
    pub picture_start: Signal<In, Bit>,
    /// Forget the cue.
    pub clear: Signal<In, Bit>,
    // These four are the take's inputs of the same names.
    pub locked: Signal<In, Bit>,
    pub ahead: Signal<In, Bit>,
    pub gate: Signal<In, Bit>,
    pub frameline: Signal<In, Bit>,
    pub cued: Signal<Out, Bit>,
    pub blind: Signal<Out, Bit>,
    /// The shaft ran on past the gate for a pulse that has not come. The film may have stopped
    /// short, as a step printer's does, so a cue now is for the frame that seems to have left
    /// already.
    pub overran: Signal<Out, Bit>,
    /// A frameline has passed the head since the last one passed the gate.
    pub passed: Signal<Out, Bit>,
    rises: Signal<Local, Bit>,
    /// `picture_start` a cycle ago, to find its rise.
    was_high: DFF<Bit>,
    // The four outputs, each set by an event and kept until another clears it.
    is_cued: DFF<Bit>,
    is_blind: DFF<Bit>,
    has_overrun: DFF<Bit>,
    has_passed: DFF<Bit>,
}

impl Logic for Cue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high, is_cued, is_blind, has_overrun, has_passed);
        self.cued.next = self.is_cued.q.val();
        self.blind.next = self.is_blind.q.val();
        self.overran.next = self.has_overrun.q.val();
        self.passed.next = self.has_passed.q.val();

        self.was_high.d.next = self.picture_start.val();
        self.rises.next = self.picture_start.val() & !self.was_high.q.val() & !self.is_cued.q.val();
        self.is_cued.d.next = (self.is_cued.q.val() | self.rises.val()) & !self.clear.val();
        self.is_blind.d.next = (self.is_blind.q.val() | self.rises.val())
            & !self.clear.val()
            & (self.ahead.val() | !self.locked.val());
        // A cue that came before the gate belongs to it in the usual way.
        self.has_overrun.d.next = self.ahead.val()
            & (self.has_overrun.q.val() | (self.gate.val() & !self.is_cued.q.val()));
        self.has_passed.d.next =
            self.frameline.val() | (self.has_passed.q.val() & !self.gate.val());
    }
}
