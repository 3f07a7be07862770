//! The recorder's clock and LTC output, with their registers.

use filmtc_model::Word;
use filmtc_model::cores::recorder::RecorderConfig;
use filmtc_model::host::recorder::{JAM, LTC_DIALECT, RATE, TIME, TRIM};

use crate::FrameWriter;
use crate::clock::TimeOfDay;
use crate::hdl::*;
use crate::link::parts::Setting;
use crate::width::constant;

crate::block! {
    /// Keeps the time of day, and writes it as continuous type C code.
    pub(super) struct Timekeeper {
        pub clock: Signal<In, Clock>,
        /// The link's bus: the register named, a strobe to write it, and the value.
        pub number: Signal<In, Bits<7>>,
        pub write: Signal<In, Bit>,
        pub data: Signal<In, Bits<32>>,
        // The rest but `ltc` are the ports of the same names on the clock or the writer.
        pub hold: Signal<In, Bit>,
        pub word: Signal<In, Bit>,
        pub word_address: Signal<In, Bits<32>>,
        pub word_drop_frame: Signal<In, Bit>,
        pub word_start: Signal<In, Bits<32>>,
        pub user_bits: Signal<In, Bits<32>>,
        pub group_flags: Signal<In, Bits<3>>,
        pub start: Signal<Out, Bit>,
        pub tick: Signal<Out, Bit>,
        pub address: Signal<Out, Bits<32>>,
        pub frame_rate: Signal<Out, Bits<3>>,
        pub frame_drop: Signal<Out, Bit>,
        pub jammed: Signal<Out, Bit>,
        pub locked: Signal<Out, Bit>,
        pub st12: Signal<Out, Bit>,
        pub ltc: Signal<Out, Bit>,

        rate: Setting<4> = Setting::of(settings, &RATE),
        preset: Setting<32> = Setting::of(settings, &TIME),
        jam: Setting<2> = Setting::of(settings, &JAM),
        trim: Setting<13> = Setting::of(settings, &TRIM),
        dialect: Setting<1> = Setting::of(settings, &LTC_DIALECT),
        address_bits: Constant<Bits<32>> = constant(!Word::DROP_FRAME),
        time_of_day: TimeOfDay = TimeOfDay::new(config.time_of_day()),
        writer: FrameWriter,
    }

    pub fn new(config: &RecorderConfig) {
        let settings = config.settings();
    }
}

impl Logic for Timekeeper {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rate, preset, jam, trim, dialect, time_of_day, writer);
        self.rate.number.next = self.number.val();
        self.rate.write.next = self.write.val();
        self.rate.data.next = self.data.val();
        self.preset.number.next = self.number.val();
        self.preset.write.next = self.write.val();
        self.preset.data.next = self.data.val();
        self.jam.number.next = self.number.val();
        self.jam.write.next = self.write.val();
        self.jam.data.next = self.data.val();
        self.trim.number.next = self.number.val();
        self.trim.write.next = self.write.val();
        self.trim.data.next = self.data.val();
        self.dialect.number.next = self.number.val();
        self.dialect.write.next = self.write.val();
        self.dialect.data.next = self.data.val();

        self.time_of_day.rate.next = self.rate.value.val().get_bits::<3>(0);
        self.time_of_day.drop_frame.next = self.rate.value.val().get_bit(3);
        self.time_of_day.trim.next = self.trim.value.val();
        self.time_of_day.load.next = self.preset.written.val();
        self.time_of_day.preset.next = self.preset.value.val() & self.address_bits.val();
        self.time_of_day.jam.next = self.jam.value.val();
        self.time_of_day.rearm.next = self.jam.written.val();
        self.time_of_day.hold.next = self.hold.val();
        self.time_of_day.word.next = self.word.val();
        self.time_of_day.word_address.next = self.word_address.val();
        self.time_of_day.word_drop_frame.next = self.word_drop_frame.val();
        self.time_of_day.word_start.next = self.word_start.val();

        self.writer.start.next = self.time_of_day.start.val();
        self.writer.tick.next = self.time_of_day.tick.val();
        self.writer.type_b.next = false;
        self.writer.rate.next = self.time_of_day.frame_rate.val();
        self.writer.drop_frame.next = self.time_of_day.frame_drop.val();
        self.writer.load.next = true;
        self.writer.address.next = self.time_of_day.address.val();
        self.writer.user_bits.next = self.user_bits.val();
        self.writer.color_frame.next = false;
        self.writer.group_flags.next = self.group_flags.val();
        self.writer.st12.next = self.dialect.value.val().any();

        self.start.next = self.time_of_day.start.val();
        self.tick.next = self.time_of_day.tick.val();
        self.address.next = self.time_of_day.address.val();
        self.frame_rate.next = self.time_of_day.frame_rate.val();
        self.frame_drop.next = self.time_of_day.frame_drop.val();
        self.jammed.next = self.time_of_day.jammed.val();
        self.locked.next = self.time_of_day.locked.val();
        self.st12.next = self.dialect.value.val().any();
        self.ltc.next = self.writer.code.val();
    }
}
