//! The ways in which flashing fails.

/// How a write to a board's flash went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FlashFault {
    /// The flash refused to be written.
    #[error(
        "the board's flash is write-protected: unlock it with `openFPGALoader -b ice40_generic --unprotect-flash`"
    )]
    Protected,
    /// What was read back is not the bitstream.
    #[error("the board's flash does not hold what was written: try another USB cable or socket")]
    Differs,
    /// The flash holds the bitstream, but the FPGA did not raise CDONE.
    #[error("the flash was written, but the FPGA did not start: is the bitstream for this board?")]
    NotStarted,
    /// The log names no known failure, but does not show success.
    #[error("openFPGALoader did not say that the write was verified and that the FPGA started")]
    Unconfirmed,
}
