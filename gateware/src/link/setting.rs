//! One word of a setting.

use filmtc_model::cores::link::parts::{self as model, SettingConfig};
use filmtc_model::host::{Register, Settings};

use crate::hdl::*;
use crate::width::constant;

crate::block! {
    /// Holds the `W` bits of one register for a [`Link`](super::Link) to write.
    ///
    /// `value` powers up as the configuration says. All of it changes in the cycle after a `write`
    /// for which `number` had this word's number one cycle earlier, and `written` is high then.
    #[doc(hidden)]
    pub struct Setting<const W: usize> {
        pub clock: Signal<In, Clock>,
        pub number: Signal<In, Bits<7>>,
        pub write: Signal<In, Bit>,
        pub data: Signal<In, Bits<32>>,
        pub value: Signal<Out, Bits<W>>,
        pub written: Signal<Out, Bit>,

        own_number: Constant<Bits<7>> = constant(config.number),
        power_up: Constant<Bits<W>> = constant(config.initial),
        /// `number` was this word's in the last cycle. For timing.
        named: DFF<Bit>,
        /// The bits that differ from `power_up`, since a flip-flop starts as zero.
        changes: DFF<Bits<W>>,
        /// The write, delayed to go with the new value.
        strobe: DFF<Bit>,
    }

    /// The setting that `config` describes.
    ///
    /// # Panics
    ///
    /// If the word is not `W` bits wide.
    pub fn new(config: &SettingConfig) {
        assert_eq!(W, config.width as usize, "the width of register {}", config.number);
    }
}

impl<const W: usize> Setting<W> {
    /// The setting for a `register` of one word, which powers up as in `settings`.
    pub fn of(settings: &Settings, register: &Register) -> Self {
        Self::new(&SettingConfig::new(settings, register, 0))
    }
}

impl<const W: usize> Logic for Setting<W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, named, changes, strobe);

        self.named.d.next = self.number.val() == self.own_number.val();
        self.strobe.d.next = self.write.val() & self.named.q.val();
        if self.write.val() & self.named.q.val() {
            self.changes.d.next = self.data.val().get_bits::<W>(0) ^ self.power_up.val();
        }
        self.value.next = self.changes.q.val() ^ self.power_up.val();
        self.written.next = self.strobe.q.val();
    }
}

crate::impl_core!(Setting<32>, "setting", model::Setting;
    inputs: number, write, data;
    outputs: value, written);
