//! The board's end of the serial protocol.

use super::LinkConfig;
use super::uart::{SLOTS, UartReceiver, uart_levels};
use crate::cores::{CycleModel, Delay, NEVER, ReaderOutputs};
use crate::host::wire::{self, Frame};
use crate::host::{Access, Decoder, Map, Message, WordReport};
use crate::{UserBits, Word};

crate::shared_ports! {
    /// The inputs of [`Link`].
    pub struct LinkInputs {
        /// The serial line from the host. It may be asynchronous.
        rx: bool,
        /// The status register that `number` names, up to 5 cycles late; zero for any other.
        status: u32 [32],
        /// Strobe: the reader has found a word.
        report: bool,
        /// Its eight time nibbles, flags included.
        report_time: u32 [32] if report,
        /// Its user bits.
        report_user: u32 [32] if report,
        /// The cycle of its first edge.
        report_start: u32 [32] if report,
        /// Bit 0: it is type B. Bit 1: it was read backwards. The rest must be zero.
        report_detail: u16 [15] if report,
    }

    /// The outputs of [`Link`].
    pub struct LinkOutputs {
        /// The serial line to the host.
        tx: bool,
        /// The register that the host last asked for.
        number: u8 [7],
        /// Strobe: write to that register, which has been named for 4 cycles.
        write: bool,
        /// What to write.
        data: u32 [32] if write,
    }
}

impl LinkInputs {
    /// The inputs of a link that reports the words of a reader.
    pub fn reporting(rx: bool, status: u32, read: &ReaderOutputs) -> Self {
        let quiet = Self { rx, status, ..Self::default() };
        if !read.valid {
            return quiet;
        }
        Self {
            report: true,
            report_time: read.word().time_bits(),
            report_user: read.user_bits,
            report_start: read.start,
            report_detail: (WordReport::TYPE_B * u16::from(read.type_b))
                | (WordReport::REVERSE * u16::from(read.reverse)),
            ..quiet
        }
    }
}

/// Cycles from the sample of a request's last stop bit until `number` names its register.
const NAMED: u64 = 12;
/// From then until `write`.
const WRITTEN: u64 = 4;
/// From then until the register is read.
const READ: u64 = 5;
/// From then until the answer can start.
const ANSWERED: u64 = 7;

/// A request that the link is carrying out.
#[derive(Clone, Copy, Debug)]
struct Job {
    named: u64,
    access: Access,
    write: bool,
    refused: bool,
}

/// Room for one message on its way out.
#[derive(Clone, Copy, Debug, Default)]
struct Outbox {
    /// The message, and the first cycle in which it can start.
    waiting: Option<(Frame, u64)>,
    /// The first cycle in which there is room again.
    free: u64,
}

/// Model of the link, which lets a host reach registers over a serial line.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::link::{Link, LinkConfig, LinkInputs};
/// use filmtc_model::host::{Access, Message, Settings, recorder};
///
/// let register = recorder::USER_BITS.number;
/// let request = Message::Write(Access { register, tag: 0, value: 42 });
/// let mut line = vec![true];
/// for byte in request.bytes() {
///     line.extend((0..10).map(|bit| (0x200 | (u16::from(byte) << 1)) & (1 << bit) != 0));
/// }
///
/// let config = LinkConfig::new(8_000_000, &Settings::new(&recorder::MAP))?;
/// let mut model = Link::new(&config);
/// let mut inputs = LinkInputs::default();
/// let write = (0..1000).find_map(|cycle| {
///     inputs.rx = *line.get(cycle as usize / config.period() as usize).unwrap_or(&true);
///     Some(model.step(cycle, &inputs)).filter(|outputs| outputs.write)
/// });
/// assert_eq!(write.map(|write| (write.number, write.data)), Some((register, 42)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Link {
    config: LinkConfig,
    /// What each register reads as, before `status` is added.
    stored: [u32; 128],
    line: Delay<bool, 2>,
    uart: UartReceiver,
    decoder: Decoder,
    last_byte: u64,
    job: Option<Job>,
    register: u8,
    words: u32,
    lost: u32,
    reporting: bool,
    /// The answer, then the report: the order in which they get the line.
    outboxes: [Outbox; 2],
    /// The message last started, and the cycle in which its first start bit shows.
    sending: (Frame, u64),
    /// The first cycle in which another may start.
    line_free: u64,
}

impl Link {
    fn listen(&mut self, cycle: u64, rx: bool) {
        let Some(heard) = self.uart.step(cycle, self.line.step(cycle, rx)) else { return };
        let waited = cycle - core::mem::replace(&mut self.last_byte, cycle);
        if heard.is_err() || waited > self.config.patience().into() {
            self.decoder = Decoder::default();
        }
        let (access, write, known) = match heard.ok().and_then(|byte| self.decoder.push(byte)) {
            Some(Message::Read(access)) => (access, false, true),
            Some(Message::Write(access)) => {
                (access, true, (self.config.writable() >> access.register) & 1 == 1)
            }
            Some(Message::Foreign { kind: ..wire::VALUE, access, .. }) => (access, false, false),
            _ => return,
        };
        self.job =
            Some(Job { named: cycle + NAMED, access, write: write && known, refused: !known });
    }

    /// Returns the data of a write in this cycle.
    fn serve(&mut self, cycle: u64, status: u32) -> Option<u32> {
        let Job { named, access, write, refused } = self.job?;
        let stored = &mut self.stored[usize::from(access.register)];
        match cycle.checked_sub(named)? {
            0 if self.outboxes[0].free >= cycle => self.job = None,
            0 => self.register = access.register,
            WRITTEN if write => {
                *stored = access.value;
                return Some(access.value);
            }
            READ => {
                let live = match access.register {
                    number if number == Map::WORDS.number => self.words,
                    number if number == Map::LOST.number => self.lost,
                    _ => status,
                };
                let access = Access { value: *stored | live, ..access };
                let answer =
                    if refused { Message::Refused(access) } else { Message::Value(access) };
                self.outboxes[0] =
                    Outbox { waiting: Some((answer.frame(), named + ANSWERED)), free: NEVER };
                self.job = None;
            }
            _ => {}
        }
        None
    }

    fn report(&mut self, cycle: u64, inputs: &LinkInputs) {
        if cycle < self.outboxes[1].free {
            self.lost = self.lost.wrapping_add(1);
        } else {
            let report = Message::Report(WordReport {
                word: Word::from_halves(inputs.report_time, UserBits(inputs.report_user)),
                detail: inputs.report_detail,
                start: inputs.report_start,
                count: self.words,
            });
            self.outboxes[1] = Outbox { waiting: Some((report.frame(), cycle + 1)), free: NEVER };
        }
        self.words = self.words.wrapping_add(1);
    }

    /// The cycle in which the next message starts. Bit times are counted from power-up.
    fn next_start(&self) -> u64 {
        let ready = self.outboxes.iter().filter_map(|outbox| Some(outbox.waiting?.1)).min();
        ready.map_or(NEVER, |ready| {
            ready.max(self.line_free).next_multiple_of(self.config.period().into())
        })
    }

    /// Returns the level of the line.
    fn send(&mut self, cycle: u64) -> bool {
        let period = u64::from(self.config.period());
        let slot = cycle.checked_sub(self.sending.1).map(|cycles| cycles / period);
        let level = slot.and_then(|slot| {
            let byte = self.sending.0.bytes().nth((slot / SLOTS) as usize)?;
            Some(uart_levels(byte)[(slot % SLOTS) as usize])
        });
        if cycle == self.next_start() {
            for outbox in &mut self.outboxes {
                if let Some((frame, _)) = outbox.waiting.take_if(|(_, ready)| *ready <= cycle) {
                    self.sending = (frame, cycle + 1);
                    self.line_free = cycle + frame.bytes().len() as u64 * SLOTS * period;
                    // The outbox is given back as the last stop bit starts.
                    outbox.free = self.line_free - period + 2;
                    break;
                }
            }
        }
        level.unwrap_or(true)
    }
}

impl CycleModel for Link {
    type Config = LinkConfig;
    type Inputs = LinkInputs;
    type Outputs = LinkOutputs;

    fn new(&config: &LinkConfig) -> Self {
        Self {
            config,
            stored: *config.words(),
            line: Delay::default(),
            uart: UartReceiver::new(config.period()),
            decoder: Decoder::default(),
            last_byte: 0,
            job: None,
            register: 0,
            words: 0,
            lost: 0,
            reporting: false,
            outboxes: Default::default(),
            sending: (Frame::default(), 0),
            line_free: 0,
        }
    }

    fn step(&mut self, cycle: u64, inputs: &LinkInputs) -> LinkOutputs {
        self.listen(cycle, inputs.rx);
        let data = self.serve(cycle, inputs.status);
        if inputs.report {
            self.report(cycle, inputs);
        }
        self.reporting = inputs.report;
        let tx = self.send(cycle);
        LinkOutputs { tx, number: self.register, write: data.is_some(), data: data.unwrap_or(0) }
    }

    fn wake(&self, cycle: u64) -> u64 {
        let period = u64::from(self.config.period());
        let job = self.job.map_or(NEVER, |job| job.named.max(cycle + 1));
        let bit = if cycle < self.line_free { cycle.next_multiple_of(period) + 1 } else { NEVER };
        let report = if self.reporting { cycle + 1 } else { NEVER };
        self.line.wake().min(self.uart.wake()).min(job).min(bit).min(report).min(self.next_start())
    }
}
