//! Picks out the streams that carry time code, from all the traffic in a capture.

use std::collections::HashMap;
use std::net::SocketAddr;

use super::finding::{Finding, Place};
use super::pairs::Pairs;
use super::st2110::Payload;

/// The most findings that wait for their stream's frame rate.
const MOST_HELD: usize = 64;

/// A stream is heeded from the first datagram in which it shows time code.
#[derive(Default)]
pub struct Streams {
    /// Each one's payload type and frame pairs.
    known: HashMap<SocketAddr, (u8, Pairs)>,
    /// What has been found and not yet given, with the time of its frame.
    held: Vec<(Finding, Option<u32>)>,
}

impl Streams {
    /// Takes what was captured of a datagram of `length` bytes that was sent to `stream`.
    pub fn datagram(&mut self, stream: SocketAddr, place: Place, bytes: &[u8], length: usize) {
        let kind = self.known.get(&stream).map(|known| known.0);
        let Some(payload) = Payload::of(bytes, length) else {
            let damage = kind.map(|_| place.damage("the RTP header is cut or damaged"));
            return self.held.extend(damage.map(|damage| (damage, None)));
        };
        let mut found = Vec::new();
        if !payload.is_consistent {
            found.push(place.damage("the payload's header does not fit the datagram"));
        }
        let has_time_code = payload.read(place, &mut found);
        // Thirty bits of a header are bound to turn up by chance, in enough pictures or sound.
        let is_whole = found.iter().any(|finding| matches!(finding, Finding::Packet(..)));
        if kind == Some(payload.kind) || is_whole || (has_time_code && payload.is_consistent) {
            let (_, pairs) = self.known.entry(stream).or_insert((payload.kind, Pairs::default()));
            payload.frame_time.inspect(|&time| pairs.time(time));
            self.held.extend(found.into_iter().map(|finding| (finding, payload.frame_time)));
        }
    }

    /// Gives what has been found, unless a stream's next frame may yet tell more of it.
    pub fn give(&mut self, ended: bool, found: &mut Vec<Finding>) {
        let waits = |(finding, time): &(Finding, Option<u32>)| {
            let Finding::Packet(Place { stream: Some(stream), .. }, _) = finding else {
                return false;
            };
            time.is_some() && !self.known[stream].1.is_timed()
        };
        if !ended && self.held.len() < MOST_HELD && self.held.iter().any(waits) {
            return;
        }
        for (mut finding, time) in self.held.drain(..) {
            if let (Finding::Packet(place, packet), Some(time)) = (&mut finding, time) {
                let pairs = place.stream.and_then(|stream| self.known.get_mut(&stream));
                place.pair_frame = pairs.and_then(|(_, pairs)| pairs.frame(*packet, time));
            }
            found.push(finding);
        }
    }
}
