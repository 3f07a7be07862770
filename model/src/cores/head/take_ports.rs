//! The ports of the part that runs a take.

crate::shared_ports! {
    /// The inputs of [`Take`](super::take::Take).
    pub struct TakeInputs {
        /// The transport is switched on.
        run: bool,
        /// Strobe: end the take, and begin the next from the start address.
        preset: bool,
        /// Strobe: the framelines so far say nothing of the next.
        upset: bool,
        /// Strobe: the count of frames is lost.
        lost: bool,
        /// Strobe: a pulse has been made up, so the film is further on than it seemed.
        missed: bool,
        /// The count of pulses may be wrong.
        doubt: bool,
        /// There is one pulse a frame, so a frame ago is long ago.
        single: bool,
        /// Strobe: the film has been so slow that a frame might have gone uncounted.
        stalled: bool,
        /// The [`CountMode`](super::CountMode). It may change only between takes, and `preset` must
        /// follow.
        count_mode: u8 [2],
        /// The whole frames from gate to head, in two's complement. It must hold through a take.
        distance: u8 [8],
        /// Rises while a print's picture start frame is in the gate.
        picture_start: bool,
        /// The shaft is in step with the film.
        locked: bool,
        /// The shaft has reached a pulse that has not come.
        ahead: bool,
        /// The pulses are the clock's framelines.
        crystal: bool,
        /// The film is moving forward at a known speed.
        moving: bool,
        /// Its speed is fit for a take.
        fit: bool,
        /// It has stopped.
        stopped: bool,
        /// Strobe: a frameline passed the gate.
        gate: bool,
        /// Strobe, never with `gate`: a frameline passed the head.
        frameline: bool,
        /// Strobe, with neither of those: a frame's code begins here.
        word: bool,
        /// Strobe, every eighth tick, with neither `gate` nor `frameline`.
        spare: bool,
        /// The head is in the gap before a type B block, where darkness spoils nothing.
        gap: bool,
    }

    /// The outputs of [`Take`](super::take::Take).
    pub struct TakeOutputs {
        /// A take is under way.
        recording: bool,
        /// The settings must hold: that, or a print is spoiled.
        holding: bool,
        /// Strobe: move the writer on to its next address.
        start: bool,
        /// With `start`: take that address from the clock or the start address instead.
        load: bool if start,
        /// Strobe, with `start`: this word is for the film.
        begun: bool,
        /// The word is for the film, and is whole so far.
        writing: bool,
        /// Strobe: a take has lost its count.
        miscounted: bool,
        /// That has happened since `run` last rose, or `preset`.
        fault: bool,
    }
}
