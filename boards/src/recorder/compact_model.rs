//! The ports, configuration and model of the top level for a small device.

use filmtc_model::GroupFlags;
use filmtc_model::cores::head::PulseSource;
use filmtc_model::cores::link::{Beacon, LinkConfig};
use filmtc_model::cores::parts::Delay;
use filmtc_model::cores::write::{Slate, SlateInputs};
use filmtc_model::cores::{
    CycleModel, NEVER, Reader, ReaderConfig, ReaderInputs, Writer, WriterConfig, WriterInputs,
};
use filmtc_model::host::{BAUD, Format, Settings, ValueError, recorder as map};

filmtc_model::shared_ports! {
    /// The input pads of [`CompactTop`](super::CompactTop).
    pub struct CompactInputs {
        /// Code to read.
        code: bool,
        /// Falls at each frameline, if the source is the frame pulse.
        frame_pulse_n: bool,
    }

    /// The output pads of [`CompactTop`](super::CompactTop).
    pub struct CompactOutputs {
        /// The serial line to the host, which carries only reports.
        tx: bool,
        /// The written code, of either type.
        ltc: bool,
        /// From bit 0: the second written is odd; and of the last word read, its second is odd,
        /// it is type B, it came backwards, and its digits or phase bit are wrong.
        lamps: u8 [5],
    }
}

/// What a [`CompactTop`](super::CompactTop) is built from. Its settings cannot change.
#[derive(Clone, Debug)]
pub struct CompactConfig {
    pub(super) writer: WriterConfig,
    pub(super) reader: ReaderConfig,
    pub(super) link: LinkConfig,
    /// The inputs of these two cores that are constant.
    pub(super) code: WriterInputs,
    pub(super) slate: SlateInputs,
}

impl CompactConfig {
    /// Takes what it can from the recorder's `settings`, and refuses any other that was given.
    pub fn new(settings: &Settings) -> Result<Self, ValueError> {
        Self::at_baud(settings, BAUD)
    }

    /// The same with another serial speed, such as a simulation with a slow clock needs.
    pub fn at_baud(settings: &Settings, baud: u32) -> Result<Self, ValueError> {
        let entries = [
            map::FLAGS,
            map::DATE,
            map::PRODUCTION,
            map::EQUIPMENT,
            map::SCENE,
            map::TAKE,
            map::ROLL,
        ];
        let others = [
            map::RATE,
            map::TYPE,
            map::TIME,
            map::START,
            map::USER_BITS,
            map::LTC_DIALECT,
            map::SOURCE,
        ];
        let source = PulseSource::from_code(settings.get(&map::SOURCE) as u8);
        let mut given = settings.map().registers().filter(|register| settings.is_changed(register));
        if let Some(unfit) =
            given.find(|given| entries.iter().chain(&others).all(|fit| fit.name != given.name))
        {
            return Err(ValueError::new(format_args!(
                "the icestick has no room for the setting {}",
                unfit.name
            )));
        } else if source.is_tach() {
            return Err(ValueError::new("the icestick has no room for a tach as its source"));
        }

        let mut code = WriterInputs::default();
        let (rate, drop_frame) = map::rate(settings);
        (code.rate, code.drop_frame) = (rate.code(), drop_frame);
        (code.type_b, code.st12) =
            (settings.get(&map::TYPE) == 1, settings.get(&map::LTC_DIALECT) == 1);
        code.follow = source == PulseSource::FramePulse;
        code.address = Format::to_address(settings.get(&map::TIME)).map_err(ValueError::new)?.bcd();

        let mut slate = SlateInputs::default();
        [
            slate.flags,
            slate.date,
            slate.production,
            slate.equipment,
            slate.scene,
            slate.take,
            slate.roll,
        ] = entries.map(|entry| if code.st12 { 0 } else { settings.word(entry.number) });
        slate.plain = settings.word(map::USER_BITS.number);

        let clock_hz = settings.clock_hz();
        Ok(Self {
            writer: WriterConfig::new(clock_hz).map_err(ValueError::new)?,
            reader: ReaderConfig::new(clock_hz).map_err(ValueError::new)?,
            link: LinkConfig::at_baud(clock_hz, baud, settings).map_err(ValueError::new)?,
            code,
            slate,
        })
    }
}

/// The first cycle in which the writer runs. By then the slate has found its first entry.
const AWAKE: u64 = 16;

/// The model of [`CompactTop`](super::CompactTop).
#[derive(Clone, Debug)]
pub struct CompactModel {
    code: WriterInputs,
    entries: SlateInputs,
    writer: Writer,
    slate: Slate,
    reader: Reader,
    beacon: Beacon,
    lit: u8,
    lamps: Delay<u8, 1>,
}

impl CycleModel for CompactModel {
    type Config = CompactConfig;
    type Inputs = CompactInputs;
    type Outputs = CompactOutputs;

    fn new(config: &CompactConfig) -> Self {
        Self {
            code: config.code,
            entries: config.slate,
            writer: Writer::new(&config.writer),
            slate: Slate::default(),
            reader: Reader::new(&config.reader),
            beacon: Beacon::new(&config.link),
            lit: 0,
            lamps: Delay::default(),
        }
    }

    fn step(&mut self, cycle: u64, pads: &CompactInputs) -> CompactOutputs {
        let slate = self.slate.step(cycle, &self.entries);
        self.code.user_bits = slate.user_bits;
        self.code.group_flags = if slate.rp135 { GroupFlags::RP135.bits() } else { 0 };
        (self.code.run, self.code.frame_pulse) = (cycle >= AWAKE, !pads.frame_pulse_n);
        let written = self.writer.step(cycle, &self.code);
        // The slate hears of a frame in the next cycle.
        self.entries.advance = written.frame;

        let mut pin = ReaderInputs::default();
        pin.code = pads.code;
        let read = self.reader.step(cycle, &pin);
        let tx = self.beacon.step(cycle, &(&read).into()).tx;

        if written.frame {
            self.lit = (self.lit & !1) | ((written.current >> 8) as u8 & 1);
        }
        if read.valid {
            let lamps = [
                !(read.bcd_ok && read.phase_ok),
                read.reverse,
                read.type_b,
                read.address & 0x100 != 0,
            ];
            self.lit =
                lamps.into_iter().fold(0, |bits, lit| (bits | u8::from(lit)) << 1) | (self.lit & 1);
        }
        CompactOutputs { tx, ltc: written.code, lamps: self.lamps.step(cycle, self.lit) }
    }

    fn wake(&self, cycle: u64) -> u64 {
        let awake = if cycle < AWAKE { AWAKE } else { NEVER };
        let parts = [
            self.writer.wake(cycle),
            self.slate.wake(cycle),
            self.reader.wake(cycle),
            self.beacon.wake(cycle),
        ];
        parts.into_iter().fold(awake.min(self.lamps.wake()), u64::min)
    }
}
