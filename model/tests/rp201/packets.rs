use filmtc_model::Word;
use filmtc_model::rp201::atc::{self, Fault, Origin, Packet};
use filmtc_model::rp201::{Block, BlockKind};
use rand::Rng;

use crate::{address, rng};

/// libklvanc's example: 00:52:40:02 with DBB1 01.
const VECTOR: [u16; 20] = [
    0x260, 0x260, 0x110, 0x228, 0x200, 0x200, 0x200, 0x200, 0x200, 0x140, 0x200, 0x120, 0x200,
    0x250, 0x200, 0x200, 0x200, 0x200, 0x200, 0x2A8,
];

#[test]
fn another_implementations_packet() {
    let packet = Packet::from_words(&VECTOR).unwrap();
    assert_eq!(
        (packet.word.address(), packet.dbb1, packet.dbb2),
        (Ok(address("00:52:40:02")), 1, 0)
    );
    assert_eq!(packet.words()[3..], VECTOR);
}

#[test]
fn table_11() {
    for (origin, codes) in
        [(Origin::Reader, [0x01, 0x06, 0x07]), (Origin::Local, [0x7D, 0x7E, 0x7F])]
    {
        for (kind, dbb1) in BlockKind::ALL.into_iter().zip(codes) {
            let packet = Packet::new(Block { kind, word: Word(0) }, origin, 15);
            assert_eq!((packet.dbb1, packet.dbb2, packet.kind()), (dbb1, 15, Some(kind)));
        }
    }
    assert_eq!(Packet { dbb1: 0x03, ..Packet::default() }.kind(), None);
}

#[test]
fn every_flipped_bit_is_found_in_its_word() {
    let mut rng = rng(7);
    for _ in 0..200 {
        let packet = Packet { word: Word(rng.r#gen()), dbb1: rng.r#gen(), dbb2: rng.r#gen() };
        let good = &packet.words()[3..];
        assert_eq!(Packet::from_words(good), Ok(packet));
        for (at, bit) in (0..20).flat_map(|at| (0..10).map(move |bit| (at, bit))) {
            let mut words = good.to_vec();
            words[at] ^= 1 << bit;
            let fault = match (at, words[at]) {
                (19, found) => Fault::Checksum { found, expected: good[19] },
                (_, 0) => Fault::Cut { words: at },
                (_, word) => Fault::Parity { number: at + 1, word },
            };
            assert_eq!(Packet::from_words(&words), Err(fault));
            assert!(atc::is_time_code(*words.first_chunk().unwrap()));
        }
    }
    assert_eq!(Packet::from_words(&VECTOR[..19]), Err(Fault::Cut { words: 19 }));
    assert!(!atc::is_time_code([0x260, 0x161, 0x110]));
}

#[test]
fn another_kind_of_packet_is_refused_at_the_word_that_differs() {
    for number in 1..=3 {
        let mut words = VECTOR;
        words[number - 1] = 0x161;
        assert_eq!(Packet::from_words(&words), Err(Fault::Header { number, word: 0x161 }));
    }
}

#[test]
fn a_damaged_packet_with_neither_identifier_is_not_time_code() {
    assert!(!atc::is_time_code([0x161, 0x001, 0x110]));
}
