//! The framer's first job: to see where a word may end, and what follows it.

/// A place where a word may end, with what came after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Candidate {
    /// The log entry of the word's last edge.
    pub last_edge: u8,
    /// The last interval was a whole bit.
    pub ends_whole: bool,
    pub reverse: bool,
    /// A sync word follows the data. Forward, that is the word's own.
    pub sync_after: bool,
    /// Seven timing bits follow that sync word.
    pub timing_after: bool,
}

/// Watches the decoder's bits go by.
#[derive(Clone, Debug, Default)]
pub(super) struct SyncFinder {
    /// The bits since the last fault, newest lowest.
    recent: u16,
    since_sync: u32,
    /// The last sync word ran in reverse, and no fault has come since.
    after_reverse_sync: bool,
    /// The candidate whose following bits are being looked at.
    open: Option<Candidate>,
}

/// Twelve ones, a zero and the bit that gives the direction: all that the two directions'
/// sync words end with.
const SYNC_END: u16 = 0b11_1111_1111_1100;
const SYNC_END_MASK: u16 = 0b11_1111_1111_1110;

impl SyncFinder {
    /// Takes a bit whose last edge is log entry `entry`, and returns a candidate once the bits
    /// that follow it have shown all they can. A `busy` framer opens no new candidate.
    #[inline]
    pub fn bit(&mut self, one: bool, entry: u8, busy: bool) -> Option<Candidate> {
        self.recent = (self.recent << 1) | u16::from(one);
        let sync = self.recent & SYNC_END_MASK == SYNC_END;
        self.since_sync = self.since_sync.saturating_add(1);
        let count = self.since_sync;
        if sync {
            (self.since_sync, self.after_reverse_sync) = (0, !one);
        }

        let Some(candidate) = &mut self.open else {
            let ends = if sync { one } else { count == 64 && self.after_reverse_sync };
            if ends && !busy {
                self.open = Some(Candidate {
                    last_edge: entry,
                    ends_whole: !one,
                    reverse: !sync,
                    sync_after: sync,
                    timing_after: false,
                });
            }
            return None;
        };
        let settled = if candidate.sync_after {
            let alternates = one == (count % 2 == 1);
            candidate.timing_after = alternates && count == 7;
            !alternates || count == 7
        } else {
            candidate.sync_after = sync && !one && count == 80;
            !candidate.sync_after && (sync || count == 80)
        };
        self.open.take_if(|_| settled)
    }

    /// Whether a candidate is waiting for the bits that follow it.
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Whether the last bit ended a sync word.
    #[inline]
    pub fn at_sync(&self) -> bool {
        self.since_sync == 0
    }

    /// The run of bits has broken off. Returns the candidate that was waiting for more.
    #[inline]
    pub fn interrupt(&mut self) -> Option<Candidate> {
        (self.recent, self.after_reverse_sync) = (0, false);
        self.open.take()
    }
}
