//! The innocent reasons for pulses that do not fit.

use crate::hdl::*;
use filmtc_model::cores::head::parts::PulseJudge as Judge;

/// Keeps what the [`PulseJudge`](super::parts::PulseJudge) needs to know of the switch and of the
/// last stop. Its outputs are for the next pulse to be judged.
#[derive(LogicBlock, Default)]
pub(super) struct Excuses {
    pub clock: Signal<In, Clock>,
    pub run: Signal<In, Bit>,
    pub pulses: Signal<In, Bits<8>>,
    /// Strobe: a pulse has been counted.
    pub advance: Signal<In, Bit>,
    /// Just one has since a stop.
    pub starting: Signal<In, Bit>,
    /// Strobe: a pulse is being judged.
    pub deciding: Signal<In, Bit>,
    /// With `deciding`: it is the first after a long rest.
    pub rested: Signal<In, Bit>,
    /// With `deciding`: the interval before this one had the length of the one before that.
    pub even: Signal<In, Bit>,
    /// Film that came to rest with `run` off is being wound by hand.
    pub by_hand: Signal<Out, Bit>,
    /// `run` has been off since the last pulse.
    pub switched_off: Signal<Out, Bit>,
    /// A frame has passed since the last stop, give or take a pulse, as in a step printer.
    pub stepped: Signal<Out, Bit>,
    /// The last interval began at power-up, with a line that was high already.
    pub cold: Signal<Out, Bit>,

    /// The film rested with `run` off, and no pulse since has found `run` on or the speed even.
    is_by_hand: DFF<Bit>,
    /// Keeps a low `run` until the next pulse has been judged.
    was_off: DFF<Bit>,
    /// Two more than the pulses to go until a frame has passed since the last stop.
    to_go: DFF<Bits<8>>,
    /// `to_go` was 1, 2 or 3 a cycle ago. For timing.
    has_stepped: DFF<Bit>,
    /// Cycles since power-up, until the top bit is set.
    age: DFF<Bits<6>>,
    /// A pulse was judged while `age` still ran, and at most one has been since.
    is_cold: DFF<Bit>,
}

// The kernel below spells this out, as the top bit of `age`.
const _: () = assert!(Judge::POWER_UP == 32);

impl Logic for Excuses {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_by_hand, was_off, to_go, has_stepped, age, is_cold);
        self.by_hand.next = self.is_by_hand.q.val() & !self.run.val();
        self.switched_off.next = self.was_off.q.val();
        self.stepped.next = self.has_stepped.q.val();
        self.cold.next = self.is_cold.q.val();

        self.was_off.d.next = !self.run.val() | (self.was_off.q.val() & !self.deciding.val());
        if self.deciding.val() {
            self.is_by_hand.d.next = !self.run.val()
                & (self.rested.val() | (self.is_by_hand.q.val() & !self.even.val()));
            self.is_cold.d.next =
                !self.age.q.val().get_bit(5) | (self.is_cold.q.val() & self.starting.val());
        }
        if !self.age.q.val().get_bit(5) {
            self.age.d.next = self.age.q.val() + 1;
        }

        self.has_stepped.d.next =
            self.to_go.q.val().any() & !self.to_go.q.val().get_bits::<6>(2).any();
        if self.starting.val() {
            self.to_go.d.next = self.pulses.val() + 1;
        } else if self.advance.val() & self.to_go.q.val().any() {
            self.to_go.d.next = self.to_go.q.val() - 1;
        }
    }
}
