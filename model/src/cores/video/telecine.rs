//! The whole telecine encoder.

use super::parts::{FilmGauge, FrameMatcher};
use super::registers::{self as map, NO_ADDRESS};
use super::{
    AtcInserter, AtcInserterInputs, CLOCK_HZ, KeyCounter, ProductionBuilder, ProductionInputs,
    Raster, RasterOutputs, StreamInputs, TransferCounter, TransferInputs, TransferOutputs,
    VitcInserter, VitcInserterInputs,
};
use crate::cores::link::{Link, LinkConfig, LinkInputs};
use crate::cores::{CycleModel, Delay, Reader, ReaderConfig, ReaderInputs, ReaderOutputs};
use crate::host::{Register, Settings, ValueError};

crate::shared_ports! {
    /// The inputs of the telecine encoder.
    pub struct TelecineInputs {
        /// The BT.656 stream.
        video: u16 [10],
        /// The code from the film, of either polarity. It may be asynchronous.
        code: bool,
        /// High lets the transfer start, if `wait-for-cue` is set. It may be asynchronous.
        cue: bool,
        /// The serial line from the host. It may be asynchronous.
        rx: bool,
    }

    /// The outputs of the telecine encoder.
    pub struct TelecineOutputs {
        /// The stream with the blocks in it, 11 cycles late.
        video_out: u16 [10],
        /// The serial line to the host.
        tx: bool,
        /// The video's timing is sound.
        locked: bool,
        /// Which blocks are being inserted: video in bit 0, film in bit 1 and production in bit 2.
        sending: u8 [3],
        /// The video was lost for so long that the film's position is not known.
        slipped: bool,
    }
}

/// What a telecine encoder powers up with.
///
/// ```
/// use filmtc_model::cores::video::TelecineConfig;
///
/// let mut settings = *TelecineConfig::default().settings();
/// settings.parse("line", "16")?;
/// let config = TelecineConfig::new(&settings)?;
/// let config = config.with_reader(config.reader().with_shortest_pulse(54)?);
/// assert_eq!((config.link().period(), config.reader().latency()), (27, 59));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TelecineConfig {
    settings: Settings,
    link: LinkConfig,
    reader: ReaderConfig,
}

impl TelecineConfig {
    /// An encoder that powers up with `settings`, if they are those of the telecine
    /// [map](super::registers::MAP).
    pub fn new(settings: &Settings) -> Result<Self, ValueError> {
        if settings.map().design != map::MAP.design {
            return Err(ValueError::new("the settings are not the telecine's"));
        }
        Ok(Self {
            settings: *settings,
            link: LinkConfig::new(CLOCK_HZ, settings).map_err(ValueError::new)?,
            reader: ReaderConfig::new(CLOCK_HZ).map_err(ValueError::new)?,
        })
    }

    /// The same with another reader, such as one with a longer glitch filter.
    pub const fn with_reader(self, reader: ReaderConfig) -> Self {
        Self { reader, ..self }
    }

    /// The settings at power-up.
    pub const fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The reader.
    pub const fn reader(&self) -> &ReaderConfig {
        &self.reader
    }

    /// The link.
    pub const fn link(&self) -> &LinkConfig {
        &self.link
    }
}

impl Default for TelecineConfig {
    fn default() -> Self {
        Self::new(&Settings::at_clock(&map::MAP, CLOCK_HZ)).expect("the defaults suit 27 MHz")
    }
}

/// Model of the telecine encoder.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::video::{self, Telecine, TelecineConfig, TelecineInputs};
///
/// // The end of a 625/50 frame, and line 1 of the next.
/// let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
/// let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
/// let stream = [line(true), line(false)].concat();
///
/// let mut model = Telecine::new(&TelecineConfig::default());
/// let mut inputs = TelecineInputs::default();
/// let started = (0..).zip(stream).find_map(|(cycle, word)| {
///     inputs.video = word;
///     Some(model.step(cycle, &inputs)).filter(|outputs| outputs.sending != 0)
/// });
/// // With no key number and no code, only the video block is known.
/// assert_eq!(started.map(|outputs| (outputs.locked, outputs.sending)), Some((true, 0b001)));
/// ```
#[derive(Clone, Debug)]
pub struct Telecine {
    link: Link,
    /// The word of each register, by its number.
    words: [u32; 128],
    /// The register that the host wrote in the last cycle.
    written: Option<u8>,
    /// Only the lower word of the key number has been written.
    half_key: bool,
    status: u32,
    video: u16,
    cue: Delay<bool, 2>,
    reader: Reader,
    builder: ProductionBuilder,
    raster: Raster,
    counter: TransferCounter,
    gauge: FilmGauge,
    matcher: FrameMatcher,
    vitc: VitcInserter,
    atc: AtcInserter,
}

impl Telecine {
    /// Cycles from `video` to `video_out`.
    pub const LATENCY: u64 = 1 + VitcInserter::LATENCY + AtcInserter::LATENCY;

    fn setting(&self, register: &Register) -> u32 {
        self.words[usize::from(register.number)] & register.mask() as u32
    }

    fn flag(&self, register: &Register) -> bool {
        self.setting(register) == 1
    }

    fn count(&mut self, cycle: u64, at: &RasterOutputs, cue: bool) -> TransferOutputs {
        let key_time =
            self.words[usize::from(map::KEY.number + 1)] % (1 << KeyCounter::PULLDOWN_SHIFT);
        let restarts = map::START.number..=map::PULLDOWN.number;
        let inputs = TransferInputs {
            field_start: at.field_start,
            field_2: at.field_2,
            lines_625: at.lines_625,
            restart: self.written.is_some_and(|number| restarts.contains(&number)),
            hold: self.half_key || (self.flag(&map::WAIT_FOR_CUE) && !cue),
            start_address: self.setting(&map::START),
            start_time: (self.setting(&map::PULLDOWN) << KeyCounter::PULLDOWN_SHIFT) | key_time,
            start_user: self.setting(&map::KEY),
            ..TransferInputs::default()
        };
        self.counter.step(cycle, &inputs)
    }

    /// What was counted, with the production block of the film frame being shown.
    fn add_production(
        &mut self,
        cycle: u64,
        at: &RasterOutputs,
        count: &TransferOutputs,
        read: &ReaderOutputs,
    ) -> TransferOutputs {
        let word = ProductionInputs {
            valid: read.valid && read.bcd_ok && read.phase_ok && read.bracketed && !read.reverse,
            time_bits: if read.valid { read.word().time_bits() } else { 0 },
            user_bits: read.user_bits,
            rate: self.setting(&map::PRODUCTION_RATE) as u8,
        };
        let built = self.builder.step(cycle, &word);
        let ([production_time, production_user], known) = self.matcher.block(self.gauge.shown());
        self.matcher.step(cycle, &self.gauge, at.field_start, count, read, &built);
        self.gauge.step(cycle, at, count);
        let send = count.send + if known && count.in_step { 0b100 } else { 0 };
        TransferOutputs { send, production_time, production_user, ..*count }
    }

    fn insert(&mut self, cycle: u64, blocks: &TransferOutputs) -> u16 {
        let line = self.setting(&map::LINE) as u8;
        let words = [
            (blocks.video_time, self.setting(&map::USER_BITS)),
            (blocks.film_time, blocks.film_user),
            (blocks.production_time, blocks.production_user),
        ];
        let mut vitc = VitcInserterInputs {
            video: self.video,
            send: if self.flag(&map::VITC) { blocks.send } else { 0 },
            line,
            second_line: self.setting(&map::SECOND_LINE) as u8,
            ..Default::default()
        };
        vitc.set_blocks(words);
        let mut atc = AtcInserterInputs {
            video: self.vitc.step(cycle, &vitc).video_out,
            send: if self.flag(&map::ATC) { blocks.send } else { 0 },
            generated: 0b011,
            line,
            vertical: false,
            ..Default::default()
        };
        atc.set_blocks(words);
        self.atc.step(cycle, &atc).video_out
    }
}

/// Word `number` of the status registers.
fn status(number: u8, at: &RasterOutputs, blocks: &TransferOutputs) -> u32 {
    let sent = |block: u8, value: u32, none: u32| {
        if (blocks.send >> block) & 1 == 1 { value } else { none }
    };
    let state = match blocks {
        TransferOutputs { running: false, .. } => 0,
        TransferOutputs { mismatched: true, .. } => 3,
        TransferOutputs { slipped, .. } => 1 + u32::from(*slipped),
    };
    let words = [
        (map::VIDEO.number, u32::from(at.locked) << u32::from(at.lines_625)),
        (map::STATE.number, state),
        (map::VIDEO_ADDRESS.number, sent(0, blocks.video_time, NO_ADDRESS)),
        (map::FILM_KEY.number, sent(1, blocks.film_user, 0)),
        (
            map::FILM_KEY.number + 1,
            sent(1, blocks.film_time % (1 << KeyCounter::PULLDOWN_SHIFT), 0),
        ),
        (map::PRODUCTION_ADDRESS.number, sent(2, blocks.production_time, NO_ADDRESS)),
    ];
    words.iter().find(|&&(own, _)| own == number).map_or(0, |&(_, word)| word)
}

impl CycleModel for Telecine {
    type Config = TelecineConfig;
    type Inputs = TelecineInputs;
    type Outputs = TelecineOutputs;

    fn new(config: &TelecineConfig) -> Self {
        Self {
            link: Link::new(&config.link),
            words: core::array::from_fn(|number| config.settings.word(number as u8)),
            written: None,
            half_key: false,
            status: 0,
            video: 0,
            cue: Delay::default(),
            reader: Reader::new(&config.reader),
            builder: ProductionBuilder::new(&()),
            raster: Raster::new(&()),
            counter: TransferCounter::new(&()),
            gauge: FilmGauge::default(),
            matcher: FrameMatcher::default(),
            vitc: VitcInserter::new(&()),
            atc: AtcInserter::new(&()),
        }
    }

    fn step(&mut self, cycle: u64, inputs: &TelecineInputs) -> TelecineOutputs {
        let read = self.reader.step(cycle, &ReaderInputs { code: inputs.code });
        let at = self.raster.step(cycle, &StreamInputs { video: self.video });
        let cue = self.cue.step(cycle, inputs.cue);
        let count = self.count(cycle, &at, cue);
        let blocks = self.add_production(cycle, &at, &count, &read);
        let video_out = self.insert(cycle, &blocks);
        let link = self.link.step(cycle, &LinkInputs::reporting(inputs.rx, self.status, &read));

        if let Some(number) = self.written.filter(|number| map::KEY.numbers().contains(number)) {
            self.half_key = number == map::KEY.number;
        }
        self.written = link.write.then_some(link.number);
        if link.write {
            self.words[usize::from(link.number)] = link.data;
        }
        (self.video, self.status) = (inputs.video, status(link.number, &at, &blocks));
        let TransferOutputs { send: sending, slipped, .. } = blocks;
        TelecineOutputs { video_out, tx: link.tx, locked: at.locked, sending, slipped }
    }

    fn wake(&self, cycle: u64) -> u64 {
        cycle + 1
    }
}
