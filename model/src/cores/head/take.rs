//! When a take begins and ends, and which address each of its frames gets.

use super::CountMode;
use super::cue::Cue;
use super::take_ports::{TakeInputs, TakeOutputs};
use crate::cores::{CycleModel, NEVER};

/// The core describes each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Idle,
    Paused,
    Lost,
    Spoiled,
    Leader,
    /// With the spare ticks of the word that have gone by.
    First(u8),
    Waiting,
    Loaded,
    /// With the frames by which the loaded picture is short of the head; or past it, if negative.
    Closing(i8),
    Counting,
}

impl Stage {
    const fn is_take(self) -> bool {
        !matches!(self, Self::Idle | Self::Paused | Self::Lost | Self::Spoiled)
    }

    const fn is_astray(self) -> bool {
        matches!(self, Self::Lost | Self::Spoiled)
    }
}

/// Runs a take. Its outputs answer a cycle later.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Take {
    stage: Stage,
    cue: Cue,
    /// A record-run count has left the start address.
    under_way: bool,
    /// The film has moved since the last frameline at the gate, and no pulse has been amiss since.
    moved: bool,
    /// The framelines that must pass the head before a word may follow the last take.
    blanks: u8,
    /// The frame under the head has an address: a loaded one, or the next.
    due: Option<bool>,
    was_running: bool,
    /// The outputs of the next cycle.
    outputs: TakeOutputs,
    restless: bool,
}

impl Take {
    /// The addresses that a record-run count skips after it has been lost.
    pub const JUMP: u8 = 128;
    /// The spare ticks after which a word's data is on the film.
    const DATA_SPARES: u8 = 128;
    /// The frames that stay blank after a take.
    #[doc(hidden)]
    pub const BLANK_FRAMES: u8 = 2;

    /// The stage after an event that ends a take, if there is one.
    fn ending(&self, i: &TakeInputs, print: bool) -> Option<Stage> {
        let halts = i.upset || (!print && (i.stopped || i.stalled));
        let loses =
            i.lost || (i.doubt && self.cue.blind) || (i.missed && self.stage == Stage::Paused);
        (halts || loses).then_some(match self.stage {
            _ if self.cue.cued => Stage::Spoiled,
            _ if print => Stage::Idle,
            Stage::Idle => Stage::Idle,
            _ if loses => Stage::Lost,
            stage if stage.is_take() => Stage::Paused,
            stage => stage,
        })
    }

    /// The stage that follows when nothing ends the take, and whether the address moves for it.
    fn carry_on(&self, i: &TakeInputs, mode: CountMode) -> (Stage, bool) {
        use Stage::*;
        let begins = i.gate && (i.locked || (self.moved && !i.single)) && i.fit && self.blanks <= 1;
        let stage = match (self.stage, mode) {
            (First(_), _) if !self.outputs.writing => First(0),
            (First(Self::DATA_SPARES), _) if i.spare => Counting,
            (First(spares), _) => First(spares + u8::from(i.spare)),
            (Waiting, _) if !i.locked => Idle,
            (Waiting, _) if i.spare && !i.ahead => {
                return (if self.cue.passed { Closing(i.distance as i8) } else { Loaded }, true);
            }
            (Loaded, _) if i.frameline => Closing(i.distance as i8),
            (Closing(0), _) if i.frameline => Counting,
            (Closing(frames @ 1..), _) if i.frameline => Closing(frames - 1),
            (Closing(frames @ ..0), _) if i.spare => return (Closing(frames + 1), true),
            (Spoiled | Waiting | Loaded | Closing(_) | Counting, _) => self.stage,
            (_, CountMode::Print) => self.await_picture_start(i),
            (_, CountMode::TimeOfDay) if begins && i.crystal && i.ahead => Waiting,
            (_, CountMode::TimeOfDay) if begins => return (Loaded, true),
            _ if begins && !self.under_way => First(0),
            (Lost, _) if begins => Closing(Self::JUMP.wrapping_neg() as i8),
            _ if begins => Counting,
            // A lost count steps on in the dark, so that the jump adds to it.
            (Lost, CountMode::RecordRun) => return (Lost, i.frameline),
            (stage, _) => stage,
        };
        (stage, false)
    }

    fn await_picture_start(&self, i: &TakeInputs) -> Stage {
        let Cue { cued, blind, overran, passed, .. } = self.cue;
        match (cued && (i.gate || (overran && !i.word)), i.gate) {
            (false, false) => self.stage,
            (false, true) => Stage::Leader,
            // There is no telling which frame the cue meant.
            (true, _) if blind && !self.moved => Stage::Spoiled,
            (true, false) if !self.stage.is_take() => Stage::Spoiled,
            (true, false) if passed || i.frameline => Stage::Closing(i.distance as i8),
            (true, _) => Stage::Loaded,
        }
    }

    /// The address of a frame that reaches the head now.
    fn address(&self, print: bool) -> Option<bool> {
        match self.stage {
            Stage::Counting | Stage::Closing(0) => Some(false),
            Stage::First(_) => Some(true),
            // A print carries the reel's address until picture start gets here.
            stage => (print && stage.is_take()).then_some(true),
        }
    }
}

impl CycleModel for Take {
    type Config = ();
    type Inputs = TakeInputs;
    type Outputs = TakeOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    #[inline]
    fn step(&mut self, _: u64, i: &TakeInputs) -> TakeOutputs {
        let before = *self;
        let mode = CountMode::from_code(i.count_mode);
        let print = mode == CountMode::Print;
        let resets = !i.run || i.preset || (print && (i.distance as i8) < 0);
        let ending = if resets { Some(Stage::Idle) } else { self.ending(i, print) };
        let (stage, steps) = ending.map_or_else(|| self.carry_on(i, mode), |stage| (stage, false));

        let mut writing = before.outputs.writing && (i.moving || i.gap);
        let goes_on = ending.is_none() && self.stage.is_take();
        let word = self.due.filter(|_| i.word && goes_on);
        let begun = word.is_some() && self.blanks == 0;
        if !goes_on || i.word {
            (self.due, writing) = (None, begun);
        } else if i.frameline {
            self.due = self.address(print);
        }
        let start = steps || word.is_some();
        let cleared = i.preset || (i.run && !self.was_running);
        self.outputs = TakeOutputs {
            recording: stage.is_take(),
            holding: stage.is_take() || stage == Stage::Spoiled,
            start,
            load: start && (i.gate || self.stage == Stage::Waiting || word == Some(true)),
            begun,
            writing,
            miscounted: stage.is_astray() && !self.stage.is_astray(),
            fault: before.outputs.miscounted || (before.outputs.fault && !cleared),
        };

        self.blanks = match ending {
            Some(_) if self.stage.is_take() => Self::BLANK_FRAMES + 1,
            _ => self.blanks.saturating_sub(i.frameline.into()),
        };
        let written = matches!((self.stage, stage), (Stage::First(_), Stage::Counting));
        self.under_way = (self.under_way || written) && !i.preset;
        self.moved =
            (i.moving || (self.moved && !i.gate)) && !(i.missed || i.stalled || i.lost || i.upset);
        (self.stage, self.cue, self.was_running) =
            (stage, self.cue.next(i, print && !resets), i.run);
        self.restless = *self != before;
        before.outputs
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.restless { cycle + 1 } else { NEVER }
    }
}
