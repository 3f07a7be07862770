//! What a host can set in the whole encoder, and read from it.

use std::iter::repeat;

use filmtc_gateware::video::Telecine;
use filmtc_model::cores::video::registers::{self, MAP};
use filmtc_model::cores::video::{self, TelecineConfig, TelecineInputs};
use filmtc_model::host::{Message, Settings};
use filmtc_model::rp201::System;
use filmtc_model::rp201::atc::{FLAG, Packet};
use filmtc_sim::{Bench, Engine, Error};

use crate::stream::Stream;
use crate::telecine::{KEY, play_film, settings};
use crate::{on_the_quick_engines, serial};

on_the_quick_engines!(
    each_start_value_starts_the_transfer_again,
    a_setting_replaces_its_value_at_power_up,
    status_registers_show_the_transfer,
);

/// Few settings are zero at power-up, so that a write has bits to clear.
pub fn config() -> TelecineConfig {
    let values = [
        ("key", KEY),
        ("user-bits", "FFFFFFFF"),
        ("production-rate", "30"),
        ("line", "15"),
        ("second-line", "19"),
        ("atc", "yes"),
    ];
    TelecineConfig::new(&settings(&values)).unwrap()
}

fn bench(stream: &Stream) -> (Bench<Telecine>, serial::Line<Telecine>) {
    let mut bench = Bench::<Telecine>::new(config());
    stream.play(&mut bench, |inputs| &mut inputs.video);
    let line = serial::Line::new(&mut bench, 27.0, |inputs: &mut TelecineInputs| &mut inputs.rx);
    (bench, line)
}

pub fn each_start_value_starts_the_transfer_again(engine: &Engine) -> Result<(), Error> {
    let stream = Stream::new(System::Lines525, 41, 8);
    let (mut bench, mut line) = bench(&stream);
    let key = registers::KEY.number;
    // A key number is two words, and the transfer waits for the second.
    let (start, pulldown) = (registers::START.number, registers::PULLDOWN.number);
    for (field, number) in [(2, start), (10, pulldown), (18, key), (26, key + 1), (34, key + 1)] {
        line.cycle = stream.line(field, 4).blanking.start as f64;
        line.send(&mut bench, serial::write(number, config().settings().word(number)).bytes());
    }
    let edges = bench.check(engine)?.edges(|outputs| outputs.sending & 1);
    let field =
        |cycle| stream.lines.iter().find(|at| (cycle as usize) < at.active.end).unwrap().field;
    assert_eq!(Vec::from_iter(edges.into_iter().map(field)), [0, 2, 8, 10, 16, 18, 32, 34, 40]);
    Ok(())
}

pub fn a_setting_replaces_its_value_at_power_up(engine: &Engine) -> Result<(), Error> {
    let stream = Stream::new(System::Lines525, 10, 12);
    let (mut bench, mut line) = bench(&stream);
    let start = |field| stream.line(field, 4).blanking.start as f64;
    // Picture 3 is in fields 7 to 9, and has the film's third word.
    let frame = 1.25 * (start(2) - start(0));
    play_film(&mut bench, start(0) - 0.5 * frame, frame, 0);
    let values = [
        (registers::USER_BITS, 0x1234_5678),
        (registers::PRODUCTION_RATE, 2),
        (registers::LINE, 7),
        (registers::SECOND_LINE, 10),
    ];
    for (register, value) in values {
        line.ask(&mut bench, serial::write(register.number, value));
    }
    line.cycle = start(8);
    line.ask(&mut bench, serial::read(registers::PRODUCTION_ADDRESS.number));
    let trace = bench.check(engine)?;

    let seen = stream.seen(&trace, video::Telecine::LATENCY, |outputs| outputs.video_out);
    let packet = |line| Packet::from_words(&seen.words[seen.line(8, line).blanking][FLAG.len()..]);
    let vitc = |line| &seen.words[seen.line(8, line).active];
    assert_eq!(packet(7).unwrap().word.user_bits().0, 0x1234_5678);
    assert!(vitc(7) == vitc(10) && vitc(7) != vitc(6));
    // 25 fps in the top two bits, and bit 15 for the date.
    let production = 0x9430_8002;
    assert_eq!(packet(9).unwrap().word.time_bits(), production);
    let heard = serial::heard(&trace.edges(|outputs| outputs.tx), 27);
    assert!(heard.contains(&serial::value(registers::PRODUCTION_ADDRESS.number, production)));
    Ok(())
}

pub fn status_registers_show_the_transfer(engine: &Engine) -> Result<(), Error> {
    for (system, lost, shown) in [
        (System::Lines525, 0, "525/60, running, 01:00:00:00, KJ12 3456 7890+12, none"),
        (System::Lines625, 0, "625/50, mismatched, 01:00:00:00, none, none"),
        (System::Lines525, 1_200_000, "525/60, slipped, 01:00:00:01, none, none"),
    ] {
        let mut stream = Stream::new(system, 1, 60);
        let resumes = if lost > 0 { stream.words.len() + lost } else { 0 };
        stream.words.splice(
            ..0,
            stream.words.iter().copied().chain(repeat(0)).take(resumes).collect::<Vec<_>>(),
        );
        let (mut bench, mut line) = bench(&stream);
        line.cycle += resumes as f64;
        line.hold(&mut bench, true, 150.0);
        let status =
            || MAP.registers().filter(|register| register.number >= registers::VIDEO.number);
        for number in status().flat_map(|register| register.numbers()) {
            line.send(&mut bench, serial::read(number).bytes());
            line.hold(&mut bench, true, 130.0);
        }
        let trace = bench.check(engine)?;
        let heard = serial::heard(&trace.edges(|outputs| outputs.tx), 27);
        let answer = |number| {
            heard.iter().find_map(|message| match message {
                Message::Value(access) if access.register == number => Some(access.value),
                _ => None,
            })
        };
        // The pulldown flags are no part of a key number.
        assert_eq!(answer(registers::FILM_KEY.number + 1).map(|word| word >> 28), Some(0));
        let values =
            Settings::read(&MAP, |number| Ok::<_, ()>(answer(number).unwrap_or(0))).unwrap();
        let values = status().map(|register| register.show(values.get(register)).to_string());
        assert_eq!(Vec::from_iter(values).join(", "), shown);
    }
    Ok(())
}
