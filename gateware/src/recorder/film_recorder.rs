//! The recorder's parts, wired together.

use filmtc_model::cores::recorder::{self as model, RecorderConfig};
use filmtc_model::host::recorder as map;

use super::camera::Camera;
use super::readout::{Readout, Tally};
use super::slates::Slates;
use super::timekeeper::Timekeeper;
use crate::Reader;
use crate::hdl::*;
use crate::link::{Link, ReportFormat};

crate::core_block! {
    /// A head, a time-of-day clock with an LTC output, a slate and a reader, all set and watched
    /// through the registers of [`filmtc_model::host::recorder`].
    ///
    /// ```text
    /// code -> Reader -> TimeOfDay -> FrameWriter -> ltc
    ///           |           |             ^
    ///           |           v             |
    ///           |         Head <------ Slate x 2
    ///           v           |
    /// rx ->   Link -> tx    +-> led
    /// ```
    ///
    /// It powers up with the configured settings and needs no host. Once jammed, the edges of `ltc`
    /// fall in the same cycles as those of `code`. `reset` does not restart anything: it ends the
    /// take and keeps `led` dark, while the clock and the settings carry on.
    ///
    /// Every input may be asynchronous.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::recorder::Recorder;
    /// use filmtc_model::cores::recorder::{RecorderConfig, RecorderInputs};
    /// use filmtc_model::host::{Settings, recorder};
    ///
    /// let config = RecorderConfig::new(&Settings::at_clock(&recorder::MAP, 8_000_000))?;
    /// let mut core = Recorder::top(&config);
    /// let inputs = RecorderInputs::default();
    /// let outputs: Vec<_> = (0..300).map(|_| core.run_cycle(&inputs)).collect();
    /// // With no host and no film, the LTC starts and the LED stays dark.
    /// assert!(outputs.iter().any(|outputs| outputs.ltc));
    /// assert!(outputs.iter().all(|outputs| !outputs.led));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct Recorder("recorder", model::Recorder) {
        ports: model::RecorderInputs -> model::RecorderOutputs,

        reader: Reader = Reader::new(config.reader()),
        format: ReportFormat,
        link: Link = Link::new(config.link()),
        timekeeper: Timekeeper = Timekeeper::new(config),
        slates: Slates = Slates::new(config),
        camera: Camera = Camera::new(config),
        /// A take is under way, so no jam may step the clock. For timing.
        hold: DFF<Bit>,
        address: Readout<32> = Readout::new(&map::ADDRESS),
        /// Jammed, in step, recording, locked and aligned.
        flags: [Readout<1>; 5] =
            [&map::JAMMED, &map::IN_STEP, &map::RECORDING, &map::LOCKED, &map::ALIGNED]
            .map(Readout::new),
        written: Tally<24> = Tally::new(&map::WRITTEN),
        /// Missed, doubled and clipped.
        faults: [Tally<16>; 3] = [&map::MISSED, &map::DOUBLED, &map::CLIPPED].map(Tally::new),
        miscounts: Tally<8> = Tally::new(&map::MISCOUNTS),
        /// The value of the status register that the link names. For timing.
        status: DFF<Bits<32>>,
        /// Both bits are set by a word, and one drains at each of the clock's framelines. So bit 0
        /// says that a word has been read in this frame or in the last.
        reading: DFF<Bits<2>>,
        /// Drives `lamps`, so that they do not glitch.
        lit: DFF<Bits<8>>,
    }

    /// The recorder that `config` describes.
    pub fn new(config: &RecorderConfig);
}

impl Logic for Recorder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, reader, link, timekeeper, slates, camera, address, written, miscounts);
        dff_setup!(self, clock, hold, status, reading, lit);

        self.link.rx.next = self.rx.val();
        self.tx.next = self.link.tx.val();
        self.timekeeper.number.next = self.link.number.val();
        self.timekeeper.write.next = self.link.write.val();
        self.timekeeper.data.next = self.link.data.val();
        self.slates.number.next = self.link.number.val();
        self.slates.write.next = self.link.write.val();
        self.slates.data.next = self.link.data.val();
        self.camera.number.next = self.link.number.val();
        self.camera.write.next = self.link.write.val();
        self.camera.data.next = self.link.data.val();

        self.reader.code.next = self.code.val();
        self.format.address.next = self.reader.address.val();
        self.format.flags.next = self.reader.flags.val();
        self.format.type_b.next = self.reader.type_b.val();
        self.format.reverse.next = self.reader.reverse.val();
        self.link.report.next = self.reader.valid.val();
        self.link.report_time.next = self.format.time_bits.val();
        self.link.report_user.next = self.reader.user_bits.val();
        self.link.report_start.next = self.reader.start.val();
        self.link.report_detail.next = self.format.detail.val();

        self.timekeeper.word.next =
            self.reader.valid.val() & !self.reader.type_b.val() & !self.reader.reverse.val();
        self.timekeeper.word_address.next = self.reader.address.val();
        self.timekeeper.word_drop_frame.next = self.reader.flags.val().get_bit(0);
        self.timekeeper.word_start.next = self.reader.start.val();
        self.hold.d.next = self.camera.recording.val();
        self.timekeeper.hold.next = self.hold.q.val();
        self.timekeeper.user_bits.next = self.slates.ltc_user_bits.val();
        self.timekeeper.group_flags.next = self.slates.ltc_group_flags.val();
        self.ltc.next = self.timekeeper.ltc.val();

        self.slates.head_advance.next = self.camera.word.val();
        self.slates.ltc_advance.next = self.timekeeper.start.val();
        self.slates.ltc_plain.next = self.timekeeper.st12.val();

        self.camera.reset.next = self.reset.val();
        self.camera.run.next = self.run.val();
        self.camera.frame_pulse.next = self.frame_pulse.val();
        self.camera.tach_a.next = self.tach_a.val();
        self.camera.tach_b.next = self.tach_b.val();
        self.camera.picture_start.next = self.picture_start.val();
        self.camera.clock_start.next = self.timekeeper.start.val();
        self.camera.clock_tick.next = self.timekeeper.tick.val();
        self.camera.clock_address.next = self.timekeeper.address.val();
        self.camera.rate.next = self.timekeeper.frame_rate.val();
        self.camera.drop_frame.next = self.timekeeper.frame_drop.val();
        self.camera.user_bits.next = self.slates.head_user_bits.val();
        self.camera.group_flags.next = self.slates.head_group_flags.val();
        self.led.next = self.camera.led.val();

        self.address.number.next = self.link.number.val();
        self.written.number.next = self.link.number.val();
        self.miscounts.number.next = self.link.number.val();
        for flag in 0..5 {
            self.flags[flag].clock.next = self.clock.val();
            self.flags[flag].number.next = self.link.number.val();
        }
        for fault in 0..3 {
            self.faults[fault].clock.next = self.clock.val();
            self.faults[fault].number.next = self.link.number.val();
        }
        // Bit 6 is `DROP_FRAME`.
        self.address.value.next = self.timekeeper.address.val()
            | bits::<32>(0).replace_bit(6, self.timekeeper.frame_drop.val());
        self.flags[0].value.next = self.timekeeper.jammed.val().into();
        self.flags[1].value.next = self.timekeeper.locked.val().into();
        self.flags[2].value.next = self.camera.recording.val().into();
        self.flags[3].value.next = self.camera.locked.val().into();
        self.flags[4].value.next = self.camera.aligned.val().into();
        self.miscounts.strobe.next = self.camera.miscounted.val();
        self.written.strobe.next = self.camera.written.val();
        self.faults[0].strobe.next = self.camera.missed.val();
        self.faults[1].strobe.next = self.camera.doubled.val();
        self.faults[2].strobe.next = self.camera.clipped.val();
        self.status.d.next = self.address.status.val()
            | self.flags[0].status.val()
            | self.flags[1].status.val()
            | self.flags[2].status.val()
            | self.flags[3].status.val()
            | self.flags[4].status.val()
            | self.miscounts.status.val()
            | self.written.status.val()
            | self.faults[0].status.val()
            | self.faults[1].status.val()
            | self.faults[2].status.val();
        self.link.status.next = self.status.q.val();

        if self.reader.valid.val() {
            self.reading.d.next = 3.into();
        } else if self.timekeeper.start.val() {
            self.reading.d.next = self.reading.q.val() >> 1.index();
        }
        // Bit 8 of an address is the lowest of its seconds.
        self.lit.d.next = bits::<8>(0).replace_bit(0, self.timekeeper.address.val().get_bit(8))
            | bits::<8>(0).replace_bit(1, self.reading.q.val().get_bit(0))
            | bits::<8>(0).replace_bit(2, self.timekeeper.jammed.val())
            | bits::<8>(0).replace_bit(3, self.timekeeper.locked.val())
            | bits::<8>(0).replace_bit(4, self.camera.recording.val())
            | bits::<8>(0).replace_bit(5, self.camera.locked.val())
            | bits::<8>(0).replace_bit(6, self.camera.moving.val())
            | bits::<8>(0).replace_bit(7, self.camera.refused.val() | self.camera.fault.val());
        self.lamps.next = self.lit.q.val();
    }
}
