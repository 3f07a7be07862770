//! A simulated recorder, with a serial cable and a source of code or a wire plugged in.

use std::collections::VecDeque;
use std::iter::Peekable;
use std::time::Duration;

use anyhow::Result;
use filmtc_gateware::recorder::Recorder;
use filmtc_model::cores::link::parts::{UartReceiver, uart_levels};
use filmtc_model::cores::recorder::{RecorderConfig, RecorderInputs, RecorderOutputs};
use filmtc_model::{Address, CodeType, FlagLayout, Flags, UserBits, Word, track};
use filmtc_sim::{Engine, Simulator};

/// The slowest clock that suits every part, so that Verilator can keep near real time.
pub const CLOCK_HZ: u32 = 4_000_000;
pub const BAUD: u32 = CLOCK_HZ / PERIOD as u32;
/// The cycles in a bit on the serial line, and between two looks at the terminal.
const PERIOD: u64 = 8;
const SLICE: u64 = 4000;
/// The cycles by which the wire from `ltc` to `code` lags, since an engine runs ahead of its inputs.
/// It is under two ticks, so that the clock is in step with its own code.
const WIRE: u64 = 200;

/// The cycles of the edges of endless code.
pub struct CodeFeed(Peekable<Box<dyn Iterator<Item = u64>>>);

impl CodeFeed {
    pub fn new(
        addresses: impl Iterator<Item = Address> + 'static,
        code_type: CodeType,
        fps: f64,
    ) -> Self {
        let tick = f64::from(CLOCK_HZ) / fps / f64::from(track::TICKS_PER_FRAME);
        let edges = (0_u64..).zip(addresses).flat_map(move |(frame, address)| {
            let word =
                Word::new(address, UserBits(0), Flags::default(), FlagLayout::Film, code_type);
            let frameline = frame * u64::from(track::TICKS_PER_FRAME);
            track::edges(word, code_type)
                .map(move |edge| ((frameline + u64::from(edge)) as f64 * tick) as u64)
        });
        let edges: Box<dyn Iterator<Item = u64>> = Box::new(edges.take_while(move |_| fps > 0.0));
        Self(edges.peekable())
    }
}

pub struct Workbench {
    board: Box<dyn Simulator<RecorderInputs, RecorderOutputs>>,
    /// What plays into `code`. With none, `ltc` is wired to it.
    feed: Option<CodeFeed>,
    /// The cycles at which edges on that wire arrive.
    on_wire: Vec<u64>,
    ltc: bool,
    cycle: u64,
    pins: RecorderInputs,
    /// The levels of the bit times still to be sent to the board.
    to_send: VecDeque<bool>,
    receiver: UartReceiver,
    tx: bool,
}

impl Workbench {
    pub fn new(engine: &Engine, config: &RecorderConfig, feed: Option<CodeFeed>) -> Result<Self> {
        Ok(Self {
            board: engine.start::<Recorder>(config)?,
            feed,
            on_wire: Vec::new(),
            ltc: false,
            cycle: 0,
            pins: RecorderInputs::default(),
            to_send: VecDeque::from([true]),
            receiver: UartReceiver::new(PERIOD as u32),
            tx: false,
        })
    }

    /// The time that has passed for the board.
    pub fn elapsed(&self) -> Duration {
        Duration::from_secs_f64(self.cycle as f64 / f64::from(CLOCK_HZ))
    }

    /// Whether the line has room for more bytes.
    pub fn is_listening(&self) -> bool {
        self.to_send.len() as u64 <= SLICE / PERIOD
    }

    pub fn receive(&mut self, bytes: &[u8]) {
        self.to_send.extend(bytes.iter().copied().flat_map(uart_levels));
    }

    /// Runs for a millisecond, and returns the bytes that the board sent.
    pub fn advance(&mut self) -> Result<Vec<u8>> {
        let (step, mut bytes) = (if self.feed.is_some() { SLICE } else { WIRE }, Vec::new());
        for _ in 0..SLICE / step {
            self.run_until(self.cycle + step, &mut bytes)?;
        }
        Ok(bytes)
    }

    fn run_until(&mut self, end: u64, bytes: &mut Vec<u8>) -> Result<()> {
        let bit_times = (self.cycle..end).step_by(PERIOD as usize);
        let mut events: Vec<_> =
            bit_times.map_while(|cycle| Some((cycle, Some(self.to_send.pop_front()?)))).collect();
        let played = std::iter::from_fn(|| self.feed.as_mut()?.0.next_if(|&edge| edge < end));
        events.extend(played.chain(self.on_wire.drain(..)).map(|edge| (edge, None)));
        events.sort_by_key(|&(cycle, _)| cycle);
        let change = |(cycle, rx): (u64, Option<bool>)| {
            match rx {
                Some(level) => self.pins.rx = level,
                None => self.pins.code ^= true,
            }
            (cycle, self.pins)
        };
        let changes: Vec<_> = events.into_iter().map(change).collect();

        let outputs = self.board.run(&changes, end)?;
        for (cycle, pins) in outputs.iter().filter(|_| self.feed.is_none()) {
            if std::mem::replace(&mut self.ltc, pins.ltc) != pins.ltc {
                self.on_wire.push(cycle + WIRE);
            }
        }
        for (cycle, tx) in
            outputs.iter().map(|(cycle, pins)| (*cycle, Some(pins.tx))).chain([(end, None)])
        {
            while self.receiver.wake() < cycle {
                bytes
                    .extend(self.receiver.step(self.receiver.wake(), self.tx).and_then(Result::ok));
            }
            if let Some(tx) = tx {
                self.tx = tx;
                bytes.extend(self.receiver.step(cycle, tx).and_then(Result::ok));
            }
        }
        self.cycle = end;
        Ok(())
    }
}
