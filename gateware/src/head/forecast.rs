//! How fast the next frame will run, and how far that can be trusted.

use crate::hdl::*;
use crate::width::constant;
use filmtc_model::cores::head::STEPS_PER_TURN;

crate::block! {
    /// Foretells the next interval of a transport with one pulse a frame from the *trend*: the part
    /// by which the last interval was shorter than the one before, in 512ths.
    ///
    /// What it gets wrong is the *bend*, the change in the trend. A block bears an error of about
    /// 3° of the shaft at either end, so the later the stroke comes after the pulse, the less bend
    /// it bears:
    ///
    /// | The stroke begins | Trend | Bend |
    /// |---|---|---|
    /// | `promptly`, within 1/16 of a turn | from -1/16 | within 1/32; from -1/16 if speeding up |
    /// | later | within 1/16 | within 1/64 |
    ///
    /// A transport that has once bent too far will do so again, so `fair` then stays low for three
    /// more pulses. That is not held against a run-up, whose trend only fades, nor kept through a
    /// `doubt`.
    ///
    /// `timed`, `trend` and `promptly` must hold for two cycles before `deciding`.
    pub(super) struct Forecast {
        pub clock: Signal<In, Clock>,
        /// Strobe: a pulse is being judged.
        pub deciding: Signal<In, Bit>,
        /// The pulse was on time; and if so its trend, in two's complement.
        pub timed: Signal<In, Bit>,
        pub trend: Signal<In, Bits<7>>,
        pub promptly: Signal<In, Bit>,
        pub doubt: Signal<In, Bit>,
        /// With `deciding`: a block can be expected to keep the rules.
        pub fair: Signal<Out, Bit>,
        /// After `deciding`: this trend or the last was 1/256 or more.
        pub uneven: Signal<Out, Bit>,
        /// After `deciding`: the steps of the shaft in the time of the last turn.
        pub rate: Signal<Out, Bits<18>>,

        rough_pulses: Constant<Bits<2>> = constant(3),
        whole_turn: Constant<Bits<18>> = constant(STEPS_PER_TURN),
        /// A turn, less the eighth that the sign bit of a trend stands for.
        short_turn: Constant<Bits<18>> = constant(STEPS_PER_TURN - STEPS_PER_TURN / 8),
        /// The trend is negative: the film is slowing down.
        falling: Signal<Local, Bit>,
        /// The sizes of the trend and of the bend: their bits, inverted if they are negative.
        trend_size: Signal<Local, Bits<6>>,
        bend_size: Signal<Local, Bits<7>>,
        too_bent: Signal<Local, Bit>,
        /// The film is speeding up, but by less than it was.
        fading: Signal<Local, Bit>,
        /// `trend` and `timed` at the last pulse, and whether that trend was 1/256 or more.
        last_trend: DFF<Bits<7>>,
        was_timed: DFF<Bit>,
        was_uneven: DFF<Bit>,
        /// Holds `uneven` from one pulse to the next.
        is_uneven: DFF<Bit>,
        /// `trend` less `last_trend`, in two's complement. For timing.
        bend: DFF<Bits<8>>,
        /// Pulses for which a bend is still held against the transport.
        rough: DFF<Bits<2>>,
    }
}

impl Logic for Forecast {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_trend, was_timed, was_uneven, is_uneven, bend, rough);
        self.falling.next = self.trend.val().get_bit(6);
        self.trend_size.next = self.trend.val().get_bits::<6>(0);
        if self.falling.val() {
            self.trend_size.next = !self.trend.val().get_bits::<6>(0);
        }
        self.bend.d.next = bit_cast::<8, 7>(self.trend.val()).replace_bit(7, self.falling.val())
            - bit_cast::<8, 7>(self.last_trend.q.val())
                .replace_bit(7, self.last_trend.q.val().get_bit(6));
        self.bend_size.next = self.bend.q.val().get_bits::<7>(0);
        if self.bend.q.val().get_bit(7) {
            self.bend_size.next = !self.bend.q.val().get_bits::<7>(0);
        }

        // Bit 3 of a size is worth 1/64, bit 4 is worth 1/32 and bit 5 is worth 1/16.
        self.fading.next = self.bend.q.val().get_bit(7) & !self.falling.val();
        self.too_bent.next = self.bend_size.val().get_bits::<2>(5).any()
            | (self.bend_size.val().get_bit(4) & !(self.promptly.val() & self.fading.val()))
            | (self.bend_size.val().get_bit(3) & !self.promptly.val());
        self.fair.next = self.timed.val()
            & !self.too_bent.val()
            & !self.rough.q.val().any()
            & !(self.trend_size.val().get_bit(5) & (self.falling.val() | !self.promptly.val()));

        if self.deciding.val() {
            self.last_trend.d.next = self.trend.val();
            self.was_timed.d.next = self.timed.val();
            self.was_uneven.d.next = self.trend_size.val().get_bits::<5>(1).any();
            self.is_uneven.d.next = self.timed.val()
                & (self.trend_size.val().get_bits::<5>(1).any() | self.was_uneven.q.val());
            if self.doubt.val() {
                self.rough.d.next = 0.into();
            } else if self.timed.val()
                & self.was_timed.q.val()
                & self.too_bent.val()
                & !self.fading.val()
            {
                self.rough.d.next = self.rough_pulses.val();
            } else if self.rough.q.val().any() {
                self.rough.d.next = self.rough.q.val() - 1;
            }
        }

        // A turn, and 2⁶ steps for each 512th of the trend.
        self.uneven.next = self.is_uneven.q.val();
        self.rate.next = bit_cast::<18, 6>(self.last_trend.q.val().get_bits::<6>(0)) << 6.index();
        if self.last_trend.q.val().get_bit(6) {
            self.rate.next = self.rate.val() | self.short_turn.val();
        } else {
            self.rate.next = self.rate.val() | self.whole_turn.val();
        }
    }
}
