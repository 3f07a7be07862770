//! The board's end of the serial protocol.

use filmtc_gateware::link::Link;
use filmtc_model::Word;
use filmtc_model::cores::link::{LinkConfig, LinkOutputs};
use filmtc_model::host::{Access, Format, Map, Message, Register, Settings, WordReport};
use filmtc_sim::{Bench, Engine, Error, Trace};
use rand::Rng;

use crate::common::rng;
use crate::on_every_engine;
use crate::serial::{Line, heard, levels, read, value, write};

static MAP: Map = Map::new(
    "bench",
    200,
    &[
        Register::setting("first", 8, 32, Format::Hex, "").starting_as(0xCAFE_F00D),
        Register::status("state", 9, 32, Format::Hex, ""),
        Register::setting("last", 126, 64, Format::Hex, ""),
    ],
);

const PERIOD: u64 = 12;

pub fn config() -> LinkConfig {
    LinkConfig::new(12_000_000, &Settings::new(&MAP)).unwrap()
}

fn bench() -> (Bench<Link>, Line<Link>) {
    let mut bench = Bench::<Link>::new(config());
    let line = Line::new(&mut bench, PERIOD as f64, |inputs| &mut inputs.rx);
    (bench, line)
}

fn messages(trace: &Trace<LinkOutputs>) -> Vec<Message> {
    heard(&trace.edges(|outputs| outputs.tx), PERIOD)
}

fn writes(trace: &Trace<LinkOutputs>) -> Vec<(u8, u32)> {
    trace.strobes(|outputs| outputs.write).iter().map(|(_, at)| (at.number, at.data)).collect()
}

fn offer(bench: &mut Bench<Link>, cycle: u64, report: WordReport) {
    bench.strobe(cycle, |inputs| &mut inputs.report).at(cycle, move |inputs| {
        (inputs.report_time, inputs.report_user) =
            (report.word.time_bits(), report.word.user_bits().0);
        (inputs.report_start, inputs.report_detail) = (report.start, report.detail);
    });
}

pub fn reads_and_writes_registers(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut line) = bench();
    for request in
        [read(0), read(1), read(8), write(8, 1), write(127, u32::MAX), read(127), read(126)]
    {
        line.ask(&mut bench, request);
    }
    bench.at(line.cycle as u64, |inputs| inputs.status = 0x8000_0001);
    line.ask(&mut bench, read(9));
    let trace = bench.check(engine)?;
    let expected = [
        (0, 200),
        (1, 12_000_000),
        (8, 0xCAFE_F00D),
        (8, 1),
        (127, u32::MAX),
        (127, u32::MAX),
        (126, 0),
        (9, 0x8000_0001),
    ];
    assert_eq!(messages(&trace), expected.map(|(register, held)| value(register, held)));
    assert_eq!(writes(&trace), [(8, 1), (127, u32::MAX)]);
    Ok(())
}

pub fn refuses_what_it_does_not_know_and_ignores_an_echo(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut line) = bench();
    let access = Access { register: 8, tag: 8, value: 5 };
    let foreign = |version, kind| Message::Foreign { version, kind, access };
    let echoes =
        [Message::Value(access), Message::Refused(access), Message::Report(WordReport::default())];
    for request in [write(0, 5), write(9, 5), write(10, 5), foreign(2, 1), foreign(1, 3)]
        .into_iter()
        .chain(echoes)
    {
        line.ask(&mut bench, request);
    }
    let trace = bench.check(engine)?;
    let refused = |(register, value)| Message::Refused(Access { register, tag: register, value });
    assert_eq!(
        messages(&trace),
        [(0, 200), (9, 0), (10, 0), (8, 0xCAFE_F00D), (8, 0xCAFE_F00D)].map(refused)
    );
    assert_eq!(writes(&trace), []);
    Ok(())
}

pub fn one_wrong_bit_writes_nothing(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut line) = bench();
    let sound = levels(write(8, 0x1234_5678).bytes());
    for wrong in (0..sound.len()).step_by(if *engine == Engine::Rtl { 9 } else { 1 }) {
        for (slot, &level) in sound.iter().enumerate() {
            line.hold(&mut bench, level ^ (slot == wrong), 1.0);
        }
        line.hold(&mut bench, true, 10.0);
    }
    line.ask(&mut bench, read(8));
    let trace = bench.check(engine)?;
    assert_eq!((writes(&trace), messages(&trace)), (vec![], vec![value(8, 0xCAFE_F00D)]));
    Ok(())
}

pub fn a_pulled_cable_writes_nothing(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut line) = bench();
    let sound = levels(write(8, 0x1234_5678).bytes());
    // A loose line may rest at either level. The mark bit of the last byte is the last low one.
    for kept in (0..sound.len()).step_by(if *engine == Engine::Rtl { 17 } else { 1 }) {
        for rest in [false, true].into_iter().filter(|&rest| !rest || kept < sound.len() - 1) {
            sound[..kept].iter().for_each(|&level| line.hold(&mut bench, level, 1.0));
            line.hold(&mut bench, rest, 12.0);
            line.hold(&mut bench, true, 10.0);
        }
    }
    line.ask(&mut bench, write(8, 7));
    assert_eq!(writes(&bench.check(engine)?), [(8, 7)]);
    Ok(())
}

pub fn forgets_a_message_after_ten_milliseconds(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut line) = bench();
    // The rtl engine is slow, and takes only the pause that is just allowed.
    for &(data, extra_cycles) in &[(1, 0.0), (2, 1.0)][..if *engine == Engine::Rtl { 1 } else { 2 }]
    {
        line.send(&mut bench, write(8, data).bytes().take(11));
        line.hold(&mut bench, true, 9990.0);
        line.cycle += extra_cycles;
        line.send(&mut bench, write(8, data).bytes().skip(11));
        line.hold(&mut bench, true, 200.0);
    }
    assert_eq!(writes(&bench.check(engine)?), [(8, 1)]);
    Ok(())
}

pub fn follows_a_host_three_percent_off(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut line) = bench();
    for (data, error) in [(0x5555_5555, 0.97), (0xAAAA_AAAA, 1.03)] {
        line.period = PERIOD as f64 * error;
        line.ask(&mut bench, write(8, data));
    }
    assert_eq!(writes(&bench.check(engine)?), [(8, 0x5555_5555), (8, 0xAAAA_AAAA)]);
    Ok(())
}

pub fn a_glitch_is_no_start_bit(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut line) = bench();
    line.hold(&mut bench, false, 0.3);
    line.hold(&mut bench, true, 2.0);
    line.ask(&mut bench, write(8, 7));
    assert_eq!(writes(&bench.check(engine)?), [(8, 7)]);
    Ok(())
}

pub fn ignores_a_request_that_ends_before_the_last_answer_has_gone(
    engine: &Engine,
) -> Result<(), Error> {
    let (mut bench, mut line) = bench();
    // The report keeps the first answer waiting.
    offer(&mut bench, 100 * PERIOD, WordReport::default());
    line.send(&mut bench, write(8, 1).bytes());
    line.ask(&mut bench, write(8, 2));
    let trace = bench.check(engine)?;
    assert_eq!(writes(&trace), [(8, 1)]);
    assert_eq!(messages(&trace), [Message::Report(WordReport::default()), value(8, 1)]);
    Ok(())
}

pub fn counts_the_words_that_it_loses(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut line) = bench();
    let mut rng = rng(1);
    let (mut offered, mut cycle) = (Vec::new(), 0);
    for count in 0..60 {
        cycle += rng.gen_range(2..350 * PERIOD);
        let detail = rng.gen_range(0..1 << 15);
        offered.push(WordReport { word: Word(rng.r#gen()), detail, start: rng.r#gen(), count });
        offer(&mut bench, cycle, offered[count as usize]);
    }
    let mut asked = 0;
    while line.cycle < (cycle + 400 * PERIOD) as f64 {
        line.ask(&mut bench, read(8));
        asked += 1;
    }
    line.ask(&mut bench, read(Map::WORDS.number));
    line.ask(&mut bench, read(Map::LOST.number));

    let (reports, answers): (Vec<_>, Vec<_>) = messages(&bench.check(engine)?)
        .into_iter()
        .partition(|message| matches!(message, Message::Report(_)));
    assert!(
        reports.iter().all(|sent| offered.iter().any(|&report| *sent == Message::Report(report)))
    );
    let lost = 60 - reports.len() as u32;
    assert!((10..50).contains(&lost), "{lost} lost");
    assert_eq!(answers[asked..], [value(2, 60), value(3, lost)]);
    Ok(())
}

pub fn takes_a_report_as_soon_as_the_last_is_on_its_stop_bit(engine: &Engine) -> Result<(), Error> {
    let (mut bench, _) = bench();
    for cycle in 0..300 * PERIOD {
        offer(&mut bench, cycle, WordReport { start: cycle as u32, ..WordReport::default() });
    }
    let trace = bench.until(540 * PERIOD).check(engine)?;
    let [Message::Report(first), Message::Report(second)] = messages(&trace)[..] else {
        panic!("there is room for two reports");
    };
    let stop_bit = trace.edges(|outputs| outputs.tx)[1] + 259 * PERIOD;
    assert_eq!((first.start, u64::from(second.start)), (0, stop_bit + 1));
    Ok(())
}

pub fn random_traffic(engine: &Engine) -> Result<(), Error> {
    let (mut bench, mut line) = bench();
    let mut rng = rng(2);
    let mut sent = Vec::new();
    for _ in 0..if *engine == Engine::Rtl { 50 } else { 300 } {
        let (register, data) = ([0, 2, 3, 8, 9, 126, 127][rng.gen_range(0..7)], rng.r#gen());
        match rng.gen_range(0..5) {
            0 => line.send(&mut bench, (0..rng.gen_range(1..20)).map(|_| rng.r#gen())),
            1 => (0..40).for_each(|_| line.hold(&mut bench, rng.r#gen(), rng.gen_range(0.05..3.0))),
            2 => line.send(&mut bench, read(register).bytes()),
            _ => {
                line.send(&mut bench, write(register, data).bytes());
                sent.push((register, data));
            }
        }
        line.hold(&mut bench, true, rng.gen_range(0.0..12.0));
    }
    for _ in 0..20_000 {
        let status = rng.r#gen();
        bench.at(rng.gen_range(0..line.cycle as u64), move |inputs| inputs.status = status);
    }
    for _ in 0..40 {
        let report = WordReport { word: Word(rng.r#gen()), ..WordReport::default() };
        offer(&mut bench, rng.gen_range(0..line.cycle as u64), report);
    }
    let made = writes(&bench.check(engine)?);
    assert!(made.len() > 2 && made.iter().all(|write| sent.contains(write)), "{made:?}");
    Ok(())
}

on_every_engine!(
    reads_and_writes_registers,
    refuses_what_it_does_not_know_and_ignores_an_echo,
    one_wrong_bit_writes_nothing,
    a_pulled_cable_writes_nothing,
    forgets_a_message_after_ten_milliseconds,
    follows_a_host_three_percent_off,
    a_glitch_is_no_start_bit,
    ignores_a_request_that_ends_before_the_last_answer_has_gone,
    counts_the_words_that_it_loses,
    takes_a_report_as_soon_as_the_last_is_on_its_stop_bit,
    random_traffic,
);

#[test]
fn a_clock_that_cannot_make_the_speed_is_refused() {
    let make =
        |clock_hz| LinkConfig::new(clock_hz, &Settings::new(&MAP)).map(|config| config.period());
    assert_eq!([8_000_000, 27_000_000, 100_000_000].map(make), [Ok(8), Ok(27), Ok(100)]);
    for clock_hz in [0, 7_000_000, 12_400_000, 409_000_000] {
        assert!(make(clock_hz).unwrap_err().to_string().starts_with("the link's clock"));
    }
}
