//! The whole telecine encoder.

use filmtc_model::cores::video::{self as model, TelecineConfig};

use super::film_gauge::FilmGauge;
use super::frame_matcher::FrameMatcher;
use super::telecine_settings::TelecineSettings;
use super::telecine_status::TelecineStatus;
use super::{AtcInserter, ProductionBuilder, Raster, TransferCounter, VitcInserter};
use crate::hdl::*;
use crate::link::{Link, ReportFormat};
use crate::{Reader, Synchronizer};

crate::core_block! {
    /// Stamps a telecine's video with its address, the key numbers, and the time code read from the
    /// film. A host sets the [registers](model::registers) over the serial line.
    ///
    /// The stream takes 11 cycles. The [`TransferCounter`] says when counting starts. A word is
    /// used only if it was read forwards, between two sync words, with good digits and a good phase
    /// bit. The host is told of every word.
    ///
    /// The film is taken to move evenly, and to be at a frameline when an A frame begins, or any
    /// frame without 2:3 pulldown. A word goes to the film frame after the one in which it ends,
    /// from the first field that begins after it has been read. Words that wander up to an eighth
    /// of a frame over a frameline keep their frames. If they go further, or begin within a 64th of
    /// a frame of one, no more are used until the transfer starts again.
    ///
    /// All of it runs on the video clock, the serial link included, so no value passes between
    /// clocks. `code`, `cue` and `rx` each enter through two registers.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::video::Telecine;
    /// use filmtc_model::cores::video::{self, TelecineConfig, TelecineInputs};
    ///
    /// // The end of a 625/50 frame, and line 1 of the next.
    /// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
    /// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
    /// let stream = [line(true), line(false)].concat();
    ///
    /// let mut core = Telecine::top(&TelecineConfig::default());
    /// let mut inputs = TelecineInputs::default();
    /// let started = stream.into_iter().find_map(|word| {
    ///     inputs.video = word;
    ///     Some(core.run_cycle(&inputs)).filter(|outputs| outputs.sending != 0)
    /// });
    /// // With no key number and no code, only the video block is known.
    /// assert_eq!(started.map(|outputs| (outputs.locked, outputs.sending)), Some((true, 0b001)));
    /// ```
    pub struct Telecine("telecine", model::Telecine) {
        ports: model::TelecineInputs -> model::TelecineOutputs,

        /// `video`, registered at the pins for timing.
        incoming: DFF<Bits<10>>,
        cue_synchronizer: Synchronizer,
        reader: Reader = Reader::new(config.reader()),
        word: ReportFormat,
        builder: ProductionBuilder,
        raster: Raster,
        counter: TransferCounter,
        gauge: FilmGauge,
        matcher: FrameMatcher,
        vitc: VitcInserter,
        atc: AtcInserter,
        link: Link = Link::new(config.link()),
        settings: TelecineSettings = TelecineSettings::new(config.settings()),
        status: TelecineStatus,
    }

    /// An encoder that powers up as `config` says.
    pub fn new(config: &TelecineConfig);
}

impl Logic for Telecine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cue_synchronizer, reader, builder, raster, counter, gauge, matcher);
        clock!(self, clock, vitc, atc, link, settings, status);
        dff_setup!(self, clock, incoming);

        // The film's time code.
        self.reader.code.next = self.code.val();
        self.word.address.next = self.reader.address.val();
        self.word.flags.next = self.reader.flags.val();
        self.word.type_b.next = self.reader.type_b.val();
        self.word.reverse.next = self.reader.reverse.val();
        self.builder.valid.next = self.reader.valid.val()
            && self.reader.bcd_ok.val()
            && self.reader.phase_ok.val()
            && self.reader.bracketed.val()
            && !self.reader.reverse.val();
        self.builder.time_bits.next = self.word.time_bits.val();
        self.builder.user_bits.next = self.reader.user_bits.val();
        self.builder.rate.next = self.settings.production_rate.val();

        // The three blocks.
        self.incoming.d.next = self.video.val();
        self.raster.video.next = self.incoming.q.val();
        self.counter.field_start.next = self.raster.field_start.val();
        self.counter.field_2.next = self.raster.field_2.val();
        self.counter.lines_625.next = self.raster.lines_625.val();
        self.counter.restart.next = self.settings.restart.val();
        self.counter.hold.next = self.settings.hold.val();
        self.counter.start_address.next = self.settings.start_address.val();
        self.counter.start_time.next = self.settings.start_time.val();
        self.counter.start_user.next = self.settings.start_user.val();
        self.counter.word.next = false;
        self.counter.word_time.next = 0.into();
        self.counter.word_user.next = 0.into();

        self.gauge.field_start.next = self.raster.field_start.val();
        self.gauge.field_2.next = self.raster.field_2.val();
        self.gauge.in_step.next = self.counter.in_step.val();
        self.gauge.new_frame.next = self.counter.new_frame.val();
        self.gauge.flags.next = self.counter.film_time.val().get_bits::<3>(28);
        self.matcher.field_start.next = self.raster.field_start.val();
        self.matcher.in_step.next = self.counter.in_step.val();
        self.matcher.new_frame.next = self.counter.new_frame.val();
        self.matcher.shown.next = self.gauge.shown.val();
        self.matcher.position.next = self.gauge.position.val();
        self.matcher.position_known.next = self.gauge.known.val();
        self.matcher.found.next = self.reader.found.val();
        self.matcher.type_b.next = self.reader.valid.val() && self.reader.type_b.val();
        self.matcher.ready.next = self.builder.ready.val();
        self.matcher.word_time.next = self.builder.production_time.val();
        self.matcher.word_user.next = self.builder.production_user.val();
        // The production block, bit 2, is the matcher's and not the counter's.
        self.sending.next = self.counter.send.val().replace_bit(2, self.matcher.known.val());

        self.vitc.video.next = self.incoming.q.val();
        self.vitc.send.next = 0.into();
        if self.settings.vitc.val() {
            self.vitc.send.next = self.sending.val();
        }
        self.vitc.line.next = self.settings.line.val();
        self.vitc.second_line.next = self.settings.second_line.val();
        self.vitc.video_user.next = self.settings.video_user.val();
        self.vitc.video_time.next = self.counter.video_time.val();
        self.vitc.film_time.next = self.counter.film_time.val();
        self.vitc.film_user.next = self.counter.film_user.val();
        self.vitc.production_time.next = self.matcher.production_time.val();
        self.vitc.production_user.next = self.matcher.production_user.val();

        self.atc.video.next = self.vitc.video_out.val();
        self.atc.send.next = 0.into();
        if self.settings.atc.val() {
            self.atc.send.next = self.sending.val();
        }
        // Only the production block comes from a reader.
        self.atc.generated.next = 0b011.into();
        self.atc.vertical.next = false;
        self.atc.line.next = self.settings.line.val();
        self.atc.video_user.next = self.settings.video_user.val();
        self.atc.video_time.next = self.counter.video_time.val();
        self.atc.film_time.next = self.counter.film_time.val();
        self.atc.film_user.next = self.counter.film_user.val();
        self.atc.production_time.next = self.matcher.production_time.val();
        self.atc.production_user.next = self.matcher.production_user.val();
        self.video_out.next = self.atc.video_out.val();

        // The host.
        self.link.rx.next = self.rx.val();
        self.link.status.next = self.status.value.val();
        self.link.report.next = self.reader.valid.val();
        self.link.report_time.next = self.word.time_bits.val();
        self.link.report_user.next = self.reader.user_bits.val();
        self.link.report_start.next = self.reader.start.val();
        self.link.report_detail.next = self.word.detail.val();
        self.tx.next = self.link.tx.val();
        self.cue_synchronizer.raw.next = self.cue.val();
        self.settings.cue.next = self.cue_synchronizer.level.val();
        self.settings.number.next = self.link.number.val();
        self.settings.write.next = self.link.write.val();
        self.settings.data.next = self.link.data.val();
        self.status.number.next = self.link.number.val();
        self.status.locked.next = self.raster.locked.val();
        self.status.lines_625.next = self.raster.lines_625.val();
        self.status.running.next = self.counter.running.val();
        self.status.slipped.next = self.counter.slipped.val();
        self.status.mismatched.next = self.counter.mismatched.val();
        self.status.send.next = self.sending.val();
        self.status.video_time.next = self.counter.video_time.val();
        self.status.film_time.next = self.counter.film_time.val();
        self.status.film_user.next = self.counter.film_user.val();
        self.status.production_time.next = self.matcher.production_time.val();

        self.locked.next = self.raster.locked.val();
        self.slipped.next = self.counter.slipped.val();
    }
}
