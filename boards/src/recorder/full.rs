//! The whole recorder at a board's pads.

use filmtc_gateware::recorder::Recorder;
use filmtc_model::cores::CycleModel;
use filmtc_model::cores::recorder::{
    self as model, RecorderConfig, RecorderInputs, RecorderOutputs,
};
use rust_hdl::prelude::*;

use crate::Board;

filmtc_model::shared_ports! {
    /// The input pads of [`RecorderTop`]. Those that end in `_n` act when low.
    pub struct RecorderPads {
        /// The serial line from the host.
        rx: bool,
        /// Code to read, and to jam from.
        code: bool,
        /// End the take and keep the LED dark.
        reset_n: bool,
        /// The transport is switched on.
        run_n: bool,
        /// The shutter or frame pulse, or a tach's index.
        frame_pulse_n: bool,
        /// The tach.
        tach_a_n: bool,
        /// The tach's second phase. For any other source, low in reverse.
        tach_b_n: bool,
        /// Falls while a print's picture start frame is in the gate.
        picture_start_n: bool,
    }
}

/// What a [`RecorderTop`] is built from.
#[derive(Clone, Debug)]
pub struct RecorderTopConfig {
    recorder: RecorderConfig,
    inverted_lamps: u8,
}

impl RecorderTopConfig {
    /// `recorder` at the pads of `board`.
    pub fn new(board: Board, recorder: RecorderConfig) -> Self {
        Self { recorder, inverted_lamps: board.inverted_lamps() }
    }
}

filmtc_gateware::core_block! {
    /// The [`Recorder`], with its transport inputs active low: a pad that is pulled up and has
    /// nothing connected then leaves the LED dark.
    pub struct RecorderTop("recorder_top", RecorderTopModel) {
        ports: RecorderPads -> RecorderOutputs,

        recorder: Recorder = Recorder::new(&config.recorder),
        inverted_lamps: Constant<Bits<8>> = Constant::new(config.inverted_lamps.to_bits()),
    }

    /// The top level that `config` describes.
    pub fn new(config: &RecorderTopConfig);
}

impl Logic for RecorderTop {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, recorder);
        self.recorder.rx.next = self.rx.val();
        self.recorder.code.next = self.code.val();
        self.recorder.reset.next = !self.reset_n.val();
        self.recorder.run.next = !self.run_n.val();
        self.recorder.frame_pulse.next = !self.frame_pulse_n.val();
        self.recorder.tach_a.next = !self.tach_a_n.val();
        self.recorder.tach_b.next = !self.tach_b_n.val();
        self.recorder.picture_start.next = !self.picture_start_n.val();
        self.tx.next = self.recorder.tx.val();
        self.ltc.next = self.recorder.ltc.val();
        self.led.next = self.recorder.led.val();
        self.lamps.next = self.recorder.lamps.val() ^ self.inverted_lamps.val();
    }
}

/// The model of [`RecorderTop`].
#[derive(Clone, Debug)]
pub struct RecorderTopModel {
    recorder: model::Recorder,
    inverted_lamps: u8,
}

impl CycleModel for RecorderTopModel {
    type Config = RecorderTopConfig;
    type Inputs = RecorderPads;
    type Outputs = RecorderOutputs;

    fn new(config: &RecorderTopConfig) -> Self {
        Self {
            recorder: model::Recorder::new(&config.recorder),
            inverted_lamps: config.inverted_lamps,
        }
    }

    fn step(&mut self, cycle: u64, pads: &RecorderPads) -> RecorderOutputs {
        let mut inputs = RecorderInputs::default();
        (inputs.rx, inputs.code) = (pads.rx, pads.code);
        (inputs.reset, inputs.run) = (!pads.reset_n, !pads.run_n);
        (inputs.frame_pulse, inputs.picture_start) = (!pads.frame_pulse_n, !pads.picture_start_n);
        (inputs.tach_a, inputs.tach_b) = (!pads.tach_a_n, !pads.tach_b_n);
        let mut outputs = self.recorder.step(cycle, &inputs);
        outputs.lamps ^= self.inverted_lamps;
        outputs
    }

    fn wake(&self, cycle: u64) -> u64 {
        self.recorder.wake(cycle)
    }
}
