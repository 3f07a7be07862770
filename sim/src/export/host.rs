//! The stimuli of the exported cores that keep the time and the slate, and talk to a host.

use filmtc_gateware::clock::TimeOfDay;
use filmtc_gateware::link::Link;
use filmtc_gateware::write::Slate;
use filmtc_model::Rate;
use filmtc_model::cores::ConfigError;
use filmtc_model::cores::clock::TimeOfDayConfig;
use filmtc_model::cores::link::LinkConfig;
use filmtc_model::cores::link::parts::uart_levels;
use filmtc_model::cores::write::SlateInputs;
use filmtc_model::host::{Access, Message, Settings, recorder};

use crate::Bench;

/// The first frameline, and ticks with the trim at each end of its range. A jam takes four frames,
/// which is too long for this bench.
pub(super) fn time_of_day(clock_hz: u32) -> Result<Bench<TimeOfDay>, ConfigError> {
    let config = TimeOfDayConfig::new(clock_hz)?;
    let tick = u64::from(config.ticks().period(Rate::Fps29_97).whole);
    let third = (3 * tick).max(8200);
    let mut bench = Bench::<TimeOfDay>::new(config);
    bench.at(0, |inputs| {
        (inputs.rate, inputs.drop_frame, inputs.preset) = (Rate::Fps29_97.code(), true, 0x2359_5929)
    });
    bench.at(third, |inputs| inputs.trim = 0x0FFF).at(2 * third, |inputs| inputs.trim = 0x1000);
    bench.until(3 * third);
    Ok(bench)
}

/// The plain user bits, and then more and more entries in turn.
pub(super) fn slate(_: u32) -> Result<Bench<Slate>, ConfigError> {
    const ENTRIES: [fn(&mut SlateInputs) -> &mut u32; 7] = [
        |inputs| &mut inputs.scene,
        |inputs| &mut inputs.roll,
        |inputs| &mut inputs.flags,
        |inputs| &mut inputs.take,
        |inputs| &mut inputs.date,
        |inputs| &mut inputs.equipment,
        |inputs| &mut inputs.production,
    ];
    let mut bench = Bench::<Slate>::new(());
    bench.at(0, |inputs| inputs.plain = 0x8765_4321);
    let data = [0x45_2862, 0x85_0417, 0x00_0030, 0x00_0013, 0x26_1218, 0x8E_1B7F, 0x98_7654];
    for ((number, entry), data) in (1..).zip(ENTRIES).zip(data) {
        bench.at(100 * number, move |inputs| *entry(inputs) = data | SlateInputs::CARRIED);
    }
    for word in 1..70 {
        bench.strobe(13 * word, |inputs| &mut inputs.advance);
    }
    bench.until(1000);
    Ok(bench)
}

/// With the recorder's registers: a report, and a write whose answer has to wait for it.
pub(super) fn link(clock_hz: u32) -> Result<Bench<Link>, ConfigError> {
    let config = LinkConfig::new(clock_hz, &Settings::at_clock(&recorder::MAP, clock_hz))?;
    let period = u64::from(config.period());
    let mut bench = Bench::<Link>::new(config);
    bench.strobe(5, |inputs| &mut inputs.report).at(5, |inputs| {
        (inputs.report_time, inputs.report_user, inputs.report_start) =
            (0x0102_0304, 0x1452_8624, 0xFEDC_BA98);
    });
    let write =
        Message::Write(Access { register: recorder::SCENE.number, tag: 5, value: 0x0145_2862 });
    for (slot, level) in (0..).zip([true].into_iter().chain(write.bytes().flat_map(uart_levels))) {
        bench.at(slot * period, move |inputs| inputs.rx = level);
    }
    bench.until(390 * period);
    Ok(bench)
}
