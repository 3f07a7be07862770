//! The time-of-day clock.

use filmtc_model::cores::clock::{self as model, TimeOfDayConfig};

use crate::hdl::*;

use super::frame_timer::FrameTimer;
use super::jam_guard::JamGuard;
use crate::AddressCounter;
use crate::width::constant;

crate::core_block! {
    /// Keeps the time of day in frames and ticks, trimmed, and jammed from incoming code.
    ///
    /// Its outputs drive a [`FrameWriter`](crate::FrameWriter) directly. Untrimmed, each tick is
    /// within a cycle of its ideal time and there is no drift. `address`, `frame_rate` and
    /// `frame_drop` change only with `start`, and always belong together; so a new `rate` or
    /// `drop_frame` shows within two frames. The first `start` comes a tick and 2 cycles after
    /// power-up.
    ///
    /// # Jamming
    ///
    /// The clock acts only on the third or later of a series of words that each have the next
    /// address, at the set rate and drop frame, and that lie a frame apart within 4 ticks. It acts
    /// in the middle of the frame after that word, timed from `word_start`, so it does not matter
    /// how late the reader reports a word, up to half a frame after its end.
    ///
    /// - A *step* moves the clock to the code at once. The frame in hand gets too few ticks or too
    ///   many, and the next one has the code's address. `hold` puts steps off.
    /// - A *pull* is for a clock that follows the code and is within 16 ticks of it. It makes up
    ///   the difference by one cycle a tick, 1024 in a frame at most, so no frame is torn.
    ///
    /// With no trusted word the clock runs on at its own trimmed rate. The frame and a half is
    /// timed by the untrimmed oscillator, so each ppm by which that is off leaves the clock 63 ns
    /// off.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::clock::TimeOfDay;
    /// use filmtc_model::cores::clock::{TimeOfDayConfig, TimeOfDayInputs};
    ///
    /// let mut core = TimeOfDay::top(&TimeOfDayConfig::new(1_000_000)?);
    /// let mut inputs = TimeOfDayInputs::default();
    /// inputs.preset = 0x1430_0000;
    /// let first = (0..100).map(|_| core.run_cycle(&inputs)).find(|outputs| outputs.start);
    /// assert_eq!(first.map(|first| (first.address, first.jammed)), Some((0x1430_0000, false)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct TimeOfDay("time_of_day", model::TimeOfDay) {
        ports: model::TimeOfDayInputs -> model::TimeOfDayOutputs,

        timer: FrameTimer = FrameTimer::new(config),
        guard: JamGuard = JamGuard::new(config),
        /// Frame units that no address has.
        bad_digit: Constant<Bits<32>> = constant(0xF),
        /// The frame in hand has the address that the code gives it. For timing.
        same_address: DFF<Bit>,
        agreeing: Signal<Local, Bit>,
        /// At the last trusted word it had, and the clock was within the window too.
        agrees: DFF<Bit>,
        stepping: Signal<Local, Bit>,
        pulling: Signal<Local, Bit>,
        /// A one that walks up from the cycle of a step. Bit 0 moves the timer, bit 4 loads the
        /// counter, and bit 8 counts on, since the counter takes 4 cycles a step.
        stepped: DFF<Bits<9>>,
        /// `pulling`, a cycle late like bit 0 of `stepped`.
        pull: DFF<Bit>,
        /// The outputs `jammed` and `locked`.
        is_jammed: DFF<Bit>,
        is_locked: DFF<Bit>,
        /// Holds the address of the next frame.
        counter: AddressCounter,
        /// The counter has been given `preset`. Zero asks for that, so power-up does.
        preset_loaded: DFF<Bit>,
        presetting: Signal<Local, Bit>,
        frameline: Signal<Local, Bit>,
        /// The counter's `step`, `load` and `address`. For timing.
        order_step: DFF<Bit>,
        order_load: DFF<Bit>,
        order_address: DFF<Bits<32>>,
        /// The settings with which the counter's address was counted, to be shown with it.
        next_rate: DFF<Bits<3>>,
        next_drop: DFF<Bit>,
        // The outputs that drive a writer. The last three hold for a frame.
        shown_start: DFF<Bit>,
        shown_tick: DFF<Bit>,
        shown_address: DFF<Bits<32>>,
        shown_rate: DFF<Bits<3>>,
        shown_drop: DFF<Bit>,
    }

    /// The clock that `config` describes.
    pub fn new(config: &TimeOfDayConfig);
}

impl Logic for TimeOfDay {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timer, guard, counter);
        dff_setup!(self, clock, same_address, agrees, stepped, pull, is_jammed, is_locked);
        dff_setup!(self, clock, preset_loaded, order_step, order_load, order_address);
        dff_setup!(self, clock, next_rate, next_drop);
        dff_setup!(self, clock, shown_start, shown_tick, shown_address, shown_rate, shown_drop);

        self.guard.rate.next = self.rate.val();
        self.guard.drop_frame.next = self.drop_frame.val();
        self.guard.tick.next = self.timer.tick.val();
        self.guard.word.next = self.word.val();
        self.guard.word_address.next = self.word_address.val();
        self.guard.word_drop_frame.next = self.word_drop_frame.val();
        self.guard.word_start.next = self.word_start.val();

        // What to do about a trusted word. Bit 1 of `jam` follows the code, and bit 0 jams once.
        self.same_address.d.next = self.shown_address.q.val() == self.guard.expected.val();
        self.agreeing.next = self.same_address.q.val() & self.timer.near.val();
        self.stepping.next = false;
        self.pulling.next = false;
        if self.guard.mark.val() {
            self.agrees.d.next = self.agreeing.val();
            if self.jam.val().get_bit(1) {
                self.pulling.next = self.agreeing.val();
                self.stepping.next = !self.agreeing.val() & !self.hold.val();
            } else if self.jam.val().get_bit(0) {
                self.stepping.next = !self.is_jammed.q.val() & !self.hold.val();
            }
        }
        self.stepped.d.next =
            (self.stepped.q.val() << 1.index()).replace_bit(0, self.stepping.val());
        self.pull.d.next = self.pulling.val();
        self.is_jammed.d.next =
            self.stepping.val() | self.pulling.val() | (self.is_jammed.q.val() & !self.rearm.val());
        self.is_locked.d.next = self.agrees.q.val() & self.guard.present.val();

        self.timer.rate.next = self.shown_rate.q.val();
        self.timer.trim.next = self.trim.val();
        self.timer.step.next = self.stepped.q.val().get_bit(0);
        self.timer.pull.next = self.pull.q.val();

        // A step gives the counter the address of this frame, and then counts to the next.
        self.frameline.next = self.timer.tick.val() & self.timer.last.val();
        self.presetting.next =
            self.timer.tick.val() & !self.timer.last.val() & !self.preset_loaded.q.val();
        self.preset_loaded.d.next =
            (self.preset_loaded.q.val() | self.presetting.val()) & !self.load.val();
        self.order_load.d.next = self.presetting.val() | self.stepped.q.val().get_bit(4);
        self.order_step.d.next = self.presetting.val()
            | self.frameline.val()
            | self.stepped.q.val().get_bit(4)
            | self.stepped.q.val().get_bit(8);
        self.order_address.d.next = self.preset.val();
        if self.stepped.q.val().get_bit(4) {
            self.order_address.d.next = self.guard.expected.val();
        }
        self.counter.step.next = self.order_step.q.val();
        self.counter.load.next = self.order_load.q.val();
        self.counter.address.next = self.order_address.q.val();
        self.counter.rate.next = self.rate.val();
        self.counter.drop_frame.next = self.drop_frame.val();
        if self.order_step.q.val() {
            self.next_rate.d.next = self.rate.val();
            self.next_drop.d.next = self.drop_frame.val();
        }

        self.shown_tick.d.next = self.timer.tick.val();
        self.shown_start.d.next = self.frameline.val();
        if self.frameline.val() {
            // A counter that stands still must never show an address that could be written.
            self.shown_address.d.next = self.counter.current.val() | self.bad_digit.val();
            if self.counter.legal.val() {
                self.shown_address.d.next = self.counter.current.val();
            }
            self.shown_rate.d.next = self.next_rate.q.val();
            self.shown_drop.d.next = self.next_drop.q.val();
        }
        self.start.next = self.shown_start.q.val();
        self.tick.next = self.shown_tick.q.val();
        self.address.next = self.shown_address.q.val();
        self.frame_rate.next = self.shown_rate.q.val();
        self.frame_drop.next = self.shown_drop.q.val();
        self.jammed.next = self.is_jammed.q.val();
        self.locked.next = self.is_locked.q.val();
    }
}
