//! The settings that must not change within a take.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

crate::core_block! {
    /// Passes settings on one cycle later, and keeps them as they are while `hold` is high.
    ///
    /// `recount` is high in the first cycle that shows a new mode, rate or drop frame setting.
    /// `rearranged` is high 2 cycles after that for any other, by when a tick that the old one
    /// placed has reached the take.
    #[doc(hidden)]
    pub struct SettingLatch("setting_latch", model::SettingLatch) {
        ports: model::SettingLatchInputs -> model::SettingLatchOutputs,

        // Each setting as it was when `hold` was last low.
        kept_count_mode: DFF<Bits<2>>,
        kept_rate: DFF<Bits<3>>,
        kept_drop_frame: DFF<Bit>,
        kept_type_b: DFF<Bit>,
        kept_use_table: DFF<Bit>,
        kept_fraction: DFF<Bits<11>>,
        kept_distance: DFF<Bits<8>>,
        /// The output `recount`.
        changed: DFF<Bit>,
        /// `rearranged` on its way out, newest in bit 0.
        moves: DFF<Bits<3>>,
    }
}

impl Logic for SettingLatch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, kept_count_mode, kept_rate, kept_drop_frame, kept_type_b);
        dff_setup!(self, clock, kept_use_table, kept_fraction, kept_distance, changed, moves);
        self.held_count_mode.next = self.kept_count_mode.q.val();
        self.held_rate.next = self.kept_rate.q.val();
        self.held_drop_frame.next = self.kept_drop_frame.q.val();
        self.held_type_b.next = self.kept_type_b.q.val();
        self.held_use_table.next = self.kept_use_table.q.val();
        self.held_fraction.next = self.kept_fraction.q.val();
        self.held_distance.next = self.kept_distance.q.val();
        self.rearranged.next = self.moves.q.val().get_bit(2);
        self.recount.next = self.changed.q.val();

        self.changed.d.next = false;
        self.moves.d.next = (self.moves.q.val() << 1.index()).replace_bit(
            0,
            !self.hold.val()
                & ((self.type_b.val() != self.kept_type_b.q.val())
                    | (self.use_table.val() != self.kept_use_table.q.val())
                    | (self.fraction.val() != self.kept_fraction.q.val())
                    | (self.distance.val() != self.kept_distance.q.val())),
        );
        if !self.hold.val() {
            self.kept_distance.d.next = self.distance.val();
            self.kept_count_mode.d.next = self.count_mode.val();
            self.kept_rate.d.next = self.rate.val();
            self.kept_drop_frame.d.next = self.drop_frame.val();
            self.kept_type_b.d.next = self.type_b.val();
            self.kept_use_table.d.next = self.use_table.val();
            self.kept_fraction.d.next = self.fraction.val();
            self.changed.d.next = (self.count_mode.val() != self.kept_count_mode.q.val())
                | (self.rate.val() != self.kept_rate.q.val())
                | (self.drop_frame.val() != self.kept_drop_frame.q.val());
        }
    }
}
