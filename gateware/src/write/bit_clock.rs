//! The bit clock.

use filmtc_model::Rate;
use filmtc_model::cores::{self as model, WriterConfig};

use crate::hdl::*;

use crate::width::{constant, mask};

/// Divides the clock down to 1280 ticks a frame, by an exact ratio.
///
/// A tick lasts a whole number of cycles, and one more whenever the tick before it came early.
/// The error is kept as an exact fraction, so every tick is less than one cycle from its ideal
/// time, counted from the restart, and there is no drift. That holds across changes of rate too.
///
/// The first tick comes one period after `restart`. A tick in the cycle of a restart is still given.
///
/// ```
/// use filmtc_gateware::{BitClock, Core};
/// use filmtc_model::cores::{BitClockInputs, WriterConfig};
///
/// let mut core = BitClock::top(&WriterConfig::new(3_072_000)?);
/// let mut inputs = BitClockInputs::default();
/// let ticks = (0..250).filter(|&cycle| {
///     inputs.restart = cycle == 0;
///     core.run_cycle(&inputs).tick
/// });
/// assert!(ticks.eq([100, 200])); // 24 fps
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(LogicBlock)]
pub struct BitClock {
    /// The clock. Its rising edge samples the inputs.
    pub clock: Signal<In, Clock>,
    /// Strobe: count ticks from this cycle. There are none before the first restart.
    pub restart: Signal<In, Bit>,
    /// Take `rate`. It is looked at only in the cycle after a tick or a restart.
    pub retune: Signal<In, Bit>,
    /// The frame rate: 0 is 24, 1 is 25, 2 is 30, 4 is 23.976 and 6 is 29.97.
    pub rate: Signal<In, Bits<3>>,
    /// Strobe, 1280 times a frame.
    pub tick: Signal<Out, Bit>,

    started: DFF<Bit>,
    /// A period began in the last cycle.
    began: DFF<Bit>,
    tuned: DFF<Bits<3>>,
    count: DFF<Bits<20>>,
    limit: Signal<Local, Bits<20>>,
    /// The whole cycles of the period have passed; and the same a cycle later.
    due: DFF<Bit>,
    overdue: DFF<Bit>,
    tick_out: DFF<Bit>,

    /// The last tick's real time less its ideal time, in two's complement.
    lateness: DFF<Bits<32>>,
    /// The last tick came early, so this period is a long one.
    early: Signal<Local, Bit>,
    /// What this period will add to `lateness`.
    change: DFF<Bits<32>>,

    // Tables by the value of `rate`.
    limits: [Constant<Bits<20>>; 8],
    after_short: [Constant<Bits<32>>; 8],
    after_long: [Constant<Bits<32>>; 8],
    count_mask: Constant<Bits<20>>,
    lateness_mask: Constant<Bits<32>>,
    sign: Constant<Bits<32>>,
}

impl BitClock {
    /// A bit clock for the configured clock.
    pub fn new(config: &WriterConfig) -> Self {
        let periods: [_; 8] =
            std::array::from_fn(|code| config.period(Rate::from_code(code as u8)));
        let sign = config.denominator().next_power_of_two();
        let wrapped = |change: u32| constant(change & (2 * sign - 1));
        Self {
            clock: Signal::default(),
            restart: Signal::default(),
            retune: Signal::default(),
            rate: Signal::default(),
            tick: Signal::default(),
            started: DFF::default(),
            began: DFF::default(),
            tuned: DFF::default(),
            count: DFF::default(),
            limit: Signal::default(),
            due: DFF::default(),
            overdue: DFF::default(),
            tick_out: DFF::default(),
            lateness: DFF::default(),
            early: Signal::default(),
            change: DFF::default(),
            // Three cycles pass from the count's match to its being zero again.
            limits: periods.map(|period| constant(period.whole - 3)),
            after_short: periods.map(|period| wrapped(period.fraction.wrapping_neg())),
            after_long: periods.map(|period| wrapped(config.denominator() - period.fraction)),
            count_mask: mask(config.period(Rate::Fps23_976).whole),
            lateness_mask: mask(sign),
            sign: constant(sign),
        }
    }
}

impl Logic for BitClock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, started, began, tuned, count, due, overdue, tick_out);
        dff_setup!(self, clock, lateness, change);

        self.began.d.next = self.tick_out.q.val() || self.restart.val();
        if self.began.q.val() && self.retune.val() {
            self.tuned.d.next = self.rate.val();
        }

        self.early.next = (self.lateness.q.val() & self.sign.val()).any();
        self.limit.next = 0.into();
        self.change.d.next = 0.into();
        for code in 0..8 {
            if self.tuned.q.val().index() == code {
                self.limit.next = self.limits[code].val();
                self.change.d.next = self.after_short[code].val();
                if self.early.val() {
                    self.change.d.next = self.after_long[code].val();
                }
            }
        }

        // Until the first restart the count stays at zero, short of every limit.
        self.count.d.next = (self.count.q.val() + bit_cast::<20, 1>(self.started.q.val().into()))
            & self.count_mask.val();
        self.due.d.next = self.count.q.val() == self.limit.val();
        self.overdue.d.next = self.due.q.val();
        self.tick_out.d.next = self.due.q.val();
        if self.early.val() {
            self.tick_out.d.next = self.overdue.q.val();
        }
        if self.tick_out.q.val() || self.restart.val() {
            self.count.d.next = 0.into();
            self.lateness.d.next =
                (self.lateness.q.val() + self.change.q.val()) & self.lateness_mask.val();
        }
        if self.restart.val() {
            self.started.d.next = true;
            self.due.d.next = false;
            self.overdue.d.next = false;
            self.tick_out.d.next = false;
            self.lateness.d.next = 0.into();
        }
        self.tick.next = self.tick_out.q.val();
    }
}

crate::impl_core!(BitClock, "bit_clock", model::BitClock; inputs: restart, retune, rate; outputs: tick);
