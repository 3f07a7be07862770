//! Faults in the cores that keep the time and the slate, and talk to a host.

use filmtc_gateware::clock::TimeOfDay;
use filmtc_gateware::link::Link;
use filmtc_gateware::write::Slate;

use crate::injector::{Bench, Rig, inject};
use crate::{link, report_format, slate, time_of_day};

const LINK: &[Bench] = &[
    link::reads_and_writes_registers,
    link::refuses_what_it_does_not_know_and_ignores_an_echo,
    link::one_wrong_bit_writes_nothing,
    link::a_pulled_cable_writes_nothing,
    link::forgets_a_message_after_ten_milliseconds,
    link::follows_a_host_three_percent_off,
    link::a_glitch_is_no_start_bit,
    link::ignores_a_request_that_ends_before_the_last_answer_has_gone,
    link::counts_the_words_that_it_loses,
    link::takes_a_report_as_soon_as_the_last_is_on_its_stop_bit,
    link::random_traffic,
];

const TIME_OF_DAY: &[Bench] = &[
    time_of_day::ticks_are_exact_at_every_rate,
    time_of_day::the_spare_rate_codes_are_rates_too,
    time_of_day::drops_two_frame_numbers_at_a_minute,
    time_of_day::jams_once_with_the_delay_taken_out,
    time_of_day::a_change_of_rate_or_time_never_shows_an_address_that_does_not_exist,
    time_of_day::random_code_and_settings,
    time_of_day::code_is_ignored_while_jam_is_off,
    time_of_day::it_is_in_step_within_16_ticks_until_the_code_is_gone_for_2048,
    time_of_day::a_small_error_is_pulled_in_within_a_frame,
    time_of_day::words_are_ignored_for_9_cycles_after_one_comes_or_falls_due,
];

#[test]
#[ignore = "needs Verilator"]
fn in_the_link() {
    inject("link", &[], &[Rig::of::<Link>(&link::config(), "", LINK)]);
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_slate() {
    inject(
        "slate",
        &[],
        &[Rig::of::<Slate>(
            &(),
            "",
            &[slate::the_chosen_entries_take_turns, slate::a_change_in_any_cycle_tears_nothing],
        )],
    );
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_time_of_day() {
    inject(
        "time-of-day",
        &["counter", "guard$counter"],
        &[Rig::of::<TimeOfDay>(&time_of_day::config(time_of_day::SLOW), "", TIME_OF_DAY)],
    );
}

#[test]
#[ignore = "needs Verilator"]
fn in_the_report_format() {
    let benches: &[Bench] = &[report_format::puts_each_flag_in_its_place];
    inject(
        "report-format",
        &[],
        &[Rig::of::<report_format::block::Clocked>(&(), "wires", benches)],
    );
}
