//! Why film could not be shot.

use filmtc_model::AddressError;
use filmtc_model::cores::ConfigError;
use filmtc_model::cores::head::{DistanceError, MotionTableError};

use crate::Error;

/// Why a shot could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ShotError {
    /// The start address does not exist at the rate.
    #[error(transparent)]
    Address(#[from] AddressError),
    /// The head is too far from the gate.
    #[error(transparent)]
    Distance(#[from] DistanceError),
    /// No motion table fits the claw.
    #[error(transparent)]
    Table(#[from] MotionTableError),
    /// The source is a tach, and the transport has none.
    #[error("the transport has no tach")]
    NoTach,
    /// The film is too fast for the gateware's clock.
    #[error("the film's top speed needs a clock of {0} Hz or more")]
    SlowClock(u64),
    /// The `exposure` port cannot hold the exposure.
    #[error("the exposure must be from 1 to 65,535 cycles of the clock")]
    Exposure,
    /// A number of the transport or its sensors is infinite or NaN, a change of speed takes a
    /// negative time, or the shutter leaves no time for the pull-down.
    #[error("the transport or its sensors have a speed, time or angle that cannot exist")]
    Impossible,
    /// The engine failed.
    #[error(transparent)]
    Engine(#[from] Error),
    /// The recorder cannot be built with a [`Day`](super::Day)'s settings.
    #[error(transparent)]
    Config(#[from] ConfigError),
}
