//! The whole writer.

use filmtc_model::cores::{self as model, WriterConfig};

use crate::hdl::*;

use super::{BitClock, FrameWriter};
use crate::Synchronizer;

crate::core_block! {
    /// Writes type B or type C code at the pace of the crystal: a [`FrameWriter`] on a
    /// [`BitClock`].
    ///
    /// Running free, the first edge comes 7 cycles after `run` rises, and frames follow without a
    /// break. Every edge is then less than a cycle from its ideal time, for ever.
    ///
    /// With `follow`, each frame's first edge comes 9 cycles after `frame_pulse` rises:
    ///
    /// ```text
    /// cycle        0 1 2 3 4 5 6 7 8 9
    /// frame_pulse  /‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
    /// inputs               ^ taken here
    /// frame        __________________|__
    /// code         __________________/‾‾
    /// ```
    ///
    /// The bits keep the crystal's pace, so a pulse that is early cuts the last frame off, and one
    /// that is late leaves a pause. Type B has room for a pulse 6% early; type C loses its word at
    /// 0.2%. A pulse 1 to 3 ticks late finds its edge already made (see [`FrameWriter`]). Pulses in
    /// the first tick of a frame, 1/1280 of it, are ignored as bounce; any other starts a frame and
    /// uses up an address. To follow film that changes speed, use the [`head`](crate::head).
    ///
    /// The inputs from `type_b` on are taken 5 cycles before each `frame`.
    ///
    /// ```
    /// use filmtc_gateware::{Core, Writer};
    /// use filmtc_model::cores::{WriterConfig, WriterInputs};
    ///
    /// let mut core = Writer::top(&WriterConfig::new(48_000_000)?);
    /// let mut inputs = WriterInputs::default();
    /// (inputs.run, inputs.address) = (true, 0x0100_0000);
    /// let outputs: Vec<_> = (0..8).map(|_| core.run_cycle(&inputs)).collect();
    /// assert!(!outputs[6].code && outputs[7].code);
    /// assert_eq!((outputs[7].frame, outputs[7].current), (true, 0x0100_0000));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct Writer("writer", model::Writer) {
        ports: model::WriterInputs -> model::WriterOutputs,

        synchronizer: Synchronizer,
        bit_clock: BitClock = BitClock::new(config),
        frames: FrameWriter,
        /// The synchronised `frame_pulse` a cycle ago, to show its rise.
        pulse: DFF<Bit>,
        /// A frame is starting, or has not had its first tick.
        deaf: DFF<Bit>,
        /// Start a frame and the bit clock with it.
        launch: Signal<Local, Bit>,
        /// Start a frame on the tick that ends the last.
        go_on: Signal<Local, Bit>,
        /// `launch` a cycle later, for the bit clock.
        restart: DFF<Bit>,
        /// The frame writer's strobes, each a cycle behind the bit clock's. For timing.
        start: DFF<Bit>,
        tick: DFF<Bit>,
    }

    /// A writer for the configured clock.
    pub fn new(config: &WriterConfig);
}

impl Logic for Writer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, synchronizer, bit_clock, frames);
        dff_setup!(self, clock, pulse, deaf, restart, start, tick);
        self.synchronizer.raw.next = self.frame_pulse.val();
        self.pulse.d.next = self.synchronizer.level.val();

        self.launch.next = self.run.val() && !self.deaf.q.val();
        self.go_on.next = false;
        if self.follow.val() {
            self.launch.next =
                self.launch.val() && self.synchronizer.level.val() && !self.pulse.q.val();
        } else {
            self.go_on.next =
                self.launch.val() && self.bit_clock.tick.val() && self.frames.last.val();
            self.launch.next = self.launch.val() && !self.frames.busy.val();
        }
        self.restart.d.next = self.launch.val();
        self.start.d.next = self.restart.q.val() || self.go_on.val();
        self.tick.d.next = self.bit_clock.tick.val();
        self.deaf.d.next = self.launch.val()
            || self.go_on.val()
            || self.restart.q.val()
            || (self.deaf.q.val() && !self.bit_clock.tick.val());

        self.bit_clock.restart.next = self.restart.q.val();
        self.bit_clock.retune.next = self.start.q.val();
        self.bit_clock.rate.next = self.rate.val();

        self.frames.start.next = self.start.q.val();
        self.frames.tick.next = self.tick.q.val();
        self.frames.type_b.next = self.type_b.val();
        self.frames.rate.next = self.rate.val();
        self.frames.drop_frame.next = self.drop_frame.val();
        self.frames.load.next = self.load.val();
        self.frames.address.next = self.address.val();
        self.frames.user_bits.next = self.user_bits.val();
        self.frames.color_frame.next = self.color_frame.val();
        self.frames.group_flags.next = self.group_flags.val();
        self.frames.st12.next = self.st12.val();
        self.code.next = self.frames.code.val();
        self.frame.next = self.frames.frame.val();
        self.current.next = self.frames.current.val();
        self.refused.next = self.frames.refused.val();
    }
}
