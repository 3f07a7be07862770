//! The three blocks of each field of a running transfer.

use filmtc_model::cores::video as model;
use filmtc_model::rp201::System;

use super::KeyCounter;
use crate::AddressCounter;
use crate::hdl::*;
use crate::width::constant;

crate::core_block! {
    /// Counts the video address and the film block from field to field, gives each film frame its
    /// production block, and says which of the three are known.
    ///
    /// It starts with the first field 1 in which `hold` is low. After `restart` it first lets four
    /// field starts pass, so that the start values can be changed one by one.
    ///
    /// A film frame takes the last production block that came during the frame before it. If none
    /// did, it has none: a block is never repeated or counted on. That suits blocks that come well
    /// inside a frame. The [`Telecine`](super::Telecine) matches its own, by when each word ended.
    ///
    /// One missed field start is made up for. After a longer gap the film's position is unknown, so
    /// `slipped` rises and only video blocks are sent until the next start.
    ///
    /// The outputs have settled 8 cycles after `field_start`.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::video::TransferCounter;
    /// use filmtc_model::cores::video::TransferInputs;
    ///
    /// let mut core = TransferCounter::top(&());
    /// let mut inputs = TransferInputs::default();
    /// inputs.start_address = 0x0100_0000;
    /// let fields = (0..48).filter_map(|cycle| {
    ///     (inputs.field_start, inputs.field_2) = (cycle % 16 == 0, cycle % 32 == 16);
    ///     let outputs = core.run_cycle(&inputs);
    ///     (cycle % 16 == 8).then_some(outputs.video_time)
    /// });
    /// // Bit 15 marks field 2.
    /// assert!(fields.eq([0x0100_0000, 0x0100_8000, 0x0100_0001]));
    /// ```
    pub struct TransferCounter("transfer_counter", model::TransferCounter) {
        ports: model::TransferInputs -> model::TransferOutputs,

        address: AddressCounter,
        key: KeyCounter,
        /// Strobe: the transfer starts with this field.
        load: Signal<Local, Bit>,
        /// Strobe: a field starts within the transfer.
        counted: Signal<Local, Bit>,
        /// Strobe: count a field, that one or one that was missed.
        step: Signal<Local, Bit>,
        /// The pulldown flags.
        flags: Signal<Local, Bits<3>>,
        /// 625/50 video has been given drop frame; or 2:3 pulldown.
        wrong_counting: Signal<Local, Bit>,
        wrong_pulldown: Signal<Local, Bit>,

        /// The start values have been loaded, and no `restart` has come since.
        started: DFF<Bit>,
        /// A gap between field starts has been too long to make up for.
        lost_count: DFF<Bit>,
        /// The start address's drop frame flag, which is time bit 6.
        drop_frame: DFF<Bit>,
        /// The count stands at field 2. A field start of the same kind shows a missed one.
        second: DFF<Bit>,
        /// Field starts still to let pass after `restart`.
        quiet: DFF<Bits<3>>,
        /// Cycles since the last field start, up to the longest gap.
        gap: DFF<Bits<21>>,
        /// The step for a missed field, on its way. The address counter takes one in four cycles.
        catch_up: DFF<Bits<4>>,
        /// A production block has come during this film frame; and that block, for the next.
        fresh: DFF<Bit>,
        fresh_time: DFF<Bits<32>>,
        fresh_user: DFF<Bits<32>>,
        /// This film frame has a production block; and that block.
        taken: DFF<Bit>,
        taken_time: DFF<Bits<32>>,
        taken_user: DFF<Bits<32>>,

        longest_gap: Constant<Bits<21>> = constant(model::TransferCounter::LONGEST_GAP),
        quiet_fields: Constant<Bits<3>> = constant(model::TransferCounter::QUIET_FIELDS),
        rate_625: Constant<Bits<3>> = constant(System::Lines625.rate().code()),
        rate_525: Constant<Bits<3>> = constant(System::Lines525.rate().code()),
    }
}

impl Logic for TransferCounter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, address, key);
        dff_setup!(self, clock, started, lost_count, drop_frame, second, quiet, gap, catch_up);
        dff_setup!(self, clock, fresh, fresh_time, fresh_user, taken, taken_time, taken_user);

        self.load.next = self.field_start.val()
            && !self.field_2.val()
            && !self.started.q.val()
            && !self.quiet.q.val().any()
            && !self.hold.val();
        self.counted.next = self.field_start.val() && self.started.q.val();
        self.step.next = self.counted.val() || self.catch_up.q.val().get_bit(3);
        self.catch_up.d.next = (self.catch_up.q.val() << 1.index())
            .replace_bit(0, self.counted.val() && (self.field_2.val() == self.second.q.val()));
        self.second.d.next = self.second.q.val() ^ self.step.val();

        if self.field_start.val() {
            self.gap.d.next = 0.into();
            if self.counted.val() && (self.gap.q.val() == self.longest_gap.val()) {
                self.lost_count.d.next = true;
            }
            if self.quiet.q.val().any() {
                self.quiet.d.next = self.quiet.q.val() - 1;
            }
        } else if self.gap.q.val() != self.longest_gap.val() {
            self.gap.d.next = self.gap.q.val() + 1;
        }

        self.address.step.next = self.load.val() || (self.step.val() && self.second.q.val());
        self.address.load.next = self.load.val();
        self.address.address.next = self.start_address.val().replace_bit(6, false);
        self.address.drop_frame.next = self.drop_frame.q.val();
        self.key.step.next = self.step.val();
        self.key.load.next = self.load.val();
        self.key.start_time.next = self.start_time.val();
        self.key.start_user.next = self.start_user.val();

        if self.key.new_frame.val() {
            self.fresh.d.next = false;
            self.taken.d.next = self.fresh.q.val();
            if self.fresh.q.val() {
                self.taken_time.d.next = self.fresh_time.q.val();
                self.taken_user.d.next = self.fresh_user.q.val();
            }
        }
        if self.load.val() {
            self.address.drop_frame.next = self.start_address.val().get_bit(6);
            self.drop_frame.d.next = self.start_address.val().get_bit(6);
            self.started.d.next = true;
            self.lost_count.d.next = false;
            self.second.d.next = false;
            self.fresh.d.next = false;
            self.taken.d.next = false;
        }
        if self.word.val() {
            self.fresh.d.next = true;
            self.fresh_time.d.next = self.word_time.val();
            self.fresh_user.d.next = self.word_user.val();
        }
        if self.restart.val() {
            self.started.d.next = false;
            self.quiet.d.next = self.quiet_fields.val();
        }

        // The rate, and the field mark: bit 59 of the word in 625/50, and bit 27 in 525/60.
        self.video_time.next = self.address.current.val().replace_bit(6, self.drop_frame.q.val());
        if self.lines_625.val() {
            self.address.rate.next = self.rate_625.val();
            self.video_time.next = self.video_time.val().replace_bit(31, self.second.q.val());
        } else {
            self.address.rate.next = self.rate_525.val();
            self.video_time.next = self.video_time.val().replace_bit(15, self.second.q.val());
        }
        // Flags 1, 6 and 7 are not those of 2:3 pulldown.
        self.flags.next = self.key.film_time.val().get_bits::<3>(28);
        self.wrong_counting.next = self.lines_625.val() && self.drop_frame.q.val();
        self.wrong_pulldown.next =
            self.lines_625.val() && (self.flags.val() != 1) && (self.flags.val() < 6);
        self.in_step.next =
            self.started.q.val() && !self.lost_count.q.val() && !self.wrong_pulldown.val();
        // Video is bit 0, film bit 1 and production bit 2.
        self.send.next = 0.into();
        if self.started.q.val() && self.address.legal.val() && !self.wrong_counting.val() {
            self.send.next = 1.into();
        }
        if self.in_step.val() {
            self.send.next = self
                .send
                .val()
                .replace_bit(1, self.key.legal.val())
                .replace_bit(2, self.taken.q.val());
        }
        self.film_time.next = self.key.film_time.val();
        self.film_user.next = self.key.film_user.val();
        self.production_time.next = self.taken_time.q.val();
        self.production_user.next = self.taken_user.q.val();
        self.new_frame.next = self.key.new_frame.val();
        self.running.next = self.started.q.val();
        self.slipped.next = self.lost_count.q.val();
        self.mismatched.next =
            self.started.q.val() && (self.wrong_counting.val() || self.wrong_pulldown.val());
    }
}
