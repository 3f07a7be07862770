//! RP 135 entries that take turns.

use filmtc_gateware::write::Slate;
use filmtc_model::UserBits;
use filmtc_model::cores::Ports;
use filmtc_model::cores::write::SlateInputs;
use filmtc_model::rp135::{self, Entry, ShotFlags, checksum_holds};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::common::rng;
use crate::on_every_engine;

/// The cycles that the contract allows the outputs to follow in.
const SETTLE: u64 = 11;

fn entries() -> [Entry; 7] {
    [
        Entry::Flags(ShotFlags { night: true, tungsten: true, ..Default::default() }),
        Entry::Date("2026-12-18".parse().unwrap()),
        Entry::Production("987654".parse().unwrap()),
        Entry::Equipment("CAM_".parse().unwrap()),
        Entry::Scene("12AB".parse().unwrap()),
        Entry::Take("3".parse().unwrap()),
        Entry::Roll("A007".parse().unwrap()),
    ]
}

pub fn the_chosen_entries_take_turns(engine: &Engine) -> Result<(), Error> {
    for choice in [0, 1, 0b100_0000, 0b011_0010, 0b111_1111] {
        let chosen = entries().into_iter().filter(|entry| (choice >> entry.index()) & 1 == 1);
        let slate: rp135::Slate = chosen.collect();
        let mut bench = Bench::<Slate>::new(());
        bench.at(0, move |inputs| {
            *inputs = SlateInputs::from(&slate);
            inputs.plain = 0xFEDC_BA98;
        });
        for word in 1..=16 {
            bench.strobe(word * SETTLE, |inputs| &mut inputs.advance);
        }
        let trace = bench.check(engine)?;
        for word in 0..16 {
            let outputs = trace.at((word + 1) * SETTLE);
            let expected = slate.turn(word).map_or(UserBits(0xFEDC_BA98), Entry::user_bits);
            assert_eq!((UserBits(outputs.user_bits), outputs.rp135), (expected, choice != 0));
        }
    }
    Ok(())
}

pub fn a_change_in_any_cycle_tears_nothing(engine: &Engine) -> Result<(), Error> {
    let mut bench = Bench::<Slate>::new(());
    let mut rng = rng(4);
    for cycle in 0..8000 {
        // Few entries are carried in the second half, so that the plain bits get turns.
        let carried = rng.gen_bool(if cycle < 4000 { 0.6 } else { 0.1 });
        let value = (rng.r#gen::<u64>() & !(1 << 24)) | (u64::from(carried) << 24);
        let port = rng.gen_range(0..SlateInputs::TABLE.len());
        bench.at(cycle, move |inputs| inputs.set(port, value));
    }
    let (inputs, trace) = (bench.inputs(), bench.check(engine)?);
    for &(cycle, outputs) in trace.changes() {
        let given = inputs.at(cycle - 3);
        if outputs.rp135 {
            let entry = given.get(1 + (outputs.user_bits & 15) as usize) as u32;
            assert!(checksum_holds(UserBits(outputs.user_bits)));
            assert_eq!(((outputs.user_bits >> 4) & 0xFF_FFFF) | SlateInputs::CARRIED, entry);
        } else {
            assert_eq!(outputs.user_bits, given.plain);
        }
    }
    assert!(trace.edges(|outputs| outputs.rp135).len() > 20);
    Ok(())
}

on_every_engine!(the_chosen_entries_take_turns, a_change_in_any_cycle_tears_nothing);
