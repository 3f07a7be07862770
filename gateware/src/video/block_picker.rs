//! Which block belongs on a line, nibble by nibble.

use crate::hdl::*;

/// Picks the block for line `now` (RP 201 table 7), and after `load` shifts it out in the order of
/// both VITC and ancillary packets: a time nibble, then a user nibble, lowest first.
#[derive(LogicBlock, Default)]
pub(super) struct BlockPicker {
    pub clock: Signal<In, Clock>,
    pub now: Signal<In, Bits<6>>,
    /// The first of each block of three lines, or 0 for none.
    pub line: Signal<In, Bits<5>>,
    pub second_line: Signal<In, Bits<5>>,
    pub send: Signal<In, Bits<3>>,
    pub video_time: Signal<In, Bits<32>>,
    pub video_user: Signal<In, Bits<32>>,
    pub film_time: Signal<In, Bits<32>>,
    pub film_user: Signal<In, Bits<32>>,
    pub production_time: Signal<In, Bits<32>>,
    pub production_user: Signal<In, Bits<32>>,
    /// Take the block for this line.
    pub load: Signal<In, Bit>,
    /// Move on to the next nibble.
    pub shift: Signal<In, Bit>,
    /// This line has a block to send.
    pub chosen: Signal<Out, Bit>,
    /// Which: 0 for video, 1 for film, 2 for production and 3 for none.
    pub kind: Signal<Out, Bits<2>>,
    pub nibble: Signal<Out, Bits<4>>,

    /// How far `now` is into each block of lines. It wraps while that lies ahead.
    into_first: Signal<Local, Bits<6>>,
    into_second: Signal<Local, Bits<6>>,
    /// `send`, with a fourth bit for a line that has no block.
    by_kind: Signal<Local, Bits<4>>,
    /// The half whose nibble is showing, and the other. They change places at each shift.
    front: DFF<Bits<32>>,
    back: DFF<Bits<32>>,
}

impl Logic for BlockPicker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, front, back);
        self.into_first.next = self.now.val() - bit_cast::<6, 5>(self.line.val());
        self.into_second.next = self.now.val() - bit_cast::<6, 5>(self.second_line.val());
        if self.line.val().any() && (self.into_first.val() < 3) {
            self.kind.next = self.into_first.val().get_bits::<2>(0);
        } else if self.second_line.val().any() && (self.into_second.val() < 3) {
            self.kind.next = self.into_second.val().get_bits::<2>(0);
        } else {
            self.kind.next = 3.into();
        }
        self.by_kind.next = bit_cast::<4, 3>(self.send.val());
        self.chosen.next = self.by_kind.val().get_bit(self.kind.val().index());

        if self.load.val() {
            if self.kind.val().get_bit(1) {
                self.front.d.next = self.production_time.val();
                self.back.d.next = self.production_user.val();
            } else if self.kind.val().get_bit(0) {
                self.front.d.next = self.film_time.val();
                self.back.d.next = self.film_user.val();
            } else {
                self.front.d.next = self.video_time.val();
                self.back.d.next = self.video_user.val();
            }
        } else if self.shift.val() {
            self.front.d.next = self.back.q.val();
            self.back.d.next = self.front.q.val() >> 4.index();
        }
        self.nibble.next = self.front.q.val().get_bits::<4>(0);
    }
}
