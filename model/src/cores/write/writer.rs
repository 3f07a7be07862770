//! The whole writer: code at the pace of the crystal.

use super::bit_clock::Pace;
use super::frame_writer::Pen;
use super::{FrameWriterInputs, WriterConfig, WriterInputs, WriterOutputs};
use crate::cores::{CycleModel, Delay, NEVER, RawLevel, Synchronizer};
use crate::{Rate, track::TICKS_PER_FRAME};

impl WriterInputs {
    fn for_frame(&self) -> FrameWriterInputs {
        FrameWriterInputs {
            start: true,
            tick: false,
            type_b: self.type_b,
            rate: self.rate,
            drop_frame: self.drop_frame,
            load: self.load,
            address: self.address,
            user_bits: self.user_bits,
            color_frame: self.color_frame,
            group_flags: self.group_flags,
            st12: self.st12,
        }
    }
}

/// Model of the writer. It computes the time of each edge, and never visits the ticks between.
///
/// ```
/// use filmtc_model::cores::{CycleModel, Writer, WriterConfig, WriterInputs};
///
/// let mut inputs = WriterInputs::default();
/// (inputs.run, inputs.address) = (true, 0x0100_0000);
///
/// let mut writer = Writer::new(&WriterConfig::new(48_000_000)?);
/// let (mut cycle, mut frames) = (0, Vec::new());
/// while frames.len() < 2 {
///     let outputs = writer.step(cycle, &inputs);
///     frames.extend(outputs.frame.then_some((cycle, outputs.current)));
///     cycle = writer.wake(cycle);
/// }
/// assert_eq!(frames, [(7, 0x0100_0000), (2_000_007, 0x0100_0001)]);
/// # Ok::<(), filmtc_model::cores::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Writer {
    config: WriterConfig,
    synchronizer: Synchronizer,
    pulse: bool,
    pen: Pen,
    /// The ticks of the frame being written.
    pace: Option<Pace>,
    /// The next event of that frame: its position and the cycle in which the pen reaches it.
    event: Option<(u32, u64)>,
    /// A frame that is about to start: the cycle in which it takes the inputs, and its ticks.
    coming: Option<(u64, Pace)>,
    /// The first cycle in which a pulse counts.
    deaf_until: u64,
    /// The next cycle needs a step, to end a strobe or to look at `run`.
    restless: bool,
    written: Delay<WriterOutputs, 5>,
}

impl Writer {
    /// Cycles from the first one in which `run` is high to the first edge, running free.
    pub const RUN_LATENCY: u64 = 7;
    /// Cycles from the first one in which `frame_pulse` is high to the frame's first edge.
    pub const PULSE_LATENCY: u64 = Synchronizer::LATENCY + Self::RUN_LATENCY;

    fn schedule(&mut self) {
        self.event = self
            .pace
            .zip(self.pen.position.next_event())
            .map(|(pace, ticks)| (ticks, pace.cycle(ticks) + 1));
    }

    /// The cycle of the frame's last tick, in which a free-running writer decides to go on.
    fn frame_end(&self) -> u64 {
        match self.event {
            Some((TICKS_PER_FRAME, cycle)) => cycle - 1,
            _ => NEVER,
        }
    }

    fn start(&mut self, pace: Pace, inputs: &WriterInputs) {
        let pace = pace.at_rate(self.config, Rate::from_code(inputs.rate));
        self.pen.start(&inputs.for_frame());
        self.pace = Some(pace);
        self.deaf_until = pace.cycle(1) + 1;
        self.schedule();
    }
}

impl CycleModel for Writer {
    type Config = WriterConfig;
    type Inputs = WriterInputs;
    type Outputs = WriterOutputs;

    fn new(config: &WriterConfig) -> Self {
        Self {
            config: *config,
            synchronizer: Synchronizer::default(),
            pulse: false,
            pen: Pen::default(),
            pace: None,
            event: None,
            coming: None,
            deaf_until: 0,
            restless: false,
            written: Delay::default(),
        }
    }

    fn step(&mut self, cycle: u64, inputs: &WriterInputs) -> WriterOutputs {
        let pulse = self.synchronizer.step(cycle, &RawLevel { raw: inputs.frame_pulse }).level;
        let rising = pulse && !self.pulse;
        self.pulse = pulse;

        let busy = self.pen.position.busy();
        if inputs.run && self.coming.is_none() && cycle >= self.deaf_until {
            if (inputs.follow && rising) || !(inputs.follow || busy) {
                self.coming = Some((cycle + 2, Pace::new(self.config, cycle + 1, Rate::default())));
            } else if !inputs.follow && cycle == self.frame_end() {
                self.coming = self.pace.map(|pace| (cycle + 1, pace.after(TICKS_PER_FRAME)));
            }
        }

        let starting = self.coming.take_if(|&mut (due, _)| due == cycle);
        if let Some((_, pace)) = starting {
            self.start(pace, inputs);
        } else if let Some((ticks, _)) = self.event.filter(|&(_, due)| due == cycle) {
            self.pen.reach(ticks);
            self.schedule();
        }
        self.restless = starting.is_some() || busy != self.pen.position.busy();
        self.written.step(cycle, self.pen.outputs(starting.is_some()))
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.restless {
            return cycle + 1;
        }
        let frame_end = Some(self.frame_end()).filter(|&end| end > cycle);
        let own = [self.coming.map(|(due, _)| due), self.event.map(|(_, due)| due), frame_end];
        own.into_iter()
            .flatten()
            .fold(self.written.wake().min(self.synchronizer.wake(cycle)), u64::min)
    }
}
