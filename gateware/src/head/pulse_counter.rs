//! Which pulse is the frameline, and which ones only win back film that ran backward.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

/// Counts pulses round the frame, and passes on those that bring new film. Every output answers
/// one cycle later.
///
/// Nothing is passed on until the frameline is known: at the first forward pulse after `index`, or
/// without `indexed` at the first of all. That pulse is marked `home`. `align`, or a change of
/// `pulses`, starts the search again. So do two indexes in a row at the wrong pulse; a single stray
/// one only lowers `forward` until the next.
///
/// Pulses in reverse are remembered, and as many forward ones are then swallowed, so film that
/// rocks back is not exposed twice. Only the part of a frame is kept: `rewound` marks each whole
/// one that is forgotten.
///
/// `missed` and `doubled` correct the count. They are ignored in the cycle of a pulse, and so
/// is a `pulse` or `missed` in the cycle after another.
#[derive(LogicBlock, Default)]
#[doc(hidden)]
pub struct PulseCounter {
    pub clock: Signal<In, Clock>,
    pub pulse: Signal<In, Bit>,
    pub reverse: Signal<In, Bit>,
    pub index: Signal<In, Bit>,
    pub indexed: Signal<In, Bit>,
    pub pulses: Signal<In, Bits<8>>,
    pub align: Signal<In, Bit>,
    pub missed: Signal<In, Bit>,
    pub doubled: Signal<In, Bit>,
    pub advance: Signal<Out, Bit>,
    pub home: Signal<Out, Bit>,
    pub rewound: Signal<Out, Bit>,
    pub forward: Signal<Out, Bit>,
    at_index: Signal<Local, Bit>,
    counts: Signal<Local, Bit>,
    /// A forward pulse that brings new film.
    new_film: Signal<Local, Bit>,
    in_step: Signal<Local, Bit>,
    stray: Signal<Local, Bit>,
    homes: Signal<Local, Bit>,
    /// The comparisons below are a cycle old, and the counts changed since.
    busy: DFF<Bit>,
    frame_done: DFF<Bit>,
    caught_up: DFF<Bit>,
    frame_behind: DFF<Bit>,
    unchanged: DFF<Bit>,
    any_pulses: DFF<Bit>,
    aligned: DFF<Bit>,
    per_frame: DFF<Bits<8>>,
    /// From 1, after the frameline, to `per_frame`, before it.
    place: DFF<Bits<8>>,
    /// Pulses to win back.
    behind: DFF<Bits<8>>,
    /// `place` already includes the next pulse.
    ahead: DFF<Bit>,
    /// The last index came at the wrong pulse.
    doubted: DFF<Bit>,
    index_seen: DFF<Bit>,
    advanced: DFF<Bit>,
    homed: DFF<Bit>,
    forgot: DFF<Bit>,
    fresh: DFF<Bit>,
}

impl Logic for PulseCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, aligned, per_frame, place, behind, ahead, doubted, index_seen);
        dff_setup!(self, clock, advanced, homed, forgot, fresh);
        self.advance.next = self.advanced.q.val();
        self.home.next = self.homed.q.val();
        self.rewound.next = self.forgot.q.val();
        self.forward.next = self.fresh.q.val();

        dff_setup!(self, clock, busy, frame_done, caught_up, frame_behind, unchanged, any_pulses);
        self.busy.d.next = self.pulse.val() | self.missed.val();
        self.frame_done.d.next = self.place.q.val() == self.per_frame.q.val();
        self.caught_up.d.next = !self.behind.q.val().any();
        self.frame_behind.d.next = self.behind.q.val() == self.per_frame.q.val();
        self.unchanged.d.next = self.pulses.val() == self.per_frame.q.val();
        self.any_pulses.d.next = self.pulses.val().any();

        self.counts.next = self.pulse.val() & !self.busy.q.val();
        self.index_seen.d.next = (self.index_seen.q.val()
            | (self.index.val() & !self.reverse.val()))
            & !self.counts.val();
        self.at_index.next = self.indexed.val() & (self.index_seen.q.val() | self.index.val());
        self.new_film.next = self.counts.val()
            & !self.reverse.val()
            & (self.caught_up.q.val() | !self.aligned.q.val());
        self.in_step.next = self.aligned.q.val() & self.unchanged.q.val() & self.any_pulses.q.val();
        self.stray.next = self.at_index.val() & !self.ahead.q.val() & !self.frame_done.q.val();
        if self.in_step.val() {
            self.homes.next = self.new_film.val() & self.stray.val() & self.doubted.q.val();
        } else {
            self.homes.next = self.new_film.val()
                & (self.at_index.val() | !self.indexed.val())
                & self.any_pulses.q.val();
        }
        self.advanced.d.next = (self.new_film.val() & self.in_step.val()) | self.homes.val();
        self.homed.d.next = self.homes.val();
        self.fresh.d.next = self.aligned.q.val()
            & !self.doubted.q.val()
            & !self.reverse.val()
            & !self.behind.q.val().any();

        // Film that ran backward.
        self.forgot.d.next = false;
        if !self.aligned.q.val() {
            self.behind.d.next = 0.into();
        } else if self.counts.val() & self.reverse.val() {
            self.forgot.d.next = self.frame_behind.q.val();
            self.behind.d.next = self.behind.q.val() + 1;
            if self.frame_behind.q.val() {
                self.behind.d.next = 1.into();
            }
        } else if self.counts.val() & !self.caught_up.q.val() {
            self.behind.d.next = self.behind.q.val() - 1;
        }

        // The place in the frame.
        if (self.new_film.val() & !self.ahead.q.val())
            | (self.missed.val() & !self.pulse.val() & !self.busy.q.val())
        {
            self.place.d.next = self.place.q.val() + 1;
            if self.frame_done.q.val() {
                self.place.d.next = 1.into();
            }
        }
        if self.new_film.val() {
            self.aligned.d.next = self.in_step.val();
            self.ahead.d.next = false;
            if self.at_index.val() & !self.ahead.q.val() {
                self.doubted.d.next = self.stray.val();
            }
        } else if self.doubled.val() & !self.counts.val() {
            self.ahead.d.next = true;
        }
        if self.homes.val() {
            self.aligned.d.next = true;
            self.per_frame.d.next = self.pulses.val();
            self.place.d.next = 1.into();
            self.doubted.d.next = false;
        }
        if self.align.val() {
            self.aligned.d.next = false;
        }
    }
}

crate::impl_core!(PulseCounter, "pulse_counter", model::PulseCounter, default;
    inputs: pulse, reverse, index, indexed, pulses, align, missed, doubled;
    outputs: advance, home, rewound, forward);
