//! The settings of the telecine encoder.

use filmtc_model::cores::link::parts::SettingConfig;
use filmtc_model::cores::video::registers as map;
use filmtc_model::host::Settings;

use crate::hdl::*;
use crate::link::parts::Setting;

crate::block! {
    /// Holds what the host writes, and turns it into the inputs of the other cores.
    pub(super) struct TelecineSettings {
        pub clock: Signal<In, Clock>,
        pub number: Signal<In, Bits<7>>,
        pub write: Signal<In, Bit>,
        pub data: Signal<In, Bits<32>>,
        pub cue: Signal<In, Bit>,
        /// Strobe: a value that the transfer starts from has been written.
        pub restart: Signal<Out, Bit>,
        /// The transfer may not start: the key number is half written, or the cue is awaited.
        pub hold: Signal<Out, Bit>,
        pub start_address: Signal<Out, Bits<32>>,
        pub start_time: Signal<Out, Bits<32>>,
        pub start_user: Signal<Out, Bits<32>>,
        pub video_user: Signal<Out, Bits<32>>,
        pub production_rate: Signal<Out, Bits<2>>,
        pub line: Signal<Out, Bits<5>>,
        pub second_line: Signal<Out, Bits<5>>,
        pub vitc: Signal<Out, Bit>,
        pub atc: Signal<Out, Bit>,

        start: Setting<32> = Setting::of(settings, &map::START),
        key_low: Setting<32> = Setting::of(settings, &map::KEY),
        key_high: Setting<28> = Setting::new(&SettingConfig::new(settings, &map::KEY, 1)),
        cadence: Setting<3> = Setting::of(settings, &map::PULLDOWN),
        wait_for_cue: Setting<1> = Setting::of(settings, &map::WAIT_FOR_CUE),
        user: Setting<32> = Setting::of(settings, &map::USER_BITS),
        rate: Setting<2> = Setting::of(settings, &map::PRODUCTION_RATE),
        first: Setting<5> = Setting::of(settings, &map::LINE),
        second: Setting<5> = Setting::of(settings, &map::SECOND_LINE),
        vitc_on: Setting<1> = Setting::of(settings, &map::VITC),
        atc_on: Setting<1> = Setting::of(settings, &map::ATC),
        /// Only the lower word of the key number has been written.
        half_key: DFF<Bit>,
    }

    pub fn new(settings: &Settings);
}

impl Logic for TelecineSettings {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, start, key_low, key_high, cadence, wait_for_cue, user, rate);
        clock!(self, clock, first, second, vitc_on, atc_on);
        dff_setup!(self, clock, half_key);
        self.start.number.next = self.number.val();
        self.start.write.next = self.write.val();
        self.start.data.next = self.data.val();
        self.key_low.number.next = self.number.val();
        self.key_low.write.next = self.write.val();
        self.key_low.data.next = self.data.val();
        self.key_high.number.next = self.number.val();
        self.key_high.write.next = self.write.val();
        self.key_high.data.next = self.data.val();
        self.cadence.number.next = self.number.val();
        self.cadence.write.next = self.write.val();
        self.cadence.data.next = self.data.val();
        self.wait_for_cue.number.next = self.number.val();
        self.wait_for_cue.write.next = self.write.val();
        self.wait_for_cue.data.next = self.data.val();
        self.user.number.next = self.number.val();
        self.user.write.next = self.write.val();
        self.user.data.next = self.data.val();
        self.rate.number.next = self.number.val();
        self.rate.write.next = self.write.val();
        self.rate.data.next = self.data.val();
        self.first.number.next = self.number.val();
        self.first.write.next = self.write.val();
        self.first.data.next = self.data.val();
        self.second.number.next = self.number.val();
        self.second.write.next = self.write.val();
        self.second.data.next = self.data.val();
        self.vitc_on.number.next = self.number.val();
        self.vitc_on.write.next = self.write.val();
        self.vitc_on.data.next = self.data.val();
        self.atc_on.number.next = self.number.val();
        self.atc_on.write.next = self.write.val();
        self.atc_on.data.next = self.data.val();

        if self.key_low.written.val() || self.key_high.written.val() {
            self.half_key.d.next = self.key_low.written.val();
        }
        self.restart.next = self.start.written.val()
            || self.key_low.written.val()
            || self.key_high.written.val()
            || self.cadence.written.val();
        self.hold.next =
            self.half_key.q.val() || (self.wait_for_cue.value.val().any() && !self.cue.val());
        self.start_address.next = self.start.value.val();
        self.start_time.next = (bit_cast::<32, 3>(self.cadence.value.val()) << 28.index())
            | bit_cast::<32, 28>(self.key_high.value.val());
        self.start_user.next = self.key_low.value.val();
        self.video_user.next = self.user.value.val();
        self.production_rate.next = self.rate.value.val();
        self.line.next = self.first.value.val();
        self.second_line.next = self.second.value.val();
        self.vitc.next = self.vitc_on.value.val().any();
        self.atc.next = self.atc_on.value.val().any();
    }
}
