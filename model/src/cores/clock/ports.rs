//! The ports of the time-of-day clock.

crate::shared_ports! {
    /// The inputs of [`TimeOfDay`](super::TimeOfDay).
    pub struct TimeOfDayInputs {
        /// The frame rate: 0 is 24, 1 is 25, 2 is 30, 4 is 23.976 and 6 is 29.97.
        rate: u8 [3],
        /// Count drop frame. Ignored at 23.976, 24 and 25 fps.
        drop_frame: bool,
        /// How much faster than the oscillator to run: two's complement, in steps of 2⁻²⁴.
        trim: u16 [13],
        /// Strobe: give the next frame the address `preset`. Power-up does the same.
        load: bool,
        /// That address, `0xHHMMSSFF`. It must hold for two ticks after `load`.
        preset: u32 [32],
        /// 0: ignore incoming code. 1: jam from it once. 2 or 3: follow it.
        jam: u8 [2],
        /// Strobe: clear `jammed`, so as to jam once more.
        rearm: bool,
        /// Put off any jam that would step the clock.
        hold: bool,
        /// Strobe, at least 16 cycles apart: the reader has read a type C word forwards.
        word: bool,
        /// Its address, `0xHHMMSSFF`.
        word_address: u32 [32] if word,
        /// Its drop frame flag.
        word_drop_frame: bool if word,
        /// The cycle of its first edge, counted from power-up.
        word_start: u32 [32] if word,
    }

    /// The outputs of [`TimeOfDay`](super::TimeOfDay).
    pub struct TimeOfDayOutputs {
        /// Strobe: a frame starts.
        start: bool,
        /// Strobe, 1280 times a frame, the first with `start`.
        tick: bool,
        /// The address of the frame, `0xHHMMSSFF`; its last digit is `F` if `preset` did not exist.
        address: u32 [32],
        /// The rate of the frame.
        frame_rate: u8 [3],
        /// The `drop_frame` that its address was counted with.
        frame_drop: bool,
        /// The clock has been set from incoming code since power-up or `rearm`.
        jammed: bool,
        /// Trusted code is coming in, and the clock is within a bit of it.
        locked: bool,
    }
}

impl TimeOfDayInputs {
    /// The value of `jam` that ignores incoming code.
    pub const JAM_OFF: u8 = 0;
    /// The value of `jam` that jams once.
    pub const JAM_ONCE: u8 = 1;
    /// The value of `jam` that follows the code.
    pub const JAM_CONTINUOUS: u8 = 2;
}
