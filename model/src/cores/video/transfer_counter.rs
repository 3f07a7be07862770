//! The three blocks of each field of a running transfer.

use super::{KeyCounter, KeyCounterInputs};
use crate::Word;
use crate::cores::{AddressCounter, CounterInputs, CycleModel, Delay, NEVER};
use crate::rp201::{Pulldown, System};

crate::shared_ports! {
    /// The inputs of the transfer counter.
    pub struct TransferInputs {
        /// Strobe: a field begins. At least 16 cycles apart.
        field_start: bool,
        /// It is field 2.
        field_2: bool if field_start,
        /// The video is 625/50.
        lines_625: bool,
        /// Strobe: stop, and start again from the values below.
        restart: bool,
        /// Do not start yet.
        hold: bool,
        /// The first video address, `0xHHMMSSFF`, with bit 6 set for drop frame.
        start_address: u32 [32],
        /// The time bits of the first film block, which is in field 1.
        start_time: u32 [32],
        /// Its user bits.
        start_user: u32 [32],
        /// Strobe: a production block for the next film frame.
        word: bool,
        /// Its time bits.
        word_time: u32 [32] if word,
        /// Its user bits.
        word_user: u32 [32] if word,
    }

    /// The outputs of the transfer counter. They have settled 8 cycles after `field_start`.
    pub struct TransferOutputs {
        /// Which blocks are known: video in bit 0, film in bit 1 and production in bit 2.
        send: u8 [3],
        /// The time bits of the video block.
        video_time: u32 [32],
        /// The time bits of the film block.
        film_time: u32 [32],
        /// Its user bits.
        film_user: u32 [32],
        /// The time bits of the production block.
        production_time: u32 [32],
        /// Its user bits.
        production_user: u32 [32],
        /// The transfer has started.
        running: bool,
        /// Since then, more than one field in a row has been missed.
        slipped: bool,
        /// It has drop frame or 2:3 pulldown, and the video is 625/50.
        mismatched: bool,
        /// The film's position is known: it is running, has not slipped, and its pulldown suits.
        in_step: bool,
        /// Strobe: the count has moved to a new film frame.
        new_frame: bool,
    }
}

/// Model of the transfer counter.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::video::{TransferCounter, TransferInputs};
///
/// let mut model = TransferCounter::new(&());
/// let mut inputs = TransferInputs::default();
/// inputs.start_address = 0x0100_0000;
/// let fields = (0..48).filter_map(|cycle| {
///     (inputs.field_start, inputs.field_2) = (cycle % 16 == 0, cycle % 32 == 16);
///     let outputs = model.step(cycle, &inputs);
///     (cycle % 16 == 8).then_some(outputs.video_time)
/// });
/// // Bit 15 marks field 2.
/// assert!(fields.eq([0x0100_0000, 0x0100_8000, 0x0100_0001]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct TransferCounter {
    address: AddressCounter,
    key: KeyCounter,
    running: bool,
    slipped: bool,
    drop_frame: bool,
    field_2: bool,
    /// Field starts to let pass before starting.
    quiet: u8,
    last_field_start: u64,
    /// The step for a field that was missed.
    catch_up: Delay<bool, 4>,
    /// The production block that has come since this film frame began.
    fresh: Option<[u32; 2]>,
    /// The last block that a film frame took, and whether that frame is this one.
    production: ([u32; 2], bool),
    busy: bool,
}

impl TransferCounter {
    /// The field starts that must pass after `restart`, so that a host can finish its writes.
    #[doc(hidden)]
    pub const QUIET_FIELDS: u8 = 4;
    /// The most cycles between field starts that do not count as a slip: more than two fields of
    /// either system, and less than three.
    #[doc(hidden)]
    pub const LONGEST_GAP: u32 = 1_200_000;
}

impl CycleModel for TransferCounter {
    type Config = ();
    type Inputs = TransferInputs;
    type Outputs = TransferOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &TransferInputs) -> TransferOutputs {
        let system = if inputs.lines_625 { System::Lines625 } else { System::Lines525 };
        let counted = inputs.field_start && self.running;
        let may_start = !(self.running || self.quiet > 0 || inputs.hold || inputs.field_2);
        let load = inputs.field_start && may_start;
        let step = self.catch_up.step(cycle, counted && inputs.field_2 == self.field_2) || counted;

        let drop_frame =
            if load { inputs.start_address & Word::DROP_FRAME != 0 } else { self.drop_frame };
        let counter = CounterInputs {
            step: load || (step && self.field_2),
            load,
            address: inputs.start_address & !Word::DROP_FRAME,
            rate: system.rate().code(),
            drop_frame,
        };
        let address = self.address.step(cycle, &counter);
        let TransferInputs { start_time, start_user, .. } = *inputs;
        let key = self.key.step(cycle, &KeyCounterInputs { step, load, start_time, start_user });

        // 625/50 has neither drop frame nor 2:3 pulldown.
        let flags = Pulldown::from_bits((key.film_time >> KeyCounter::PULLDOWN_SHIFT) as u8);
        let wrong = [self.drop_frame, flags.letter().is_some()];
        let [wrong_counting, wrong_pulldown] = wrong.map(|wrong| wrong && inputs.lines_625);
        let video = self.running && address.legal && !wrong_counting;
        let in_step = self.running && !self.slipped && !wrong_pulldown;
        let known = [video, in_step && key.legal, in_step && self.production.1];
        let field_mark = Word(1 << system.flag_layout().phase_bit()).time_bits();
        let outputs = TransferOutputs {
            send: known.iter().rev().fold(0, |send, &known| (send << 1) | u8::from(known)),
            video_time: address.current
                | if self.drop_frame { Word::DROP_FRAME } else { 0 }
                | if self.field_2 { field_mark } else { 0 },
            film_time: key.film_time,
            film_user: key.film_user,
            production_time: self.production.0[0],
            production_user: self.production.0[1],
            running: self.running,
            slipped: self.slipped,
            mismatched: self.running && (wrong_counting || wrong_pulldown),
            in_step,
            new_frame: key.new_frame,
        };

        self.field_2 ^= step;
        if key.new_frame {
            let fresh = self.fresh.take();
            self.production = (fresh.unwrap_or(self.production.0), fresh.is_some());
        }
        if inputs.field_start {
            self.slipped |= counted && cycle - self.last_field_start > Self::LONGEST_GAP.into();
            (self.quiet, self.last_field_start) = (self.quiet.saturating_sub(1), cycle);
        }
        if load {
            (self.running, self.slipped, self.field_2, self.drop_frame) =
                (true, false, false, drop_frame);
            (self.fresh, self.production.1) = (None, false);
        }
        if inputs.word {
            self.fresh = Some([inputs.word_time, inputs.word_user]);
        }
        if inputs.restart {
            (self.running, self.quiet) = (false, Self::QUIET_FIELDS);
        }
        self.busy = inputs.field_start || inputs.restart || step || key.new_frame;
        outputs
    }

    fn wake(&self, cycle: u64) -> u64 {
        let counters = self.address.wake(cycle).min(self.key.wake(cycle));
        counters.min(self.catch_up.wake()).min(if self.busy { cycle + 1 } else { NEVER })
    }
}
