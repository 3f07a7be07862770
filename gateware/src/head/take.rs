//! When a take begins and ends, and which address each of its frames gets.

use crate::hdl::*;
use filmtc_model::cores::head::parts as model;

/// Runs a take, by telling a writer when to load its address and when to step it. Every output
/// answers one cycle later.
///
/// A take begins at a frameline at the gate: for a print at once, and otherwise when the film has
/// been `moving` since the last one and its speed is `fit`. It ends when `run` falls, at `miscount`
/// or `preset`, and, except for a print, when the film has `stopped`. In between the address steps
/// once for each frameline at the head, written or not, so it stays with its picture.
///
/// | Mode | The address is loaded | Until its picture reaches the head |
/// |---|---|---|
/// | time of day | as the take begins, for the picture leaving the gate | no words |
/// | record-run | for the first word since `preset` | `distance` is not used |
/// | print | for every word up to picture start (RP 136 clause 8) | the reel's address |
///
/// With a negative `distance` that picture has passed the head already, and the address is stepped
/// on at `spare` ticks. A print would then have wrong words behind it, so it is not begun. A
/// print stays blank until `run` falls if it is interrupted after picture start, or if the film was
/// not `moving` in the frame before it.
///
/// A word stops `writing` for good if the film is not `moving` at any time after the `gap`.
#[derive(LogicBlock, Default)]
#[doc(hidden)]
pub struct Take {
    pub clock: Signal<In, Clock>,
    pub run: Signal<In, Bit>,
    pub miscount: Signal<In, Bit>,
    pub preset: Signal<In, Bit>,
    pub count_mode: Signal<In, Bits<2>>,
    pub distance: Signal<In, Bits<8>>,
    pub picture_start: Signal<In, Bit>,
    pub moving: Signal<In, Bit>,
    pub fit: Signal<In, Bit>,
    pub stopped: Signal<In, Bit>,
    pub gate: Signal<In, Bit>,
    pub frameline: Signal<In, Bit>,
    pub word: Signal<In, Bit>,
    pub spare: Signal<In, Bit>,
    pub gap: Signal<In, Bit>,
    pub recording: Signal<Out, Bit>,
    pub start: Signal<Out, Bit>,
    pub load: Signal<Out, Bit>,
    pub begun: Signal<Out, Bit>,
    pub writing: Signal<Out, Bit>,
    print: Signal<Local, Bit>,
    ends: Signal<Local, Bit>,
    /// Which way `to_come` moves: 1 or -1.
    toward_zero: Signal<Local, Bits<8>>,
    in_take: DFF<Bit>,
    /// Words carry the start address.
    holding: DFF<Bit>,
    /// The picture that has the loaded address has just left the gate.
    loaded: DFF<Bit>,
    /// The frames by which that picture is short of the head, in two's complement.
    to_come: DFF<Bits<8>>,
    /// The frame under the head has a word, and that word's address is to be loaded.
    due: DFF<Bit>,
    due_load: DFF<Bit>,
    /// The film has moved since the last frameline at the gate.
    moved: DFF<Bit>,
    /// The count has left the start address.
    under_way: DFF<Bit>,
    was_picture_start: DFF<Bit>,
    cued: DFF<Bit>,
    starts: DFF<Bit>,
    loads: DFF<Bit>,
    begins: DFF<Bit>,
    whole: DFF<Bit>,
}

impl Logic for Take {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_take, holding, loaded, to_come, due, due_load, moved, under_way);
        dff_setup!(self, clock, was_picture_start, cued, starts, loads, begins, whole);
        self.recording.next = self.in_take.q.val();
        self.start.next = self.starts.q.val();
        self.load.next = self.loads.q.val();
        self.begun.next = self.begins.q.val();
        self.writing.next = self.whole.q.val();

        self.print.next = self.count_mode.val().get_bit(1);
        self.ends.next = !self.run.val()
            | self.miscount.val()
            | self.preset.val()
            | (self.print.val() & self.distance.val().get_bit(7))
            | (!self.print.val() & self.stopped.val());
        self.starts.d.next = false;
        self.loads.d.next = self.gate.val() | (self.word.val() & self.due_load.q.val());
        self.begins.d.next = false;
        self.whole.d.next = self.whole.q.val() & (self.moving.val() | self.gap.val());

        if self.ends.val() {
            self.in_take.d.next = false;
            self.holding.d.next = false;
            self.loaded.d.next = false;
            self.due.d.next = false;
            self.whole.d.next = false;
        } else if self.gate.val() {
            if self.print.val() {
                if (self.holding.q.val() | !self.in_take.q.val()) & !self.under_way.q.val() {
                    self.in_take.d.next = !self.cued.q.val() | self.moved.q.val();
                    self.holding.d.next = !self.cued.q.val();
                    self.loaded.d.next = self.cued.q.val() & self.moved.q.val();
                    self.under_way.d.next = self.cued.q.val();
                }
            } else if !self.in_take.q.val() & self.moved.q.val() & self.fit.val() {
                self.in_take.d.next = true;
                self.holding.d.next = self.count_mode.val().get_bit(0) & !self.under_way.q.val();
                self.loaded.d.next = !self.count_mode.val().get_bit(0);
                self.starts.d.next = !self.count_mode.val().get_bit(0);
            }
        } else if self.frameline.val() {
            self.due_load.d.next =
                self.holding.q.val() | self.loaded.q.val() | self.to_come.q.val().any();
            self.due.d.next = self.in_take.q.val()
                & (self.print.val() | !(self.loaded.q.val() | self.to_come.q.val().any()));
            self.loaded.d.next = false;
            if self.holding.q.val() & !self.print.val() {
                self.holding.d.next = false;
                self.under_way.d.next = true;
            }
        } else if self.word.val() {
            self.due.d.next = false;
            self.starts.d.next = self.due.q.val();
            self.begins.d.next = self.due.q.val();
            self.whole.d.next = self.due.q.val();
        } else if self.spare.val() {
            self.starts.d.next = self.in_take.q.val() & self.to_come.q.val().get_bit(7);
        }

        self.toward_zero.next = 255.into();
        if self.to_come.q.val().get_bit(7) {
            self.toward_zero.next = 1.into();
        }
        if !self.in_take.q.val() {
            self.to_come.d.next = 0.into();
        } else if self.frameline.val() & self.loaded.q.val() {
            self.to_come.d.next = self.distance.val();
        } else if self.to_come.q.val().get_bit(7) {
            if self.spare.val() & !self.word.val() {
                self.to_come.d.next = self.to_come.q.val() + self.toward_zero.val();
            }
        } else if self.frameline.val() & self.to_come.q.val().any() {
            self.to_come.d.next = self.to_come.q.val() + self.toward_zero.val();
        }

        self.moved.d.next = self.moving.val() | (self.moved.q.val() & !self.gate.val());
        self.was_picture_start.d.next = self.picture_start.val();
        if self.picture_start.val() & !self.was_picture_start.q.val() {
            self.cued.d.next = true;
        }
        if self.preset.val() | (self.print.val() & !self.run.val()) {
            self.under_way.d.next = false;
            self.cued.d.next = false;
        }
    }
}

crate::impl_core!(Take, "take", model::Take, default;
    inputs: run, miscount, preset, count_mode, distance, picture_start, moving, fit, stopped,
        gate, frameline, word, spare, gap;
    outputs: recording, start, load, begun, writing);
