//! Which pulse is the frameline.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

/// What is known of the frameline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, LogicState)]
enum Search {
    Searching,
    Found,
    /// An index has come at the wrong pulse, and the next frameline will tell which is right.
    Contested,
}

crate::core_block! {
    /// Counts pulses round the frame, and passes them on while the frameline is known. Every output
    /// answers one cycle later. Pulses must be 2 or more cycles apart.
    ///
    /// The frameline is the first pulse after `index`, or without `indexed` the first of all. That
    /// pulse is marked `home`; none is while there is `doubt`. `align` starts the search again, and
    /// so does a change of `pulses`, or of `source` or `invert_direction` while pulses are coming,
    /// one cycle later. `restarted` marks both.
    ///
    /// An index at the wrong pulse lowers `sure` until one comes at the right pulse. The count is
    /// `lost` if that one does not come, if a pulse that is `stalled` shows that an index went by
    /// without the tach, at `miscount`, and if a setting changes while pulses are coming.
    ///
    /// With more than one pulse a frame, the finder is then `adrift`: only an index or `align` can
    /// say where the frameline is.
    #[doc(hidden)]
    pub struct FramelineFinder("frameline_finder", model::FramelineFinder) {
        ports: model::FinderInputs -> model::FinderOutputs,

        found: Signal<Local, Bit>,
        /// An index says that this pulse is the frameline.
        at_index: Signal<Local, Bit>,
        /// This pulse ends the search.
        homes: Signal<Local, Bit>,
        loses: Signal<Local, Bit>,

        /// How far `place` can be trusted.
        search: DFF<Search>,
        /// The count was lost with several pulses a frame, so not just any pulse may end the
        /// search.
        is_adrift: DFF<Bit>,
        /// From 1, after the frameline, to the pulses in a frame, before it.
        place: DFF<Bits<8>>,
        /// The next pulse is the frameline.
        frame_done: DFF<Bit>,
        /// An index has come since the last pulse; and so has a second.
        one_index: DFF<Bit>,
        two_indexes: DFF<Bit>,

        // The settings of a cycle ago, to tell when they change.
        was_source: DFF<Bits<2>>,
        was_inverted: DFF<Bit>,
        was_pulses: DFF<Bits<8>>,
        /// One of them has just changed in a way that starts the search again.
        rewired: DFF<Bit>,
        /// `was_pulses` was 2 or more, a cycle ago: not every pulse is a frameline.
        several: DFF<Bit>,

        // The output strobes.
        advance_out: DFF<Bit>,
        home_out: DFF<Bit>,
        restarted_out: DFF<Bit>,
        lost_out: DFF<Bit>,
    }
}

impl Logic for FramelineFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, search, is_adrift, place, frame_done, one_index, two_indexes);
        dff_setup!(self, clock, was_source, was_inverted, was_pulses, rewired, several);
        dff_setup!(self, clock, advance_out, home_out, restarted_out, lost_out);
        self.found.next = self.search.q.val() != Search::Searching;
        self.advance.next = self.advance_out.q.val();
        self.home.next = self.home_out.q.val();
        self.restarted.next = self.restarted_out.q.val();
        self.lost.next = self.lost_out.q.val();
        self.aligned.next = self.found.val();
        self.sure.next = self.search.q.val() == Search::Found;
        self.adrift.next = self.is_adrift.q.val() & !self.found.val();
        self.per_frame.next = self.was_pulses.q.val();

        self.was_source.d.next = self.source.val();
        self.was_inverted.d.next = self.invert_direction.val();
        self.was_pulses.d.next = self.pulses.val();
        self.rewired.d.next = (self.pulses.val() != self.was_pulses.q.val())
            | (!self.overdue.val()
                & ((self.source.val() != self.was_source.q.val())
                    | (self.invert_direction.val() != self.was_inverted.q.val())));
        self.several.d.next = self.was_pulses.q.val().get_bits::<7>(1).any();
        self.frame_done.d.next = self.place.q.val() == self.was_pulses.q.val();

        // A pulse that is made up comes late, so it leaves the index for the frameline to take.
        self.at_index.next = self.indexed.val()
            & self.one_index.q.val()
            & (self.frame_done.q.val() | !self.missed.val());
        if self.pulse.val() & (self.frame_done.q.val() | !self.missed.val()) {
            self.one_index.d.next = self.index.val();
            self.two_indexes.d.next = false;
        } else if self.index.val() {
            self.one_index.d.next = true;
            self.two_indexes.d.next = self.one_index.q.val();
        }

        // With no pulses in a frame, neither `several` nor bit 0 is set, and nothing is found.
        self.homes.next = self.pulse.val()
            & !self.found.val()
            & !self.doubt.val()
            & (self.several.q.val() | self.was_pulses.q.val().get_bit(0))
            & (self.at_index.val()
                | (!self.indexed.val() & !(self.is_adrift.q.val() & self.several.q.val())));
        self.loses.next = self.miscount.val() | (self.rewired.q.val() & !self.overdue.val());
        if self.homes.val() {
            self.search.d.next = Search::Found;
            self.place.d.next = 1.into();
            self.is_adrift.d.next = self.is_adrift.q.val() & !self.indexed.val();
        } else if self.pulse.val() & self.found.val() {
            self.place.d.next = self.place.q.val() + 1;
            if self.frame_done.q.val() {
                self.place.d.next = 1.into();
            }
            if self.at_index.val() {
                self.search.d.next = Search::Contested;
                if self.frame_done.q.val() {
                    self.search.d.next = Search::Found;
                }
                if self.stalled.val() & (self.two_indexes.q.val() | !self.frame_done.q.val()) {
                    self.loses.next = true;
                }
            } else if self.frame_done.q.val() & (self.search.q.val() == Search::Contested) {
                self.loses.next = true;
            }
        }
        if self.loses.val() | self.rewired.q.val() | self.align.val() {
            self.search.d.next = Search::Searching;
        }
        if self.align.val() {
            self.is_adrift.d.next = false;
        } else if self.loses.val() & self.found.val() & self.several.q.val() {
            self.is_adrift.d.next = true;
        }

        self.advance_out.d.next = self.homes.val() | (self.pulse.val() & self.found.val());
        self.home_out.d.next = self.homes.val();
        self.restarted_out.d.next = self.rewired.q.val() | self.align.val();
        self.lost_out.d.next = self.loses.val();
    }
}
