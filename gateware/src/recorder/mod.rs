//! The recorder: everything that a camera needs, behind one serial port.

mod camera;
mod film_recorder;
mod readout;
mod slates;
mod timekeeper;

pub use film_recorder::Recorder;
