//! What the `bitstream` engine runs.

use std::{fmt, sync::Arc};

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
pub struct Bitstream(pub(super) Arc<str>);

impl fmt::Debug for Bitstream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bitstream").finish_non_exhaustive()
    }
}
