//! Ancillary packets in an RTP payload (ST 2110-40, RFC 8331).

use filmtc_model::rp201::atc::{self, Fault, Packet, WORDS};

use super::finding::{Finding, Place};

/// Line numbers from here up say that the packet has no particular line.
const NO_LINE: u16 = 0x7FD;

/// The ancillary data in one datagram.
pub struct Payload<'a> {
    count: u8,
    data: &'a [u8],
    /// Whether the payload's own length fits that of the datagram. ST 2110-20 video's can too.
    pub is_consistent: bool,
    /// RTP's payload type, which tells apart the streams that share a port.
    pub kind: u8,
    /// RTP's time stamp, in 90,000ths of a second, if the payload belongs to a whole frame.
    pub frame_time: Option<u32>,
}

impl<'a> Payload<'a> {
    /// Finds the payload in what was captured of a datagram of `length` bytes.
    pub fn of(datagram: &'a [u8], length: usize) -> Option<Self> {
        let &first = datagram.first().filter(|&first| first >> 6 == 2)?;
        let number =
            |at: usize| Some(usize::from(u16::from_be_bytes(*datagram.get(at..)?.first_chunk()?)));
        let mut start = 12 + 4 * usize::from(first & 0xF);
        if first & 0x10 != 0 {
            start += 4 + 4 * number(start + 2)?;
        }
        let (header, data) = datagram.get(start..)?.split_first_chunk::<8>()?;
        let (stated, room) = (number(start + 2)?, length.checked_sub(start + header.len())?);
        let padded = first & 0x20 != 0;
        let reserved_clear = header[5] & 0x3F == 0 && header[6..] == [0, 0];
        let is_consistent = reserved_clear && (stated == room || (padded && stated < room));
        let time = u32::from_be_bytes(*datagram[4..].first_chunk()?);
        let frame_time = (header[5] >> 6 == 0).then_some(time);
        Some(Self { count: header[4], data, is_consistent, kind: datagram[1] & 0x7F, frame_time })
    }

    /// Reports the time code packets, and damage to them or to the list that they are in.
    /// Returns whether there was one, whole or not.
    pub fn read(&self, place: Place, found: &mut Vec<Finding>) -> bool {
        let (mut rest, mut has_time_code) = (self.data, false);
        for number in 1..=self.count {
            let start = words(rest, WORDS);
            let Some(&header) = start.first_chunk::<3>() else {
                let cause =
                    format_args!("it is cut before ancillary packet {number} of {}", self.count);
                found.push(place.damage(cause));
                break;
            };
            let line = (u16::from_be_bytes([rest[0], rest[1]]) >> 4) & 0x7FF;
            let place = Place { line: (line < NO_LINE).then_some(line), ..place };
            let mut length = header.len() + usize::from(header[2] as u8) + 1;
            if atc::is_time_code(header) {
                length = WORDS;
                has_time_code |= header == atc::HEADER;
                match Packet::from_words(&start) {
                    Ok(packet) => found.push(Finding::Packet(place, packet)),
                    Err(fault) => found.push(place.damage(fault)),
                }
                if start.len() < WORDS {
                    break;
                }
            } else if let Some(at) = header.iter().position(|&word| !atc::parity_holds(word)) {
                found.push(place.damage(Fault::Parity { number: at + 1, word: header[at] }));
            }
            rest = rest.get(4 + 4 * (10 * length).div_ceil(32)..).unwrap_or_default();
        }
        has_time_code
    }
}

/// Up to `most` 10-bit words from after the four bytes that say where a packet belongs.
fn words(packet: &[u8], most: usize) -> Vec<u16> {
    let word = |number: usize| {
        let pair = u16::from_be_bytes(*packet.get(4 + 10 * number / 8..)?.first_chunk()?);
        Some((pair >> (6 - 10 * number % 8)) & 0x3FF)
    };
    (0..most).map_while(word).collect()
}
