//! RP 135 entries that take turns.

use filmtc_model::cores::write as model;

use crate::hdl::*;

crate::core_block! {
    /// Gives the carried entries of RP 135 in turn, each with its index and checksum.
    ///
    /// Sample the outputs as a word starts and pulse `advance`, in that cycle or later. Words then
    /// carry the entries in the order of their indexes, the lowest first. If no entry is carried,
    /// `user_bits` is `plain` and `rp135` is low.
    ///
    /// The outputs always belong together: an entry is taken in one cycle and its checksum is made
    /// from that copy, so a change cannot tear a word. They follow a change of the entry in turn
    /// after 3 cycles, and `advance` or a change of which entries are carried within 11. They are
    /// zero until then after power-up. An `advance` that comes sooner after the last may be missed.
    ///
    /// The entries are not checked: a date that does not exist is carried as given.
    ///
    /// The port of each entry is its groups 2 to 7, with bit 24 set if it is carried.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::write::Slate;
    /// use filmtc_model::cores::write::SlateInputs;
    /// use filmtc_model::rp135::Entry;
    ///
    /// let mut core = Slate::top(&());
    /// let (mut inputs, scene) = (SlateInputs::default(), Entry::Scene("12A".parse()?));
    /// inputs.scene = SlateInputs::port(scene);
    /// let shown = (0..12).map(|_| core.run_cycle(&inputs)).find(|outputs| outputs.rp135);
    /// assert_eq!(shown.map(|shown| shown.user_bits), Some(scene.user_bits().0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct Slate("slate", model::Slate) {
        ports: model::SlateInputs -> model::SlateOutputs,

        /// Entries 0 to 6, then 7 for the plain user bits.
        turn: DFF<Bits<3>>,
        /// The port of the entry in turn.
        entry: Signal<Local, Bits<25>>,
        /// Every port ORed, so that bit 24 says whether any entry is carried.
        all: Signal<Local, Bits<25>>,
        /// There is something to carry in this turn.
        offered: Signal<Local, Bit>,
        // Three stages, for timing: choose, add each half of the groups, and finish the checksum.
        /// The user bits, with no checksum yet; whether they are an entry; and `offered`.
        chosen: DFF<Bits<32>>,
        chosen_rp135: DFF<Bit>,
        chosen_good: DFF<Bit>,
        /// The same a cycle later, to go with the sums.
        copy: DFF<Bits<32>>,
        copy_rp135: DFF<Bit>,
        copy_good: DFF<Bit>,
        /// The sums of groups 1 to 4, and of 5 to 7.
        low_sum: DFF<Bits<4>>,
        high_sum: DFF<Bits<4>>,
        checksum: Signal<Local, Bits<4>>,
        /// The last offer, complete. It stays while the turn passes entries that are not carried.
        shown: DFF<Bits<32>>,
        shown_rp135: DFF<Bit>,
    }
}

impl Logic for Slate {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, turn, chosen, chosen_rp135, chosen_good, copy, copy_rp135);
        dff_setup!(self, clock, copy_good, low_sum, high_sum, shown, shown_rp135);

        self.entry.next = 0.into();
        match self.turn.q.val().index() {
            0 => self.entry.next = self.flags.val(),
            1 => self.entry.next = self.date.val(),
            2 => self.entry.next = self.production.val(),
            3 => self.entry.next = self.equipment.val(),
            4 => self.entry.next = self.scene.val(),
            5 => self.entry.next = self.take.val(),
            6 => self.entry.next = self.roll.val(),
            _ => {}
        }
        self.all.next = self.flags.val()
            | self.date.val()
            | self.production.val()
            | self.equipment.val()
            | self.scene.val()
            | self.take.val()
            | self.roll.val();

        // RP 135 4.2: group 1 is the index, and groups 2 to 7 are the entry.
        self.offered.next = self.entry.val().get_bit(24);
        self.chosen.d.next = (bit_cast::<32, 24>(self.entry.val().get_bits::<24>(0)) << 4.index())
            | bit_cast::<32, 3>(self.turn.q.val());
        self.chosen_rp135.d.next = true;
        if self.turn.q.val().all() {
            self.offered.next = !self.all.val().get_bit(24);
            self.chosen.d.next = self.plain.val();
            self.chosen_rp135.d.next = false;
        }
        if self.advance.val() | !self.offered.val() {
            self.turn.d.next = self.turn.q.val() + 1;
        }

        self.chosen_good.d.next = self.offered.val();
        self.copy_good.d.next = self.chosen_good.q.val();
        self.copy.d.next = self.chosen.q.val();
        self.copy_rp135.d.next = self.chosen_rp135.q.val();
        self.low_sum.d.next = self.chosen.q.val().get_bits::<4>(0)
            + self.chosen.q.val().get_bits::<4>(4)
            + self.chosen.q.val().get_bits::<4>(8)
            + self.chosen.q.val().get_bits::<4>(12);
        self.high_sum.d.next = self.chosen.q.val().get_bits::<4>(16)
            + self.chosen.q.val().get_bits::<4>(20)
            + self.chosen.q.val().get_bits::<4>(24);

        // RP 135 4.3: group 8 is the negative of the others' sum.
        self.checksum.next = 0 - self.low_sum.q.val() - self.high_sum.q.val();
        if self.copy_good.q.val() {
            self.shown_rp135.d.next = self.copy_rp135.q.val();
            self.shown.d.next = self.copy.q.val();
            if self.copy_rp135.q.val() {
                self.shown.d.next = bit_cast::<32, 28>(self.copy.q.val().get_bits::<28>(0))
                    | (bit_cast::<32, 4>(self.checksum.val()) << 28.index());
            }
        }
        self.user_bits.next = self.shown.q.val();
        self.rp135.next = self.shown_rp135.q.val();
    }
}
