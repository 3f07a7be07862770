//! Another path to models that live in [`clock`](super::clock), [`link`](super::link),
//! [`recorder`](super::recorder) and [`write`](mod@super::write).

#[doc(hidden)]
pub use super::link::parts;
#[doc(no_inline)]
pub use super::{
    clock::{TimeOfDay, TimeOfDayConfig, TimeOfDayInputs, TimeOfDayOutputs},
    link::{Beacon, BeaconInputs, BeaconOutputs, Link, LinkConfig, LinkInputs, LinkOutputs},
    recorder::{Recorder, RecorderConfig, RecorderInputs, RecorderOutputs},
    write::{Slate, SlateInputs, SlateOutputs},
};
