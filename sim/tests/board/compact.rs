//! The iCEstick's top level.

use filmtc_boards::{Board, CompactConfig, CompactTop, Design, build};
use filmtc_gateware::link::Beacon;
use filmtc_model::cores::Writer;
use filmtc_model::cores::link::LinkConfig;
use filmtc_model::host::{Message, Settings, WordReport, recorder};
use filmtc_model::rp135::Entry;
use filmtc_model::{CodeType, UserBits, Word};
use filmtc_sim::{Bench, Bitstream, Engine, Error};

use crate::on_every_engine;
use crate::serial::heard;
use crate::words::{assert_edges, edges, reports, word};

fn settings(clock_hz: u32) -> Settings {
    let mut settings = Settings::at_clock(&recorder::MAP, clock_hz);
    let given =
        [("type", "b"), ("rate", "29.97"), ("start", "00:00:59;29"), ("source", "frame-pulse")];
    for (name, text) in given.into_iter().chain([("take", "7"), ("roll", "A012")]) {
        settings.parse(name, text).unwrap();
    }
    settings.settle().unwrap();
    settings
}

/// Two frame pulses write two blocks. Meanwhile a word of each type comes in.
fn writes_and_reads(engine: &Engine, clock_hz: u32, period: u32) -> Result<(), Error> {
    let mut bench = Bench::<CompactTop>::new(
        CompactConfig::at_baud(&settings(clock_hz), clock_hz / period).unwrap(),
    );
    let frame = f64::from(clock_hz) * 1001.0 / 30_000.0;
    let pulses = [100, 100 + (1.1 * frame) as u64];
    bench.toggle([0, pulses[0], pulses[0] + 50, pulses[1], pulses[1] + 50], |pads| {
        &mut pads.frame_pulse_n
    });

    let (take, roll) = (Entry::Take("7".parse().unwrap()), Entry::Roll("A012".parse().unwrap()));
    let incoming = [CodeType::C, CodeType::B]
        .map(|kind| (word("12:34:57:08".parse().unwrap(), roll, kind), kind));
    bench.toggle(edges(incoming, 200, 6000.0), |pads| &mut pads.code);
    let trace = bench.until(pulses[1] + frame as u64 + 20).check(engine)?;

    for ((address, entry), pulse) in
        [("00:00:59;29", take), ("00:01:00;02", roll)].into_iter().zip(pulses)
    {
        let block = word(address.parse().unwrap(), entry, CodeType::B);
        let found: Vec<_> =
            trace.edges(|pads| pads.ltc).into_iter().filter(|&edge| edge > pulse).collect();
        assert_edges(
            &found,
            &edges([(block, CodeType::B)], pulse + Writer::PULSE_LATENCY, frame),
            1,
        );
    }
    let read = reports(&heard(&trace.edges(|pads| pads.tx), period.into()));
    assert_eq!(
        read.iter().map(|report| (report.word, report.code_type())).collect::<Vec<_>>(),
        incoming
    );
    assert_eq!(trace.at(bench.cycles()).lamps, 0b00110);
    Ok(())
}

fn with_a_slow_clock(engine: &Engine) -> Result<(), Error> {
    writes_and_reads(engine, 400_000, 8)
}

pub fn beacon() -> LinkConfig {
    LinkConfig::new(8_000_000, &settings(8_000_000)).unwrap()
}

pub fn the_beacon_skips_a_word_that_comes_too_soon(engine: &Engine) -> Result<(), Error> {
    let mut bench = Bench::<Beacon>::new(beacon());
    for cycle in [10, 2000, 2200] {
        bench.strobe(cycle, |inputs| &mut inputs.report).at(cycle, move |inputs| {
            (inputs.report_time, inputs.report_user, inputs.report_start) = (1, 2, cycle as u32);
            inputs.report_detail = 3;
        });
    }
    let sent = heard(&bench.until(4500).check(engine)?.edges(|outputs| outputs.tx), 8);
    let report = |(start, count)| {
        Message::Report(WordReport {
            word: Word::from_halves(1, UserBits(2)),
            detail: 3,
            start,
            count,
        })
    };
    assert_eq!(sent, [(10, 0), (2200, 2)].map(report));
    Ok(())
}

on_every_engine!(with_a_slow_clock, the_beacon_skips_a_word_that_comes_too_soon);

#[test]
#[ignore = "needs the iCE40 tools and Verilator"]
fn the_icestick_bitstream_meets_timing_and_writes_and_reads() -> Result<(), Error> {
    let design = Design::recorder(Board::IceStick, &settings(12_000_000), None).unwrap();
    let built = build(&design, [1]).unwrap_or_else(|error| panic!("{error}"));
    writes_and_reads(
        &Engine::Bitstream(Bitstream::unpack(&built.bitstream, &design)?),
        12_000_000,
        12,
    )
}
