//! What the tests and examples of several crates share.

mod libltc;
pub mod riff;

pub use libltc::Libltc;
