//! Decides which incoming words a clock may be set from.

use filmtc_model::cores::clock::TimeOfDayConfig as Config;
use filmtc_model::track::TICKS_PER_FRAME;

use crate::hdl::*;

use super::by_rate::ByRate;
use crate::AddressCounter;
use crate::cycle_counter::CycleCounter;
use crate::width::constant;

crate::block! {
    /// Marks the middle of the frame after each trusted word.
    ///
    /// A word *falls due* a frame and a half after its first edge, whenever the reader reported it.
    /// It is trusted if it and the word before each had the address that was expected, and each
    /// fell due a frame after the last. Words are ignored for 9 cycles after one comes or falls
    /// due.
    pub(super) struct JamGuard {
        pub clock: Signal<In, Clock>,
        pub rate: Signal<In, Bits<3>>,
        pub drop_frame: Signal<In, Bit>,
        pub tick: Signal<In, Bit>,
        pub word: Signal<In, Bit>,
        pub word_address: Signal<In, Bits<32>>,
        pub word_drop_frame: Signal<In, Bit>,
        pub word_start: Signal<In, Bits<32>>,
        /// Strobe: a trusted word fell due 2 cycles ago.
        pub mark: Signal<Out, Bit>,
        /// The address after that word's. It holds for 7 cycles after `mark`.
        pub expected: Signal<Out, Bits<32>>,
        /// Trusted code is coming in.
        pub present: Signal<Out, Bit>,

        cycles: CycleCounter,
        /// The cycles from a word's first edge until it falls due, less one for `on_target`.
        span: ByRate<26> = ByRate::new(|rate| config.span(rate) - 1),
        /// Counts on from each word to the address that the next should have.
        counter: AddressCounter,
        /// The values of `ticks` after which `spaced` rises and falls.
        too_soon: Constant<Bits<12>> = constant(TICKS_PER_FRAME - Config::TOLERANCE - 1),
        last_moment: Constant<Bits<12>> = constant(TICKS_PER_FRAME + Config::TOLERANCE),
        // The inputs, a cycle late. The rate and drop frame then hold while the word is counted.
        heard: DFF<Bit>,
        address: DFF<Bits<32>>,
        start: DFF<Bits<26>>,
        counting_rate: DFF<Bits<3>>,
        dropping: DFF<Bit>,
        /// The word's drop frame flag is the one that the settings call for.
        flag_agrees: DFF<Bit>,
        /// A word is heard and not ignored; and the counter is to step. Both are worked out a cycle
        /// ahead, for timing.
        taking: DFF<Bit>,
        stepping: DFF<Bit>,
        /// Ones that walk up from the cycle after a word is taken, and after it falls due.
        taken: DFF<Bits<8>>,
        fallen: DFF<Bits<8>>,
        /// One of those is walking, so words are ignored.
        deaf: DFF<Bit>,
        next_deaf: Signal<Local, Bit>,
        /// `address` was the counter's, a cycle ago. For timing.
        awaited: DFF<Bit>,
        /// The word taken exists, is the one expected, and came after the last fell due.
        follows: DFF<Bit>,
        /// The cycle before it falls due; and whether that is still to come.
        target: DFF<Bits<26>>,
        waiting: DFF<Bit>,
        /// The last cycle was `target`. For timing.
        on_target: DFF<Bit>,
        due: Signal<Local, Bit>,
        /// `tick`, a cycle late like `fallen`.
        ticked: DFF<Bit>,
        /// Ticks since a word fell due, up to 2048, when the code counts as gone.
        ticks: DFF<Bits<12>>,
        /// They make a frame, within the tolerance.
        spaced: DFF<Bit>,
        /// How many words in a row have been good, up to two, as that many ones.
        run: DFF<Bits<2>>,
    }

    pub fn new(config: &Config);
}

impl Logic for JamGuard {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cycles, span, counter);
        dff_setup!(self, clock, heard, address, start, counting_rate, dropping, flag_agrees);
        dff_setup!(self, clock, taken, fallen, deaf, awaited, follows, target, waiting);
        dff_setup!(self, clock, taking, stepping, on_target, ticked, ticks, spaced, run);

        self.span.rate.next = self.rate.val();
        self.heard.d.next = self.word.val();
        self.address.d.next = self.word_address.val();
        self.start.d.next = self.word_start.val().get_bits::<26>(0);
        // Bit 1 of `rate` is set at 29.97 and 30 fps, the only rates that drop frames.
        self.flag_agrees.d.next =
            self.word_drop_frame.val() == (self.drop_frame.val() & self.rate.val().get_bit(1));
        if self.word.val() {
            self.counting_rate.d.next = self.rate.val();
            self.dropping.d.next = self.drop_frame.val();
        }

        // Compare the word with what was expected, load it, and count on from it. The counter
        // takes 4 cycles a step, so it counts at bit 3 of `taken`, and has answered by bit 7.
        self.taken.d.next = (self.taken.q.val() << 1.index()).replace_bit(0, self.taking.q.val());
        self.counter.step.next = self.stepping.q.val();
        self.counter.load.next = !self.deaf.q.val();
        self.counter.address.next = self.address.q.val();
        self.counter.rate.next = self.counting_rate.q.val();
        self.counter.drop_frame.next = self.dropping.q.val();
        self.awaited.d.next = self.address.q.val() == self.counter.current.val();
        if self.taking.q.val() {
            self.follows.d.next =
                self.counter.legal.val() & self.flag_agrees.q.val() & !self.waiting.q.val();
            self.target.d.next = self.start.q.val() + self.span.value.val();
        } else if self.taken.q.val().get_bit(0) {
            self.follows.d.next = self.follows.q.val() & self.awaited.q.val();
        } else if self.taken.q.val().get_bit(7) {
            self.follows.d.next = self.follows.q.val() & self.counter.legal.val();
        }

        self.on_target.d.next = self.cycles.now.val().get_bits::<26>(0) == self.target.q.val();
        self.due.next = self.waiting.q.val() & !self.heard.q.val() & self.on_target.q.val();
        self.fallen.d.next = (self.fallen.q.val() << 1.index()).replace_bit(0, self.due.val());
        self.next_deaf.next = self.deaf.q.val();
        if self.taking.q.val() | self.due.val() {
            self.waiting.d.next = false;
            self.next_deaf.next = true;
        } else if self.taken.q.val().get_bit(7) | self.fallen.q.val().get_bit(7) {
            self.waiting.d.next = self.taken.q.val().get_bit(7);
            self.next_deaf.next = false;
        }
        self.deaf.d.next = self.next_deaf.val();
        self.taking.d.next = self.word.val() & !self.next_deaf.val();
        self.stepping.d.next =
            (self.word.val() & !self.next_deaf.val()) | self.taken.q.val().get_bit(2);

        self.ticked.d.next = self.tick.val();
        if self.fallen.q.val().get_bit(0) {
            self.ticks.d.next = 0.into();
            self.spaced.d.next = false;
            self.run.d.next = 0.into();
            if self.follows.q.val() & self.spaced.q.val() {
                self.run.d.next = (self.run.q.val() << 1.index()) | 1;
            }
        } else if self.ticked.q.val() & !self.ticks.q.val().get_bit(11) {
            self.ticks.d.next = self.ticks.q.val() + 1;
            if self.ticks.q.val() == self.too_soon.val() {
                self.spaced.d.next = true;
            } else if self.ticks.q.val() == self.last_moment.val() {
                self.spaced.d.next = false;
            }
        }

        self.mark.next = self.fallen.q.val().get_bit(1) & self.run.q.val().get_bit(1);
        self.expected.next = self.counter.current.val();
        self.present.next = self.run.q.val().get_bit(1) & !self.ticks.q.val().get_bit(11);
    }
}
