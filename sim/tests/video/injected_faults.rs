//! Faults in the cores that work on a BT.656 stream.

use filmtc_gateware::video::{
    AtcInserter, AtcReader, KeyCounter, ProductionBuilder, Raster, Telecine, TransferCounter,
    VitcInserter, VitcReader,
};
use filmtc_model::cores::video::TelecineConfig;

use crate::gate::PULLDOWNS;
use crate::injector::{Bench, Rig, inject};
use crate::{counters, inserters, production_line, raster, readers, telecine, telecine_registers};

const TELECINE: &[Bench] = &[
    telecine::a_host_sets_up_a_transfer,
    telecine::a_word_with_a_wrong_bit_gives_no_production_block,
];

const REGISTERS: &[Bench] = &[
    telecine_registers::each_start_value_starts_the_transfer_again,
    telecine_registers::a_setting_replaces_its_value_at_power_up,
    telecine_registers::status_registers_show_the_transfer,
];

const PRODUCTION_LINE: &[Bench] = &[
    production_line::a_word_in_the_last_tenth_goes_to_its_own_frame,
    production_line::words_that_wander_over_a_frameline_keep_their_frames,
    production_line::words_that_begin_at_a_frameline_go_to_none,
    production_line::words_that_wander_too_far_go_to_none,
    production_line::the_phase_may_change_at_a_cut,
    production_line::a_missed_field_moves_no_word,
];

#[test]
#[ignore = "needs Verilator"]
fn in_the_raster() {
    let benches: &[Bench] = &[
        raster::numbers_the_lines_of_both_systems,
        raster::locks_again_with_the_next_field,
        raster::a_field_that_follows_a_fault_at_once_is_not_trusted,
        raster::survives_damage,
    ];
    inject("raster", &[], &[Rig::of::<Raster>(&(), "", benches)]);
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_vitc_inserter() {
    let benches: &[Bench] = &[
        inserters::vitc_replaces_its_lines_alone,
        inserters::vitc_spares_the_references_of_a_damaged_stream,
    ];
    inject("vitc-inserter", &["raster"], &[Rig::of::<VitcInserter>(&(), "", benches)]);
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_atc_inserter() {
    let benches: &[Bench] = &[
        inserters::packets_follow_those_that_are_there,
        inserters::packets_spare_the_references_of_a_damaged_stream,
    ];
    inject("atc-inserter", &["raster"], &[Rig::of::<AtcInserter>(&(), "", benches)]);
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_vitc_reader() {
    let benches: &[Bench] = &[
        readers::vitc_is_read_from_worn_lines,
        readers::vitc_is_sliced_halfway_from_black_to_its_peak,
        readers::pictures_and_bad_lines_give_nothing,
    ];
    inject("vitc-reader", &["raster"], &[Rig::of::<VitcReader>(&(), "", benches)]);
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_atc_reader() {
    let benches: &[Bench] = &[readers::packets_are_read_or_faulted];
    inject("atc-reader", &[], &[Rig::of::<AtcReader>(&(), "", benches)]);
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_key_counter() {
    let benches: &[Bench] =
        &[counters::keys_count_as_a_transfer_does, counters::any_block_may_be_loaded];
    inject("key-counter", &[], &[Rig::of::<KeyCounter>(&(), "", benches)]);
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_production_builder() {
    let benches: &[Bench] = &[counters::film_words_become_production_blocks];
    inject("production-builder", &["counter"], &[Rig::of::<ProductionBuilder>(&(), "", benches)]);
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_transfer_counter() {
    let benches: &[Bench] = &[
        counters::a_transfer_runs_and_makes_up_a_missed_field,
        counters::a_transfer_takes_any_inputs,
        counters::a_long_gap_withholds_the_film,
    ];
    inject(
        "transfer-counter",
        &["address", "key"],
        &[Rig::of::<TransferCounter>(&(), "", benches)],
    );
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_telecine() {
    let cores = [
        "cue_synchronizer",
        "reader",
        "word",
        "builder",
        "raster",
        "counter",
        "vitc",
        "atc",
        "link",
    ];
    let rigs = [
        Rig::of::<Telecine>(&telecine_registers::config(), "", REGISTERS),
        Rig::of::<Telecine>(&TelecineConfig::default(), "", TELECINE),
        Rig::of::<Telecine>(&production_line::config(PULLDOWNS[0]), "", PRODUCTION_LINE),
    ];
    inject("telecine", &cores, &rigs);
}
