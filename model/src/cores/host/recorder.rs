//! The recorder: everything that a camera needs, behind one serial port.

use super::{
    Link, LinkConfig, LinkInputs, LinkOutputs, Slate, SlateInputs, SlateOutputs, TimeOfDay,
    TimeOfDayConfig, TimeOfDayInputs, TimeOfDayOutputs,
};
use crate::cores::head::{Head, HeadConfig, HeadInputs, HeadOutputs, MotionTable};
use crate::cores::{
    ConfigError, CycleModel, Delay, FrameWriter, FrameWriterInputs, NEVER, Reader, ReaderConfig,
    ReaderInputs, ReaderOutputs,
};
use crate::host::{BAUD, Register, Settings, recorder as map};
use crate::{GroupFlags, ports};

ports! {
    /// The inputs of [`Recorder`]. All are asynchronous.
    pub struct RecorderInputs {
        /// The serial line from the host.
        rx: bool,
        /// Code to read, and to jam from.
        code: bool,
        /// End the take and keep the LED dark.
        reset: bool,
        /// The transport is switched on.
        run: bool,
        /// The shutter or frame pulse, or a tach's index.
        frame_pulse: bool,
        /// The tach.
        tach_a: bool,
        /// The tach's second phase. For any other source, high in reverse.
        tach_b: bool,
        /// Rises while a print's picture start frame is in the gate.
        picture_start: bool,
    }

    /// The outputs of [`Recorder`].
    pub struct RecorderOutputs {
        /// The serial line to the host.
        tx: bool,
        /// The time of day as continuous type C code.
        ltc: bool,
        /// Light the head's LED.
        led: bool,
        /// From bit 0: odd second, code coming in, jammed, in step, recording, locked to the
        /// transport, film moving, fault (address refused, or count or frameline lost).
        lamps: u8 [8],
    }
}

/// What a [`Recorder`] is built from.
///
/// ```
/// use filmtc_model::cores::host::RecorderConfig;
/// use filmtc_model::host::{Settings, recorder};
///
/// let mut settings = Settings::at_clock(&recorder::MAP, 100_000_000);
/// settings.parse("jam", "once")?;
/// let config = RecorderConfig::new(&settings)?;
///
/// // Drop pulses of under 2 µs. A filter of a quarter of a frame would be too slow to jam through.
/// let reader = config.reader().with_shortest_pulse(200)?;
/// assert_eq!(config.clone().with_reader(reader)?.reader().latency(), 205);
/// assert!(config.with_reader(reader.with_shortest_pulse(1_000_000)?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RecorderConfig {
    settings: Settings,
    reader: ReaderConfig,
    link: LinkConfig,
    time_of_day: TimeOfDayConfig,
    head: HeadConfig,
}

impl RecorderConfig {
    /// A recorder that runs at the clock rate of `settings`, and powers up with them.
    pub fn new(settings: &Settings) -> Result<Self, ConfigError> {
        Self::at_baud(settings, BAUD)
    }

    /// The same with another serial speed, such as a simulation with a slow clock needs.
    pub fn at_baud(settings: &Settings, baud: u32) -> Result<Self, ConfigError> {
        let (clock_hz, design) = (settings.clock_hz(), map::MAP.design.into());
        ConfigError::check(
            "the design of the recorder's settings",
            settings.map().design.into(),
            design,
            design,
        )?;
        let least = 30 * u64::from(Head::SHORTEST_FRAME);
        ConfigError::check("the recorder's clock in Hz", clock_hz.into(), least, u32::MAX.into())?;
        let reader = ReaderConfig::new(clock_hz)?;
        let config = Self {
            settings: *settings,
            reader,
            link: LinkConfig::at_baud(clock_hz, baud, settings)?,
            time_of_day: TimeOfDayConfig::new(clock_hz)?,
            head: HeadConfig::default(),
        };
        config.with_reader(reader)
    }

    /// The same with another reader, such as one with a longer glitch filter. The clock allows for
    /// its latency, which must be under a quarter of a frame.
    pub fn with_reader(self, reader: ReaderConfig) -> Result<Self, ConfigError> {
        let time_of_day = self.time_of_day.with_delay(reader.latency() + FrameWriter::LATENCY)?;
        Ok(Self { reader, time_of_day, ..self })
    }

    /// The same, powering up with `table`.
    pub fn with_table(self, table: MotionTable) -> Self {
        Self { head: HeadConfig::new(table), ..self }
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

    /// The clock.
    #[doc(hidden)]
    pub const fn time_of_day(&self) -> &TimeOfDayConfig {
        &self.time_of_day
    }

    /// The head, with its motion table at power-up.
    #[doc(hidden)]
    pub const fn head(&self) -> &HeadConfig {
        &self.head
    }
}

/// The bit of an address register that the counters must not see.
const DROP_FRAME: u32 = 0x40;

/// Model of the recorder, which steps the models of its parts together.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::host::{Recorder, RecorderConfig, RecorderInputs};
/// use filmtc_model::host::{Settings, recorder};
///
/// let config = RecorderConfig::new(&Settings::at_clock(&recorder::MAP, 8_000_000))?;
/// let mut model = Recorder::new(&config);
/// let inputs = RecorderInputs::default();
/// let outputs: Vec<_> = (0..300).map(|cycle| model.step(cycle, &inputs)).collect();
/// // With no host and no film, the LTC starts and the LED stays dark.
/// assert!(outputs.iter().any(|outputs| outputs.ltc));
/// assert!(outputs.iter().all(|outputs| !outputs.led));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Recorder {
    reader: Reader,
    link: Link,
    time_of_day: TimeOfDay,
    writer: FrameWriter,
    ltc_slate: Slate,
    head_slate: Slate,
    head: Head,
    settings: Settings,
    /// A write that shows in the next cycle, and the register that shows one in this.
    writing: Option<(u8, u32)>,
    written: Option<u8>,
    /// The head's start address, and its preset, in the next cycle.
    start: (u32, bool),
    /// Words written, and pulses missed and doubled, flashes clipped and counts lost.
    tallies: [u32; 5],
    shown_tallies: Delay<[u32; 5], 2>,
    /// The link's and the head's outputs of the cycle before.
    number: u8,
    recording: bool,
    status: Delay<u32, 1>,
    /// How many more framelines the lamp for incoming code stays lit for.
    reading: u8,
    lamps: Delay<u8, 1>,
    restless: bool,
}

impl Recorder {
    fn get(&self, register: &Register) -> u32 {
        self.settings.word(register.number) & register.mask() as u32
    }

    fn is_written(&self, register: &Register) -> bool {
        self.written == Some(register.number)
    }

    fn slate_inputs(&self, advance: bool, entries: bool) -> SlateInputs {
        let [flags, date, production, equipment, scene, take, roll] = [
            &map::FLAGS,
            &map::DATE,
            &map::PRODUCTION,
            &map::EQUIPMENT,
            &map::SCENE,
            &map::TAKE,
            &map::ROLL,
        ]
        .map(|entry| if entries { self.get(entry) } else { 0 });
        let plain = self.get(&map::USER_BITS);
        SlateInputs { advance, flags, date, production, equipment, scene, take, roll, plain }
    }

    /// Returns the clock's outputs and the LTC.
    fn keep_time(
        &mut self,
        cycle: u64,
        read: &ReaderOutputs,
        hold: bool,
    ) -> (TimeOfDayOutputs, bool) {
        let inputs = TimeOfDayInputs {
            rate: self.get(&map::RATE) as u8 & 7,
            drop_frame: map::rate(&self.settings).1,
            trim: self.get(&map::TRIM) as u16,
            load: self.is_written(&map::TIME),
            preset: self.get(&map::TIME) & !DROP_FRAME,
            jam: self.get(&map::JAM) as u8,
            rearm: self.is_written(&map::JAM),
            hold,
            word: read.valid && !read.type_b && !read.reverse,
            word_address: read.address,
            word_drop_frame: read.flags & 1 == 1,
            word_start: read.start,
        };
        let time = self.time_of_day.step(cycle, &inputs);
        let st12 = self.get(&map::LTC_DIALECT) == 1;
        let slate = self.ltc_slate.step(cycle, &self.slate_inputs(time.start, !st12));
        let frame = FrameWriterInputs {
            start: time.start,
            tick: time.tick,
            rate: time.frame_rate,
            drop_frame: time.frame_drop,
            load: true,
            address: time.address,
            user_bits: slate.user_bits,
            group_flags: group_flags(slate),
            st12,
            ..FrameWriterInputs::default()
        };
        (time, self.writer.step(cycle, &frame).code)
    }

    fn expose(
        &mut self,
        cycle: u64,
        pins: &RecorderInputs,
        time: &TimeOfDayOutputs,
    ) -> HeadOutputs {
        let count_mode = self.get(&map::COUNT) as u8;
        let (start_address, preset) = self.start;
        let slate = self.head_slate.peek(cycle);
        let (row, distance) = (self.get(&map::MOTION_TABLE), self.get(&map::DISTANCE));
        let inputs = HeadInputs {
            run: [pins.run, true, false, false][self.get(&map::RUN) as usize] && !pins.reset,
            frame_pulse: pins.frame_pulse,
            tach_a: pins.tach_a,
            tach_b: pins.tach_b,
            picture_start: pins.picture_start,
            clock_start: time.start,
            clock_tick: time.tick,
            clock_address: time.address,
            source: self.get(&map::SOURCE) as u8,
            tach_pulses: self.get(&map::TACH_PULSES) as u8,
            indexed: self.get(&map::INDEXED) == 1,
            invert_direction: self.get(&map::INVERT_DIRECTION) == 1,
            debounce: self.get(&map::DEBOUNCE),
            align: self.is_written(&map::ALIGN),
            use_table: self.get(&map::TRANSPORT) == 1,
            table_write: self.is_written(&map::MOTION_TABLE),
            table_index: (row >> 16) as u16,
            table_entry: row as u16,
            distance: distance as u8,
            fraction: (distance >> 8) as u16,
            exposure: self.get(&map::EXPOSURE) as u16,
            count_mode,
            start_address,
            preset,
            sync_speed: self.get(&map::SYNC_SPEED) == 1,
            type_b: self.get(&map::TYPE) == 1,
            rate: time.frame_rate,
            drop_frame: time.frame_drop,
            user_bits: slate.user_bits,
            group_flags: group_flags(slate),
            ..HeadInputs::default()
        };
        let head = self.head.step(cycle, &inputs);
        // A new `count` waits for the take to end, so the head says which register to use.
        self.start = match head.counting {
            2.. => (self.get(&map::REEL) << 24, self.is_written(&map::REEL)),
            _ => (self.get(&map::START) & !DROP_FRAME, self.is_written(&map::START)),
        };
        self.head_slate.step(cycle, &self.slate_inputs(head.word, true));
        head
    }

    /// The status register that the link asks for.
    fn status(&mut self, cycle: u64, time: &TimeOfDayOutputs, head: &HeadOutputs) -> u32 {
        let strobes = [head.written, head.missed, head.doubled, head.clipped, head.miscounted];
        for (tally, strobe) in self.tallies.iter_mut().zip(strobes) {
            *tally = tally.wrapping_add(strobe.into());
        }
        let [written, missed, doubled, clipped, miscounts] =
            self.shown_tallies.step(cycle, self.tallies);
        let registers = [
            (&map::ADDRESS, time.address | if time.frame_drop { DROP_FRAME } else { 0 }),
            (&map::JAMMED, time.jammed.into()),
            (&map::IN_STEP, time.locked.into()),
            (&map::RECORDING, head.recording.into()),
            (&map::LOCKED, head.locked.into()),
            (&map::WRITTEN, written),
            (&map::MISSED, missed),
            (&map::DOUBLED, doubled),
            (&map::CLIPPED, clipped),
            (&map::MISCOUNTS, miscounts),
            (&map::ALIGNED, head.aligned.into()),
        ];
        let named = registers.into_iter().find(|(register, _)| register.number == self.number);
        self.status.step(cycle, named.map_or(0, |(register, value)| value & register.mask() as u32))
    }

    fn light(&mut self, cycle: u64, read: bool, time: &TimeOfDayOutputs, head: &HeadOutputs) -> u8 {
        let odd_second = time.address & 0x100 != 0;
        let lamps = [
            odd_second,
            self.reading > 0,
            time.jammed,
            time.locked,
            head.recording,
            head.locked,
            head.moving,
            head.refused || head.fault,
        ];
        self.reading = if read { 2 } else { self.reading.saturating_sub(time.start.into()) };
        self.lamps.step(cycle, lamps.iter().rev().fold(0, |bits, &lit| (bits << 1) | u8::from(lit)))
    }
}

fn group_flags(slate: SlateOutputs) -> u8 {
    if slate.rp135 { GroupFlags::RP135.bits() } else { GroupFlags::UNSPECIFIED.bits() }
}

impl CycleModel for Recorder {
    type Config = RecorderConfig;
    type Inputs = RecorderInputs;
    type Outputs = RecorderOutputs;

    fn new(config: &RecorderConfig) -> Self {
        Self {
            reader: Reader::new(&config.reader),
            link: Link::new(&config.link),
            time_of_day: TimeOfDay::new(&config.time_of_day),
            writer: FrameWriter::default(),
            ltc_slate: Slate::default(),
            head_slate: Slate::default(),
            head: Head::new(&config.head),
            settings: config.settings,
            writing: None,
            written: None,
            start: (0, false),
            recording: false,
            tallies: [0; _],
            shown_tallies: Delay::default(),
            number: 0,
            status: Delay::default(),
            reading: 0,
            lamps: Delay::default(),
            restless: false,
        }
    }

    fn step(&mut self, cycle: u64, pins: &RecorderInputs) -> RecorderOutputs {
        self.written = self.writing.take().map(|(register, data)| {
            self.settings.set_word(register, data);
            register
        });
        let read = self.reader.step(cycle, &ReaderInputs { code: pins.code });
        let (time, ltc) = self.keep_time(cycle, &read, self.recording);
        let start = self.start;
        let head = self.expose(cycle, pins, &time);
        let status = self.status(cycle, &time, &head);
        let LinkOutputs { tx, number, write, data } =
            self.link.step(cycle, &LinkInputs::reporting(pins.rx, status, &read));
        self.writing = write.then_some((number, data));
        let lamps = self.light(cycle, read.valid, &time, &head);

        // What is kept for the next cycle needs a step in that cycle.
        self.restless = write
            || self.written.is_some()
            || self.start != start
            || (self.number, self.recording) != (number, head.recording);
        (self.number, self.recording) = (number, head.recording);
        RecorderOutputs { tx, ltc, led: head.led, lamps }
    }

    fn wake(&self, cycle: u64) -> u64 {
        let parts = [
            self.reader.wake(cycle),
            self.link.wake(cycle),
            self.time_of_day.wake(cycle),
            self.writer.wake(cycle),
            self.ltc_slate.wake(cycle),
            self.head_slate.wake(cycle),
            self.head.wake(cycle),
        ];
        let own = [self.shown_tallies.wake(), self.status.wake(), self.lamps.wake()];
        parts.into_iter().chain(own).fold(if self.restless { cycle + 1 } else { NEVER }, u64::min)
    }
}
