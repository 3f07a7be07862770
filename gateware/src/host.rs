//! Another path to cores that live in [`clock`](crate::clock), [`link`](crate::link),
//! [`recorder`](crate::recorder) and [`write`](mod@crate::write).

#[doc(hidden)]
pub use crate::link::parts;
#[doc(no_inline)]
pub use crate::{
    clock::TimeOfDay,
    link::{Beacon, Link, ReportFormat},
    recorder::Recorder,
    write::Slate,
};
