//! What the `bitstream` engine runs.

use std::{fmt, sync::Arc};

use filmtc_boards::Design;

use crate::Error;

/// A bitstream, unpacked into the look-up tables, registers and routes that it configures.
///
/// ```no_run
/// use filmtc_boards::{Board, Design, build};
/// use filmtc_sim::{Bitstream, Engine};
///
/// let board = Board::IceStick;
/// let built = build(&Design::recorder(board, &board.recorder_settings(), None)?, [1])?;
/// let engine = Engine::Bitstream(Bitstream::unpack(&built.bitstream, &built.design)?);
/// assert_eq!(engine.to_string(), "bitstream");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Bitstream(Arc<str>);

impl Bitstream {
    /// Unpacks the contents of a `top.bin`. `design` gives the names of its pads.
    pub fn unpack(bitstream: &[u8], design: &Design) -> Result<Self, Error> {
        Ok(Self(filmtc_boards::unpack(bitstream, design)?.into()))
    }

    pub(super) fn verilog(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for Bitstream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bitstream").finish_non_exhaustive()
    }
}
