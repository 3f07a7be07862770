//! The model of the recorder: everything that a camera needs, behind one serial port.

mod config;
mod film_recorder;

pub use config::RecorderConfig;
pub use film_recorder::{Recorder, RecorderInputs, RecorderOutputs};
