//! What a loop test can find wrong.

use filmtc_model::Address;

use super::ClientError;

/// The first thing that [`Client::test_loop`](super::Client::test_loop) found wrong.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoopFault {
    /// The board could not be reached.
    #[error(transparent)]
    Client(#[from] ClientError),
    /// The board runs the design of this name.
    #[error("the board runs the {0} design, which has no `ltc` pin: flash the recorder")]
    WrongDesign(&'static str),
    /// The design was built for a clock of this many hertz, which the board named does not have.
    #[error("the design was built for a clock of {} MHz, so this is another kind of board", f64::from(*.0) / 1e6)]
    WrongBoard(u32),
    /// The test changes the user bits for a moment, which must not reach the film.
    #[error("a take is running: end it before the test")]
    Recording,
    /// The clock's address does not change.
    #[error("the board answers, but its clock is not running")]
    ClockStopped,
    /// The clock's address is not one of its rate's.
    #[error("the clock holds an address that does not exist at its rate: set the time")]
    NoAddress,
    /// The clock runs at this many times the speed that it should.
    #[error(
        "the clock runs at {0:.2} times its proper speed, by this computer's clock: is the bitstream for this board?"
    )]
    WrongSpeed(f64),
    /// The reader finds no words.
    #[error("no code is coming back: join the `ltc` pin to the `code` pin with a wire")]
    NoCode,
    /// The reader finds code from elsewhere, at this address.
    #[error(
        "the code coming in, at {0}, is not the board's own: join the `code` pin to `ltc` and to nothing else"
    )]
    OtherCode(Address),
    /// Words are spoilt or missing between the two pins.
    #[error(
        "only {whole} of {expected} words came back whole: check the wire from `ltc` to `code`"
    )]
    #[non_exhaustive]
    Damaged {
        /// The words that came back as they were sent.
        whole: usize,
        /// The words that should have.
        expected: usize,
    },
    /// This many words were read, but their reports did not arrive.
    #[error(
        "the serial line lost {0} of the words that the board read: try another USB cable or socket"
    )]
    Lost(u32),
    /// An iCEstick sends nothing, and cannot be asked why.
    #[error(
        "no code is coming back: join the `ltc` pin to the `code` pin with a wire, and see that lamp 0 blinks"
    )]
    Silent,
}
