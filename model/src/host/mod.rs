//! What a host and a board say to each other over the serial port.
//!
//! A [`Message`] reads or writes one register, or reports a word that the board has read. A
//! design's [`Map`] names its registers, once, for the gateware, the host and the manual.
//!
//! ```
//! use filmtc_model::host::{Access, Decoder, Message};
//!
//! let request = Message::Write(Access { register: 9, tag: 1, value: 25 });
//! let mut decoder = Decoder::default();
//! let noise = [0x80, 0x13, 0xFF];
//! let mut heard = noise.into_iter().chain(request.bytes()).filter_map(|byte| decoder.push(byte));
//! assert_eq!((heard.next(), heard.next()), (Some(request), None));
//! ```

mod drift;
mod format;
mod map;
mod message;
pub mod recorder;
mod register;
mod settings;
mod trim;
#[doc(hidden)]
pub mod wire;

pub use drift::{Drift, Measurement};
pub use format::{Format, ValueError};
pub use map::Map;
pub use message::{Access, Decoder, Message, WordReport};
pub use register::{Register, Role};
pub use settings::Settings;
pub use trim::Trim;

/// Another name for [`WordReport`].
#[doc(no_inline)]
pub use WordReport as Report;

/// The version of the protocol, which every message carries.
pub const VERSION: u8 = 1;

/// Bits a second on the serial port. Bytes have 8 bits, no parity and one stop bit.
pub const BAUD: u32 = 1_000_000;
