//! When a take begins and ends, and which address each of its frames gets.

use crate::hdl::*;
use crate::width::constant;
use filmtc_model::cores::head::parts as model;

use super::cue::Cue;

#[derive(Clone, Copy, Debug, PartialEq, Eq, LogicState)]
enum Stage {
    /// No take.
    Idle,
    /// A take has ended with the transport still on. It may yet prove that the film never stopped.
    Paused,
    /// A take has ended because its count was lost.
    Lost,
    /// A print has lost its count, and has no way to find it.
    Spoiled,
    /// A print's words carry the start address, up to picture start.
    Leader,
    /// Record-run words carry the start address, until one of them is on the film.
    First,
    /// The shaft has passed the gate before the crystal's pulse, so the clock is not yet to be
    /// read.
    Waiting,
    /// The picture that has the loaded address has just left the gate.
    Loaded,
    /// That picture is on its way to the head, or has passed it and is being caught up with.
    Closing,
    /// Each frame gets the next address.
    Counting,
}

crate::core_block! {
    /// Runs a take, by telling a writer when to load its address and when to step it. Every output
    /// answers one cycle later.
    ///
    /// ```text
    ///  time of day   Idle ─► (Waiting) ► Loaded ─► Closing ─► Counting
    ///  print         Idle ─► Leader ───► Loaded ─► Closing ─► Counting
    ///  record-run    Idle ─► First ─────────────────────────► Counting    after a preset
    ///                Idle ──────────────────────────────────► Counting    carrying on
    ///                Lost ───────────────────────► Closing ─► Counting    jumping 128 addresses
    /// ```
    ///
    /// A take begins at a frameline at the gate: for a print at once, and otherwise when the shaft
    /// is `locked`, or with a tach has been `moving` since the last one, and its speed is `fit`.
    /// From then on the address steps once for each frameline at the head, written or not, so it
    /// stays with its picture. With a negative `distance` the loaded picture has passed the head
    /// already, and the address is stepped on at `spare` ticks. A print would then have wrong words
    /// behind it, so it is not begun.
    ///
    /// | Event | A negative | A print |
    /// |---|---|---|
    /// | `run` low, `preset` | ends | ends |
    /// | `stopped`, `stalled` | ends | goes on |
    /// | `upset` | ends | is spoiled, once cued |
    /// | `lost` | ends, `miscounted` | is spoiled, once cued |
    /// | `missed`, after a take has ended with `run` on | `miscounted` | |
    ///
    /// A spoiled print is `miscounted` too, and stays blank until `run` falls. So is one whose
    /// [cue](super::cue::Cue) cannot be placed. `fault` shows a miscount until `run` next rises,
    /// or `preset`.
    ///
    /// Two frames stay blank after a take, so that a reader sees where it ends. A word stops
    /// `writing` for good if the film is not `moving` at any time after the `gap`.
    #[doc(hidden)]
    pub struct Take("take", model::Take) {
        ports: model::TakeInputs -> model::TakeOutputs,

        cue: Cue,

        minus_jump: Constant<Bits<8>> = constant(model::Take::JUMP.wrapping_neg()),
        /// One more than the blank frames, for the frameline that ends the take's last frame.
        all_blanks: Constant<Bits<2>> = constant(model::Take::BLANK_FRAMES + 1),

        /// Where the take stands in the diagram above, or why there is none.
        stage: DFF<Stage>,
        /// A count toward zero, in two's complement. While `Closing`, it is the frames by which the
        /// loaded picture is short of the head. Record-run starts it at -128, which is both the
        /// jump after a lost count and, in `First`, the spare ticks until a word's data is on the
        /// film.
        to_come: DFF<Bits<8>>,
        /// A record-run count has left the start address.
        under_way: DFF<Bit>,
        /// The film has moved since the last frameline at the gate, and no pulse has been amiss
        /// since.
        moved: DFF<Bit>,
        /// The framelines that must pass the head before a word may follow the last take.
        blanks: DFF<Bits<2>>,
        /// The frame under the head has an address; and that is to be loaded.
        due: DFF<Bit>,
        due_load: DFF<Bit>,
        /// `run` a cycle ago, since its rise clears `fault`.
        was_running: DFF<Bit>,

        print: Signal<Local, Bit>,
        record_run: Signal<Local, Bit>,
        in_take: Signal<Local, Bit>,
        /// `to_come` is zero; or negative.
        arrived: Signal<Local, Bit>,
        overtaken: Signal<Local, Bit>,
        /// Which way `to_come` moves: 1 or -1.
        toward_zero: Signal<Local, Bits<8>>,
        /// The three ways to end a take: back to `Idle`, by a stop or an upset, by a lost count.
        resets: Signal<Local, Bit>,
        halts: Signal<Local, Bit>,
        loses: Signal<Local, Bit>,
        ends: Signal<Local, Bit>,
        may_begin: Signal<Local, Bit>,
        /// The address moves with no word for the film; or with one.
        steps: Signal<Local, Bit>,
        begins: Signal<Local, Bit>,
        /// A frame that reaches the head now gets the next address, and not a loaded one.
        counts_on: Signal<Local, Bit>,

        /// The outputs `start`, `load`, `begun` and `writing`.
        start_out: DFF<Bit>,
        load_out: DFF<Bit>,
        begun_out: DFF<Bit>,
        writing_out: DFF<Bit>,
        /// The stage was `Lost` or `Spoiled` a cycle ago.
        was_astray: DFF<Bit>,
        /// Keeps a miscount on show after its strobe.
        fault_out: DFF<Bit>,
    }
}

impl Logic for Take {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cue);
        dff_setup!(self, clock, stage, to_come, under_way, moved, blanks, due, due_load);
        dff_setup!(self, clock, was_running, start_out, load_out, begun_out, writing_out);
        dff_setup!(self, clock, was_astray, fault_out);
        self.in_take.next = (self.stage.q.val() != Stage::Idle)
            & (self.stage.q.val() != Stage::Paused)
            & (self.stage.q.val() != Stage::Lost)
            & (self.stage.q.val() != Stage::Spoiled);
        self.was_astray.d.next =
            (self.stage.q.val() == Stage::Lost) | (self.stage.q.val() == Stage::Spoiled);
        self.recording.next = self.in_take.val();
        self.holding.next = self.in_take.val() | (self.stage.q.val() == Stage::Spoiled);
        self.start.next = self.start_out.q.val();
        self.load.next = self.load_out.q.val();
        self.begun.next = self.begun_out.q.val();
        self.writing.next = self.writing_out.q.val();
        self.miscounted.next = ((self.stage.q.val() == Stage::Lost)
            | (self.stage.q.val() == Stage::Spoiled))
            & !self.was_astray.q.val();
        self.fault.next = self.fault_out.q.val();

        // The codes of `CountMode`. Bit 7 of `distance` is its sign.
        self.print.next = self.count_mode.val().get_bit(1);
        self.record_run.next = self.count_mode.val() == 1;
        self.resets.next = !self.run.val()
            | self.preset.val()
            | (self.print.val() & self.distance.val().get_bit(7));
        self.cue.picture_start.next = self.picture_start.val();
        self.cue.clear.next = self.resets.val() | !self.print.val();
        self.cue.locked.next = self.locked.val();
        self.cue.ahead.next = self.ahead.val();
        self.cue.gate.next = self.gate.val();
        self.cue.frameline.next = self.frameline.val();

        self.halts.next =
            self.upset.val() | (!self.print.val() & (self.stopped.val() | self.stalled.val()));
        self.loses.next = self.lost.val()
            | (self.doubt.val() & self.cue.blind.val())
            | (self.missed.val() & (self.stage.q.val() == Stage::Paused));
        self.ends.next = self.resets.val() | self.halts.val() | self.loses.val();
        // One of `blanks` may be left, since a frameline passes the head before the first word.
        self.may_begin.next = ((self.moved.q.val() & !self.single.val()) | self.locked.val())
            & self.fit.val()
            & !self.blanks.q.val().get_bit(1);
        self.arrived.next = !self.to_come.q.val().any();
        self.overtaken.next = self.to_come.q.val().get_bit(7);

        // The stage.
        self.steps.next = false;
        if self.resets.val() {
            self.stage.d.next = Stage::Idle;
        } else if self.ends.val() {
            if self.cue.cued.val() {
                self.stage.d.next = Stage::Spoiled;
            } else if self.print.val() {
                self.stage.d.next = Stage::Idle;
            } else if self.loses.val() & (self.stage.q.val() != Stage::Idle) {
                self.stage.d.next = Stage::Lost;
            } else if self.in_take.val() {
                self.stage.d.next = Stage::Paused;
            }
        } else {
            match self.stage.q.val() {
                Stage::Spoiled => {}
                Stage::First => {
                    if self.spare.val() & self.writing_out.q.val() & self.arrived.val() {
                        self.stage.d.next = Stage::Counting;
                        self.under_way.d.next = true;
                    }
                }
                Stage::Waiting => {
                    if !self.locked.val() {
                        self.stage.d.next = Stage::Idle;
                    } else if self.spare.val() & !self.ahead.val() {
                        self.steps.next = true;
                        self.stage.d.next = Stage::Loaded;
                        if self.cue.passed.val() {
                            self.stage.d.next = Stage::Closing;
                        }
                    }
                }
                Stage::Loaded => {
                    if self.frameline.val() {
                        self.stage.d.next = Stage::Closing;
                    }
                }
                Stage::Closing => {
                    self.steps.next = self.spare.val() & self.overtaken.val();
                    if self.frameline.val() & self.arrived.val() {
                        self.stage.d.next = Stage::Counting;
                    }
                }
                Stage::Counting => {}
                _ => {
                    if !self.print.val() {
                        // A lost count steps on in the dark, so that the jump adds to it.
                        self.steps.next = self.frameline.val()
                            & self.record_run.val()
                            & (self.stage.q.val() == Stage::Lost);
                        if self.gate.val() & self.may_begin.val() {
                            if !self.record_run.val() & self.crystal.val() & self.ahead.val() {
                                self.stage.d.next = Stage::Waiting;
                            } else if !self.record_run.val() {
                                self.stage.d.next = Stage::Loaded;
                                self.steps.next = true;
                            } else if !self.under_way.q.val() {
                                self.stage.d.next = Stage::First;
                            } else if self.stage.q.val() == Stage::Lost {
                                self.stage.d.next = Stage::Closing;
                            } else {
                                self.stage.d.next = Stage::Counting;
                            }
                        }
                    } else if self.cue.cued.val()
                        & (self.gate.val() | (self.cue.overran.val() & !self.word.val()))
                    {
                        if (self.cue.blind.val() & !self.moved.q.val())
                            | (!self.gate.val() & !self.in_take.val())
                        {
                            self.stage.d.next = Stage::Spoiled;
                        } else if !self.gate.val() & (self.cue.passed.val() | self.frameline.val())
                        {
                            self.stage.d.next = Stage::Closing;
                        } else {
                            self.stage.d.next = Stage::Loaded;
                        }
                    } else if self.gate.val() {
                        self.stage.d.next = Stage::Leader;
                    }
                }
            }
        }
        if self.preset.val() {
            self.under_way.d.next = false;
        }

        // The frames or ticks to wait for.
        self.toward_zero.next = 255.into();
        if self.overtaken.val() {
            self.toward_zero.next = 1.into();
        }
        if (self.stage.q.val() == Stage::Closing)
            | ((self.stage.q.val() == Stage::First) & self.writing_out.q.val())
        {
            if (self.spare.val() & self.overtaken.val())
                | (self.frameline.val() & !self.overtaken.val() & !self.arrived.val())
            {
                self.to_come.d.next = self.to_come.q.val() + self.toward_zero.val();
            }
        } else if self.record_run.val() {
            self.to_come.d.next = self.minus_jump.val();
        } else {
            self.to_come.d.next = self.distance.val();
        }

        // The words.
        self.counts_on.next = (self.stage.q.val() == Stage::Counting)
            | ((self.stage.q.val() == Stage::Closing) & self.arrived.val());
        self.begins.next =
            self.word.val() & self.due.q.val() & self.in_take.val() & !self.ends.val();
        self.start_out.d.next = self.steps.val() | self.begins.val();
        self.load_out.d.next = self.gate.val()
            | (self.stage.q.val() == Stage::Waiting)
            | (self.begins.val() & self.due_load.q.val());
        self.begun_out.d.next = self.begins.val() & !self.blanks.q.val().any();
        self.writing_out.d.next = self.writing_out.q.val() & (self.moving.val() | self.gap.val());
        if self.ends.val() | self.word.val() | !self.in_take.val() {
            self.due.d.next = false;
            self.writing_out.d.next = self.begins.val() & !self.blanks.q.val().any();
        } else if self.frameline.val() {
            self.due_load.d.next = !self.counts_on.val();
            self.due.d.next = self.counts_on.val()
                | (self.stage.q.val() == Stage::First)
                | (self.print.val() & self.in_take.val());
        }

        if self.ends.val() & self.in_take.val() {
            self.blanks.d.next = self.all_blanks.val();
        } else if self.frameline.val() & self.blanks.q.val().any() {
            self.blanks.d.next = self.blanks.q.val() - 1;
        }
        self.moved.d.next = (self.moving.val() | (self.moved.q.val() & !self.gate.val()))
            & !(self.missed.val() | self.stalled.val() | self.lost.val() | self.upset.val());
        self.was_running.d.next = self.run.val();
        self.fault_out.d.next = self.miscounted.val()
            | (self.fault_out.q.val()
                & !self.preset.val()
                & (self.was_running.q.val() | !self.run.val()));
    }
}
