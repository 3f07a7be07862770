//! What a crew does to a recorder.

/// Something that is done to the recorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// The `run` pin takes this level.
    Run(bool),
    /// The `reset` pin does.
    Reset(bool),
    /// The `picture_start` pin does.
    PictureStart(bool),
    /// The register of this number gets this value over the serial line. The request is sent so as
    /// to end at the time given, or as soon after as the line is free.
    Write(u8, u32),
}
