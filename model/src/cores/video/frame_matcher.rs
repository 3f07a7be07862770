//! Which film frame each word belongs to.

use super::film_gauge::{FilmGauge, Position};
use super::{ProductionOutputs, TransferOutputs};
use crate::cores::ReaderOutputs;

const FRAME: u16 = FilmGauge::FRAME;

/// Where the words are ending.
#[derive(Clone, Copy, Debug, Default)]
enum Ending {
    /// Not near a frameline, or nowhere yet.
    #[default]
    Clear,
    /// Near one. They came to it from `after` it or before, and are now `over` it or not.
    Near { after: bool, over: bool },
    /// Their frames cannot be told.
    Unsure,
}

/// Model of the telecine's frame matcher. It must be stepped in every cycle.
#[derive(Clone, Debug, Default)]
pub struct FrameMatcher {
    /// Where the last word ended, if that was within this transfer.
    end: Option<Position>,
    ending: Ending,
    /// The last block of each film frame, modulo 4, and whether it is of this time round.
    blocks: [([u32; 2], bool); 4],
    /// The frame being shown had its block when this field began.
    known: bool,
}

impl FrameMatcher {
    /// A word that ends within this many steps of a frameline is near it.
    pub const NEAR: u16 = FRAME / 8;
    /// One that ends within this many might be meant for either side.
    pub const DOUBTFUL: u16 = FRAME / 64;
    /// The steps in the eight timing bits that follow a type B block's last sync word.
    pub const TIMING_BITS: u16 = FRAME / 16;

    /// The block of film frame `shown`, and whether this field is to carry it.
    pub(super) fn block(&self, shown: u16) -> ([u32; 2], bool) {
        (self.blocks[usize::from(shown)].0, self.known)
    }

    /// The film frame of a word that ends at `end`.
    fn frame(&mut self, end: Position) -> Option<u16> {
        let phase = end % FRAME;
        let (after, distance) = (phase < FRAME / 2, phase.min(FRAME - 1 - phase));
        self.ending = match (self.ending, distance) {
            (Ending::Unsure, _) | (Ending::Clear, ..Self::DOUBTFUL) => Ending::Unsure,
            (Ending::Near { over: true, .. }, Self::NEAR..) => Ending::Unsure,
            (_, Self::NEAR..) => Ending::Clear,
            (Ending::Clear, _) => Ending::Near { after, over: false },
            (Ending::Near { after: from, .. }, _) => {
                Ending::Near { after: from, over: from != after }
            }
        };
        match self.ending {
            Ending::Clear => Some(end / FRAME + 1),
            Ending::Near { after, .. } => Some((end + Self::NEAR) / FRAME + u16::from(after)),
            Ending::Unsure => None,
        }
    }

    /// Ends `cycle`.
    pub(super) fn step(
        &mut self,
        cycle: u64,
        gauge: &FilmGauge,
        field_start: bool,
        count: &TransferOutputs,
        read: &ReaderOutputs,
        built: &ProductionOutputs,
    ) {
        let (left, shown) = (gauge.shown(), (gauge.shown() + u16::from(count.new_frame)) % 4);
        if field_start || count.new_frame {
            self.known = self.blocks[usize::from(shown)].1;
        }
        if count.new_frame {
            self.blocks[usize::from(left)].1 = false;
        }

        if let Some(end) = self.end.filter(|_| built.ready)
            && let Some(frame) = self.frame(end)
            && (frame + 1) % 4 != shown
            && let block @ (_, false) = &mut self.blocks[usize::from(frame % 4)]
        {
            *block = ([built.production_time, built.production_user], true);
        }
        if read.found {
            self.end = gauge.position(cycle);
        } else if read.valid && read.type_b {
            self.end = self.end.map(|end| end + Self::TIMING_BITS);
        }

        if !count.in_step {
            (self.end, self.ending, self.known) = (None, Ending::Clear, false);
            self.blocks.iter_mut().for_each(|(_, fresh)| *fresh = false);
        }
    }
}
