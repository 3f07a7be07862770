//! One word of a setting.

use filmtc_gateware::link::parts::Setting;
use filmtc_model::cores::link::parts::SettingConfig;
use filmtc_model::host::{Format, Map, Register, Settings};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::common::rng;
use crate::on_every_engine;

const WIDE: Register =
    Register::setting("wide", 40, 64, Format::Hex, "").starting_as(0x8765_4321_0000_0001);
static MAP: Map = Map::new("bench", 200, &[WIDE]);

fn takes_only_its_own_writes(engine: &Engine) -> Result<(), Error> {
    let mut bench = Bench::<Setting<32>>::new(SettingConfig::new(&Settings::new(&MAP), &WIDE, 1));
    let mut rng = rng(3);
    let mut expected = Vec::new();
    for cycle in (10..3000).step_by(3) {
        // Its own number, or one that differs in one bit.
        let (register, data) = (41 ^ ((1 << rng.gen_range(0..9)) & 127) as u8, rng.r#gen());
        bench.at(cycle, move |inputs| inputs.number = register);
        bench
            .strobe(cycle + 1, |inputs| &mut inputs.write)
            .at(cycle + 1, move |inputs| inputs.data = data);
        expected.extend((register == 41).then_some((cycle + 2, data)));
    }
    let trace = bench.check(engine)?;
    assert_eq!(trace.at(0).value, 0x8765_4321);
    let written = trace.strobes(|outputs| outputs.written);
    assert_eq!(written.iter().map(|(cycle, at)| (*cycle, at.value)).collect::<Vec<_>>(), expected);
    assert_eq!(trace.edges(|outputs| outputs.value).len(), 1 + expected.len());
    Ok(())
}

on_every_engine!(takes_only_its_own_writes);
