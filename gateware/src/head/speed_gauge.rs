//! The film's speed, measured against the clock.

use crate::hdl::*;
use crate::width::constant;
use filmtc_model::cores::head::parts as model;
use filmtc_model::track::TICKS_PER_FRAME;

const SYNC_WINDOW: u32 = model::SpeedGauge::SYNC_WINDOW;

crate::core_block! {
    /// Counts the clock's ticks from each frameline at the gate.
    ///
    /// With `sync_speed`, `fit` is high from 1,264 ticks to 1,295, and `stopped` from 4,096.
    /// Without, any speed is fit, and the film has stopped after 49,152 ticks. Both trail the
    /// strobes by two cycles and the setting by one.
    #[doc(hidden)]
    pub struct SpeedGauge("speed_gauge", model::SpeedGauge) {
        ports: model::SpeedGaugeInputs -> model::SpeedGaugeOutputs,

        /// The two values of `sixteens` that are fit: those on either side of a whole frame.
        just_short: Constant<Bits<12>> = constant(TICKS_PER_FRAME / SYNC_WINDOW - 1),
        just_long: Constant<Bits<12>> = constant(TICKS_PER_FRAME / SYNC_WINDOW),
        /// The clock's ticks since the last frameline at the gate.
        elapsed: DFF<Bits<16>>,
        sixteens: Signal<Local, Bits<12>>,
        /// `elapsed` has reached 49,152, where it stays.
        longest: Signal<Local, Bit>,
        /// The outputs `fit` and `stopped`.
        in_window: DFF<Bit>,
        too_long: DFF<Bit>,
    }
}

impl Logic for SpeedGauge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, elapsed, in_window, too_long);
        self.fit.next = self.in_window.q.val();
        self.stopped.next = self.too_long.q.val();

        self.longest.next = self.elapsed.q.val().get_bits::<2>(14).all();
        if self.gate.val() {
            self.elapsed.d.next = 0.into();
        } else if self.clock_tick.val() & !self.longest.val() {
            self.elapsed.d.next = self.elapsed.q.val() + 1;
        }
        self.sixteens.next = self.elapsed.q.val().get_bits::<12>(4);
        self.in_window.d.next = !self.sync_speed.val()
            | (self.sixteens.val() == self.just_short.val())
            | (self.sixteens.val() == self.just_long.val());
        // Bit 12 is worth 4,096 ticks.
        self.too_long.d.next = self.longest.val()
            | (self.sync_speed.val() & self.elapsed.q.val().get_bits::<4>(12).any());
    }
}
