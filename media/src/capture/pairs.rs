//! Frame pairs: above 30 fps two frames share an address, and a flag marks the second (ST 12-1).

use std::ops::Range;

use filmtc_model::Counting;
use filmtc_model::rp201::BlockKind;
use filmtc_model::rp201::atc::Packet;

/// From one frame of a pair to the other, in 90,000ths of a second. A shorter step is a sender's
/// jitter within a frame.
const ONE_FRAME: Range<u32> = 750..2000;
/// The steps that show the rate. The first alone may span a lost frame.
const STEPS: u8 = 2;
/// The most packets that are remembered. A frame may have several, with different addresses.
const MOST_RECENT: usize = 16;

/// Learns a stream's frame rate from its time stamps, and so tells the frames of a pair apart.
#[derive(Default)]
pub struct Pairs {
    /// The latest time stamp, the shortest step between two, and how many steps there have been.
    time: Option<u32>,
    period: Option<u32>,
    steps: u8,
    /// The packets of the last three frames, with their time stamps.
    recent: Vec<(Packet, u32)>,
}

impl Pairs {
    /// Notes the time stamp of a datagram.
    pub fn time(&mut self, time: u32) {
        let step = self.time.replace(time).map(|last| time.wrapping_sub(last));
        if let Some(step) = step.filter(|&step| step >= ONE_FRAME.start) {
            self.period = Some(self.period.map_or(step, |period| period.min(step)));
            self.steps = self.steps.saturating_add(1);
        }
    }

    /// Whether enough frames have been seen for the rate to be known.
    pub fn is_timed(&self) -> bool {
        self.steps >= STEPS
    }

    /// Which frame of its pair `packet` belongs to, 1 or 2, if the stream has pairs.
    pub fn frame(&mut self, packet: Packet, time: u32) -> Option<u8> {
        let flag = match self.period.filter(|_| packet.kind() == Some(BlockKind::Video))? {
            // 60 and 48 fps, and 1,000/1,001 of them.
            1490..=1510 | 1865..=1885 => 27,
            1790..=1810 => 59,
            _ => return None,
        };
        self.recent.retain(|&(_, then)| time.wrapping_sub(then) < 2 * ONE_FRAME.end);
        let aged = || self.recent.iter().map(|&(other, then)| (other, time.wrapping_sub(then)));
        let same = aged().filter(|(other, _)| other.word.digits() == packet.word.digits());
        let age = same.map(|(_, age)| age).max().unwrap_or(0);
        let has_moved_on =
            aged().any(|(other, age)| ONE_FRAME.contains(&age) && is_next(other, packet));
        if self.recent.len() == MOST_RECENT {
            self.recent.remove(0);
        }
        self.recent.push((packet, time));

        // The count outranks the flag: some senders leave that out, and in LTC it is the phase bit.
        Some(match age {
            _ if ONE_FRAME.contains(&age) => 2,
            _ if age < ONE_FRAME.start && has_moved_on => 1,
            _ => 1 + u8::from(packet.word.bit(flag)),
        })
    }
}

/// Whether the address of `packet` is the one after that of `before`, at any rate.
fn is_next(before: Packet, packet: Packet) -> bool {
    let (Ok(from), Ok(to)) = (before.word.address(), packet.word.address()) else { return false };
    Counting::ALL.iter().any(|counting| counting.distance(from, to).is_ok_and(|it| it == 1))
}
