//! The recorder: everything that a camera needs, behind one serial port.

mod camera;
mod film_recorder;
mod readout;
mod slates;
mod timekeeper;

pub use film_recorder::Recorder;

/// The bit of an address register that only tells a host to show the address as drop frame.
const DROP_FRAME: u32 = 1 << 6;
