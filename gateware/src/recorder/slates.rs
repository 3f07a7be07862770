//! The recorder's slate, with its registers.

use filmtc_model::cores::recorder::RecorderConfig;
use filmtc_model::cores::write::SlateInputs;
use filmtc_model::host::recorder::{
    DATE, EQUIPMENT, FLAGS, PRODUCTION, ROLL, SCENE, TAKE, USER_BITS,
};

use crate::hdl::*;
use crate::link::parts::Setting;
use crate::width::constant;
use crate::write::Slate;

crate::block! {
    /// One set of entries, which take turns at the head and at the LTC output, each at its own
    /// pace.
    pub(super) struct Slates {
        pub clock: Signal<In, Clock>,
        /// The link's bus: the register named, a strobe to write it, and the value.
        pub number: Signal<In, Bits<7>>,
        pub write: Signal<In, Bit>,
        pub data: Signal<In, Bits<32>>,
        /// Strobes: a word on the film, or at the LTC output, has taken its user bits.
        pub head_advance: Signal<In, Bit>,
        pub ltc_advance: Signal<In, Bit>,
        /// Keep the entries off the LTC output, since ST 12-1 reads their flags as a date and zone.
        pub ltc_plain: Signal<In, Bit>,
        pub head_user_bits: Signal<Out, Bits<32>>,
        pub head_group_flags: Signal<Out, Bits<3>>,
        pub ltc_user_bits: Signal<Out, Bits<32>>,
        pub ltc_group_flags: Signal<Out, Bits<3>>,

        /// In the order of their indexes.
        entries: [Setting<25>; 7] = [FLAGS, DATE, PRODUCTION, EQUIPMENT, SCENE, TAKE, ROLL]
            .map(|entry| Setting::of(settings, &entry)),
        plain: Setting<32> = Setting::of(settings, &USER_BITS),
        /// Masks of an entry, with the bit that has it carried and without.
        whole_entry: Constant<Bits<25>> = constant(2 * SlateInputs::CARRIED - 1),
        not_carried: Constant<Bits<25>> = constant(SlateInputs::CARRIED - 1),
        ltc_mask: Signal<Local, Bits<25>>,
        head: Slate,
        ltc: Slate,
    }

    pub fn new(config: &RecorderConfig) {
        let settings = config.settings();
    }
}

impl Logic for Slates {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, plain, head, ltc);
        for entry in 0..7 {
            self.entries[entry].clock.next = self.clock.val();
            self.entries[entry].number.next = self.number.val();
            self.entries[entry].write.next = self.write.val();
            self.entries[entry].data.next = self.data.val();
        }
        self.plain.number.next = self.number.val();
        self.plain.write.next = self.write.val();
        self.plain.data.next = self.data.val();

        self.head.advance.next = self.head_advance.val();
        self.head.flags.next = self.entries[0].value.val();
        self.head.date.next = self.entries[1].value.val();
        self.head.production.next = self.entries[2].value.val();
        self.head.equipment.next = self.entries[3].value.val();
        self.head.scene.next = self.entries[4].value.val();
        self.head.take.next = self.entries[5].value.val();
        self.head.roll.next = self.entries[6].value.val();
        self.head.plain.next = self.plain.value.val();

        self.ltc_mask.next = self.whole_entry.val();
        if self.ltc_plain.val() {
            self.ltc_mask.next = self.not_carried.val();
        }
        self.ltc.advance.next = self.ltc_advance.val();
        self.ltc.flags.next = self.entries[0].value.val() & self.ltc_mask.val();
        self.ltc.date.next = self.entries[1].value.val() & self.ltc_mask.val();
        self.ltc.production.next = self.entries[2].value.val() & self.ltc_mask.val();
        self.ltc.equipment.next = self.entries[3].value.val() & self.ltc_mask.val();
        self.ltc.scene.next = self.entries[4].value.val() & self.ltc_mask.val();
        self.ltc.take.next = self.entries[5].value.val() & self.ltc_mask.val();
        self.ltc.roll.next = self.entries[6].value.val() & self.ltc_mask.val();
        self.ltc.plain.next = self.plain.value.val();

        // RP 135 clause 3: bit 59 set, and bit 43 clear.
        self.head_user_bits.next = self.head.user_bits.val();
        self.head_group_flags.next = bits::<3>(0).replace_bit(2, self.head.rp135.val());
        self.ltc_user_bits.next = self.ltc.user_bits.val();
        self.ltc_group_flags.next = bits::<3>(0).replace_bit(2, self.ltc.rp135.val());
    }
}
