//! The UDP datagrams in a pcap or pcapng file.

use std::io::{self, Read};
use std::net::{IpAddr, SocketAddr};

use etherparse::{EtherType, LaxNetSlice, LaxSlicedPacket, TransportSlice, UdpHeader};
use pcap_parser::traits::{PcapNGPacketBlock, PcapReaderIterator};
use pcap_parser::{Block, LegacyPcapReader, Linktype, PcapBlockOwned, PcapError, PcapNGReader};

use super::finding::{Finding, Parser, Place};
use super::streams::Streams;
use crate::error::{Result, ensure, invalid};
use crate::input::Stream;

/// The bytes that tell a capture from text.
pub const START_BYTES: usize = 4;
/// The longest record. Capture tools stop at a quarter of this.
const LONGEST_RECORD: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Pcap,
    Pcapng,
}

impl Kind {
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0xA1, 0xB2, _, _] | [_, _, 0xB2, 0xA1] => Some(Self::Pcap),
            [0x0A, 0x0D, 0x0D, 0x0A] => Some(Self::Pcapng),
            _ => None,
        }
    }
}

/// Finds the time code packets of every ST 2110-40 stream in a capture.
pub struct Pcap {
    reader: Box<dyn PcapReaderIterator + Send>,
    capture: Capture,
}

impl Pcap {
    pub fn open(kind: Kind, input: Stream) -> Result<Self> {
        let input = Filling(input);
        let reader = match kind {
            Kind::Pcap => {
                LegacyPcapReader::new(LONGEST_RECORD, input).ok().map(|r| Box::new(r) as _)
            }
            Kind::Pcapng => PcapNGReader::new(LONGEST_RECORD, input).ok().map(|r| Box::new(r) as _),
        };
        let reader =
            reader.ok_or_else(|| invalid!("the header of the capture is cut or damaged"))?;
        Ok(Self { reader, capture: Capture::default() })
    }
}

impl Parser for Pcap {
    fn step(&mut self, found: &mut Vec<Finding>) -> Result<bool> {
        let Self { reader, capture } = self;
        let damage = loop {
            match reader.next() {
                Ok((length, block)) => {
                    capture.take(&block);
                    capture.streams.give(false, found);
                    reader.consume_noshift(length);
                    if !found.is_empty() {
                        return Ok(true);
                    }
                }
                Err(PcapError::Eof) => break None,
                Err(PcapError::UnexpectedEof) => {
                    if reader.data().is_empty() {
                        break None;
                    }
                    break Some("the capture is cut");
                }
                Err(PcapError::Incomplete(_)) => {
                    if reader.data().len() == LONGEST_RECORD {
                        break Some("the capture ends in a record of impossible length");
                    }
                    ensure!(
                        reader.refill().is_ok(),
                        "reading failed at byte {}",
                        reader.consumed()
                    );
                    return Ok(true);
                }
                Err(PcapError::BufferTooSmall) => {
                    break Some("the capture ends in a record of impossible length");
                }
                Err(_) => break Some("the capture ends in a damaged record"),
            }
        };
        capture.streams.give(true, found);
        let Some(damage) = damage else { return Ok(false) };
        let place = Place { packet: Some(capture.packets + 1), ..Place::default() };
        found.push(place.damage(format_args!("{damage} at byte {}", reader.consumed())));
        Ok(false)
    }

    fn position(&self) -> u64 {
        self.reader.consumed() as u64
    }
}

/// Fills each buffer as far as it can. pcap-parser wants a whole header from its first read.
struct Filling<R>(R);

impl<R: Read> Read for Filling<R> {
    fn read(&mut self, mut buffer: &mut [u8]) -> io::Result<usize> {
        let mut input = self.0.by_ref().take(buffer.len() as u64);
        io::copy(&mut input, &mut buffer).map(|count| count as usize)
    }
}

#[derive(Default)]
struct Capture {
    /// The link type of each interface.
    links: Vec<Linktype>,
    streams: Streams,
    packets: u64,
}

impl Capture {
    fn take(&mut self, block: &PcapBlockOwned<'_>) {
        match block {
            PcapBlockOwned::LegacyHeader(header) => self.links.push(header.network),
            PcapBlockOwned::Legacy(packet) => self.packet(0, packet.data),
            PcapBlockOwned::NG(Block::SectionHeader(_)) => self.links.clear(),
            PcapBlockOwned::NG(Block::InterfaceDescription(interface)) => {
                self.links.push(interface.linktype)
            }
            PcapBlockOwned::NG(Block::EnhancedPacket(packet)) => {
                self.packet(packet.if_id, packet.packet_data())
            }
            PcapBlockOwned::NG(Block::SimplePacket(packet)) => self.packet(0, packet.packet_data()),
            PcapBlockOwned::NG(_) => {}
        }
    }

    fn packet(&mut self, interface: u32, bytes: &[u8]) {
        self.packets += 1;
        let link = self.links.get(interface as usize);
        let Some((stream, datagram, length)) = link.and_then(|&link| udp(link, bytes)) else {
            return;
        };
        let place = Place { packet: Some(self.packets), stream: Some(stream), ..Place::default() };
        self.streams.datagram(stream, place, datagram, length);
    }
}

/// The destination of a UDP packet, as much of its data as was captured, and the whole length.
fn udp(link: Linktype, bytes: &[u8]) -> Option<(SocketAddr, &[u8], usize)> {
    let cooked = |type_at: usize, length: usize| {
        let ether_type = EtherType(u16::from_be_bytes(*bytes.get(type_at..)?.first_chunk()?));
        Some(LaxSlicedPacket::from_ether_type(ether_type, bytes.get(length..)?))
    };
    let packet = match link {
        Linktype::ETHERNET => LaxSlicedPacket::from_ethernet(bytes).ok()?,
        Linktype::LINUX_SLL => cooked(14, 16)?,
        Linktype::LINUX_SLL2 => cooked(0, 20)?,
        Linktype::NULL | Linktype::LOOP => LaxSlicedPacket::from_ip(bytes.get(4..)?).ok()?,
        Linktype::RAW | Linktype::IPV4 | Linktype::IPV6 => LaxSlicedPacket::from_ip(bytes).ok()?,
        _ => return None,
    };
    let address: IpAddr = match packet.net? {
        LaxNetSlice::Ipv4(ip) => ip.header().destination_addr().into(),
        LaxNetSlice::Ipv6(ip) => ip.header().destination_addr().into(),
        LaxNetSlice::Arp(_) => return None,
    };
    let TransportSlice::Udp(udp) = packet.transport? else { return None };
    let length = usize::from(udp.length()).checked_sub(UdpHeader::LEN)?;
    Some((SocketAddr::new(address, udp.destination_port()), udp.payload(), length))
}
