//! What the tests and examples of several crates share.

mod libltc;
pub mod riff;
mod usb_boards;

pub use libltc::Libltc;
pub use usb_boards::UsbBoards;
