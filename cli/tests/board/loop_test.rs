//! `filmtc board test`.

use std::time::Instant;

use filmtc_model::cores::video::registers as telecine;
use filmtc_model::host::recorder::{self, ADDRESS, USER_BITS};
use filmtc_model::host::{Access, Format, Map, Message, Settings, WordReport};
use filmtc_model::{CodeType, Counting, FlagLayout, Flags, UserBits, Word};

use crate::Simulator;
use crate::common::Outcome;
use crate::faults::{against, bytes};

/// Runs the test, and sees that it changes no setting and writes nothing on the film.
fn test(simulator: &Simulator) -> Outcome {
    let lasting = || {
        let mut status = simulator.status();
        for key in ["address", "words", "jammed", "in_step", "locked", "aligned"] {
            status[key].take();
        }
        status
    };
    let (before, outcome) = (lasting(), simulator.run("test"));
    assert_eq!(lasting(), before);
    outcome
}

fn passes_with_the_wire(engine: &str, settings: &str) {
    let simulator = Simulator::start(engine, &format!("--loopback {settings}"));
    let outcome = test(&simulator);
    assert_eq!(outcome.stderr.contains("jam it again"), settings.contains("--jam"), "{outcome:?}");
    assert!(outcome.ok().ends_with("of its own words came back whole\nPASS\n"));
}

#[test]
fn the_model_passes_with_the_wire() {
    passes_with_the_wire("model", "--rate 25 --scene 12A --user-bits 12345678 --jam once");
    passes_with_the_wire("model", "--time 23:59:58;00 --rate 29.97 --jam continuous");
    passes_with_the_wire("model", "--type b --ltc-dialect st12 --rate 25");
}

#[test]
#[ignore = "needs Verilator"]
fn the_verilog_passes_with_the_wire() {
    passes_with_the_wire("verilog", "");
}

#[test]
fn without_the_wire_the_test_says_what_is_coming_in() {
    for (settings, cause) in [
        ("--input-speed 0", "no code is coming back"),
        ("--input-start 10:00:00:00", "is not the board's own"),
        ("--jam continuous", "is not the board's own"),
    ] {
        test(&Simulator::start("model", settings)).refused(1, &[cause]);
    }
}

#[test]
fn a_take_is_left_alone() {
    let simulator = Simulator::start("model", "--loopback --run on");
    crate::simulated::wait_for(&simulator, "recording", |value| value == true);
    simulator.run("test").refused(1, &["a take is running"]);
}

fn report(frame: u32, user_bits: u32) -> WordReport {
    let address = Counting::Frames24.address(frame.into());
    let word =
        Word::new(address, UserBits(user_bits), Flags::default(), FlagLayout::Film, CodeType::C);
    WordReport { word, count: frame, ..WordReport::default() }
}

/// Tests a looped board whose clock `advance`s to a new frame when it is read, and whose reports
/// pass through `spoil`.
fn made_up(
    mut settings: Settings,
    mut advance: impl FnMut(u32) -> u32 + Send,
    spoil: fn(WordReport) -> Option<WordReport>,
) -> Outcome {
    let mut frame = 0;
    against("test", |request| {
        let mut reports = Vec::new();
        let access = match request {
            Some(Message::Read(access)) if access.register == ADDRESS.number => {
                let ended = frame;
                frame = advance(ended);
                let user_bits = settings.word(USER_BITS.number);
                reports.extend((ended..frame).filter_map(|frame| spoil(report(frame, user_bits))));
                settings.set(&Map::WORDS, frame.into());
                let address = Counting::Frames24.address(frame.into());
                Access { value: Format::from_address(address) as u32, ..access }
            }
            Some(Message::Read(access)) => {
                Access { value: settings.word(access.register), ..access }
            }
            Some(Message::Write(access)) => {
                assert!(
                    [USER_BITS.number, recorder::LTC_DIALECT.number].contains(&access.register)
                );
                if access.register == USER_BITS.number {
                    settings.set(&USER_BITS, access.value.into());
                }
                access
            }
            _ => return Vec::new(),
        };
        let messages = reports.into_iter().map(Message::Report).chain([Message::Value(access)]);
        messages.flat_map(Message::bytes).collect()
    })
}

#[test]
fn a_clock_is_timed_against_the_host() {
    let at_speed = |speed: f64| {
        let began = Instant::now();
        let clock = move |_| (began.elapsed().as_secs_f64() * 24.0 * speed) as u32;
        made_up(Settings::new(&recorder::MAP), clock, Some)
    };
    assert!(at_speed(1.0).ok().contains("keeps pace"));
    at_speed(0.0).refused(1, &["clock is not running"]);
    at_speed(0.4).refused(1, &["times its proper speed"]);
}

#[test]
fn spoilt_words_are_blamed_on_the_wire_and_lost_ones_on_the_cable() {
    let spoilt = |spoil| made_up(Settings::at_clock(&recorder::MAP, 1), |frame| frame + 5, spoil);
    spoilt(Some).ok();
    let flipped = |report: WordReport| {
        let word = Word(report.word.0 ^ if report.count == 30 { 0x10 } else { 0 });
        Some(WordReport { word, ..report })
    };
    spoilt(flipped).refused(1, &["came back whole", "wire"]);
    spoilt(|report| Some(report).filter(|_| report.count < 40)).refused(1, &["came back whole"]);
    spoilt(|report| Some(report).filter(|_| report.count != 30)).refused(1, &["lost 1 of", "USB"]);
    spoilt(|_| None).refused(1, &["lost", "USB"]);
}

#[test]
fn another_design_or_board_or_none_is_named() {
    made_up(Settings::new(&telecine::MAP), |frame| frame, Some).refused(1, &["telecine"]);
    Simulator::start("model", "--loopback").run("test --board icebreaker").refused(1, &["4 MHz"]);
    against("test", |_| Vec::new()).refused(1, &["no answer", "--board icestick"]);
}

#[test]
fn an_icestick_is_judged_by_its_reports() {
    let sending = |arguments, step| {
        let mut frame = 0;
        against(arguments, move |_| {
            let burst = (0..10).flat_map(|_| {
                frame += 1;
                bytes(Some(Message::Report(WordReport { count: frame, ..report(frame * step, 0) })))
            });
            burst.take(if arguments == "test" { 26 } else { usize::MAX }).collect()
        })
    };
    assert!(sending("test --board icestick", 1).ok().ends_with("PASS\n"));
    sending("test --board icestick", 2).refused(1, &["came back whole"]);
    sending("test", 1).refused(1, &["does not answer", "--board icestick"]);
    against("test --board icestick", |_| Vec::new()).refused(1, &["no code is coming back"]);
}
