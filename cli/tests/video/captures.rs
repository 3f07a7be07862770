//! ST 2110-40 captures, built here from RFC 8331.

use etherparse::PacketBuilder;
use filmtc_model::Word;
use filmtc_model::rp201::atc::Packet;
use proptest::prelude::*;

use crate::atc::VECTOR;
use crate::common::Outcome;
use crate::{Folder, column, seeded};

/// An RTP datagram that holds these ancillary packets, all on line 9.
fn rtp(packets: &[&str]) -> Vec<u8> {
    let mut data = Vec::new();
    for packet in packets {
        let words = packet
            .split(' ')
            .map(|word| format!("{:010b}", u16::from_str_radix(word, 16).unwrap()));
        let mut bits = format!("{:012b}{:020b}{}", 9, 0, String::from_iter(words));
        bits += &"0".repeat(bits.len().wrapping_neg() % 32);
        data.extend(
            (0..bits.len() / 8).map(|at| u8::from_str_radix(&bits[8 * at..][..8], 2).unwrap()),
        );
    }
    let [high, low] = (data.len() as u16).to_be_bytes();
    [&[0x80, 100][..], &[0; 10], &[0, 0, high, low, packets.len() as u8, 0, 0, 0], &data].concat()
}

fn ethernet(port: u16, datagram: &[u8]) -> Vec<u8> {
    let mut frame = Vec::new();
    let link = PacketBuilder::ethernet2([2; 6], [1; 6]).single_vlan(7.try_into().unwrap());
    link.ipv4([192, 0, 2, 1], [239, 0, 0, 1], 9).udp(9, port).write(&mut frame, datagram).unwrap();
    frame
}

fn words(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn pcap(frames: &[Vec<u8>]) -> Vec<u8> {
    let record = |frame: &Vec<u8>| {
        [words(&[0, 0, frame.len() as u32, frame.len() as u32]), frame.clone()].concat()
    };
    [words(&[0xA1B2_C3D4, 0x4_0002, 0, 0, 65_535, 1]), frames.iter().flat_map(record).collect()]
        .concat()
}

fn pcapng(frames: &[Vec<u8>]) -> Vec<u8> {
    let mut file = words(&[0x0A0D_0D0A, 28, 0x1A2B_3C4D, 1, !0, !0, 28, 1, 20, 1, 0, 20]);
    for frame in frames {
        let (length, padded) = (frame.len() as u32, frame.len().next_multiple_of(4));
        file.extend(words(&[6, 32 + padded as u32, 0, 0, 0, length, length]));
        file.extend(frame.iter().copied().chain(std::iter::repeat(0)).take(padded));
        file.extend(words(&[32 + padded as u32]));
    }
    file
}

/// Time code in packets 1, 3 and 4, among captions and an audio stream.
fn frames(third: &str) -> Vec<Vec<u8>> {
    let captions = "161 101 102 260 260 224";
    let audio = [&[0x80, 97][..], &[0; 300]].concat();
    let datagrams =
        [rtp(&[captions, VECTOR]), audio, rtp(&[third, captions, VECTOR]), rtp(&[VECTOR])];
    datagrams
        .iter()
        .zip([5000, 5004, 5000, 5000])
        .map(|(datagram, port)| ethernet(port, datagram))
        .collect()
}

fn read(capture: &[u8]) -> Outcome {
    let folder = Folder::new();
    folder.save("c.cap", capture);
    folder.run("atc read c.cap --format json", &[])
}

/// Asserts a warning that holds `words`, and returns the packets that were still read.
#[track_caller]
fn read_with_warning(capture: &[u8], words: &[&str]) -> String {
    let outcome = read(capture);
    assert!(words.iter().all(|word| outcome.stderr.contains(word)), "{words:?} in {outcome:?}");
    column(&outcome.json(), "video", "packet")
}

#[test]
fn both_file_formats_are_read_whole_or_cut() {
    for file in [pcap, pcapng] {
        let whole = file(&frames(VECTOR));
        let outcome = read(&whole);
        assert_eq!(outcome.stderr, "");
        let packets = outcome.json();
        assert_eq!(column(&packets, "video", "packet"), "1 3 3 4");
        assert_eq!(
            [&packets[0]["address"], &packets[0]["stream"]],
            ["00:52:40:02", "239.0.0.1:5000"]
        );
        assert_eq!([&packets[0]["line"], &packets[0]["dbb1"]], [9, 1]);

        let last = file(&frames(VECTOR)[..3]).len();
        for length in [last + 1, last + 20, whole.len() - 1] {
            let words = ["packet 4", "cut", &format!("byte {last}")];
            assert_eq!(read_with_warning(&whole[..length], &words), "1 3 3");
        }
        read(&file(&[])).refused(1, &["c.cap", "no time code"]);
    }
}

#[test]
fn a_capture_larger_than_the_buffer() {
    for file in [pcap, pcapng] {
        let outcome = read(&file(&vec![frames(VECTOR); 3_000].concat()));
        assert_eq!((outcome.stdout.lines().count(), &*outcome.stderr), (12_000, ""));
    }
}

#[test]
fn damage_is_placed_and_the_rest_is_read() {
    for (from, to, cause) in [
        ("140", "141", "parity in word 10"),
        ("110", "111", "parity in word 3"),
        ("2A8", "2A0", "checksum"),
    ] {
        let capture = pcap(&frames(&VECTOR.replace(from, to)));
        assert_eq!(read_with_warning(&capture, &["packet 3", "video line 9", cause]), "1 3 4");
    }
    let mut snapped = frames(VECTOR);
    snapped[2].truncate(120);
    assert_eq!(read_with_warning(&pcap(&snapped), &["packet 3", "cut"]), "1 3 4");

    let lying = [pcap(&frames(VECTOR)), words(&[0, 0, 0x7FFF_FFFF, 0x7FFF_FFFF])].concat();
    assert_eq!(read_with_warning(&lying, &["packet 5", "impossible length"]), "1 3 3 4");
}

#[test]
fn video_and_other_streams_are_passed_over_in_silence() {
    // ST 2110-20 rows of 1,200 bytes. The first row's header is also a sound one for ST 2110-40.
    let row = |line: u16, offset: u16, kind: u8| {
        let header = [0, 1200, line, offset].map(u16::to_be_bytes);
        let pixels = (0..1200_u32).map(|at| (at * u32::from(line + 7) / 3) as u8);
        [&[0x80, kind][..], &[0; 10], header.as_flattened(), &Vec::from_iter(pixels)].concat()
    };
    let mut frames = vec![ethernet(5000, &rtp(&[VECTOR]))];
    for (line, offset) in (0..1080).flat_map(|line| [(line, 0), (line, 480)]) {
        frames.extend([5000, 5002].map(|port| ethernet(port, &row(line, offset, 96))));
    }
    // Captions that are damaged, in a stream of their own.
    frames.push(ethernet(5006, &rtp(&["160 101 102 260 260 224"])));
    frames.push(ethernet(5000, &rtp(&[VECTOR])));
    let outcome = read(&pcap(&frames));
    assert_eq!((outcome.stdout.lines().count(), &*outcome.stderr), (2, ""));
}

#[test]
fn the_frames_of_a_pair_are_told_apart() {
    // The rate as a step of the time stamp, the F bits, the flag that is set, and the frames shown.
    for (step, interlaced, flag, expected) in [
        (1501, false, 1 << 27, "2 1 2 1"),
        (1800, false, 1 << 59, "2 1 2 1"),
        (1875, false, 1 << 27, "2 1 2 1"),
        (1500, false, 0, "1 1 2 1"),
        (1501, true, 1 << 27, ""),
        (3003, false, 1 << 27, ""),
    ] {
        let datagram = |frame: u32| {
            let word = Word(u64::from(frame / 2) | if frame % 2 == 1 { flag } else { 0 });
            let words = Packet { word, dbb1: 0, dbb2: 0 }.words().map(|word| format!("{word:03X}"));
            let mut datagram = rtp(&[&words[3..].join(" ")]);
            datagram[4..8].copy_from_slice(&(step * frame).wrapping_sub(4000).to_be_bytes());
            datagram[17] = if interlaced { 0x80 } else { 0 };
            ethernet(5000, &datagram)
        };
        let packets = read(&pcap(&[1, 2, 3, 4].map(datagram))).json();
        let shown = packets.iter().filter_map(|packet| Some(packet.get("pair_frame")?.to_string()));
        assert_eq!((packets.len(), &*Vec::from_iter(shown).join(" ")), (4, expected), "{step}");
    }
}

/// The `pair_frame` of each packet, in 60 fps frames that have these numbers and words.
fn pair_frames(frames: impl IntoIterator<Item = (u32, Vec<u64>)>) -> String {
    let datagram = |(frame, words): (u32, Vec<u64>)| {
        let packet = |&word| {
            let words = Packet { word: Word(word), dbb1: 0, dbb2: 0 }.words();
            words.map(|word| format!("{word:03X}"))[3..].join(" ")
        };
        let packets = Vec::from_iter(words.iter().map(packet));
        let mut datagram = rtp(&Vec::from_iter(packets.iter().map(String::as_str)));
        datagram[4..8].copy_from_slice(&(1500 * frame).to_be_bytes());
        ethernet(5000, &datagram)
    };
    let capture = pcap(&Vec::from_iter(frames.into_iter().map(datagram)));
    column(&read(&capture).json(), "video", "pair_frame")
}

#[test]
fn pairs_are_told_despite_phase_bits_other_codes_and_loss() {
    let flagged = |frame: u32| u64::from(frame / 2) | u64::from(frame % 2) << 27;
    let with_phase_bit = |frame: u32| u64::from(frame / 2) | u64::from(frame / 2 % 2) << 27;
    assert_eq!(pair_frames((0..6).map(|n| (n, vec![with_phase_bit(n)]))), "1 2 1 2 1 2");
    let unflagged = |frame: u32| vec![u64::from(frame / 2), u64::from(frame / 2) | 5 << 48];
    assert_eq!(pair_frames((0..4).map(|n| (n, unflagged(n)))), "1 1 2 2 1 1 2 2");
    assert_eq!(pair_frames([0, 2, 3, 5].map(|n| (n, vec![flagged(n)]))), "1 1 2 2");
    assert_eq!(pair_frames((0..6).map(|n| (n, vec![flagged(n % 2)]))), "1 2 1 2 1 2");
}

#[test]
fn a_screen_of_warnings_is_the_most() {
    let damaged = ethernet(5000, &rtp(&[VECTOR, &VECTOR.replace("2A8", "2A0")]));
    let outcome = read(&pcap(&vec![damaged; 500]));
    assert_eq!(outcome.stdout.lines().count(), 500);
    assert!(
        outcome.stderr.lines().count() <= 24 && outcome.stderr.contains("490 more"),
        "{}",
        outcome.stderr
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_mangled_capture_gives_no_wrong_address(
        next_generation: bool,
        changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..6),
    ) {
        let mut capture = if next_generation { pcapng } else { pcap }(&frames(VECTOR));
        for (at, byte) in changes {
            *at.get_mut(&mut capture) = byte;
        }
        let outcome = read(&capture);
        prop_assert!(matches!(outcome.status, Some(0 | 1)), "{outcome:?}");
        prop_assert!(outcome.stdout.lines().all(|line| line.contains("00:52:40:02")), "{outcome:?}");
    }
}
