//! Messages on the wire.

use filmtc_model::Word;
use filmtc_model::host::{Access, Decoder, Message, WordReport, wire};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn decode(bytes: impl IntoIterator<Item = u8>) -> Vec<Message> {
    let mut decoder = Decoder::default();
    bytes.into_iter().filter_map(|byte| decoder.push(byte)).collect()
}

fn any_message(rng: &mut impl Rng) -> Message {
    let access =
        Access { register: rng.gen_range(0..128), tag: rng.gen_range(0..64), value: rng.r#gen() };
    let (word, detail) = (Word(rng.r#gen()), rng.gen_range(0..1 << 15));
    [
        Message::Read(access),
        Message::Write(access),
        Message::Value(access),
        Message::Refused(access),
        Message::Report(WordReport { word, detail, start: rng.r#gen(), count: rng.r#gen() }),
        Message::Foreign { version: rng.gen_range(2..16), kind: rng.gen_range(0..8), access },
    ][rng.gen_range(0..6)]
}

#[test]
fn the_check_is_the_catalogued_crc_32_jamcrc() {
    let bits = b"123456789".iter().flat_map(|byte| (0..8).map(move |bit| (byte >> bit) & 1 == 1));
    assert_eq!(wire::check(bits), 0x340B_C6D9);
}

/// The bytes were worked out from the manual's table by a separate program. They must never change.
#[test]
fn the_manuals_example_is_what_is_sent() {
    let write = Message::Write(Access { register: 8, tag: 5, value: 1 });
    let bytes: Vec<_> = write.bytes().map(|byte| format!("{byte:02X}")).collect();
    assert_eq!(bytes.join(" "), "91 08 45 00 00 00 00 28 47 20 60 08");
}

#[test]
fn messages_are_found_among_noise_and_cut_ones() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (mut stream, mut whole) = (Vec::new(), Vec::new());
    for _ in 0..5000 {
        let message = any_message(&mut rng);
        if rng.r#gen() {
            stream.extend(message.bytes());
            whole.push(message);
            stream.extend(
                (0..rng.gen_range(0..40)).map(|_| rng.r#gen::<u8>() >> rng.gen_range(0..2)),
            );
        } else {
            stream.extend(message.bytes().take(rng.gen_range(0..message.bytes().len())));
        }
    }
    assert_eq!(decode(stream), whole);
}

#[test]
fn no_one_or_two_wrong_bits_make_a_message() {
    let write = Message::Write(Access { register: 8, tag: 5, value: 1 });
    for message in [write, Message::Report(WordReport::default())] {
        let sound: Vec<u8> = message.bytes().collect();
        for first in 0..8 * sound.len() {
            for second in first..8 * sound.len() {
                let mut bytes = sound.clone();
                bytes[first / 8] ^= 1 << (first % 8);
                bytes[second / 8] ^= u8::from(second != first) << (second % 8);
                assert_eq!(decode(bytes), []);
            }
        }
    }
}

#[test]
fn lost_reports_are_counted_across_the_wrap() {
    let report = |count| WordReport { count, ..WordReport::default() };
    assert_eq!(report(8).lost_since(&report(7)), 0);
    assert_eq!(report(1).lost_since(&report(u32::MAX - 1)), 2);
}
