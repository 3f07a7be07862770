//! The ports of the whole writer.

crate::shared_ports! {
    /// The inputs of the writer. Those from `type_b` on are taken 5 cycles before each `frame`.
    pub struct WriterInputs {
        /// Let frames start. A frame that has started is always finished.
        run: bool,
        /// Start each frame from `frame_pulse`, not straight after the last.
        follow: bool,
        /// A rising edge marks a frameline. Asynchronous to the clock.
        frame_pulse: bool,
        /// Write type B, not type C.
        type_b: bool,
        /// The frame rate: 0 is 24, 1 is 25, 2 is 30, 4 is 23.976 and 6 is 29.97.
        rate: u8 [3],
        /// Count drop frame. Ignored at 23.976, 24 and 25 fps.
        drop_frame: bool,
        /// Give the frame `address`, not the next in the count. The first frame always gets it.
        load: bool,
        /// The address to load, `0xHHMMSSFF`.
        address: u32 [32],
        /// The binary groups, group 1 lowest.
        user_bits: u32 [32],
        /// The colour frame flag.
        color_frame: bool,
        /// The binary group flags, BGF0 lowest: 0 unspecified, 1 characters, 4 RP 135.
        group_flags: u8 [3],
        /// Follow ST 12-1, not RP 136, in where the flags go and which values are reserved.
        st12: bool,
    }

    /// The outputs of the writer.
    pub struct WriterOutputs {
        /// The bi-phase mark signal. Low at rest.
        code: bool,
        /// Strobe, with the first edge of each frame.
        frame: bool,
        /// The frame's address, `0xHHMMSSFF`.
        current: u32 [32] if frame,
        /// The frame is left blank: its address does not exist, or its flag value is reserved.
        refused: bool,
    }
}
