//! Frame pairs: above 30 fps two frames share an address, and a flag marks the second (ST 12-1).

use filmtc_model::rp201::BlockKind;
use filmtc_model::rp201::atc::Packet;

/// Learns a stream's frame rate from its time stamps, and so tells the frames of a pair apart.
#[derive(Default)]
pub struct Pairs {
    /// The latest time stamp, and the shortest step between two.
    time: Option<u32>,
    period: Option<u32>,
    /// The latest address, and the time stamp with which it first came.
    address: Option<(u32, u32)>,
}

impl Pairs {
    /// Notes the time stamp of a datagram.
    pub fn time(&mut self, time: u32) {
        let step = self.time.replace(time).map(|last| time.wrapping_sub(last));
        // A shorter step than 1/120 s is a sender's jitter within a frame.
        if let Some(step @ 750..) = step {
            self.period = Some(self.period.map_or(step, |period| period.min(step)));
        }
    }

    /// Whether two frames have been seen, so that the rate is known.
    pub fn is_timed(&self) -> bool {
        self.period.is_some()
    }

    /// Which frame of its pair `packet` belongs to, 1 or 2, if the stream has pairs.
    pub fn frame(&mut self, packet: Packet, time: u32) -> Option<u8> {
        let flag = match self.period.filter(|_| packet.kind() == Some(BlockKind::Video))? {
            // 60 and 48 fps, and 1,000/1,001 of them.
            1490..=1510 | 1865..=1885 => 27,
            1790..=1810 => 59,
            _ => return None,
        };
        // Some senders leave the flag out, but an address that comes again is still a second frame.
        let digits = packet.word.digits();
        let (_, first) = *self
            .address
            .insert(self.address.filter(|address| address.0 == digits).unwrap_or((digits, time)));
        let is_again = (750..2000).contains(&time.wrapping_sub(first));
        Some(if packet.word.bit(flag) || is_again { 2 } else { 1 })
    }
}
